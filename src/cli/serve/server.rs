//! An HTTP/1 server on hyper, with limits on what a client may send and how slowly.
//!
//! tiny_http 0.12 would be lighter, but it has no such limits, it aborts on a huge `Content-Length`,
//! and its thread pool leaves a request unanswered in most bursts of six connections.

use std::convert::Infallible;
use std::io;
use std::time::Duration;

use http_body_util::{BodyExt, Full};
use hyper::StatusCode;
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{CACHE_CONTROL, CONTENT_TYPE, HeaderName, HeaderValue, X_CONTENT_TYPE_OPTIONS};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::time::{sleep, timeout};

use crate::model::Limit;

pub(super) type Request = hyper::Request<Incoming>;
pub(super) type Response = hyper::Response<Full<Bytes>>;

/// The most that a request's first line and headers may take.
const MAX_HEAD_BYTES: usize = 64 << 10;
/// How long a client may take over its headers, and over each piece of its body.
const READ_TIMEOUT: Duration = Duration::from_secs(30);
/// After a connection could not be accepted, most likely because too many files are open.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// Answers requests until the process ends.
pub(super) fn run<Answer>(
    listener: std::net::TcpListener,
    answer: impl Fn(Request) -> Answer + Clone + Send + 'static,
) -> io::Result<()>
where
    Answer: Future<Output = Response> + Send + 'static,
{
    let mut connections = http1::Builder::new();
    connections
        .timer(TokioTimer::new())
        .header_read_timeout(READ_TIMEOUT)
        .max_buf_size(MAX_HEAD_BYTES)
        .half_close(true)
        // A browser may repeat a request when a kept connection fails, and a relayed one may cost money.
        .keep_alive(false);
    let service = service_fn(move |request| {
        let response = answer(request);
        async { Ok::<_, Infallible>(response.await) }
    });

    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(async {
        let listener = TcpListener::from_std(listener)?;
        loop {
            match listener.accept().await {
                Ok((stream, _)) => {
                    tokio::spawn(
                        connections.serve_connection(TokioIo::new(stream), service.clone()),
                    );
                }
                Err(_) => sleep(ACCEPT_PAUSE).await,
            }
        }
    })
}

/// A request's whole body, chunked or not. It is `None` if it is cut short, stalls, or is too large.
pub(super) async fn read_body(request: Request) -> Option<Vec<u8>> {
    let mut body = request.into_body();
    let mut bytes = Vec::new();
    loop {
        let announced = body.size_hint().lower();
        if announced.saturating_add(bytes.len() as u64) > Limit::INPUT.most {
            return None;
        }
        let Some(frame) = timeout(READ_TIMEOUT, body.frame()).await.ok()? else {
            return Some(bytes);
        };
        if let Some(data) = frame.ok()?.data_ref() {
            bytes.extend_from_slice(data);
        }
    }
}

/// A header's value, if it is there and is ASCII.
pub(super) fn header(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name)?.to_str().ok()
}

pub(super) fn response(status: StatusCode, media_type: &'static str, body: Vec<u8>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    let headers = response.headers_mut();
    headers.insert(CONTENT_TYPE, HeaderValue::from_static(media_type));
    headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-cache"));
    headers.insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

pub(super) fn text_response(status: StatusCode, text: &str) -> Response {
    response(status, "text/plain", text.into())
}
