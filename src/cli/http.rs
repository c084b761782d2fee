//! The providers' transport for the command, and where it keeps things.

use std::path::PathBuf;
use std::task::{Context, Poll, Waker};
use std::time::{Duration, SystemTime};

use ureq::tls::TlsConfig;

use crate::model::Limit;
use crate::providers::address::Origin;
use crate::providers::{LocalFuture, Request, Response, Transport, TransportError};

/// A folder that only the user can read, under `ANNEALAB_HOME` or the system's place for state.
pub(super) fn state_folder(name: &str) -> std::io::Result<PathBuf> {
    let variable =
        |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let usual = variable("XDG_STATE_HOME")
        .or(variable("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    let (folder, mut builder) = (
        variable("ANNEALAB_HOME").unwrap_or(usual.unwrap_or_default().join("annealab")).join(name),
        std::fs::DirBuilder::new(),
    );
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    let failure = |error| {
        std::io::Error::other(format!(
            "cannot make {}: {error}; set ANNEALAB_HOME to a folder for jobs",
            folder.display()
        ))
    };
    builder.recursive(true).create(&folder).map_err(failure)?;
    Ok(folder)
}

/// Runs a call of the providers. [`Http`] blocks, so it is done when it is first polled.
pub(super) fn finish<T>(call: impl Future<Output = T>) -> T {
    match std::pin::pin!(call).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("nothing here waits without blocking"),
    }
}

/// Each request has a connection of its own, so that one is never sent twice over a stale one.
pub(super) fn send(request: &Request) -> Result<Response, TransportError> {
    let is_local = Origin::of(&request.url)
        .map_err(|error| TransportError::NotSent(error.message))?
        .is_loopback();
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds with Rust and a C compiler alone"
    )]
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into())
        .build();
    let config = (ureq::Agent::config_builder()
        .tls_config(tls)
        .http_status_as_error(false)
        .max_redirects(0))
    .proxy(ureq::Proxy::try_from_env().filter(|_| !is_local))
    .user_agent(concat!("annealab/", env!("CARGO_PKG_VERSION")))
    .timeout_connect(Some(Duration::from_secs(20)))
    .timeout_recv_response(Some(Duration::from_secs(90)))
    .timeout_global(Some(Duration::from_secs(900)));
    let (agent, head) = (
        config.build().new_agent(),
        ureq::http::Request::builder().method(&*request.method).uri(&request.url),
    );
    let (head, invalid) =
        (request.headers.iter().fold(head, |head, (name, value)| head.header(name, value)), |_| {
            TransportError::NotSent("the request is not valid HTTP".into())
        });
    let sent = match &*request.method {
        "GET" | "DELETE" if request.body.is_empty() => agent.run(head.body(()).map_err(invalid)?),
        _ => agent.run(head.body(&request.body[..]).map_err(invalid)?),
    };
    let fault = |error: ureq::Error| match &error {
        ureq::Error::HostNotFound
        | ureq::Error::ConnectionFailed
        | ureq::Error::Timeout(ureq::Timeout::Connect | ureq::Timeout::Resolve) => {
            TransportError::NotSent(error.to_string())
        }
        ureq::Error::Io(cause) if cause.kind() == std::io::ErrorKind::ConnectionRefused => {
            TransportError::NotSent(error.to_string())
        }
        _ => TransportError::Lost(error.to_string()),
    };
    let (head, mut body) = sent.map_err(fault)?.into_parts();
    let (headers, mut bytes) = (
        head.headers
            .iter()
            .filter_map(|(name, value)| Some((name.to_string(), value.to_str().ok()?.to_owned()))),
        Vec::new(),
    );
    std::io::Read::read_to_end(
        &mut std::io::Read::take(body.as_reader(), Limit::INPUT.most),
        &mut bytes,
    )
    .map_err(|error| TransportError::Lost(error.to_string()))?;
    Ok(Response { status: head.status.as_u16(), headers: headers.collect(), body: bytes })
}

pub(super) struct Http;

impl Transport for Http {
    fn send<'a>(
        &'a self,
        request: &'a Request,
    ) -> LocalFuture<'a, Result<Response, TransportError>> {
        Box::pin(async move { send(request) })
    }

    fn sleep(&self, seconds: f64) -> LocalFuture<'_, ()> {
        Box::pin(async move { std::thread::sleep(Duration::from_secs_f64(seconds)) })
    }

    fn now(&self) -> f64 {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
    }

    fn notify(&self, news: &str) {
        eprintln!("{news}");
    }

    fn read_cache(&self, key: &str) -> Option<String> {
        std::fs::read_to_string(state_folder("cache").ok()?.join(key)).ok()
    }

    fn write_cache(&self, key: &str, entry: &str) {
        if let Ok(folder) = state_folder("cache") {
            _ = super::files::save(&folder.join(key), entry.as_bytes());
        }
    }

    fn is_browser(&self) -> bool {
        false
    }
}
