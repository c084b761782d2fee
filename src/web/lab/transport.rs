//! The providers' transport in a browser: directly, or through the relay of `annealab serve`.

use std::cell::RefCell;
use std::collections::BTreeMap;

use gloo_net::http::{Method, RequestBuilder};
use serde_json::json;
use web_sys::{ReferrerPolicy, RequestCache, RequestCredentials, RequestRedirect};

use super::tasks::News;
use crate::providers::address::Origin;
use crate::providers::{LocalFuture, Request, Response, Transport, TransportError};

thread_local! {
    static CACHE: RefCell<BTreeMap<String, String>> = RefCell::default();
}

pub(super) struct Fetch<'a> {
    pub relay: Option<String>,
    pub tell: &'a dyn Fn(News),
}

/// A browser does not say why a request failed, so any failed one may have arrived.
async fn fetch(request: &Request) -> Result<Response, TransportError> {
    let method = Method::from_bytes(request.method.as_bytes())
        .map_err(|error| TransportError::NotSent(error.to_string()))?;
    let builder =
        (RequestBuilder::new(&request.url).method(method).redirect(RequestRedirect::Manual))
            .credentials(RequestCredentials::Omit)
            .cache(RequestCache::NoStore)
            .referrer_policy(ReferrerPolicy::StrictOrigin);
    let builder =
        request.headers.iter().fold(builder, |builder, (name, value)| builder.header(name, value));
    let built = if request.body.is_empty() {
        builder.build()
    } else {
        builder.body(js_sys::Uint8Array::from(&request.body[..]))
    };
    let lost = |_| TransportError::Lost("the request was blocked, or the connection failed".into());
    let response = built
        .map_err(|error| TransportError::NotSent(error.to_string()))?
        .send()
        .await
        .map_err(lost)?;
    Ok(Response {
        status: response.status(),
        headers: response.headers().entries().collect(),
        body: response.binary().await.map_err(lost)?,
    })
}

async fn through(relay: &str, request: &Request) -> Result<Response, TransportError> {
    if !Origin::of(relay).is_ok_and(|origin| origin.is_loopback()) {
        return Err(TransportError::NotSent(
            "the relay must be on this machine, at 127.0.0.1 or localhost".into(),
        ));
    }
    let mut wrapped = Request::new("POST", format!("{}/relay", relay.trim_end_matches('/')));
    (wrapped.headers, wrapped.body) = (
        vec![("x-relay".into(), json!([request.method, request.url, request.headers]).to_string())],
        request.body.clone(),
    );
    let unreached = |_| {
        TransportError::Lost(format!(
            "the relay does not answer this page; start it with `annealab serve --origin` and this page's address, at {relay}"
        ))
    };
    let Response { status, headers, body } = fetch(&wrapped).await.map_err(unreached)?;
    match headers
        .iter()
        .find(|header| header.0 == "x-relay")
        .and_then(|header| serde_json::from_str(&header.1).ok())
    {
        Some((status, headers)) => Ok(Response { status, headers, body }),
        // A signed link needs no token, and its host may well allow browsers.
        None if status == 403 && request.headers.is_empty() => fetch(request).await,
        None if status == 502 => Err(TransportError::Lost(String::from_utf8_lossy(&body).into())),
        None => Err(TransportError::NotSent(String::from_utf8_lossy(&body).into())),
    }
}

impl Transport for Fetch<'_> {
    fn send<'a>(
        &'a self,
        request: &'a Request,
    ) -> LocalFuture<'a, Result<Response, TransportError>> {
        match &self.relay {
            Some(relay) => Box::pin(through(relay, request)),
            None => Box::pin(fetch(request)),
        }
    }

    fn sleep(&self, seconds: f64) -> LocalFuture<'_, ()> {
        Box::pin(yew::platform::time::sleep(std::time::Duration::from_secs_f64(seconds)))
    }

    fn now(&self) -> f64 {
        js_sys::Date::now() / 1e3
    }

    fn notify(&self, news: &str) {
        (self.tell)(News { text: Some(news.to_owned()), ..News::default() });
    }

    fn read_cache(&self, key: &str) -> Option<String> {
        CACHE.with_borrow(|cache| cache.get(key).cloned())
    }

    fn write_cache(&self, key: &str, entry: &str) {
        CACHE.with_borrow_mut(|cache| cache.insert(key.to_owned(), entry.to_owned()));
    }

    fn is_browser(&self) -> bool {
        true
    }
}
