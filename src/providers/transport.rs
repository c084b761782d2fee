//! What the providers need of the outside world.

use std::pin::Pin;

use serde_json::Value;

pub type LocalFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub method: String,
    pub url: String,
    /// With names in lower case.
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
    /// What stands in for the reply in a dry run. A request without it changes nothing, and is sent.
    pub(super) rehearsal: Option<Value>,
    /// It carries its own signature, or needs none, and gets no token.
    pub(super) is_anonymous: bool,
}

impl Request {
    pub fn new(method: &str, url: impl Into<String>) -> Self {
        Self { method: method.to_owned(), url: url.into(), ..Self::default() }
    }

    pub(super) fn get(url: impl Into<String>) -> Self {
        Self::new("GET", url)
    }

    pub(super) fn with(mut self, name: &str, value: impl Into<String>) -> Self {
        self.headers.push((name.to_owned(), value.into()));
        self
    }

    pub(super) fn bytes(self, kind: &str, body: Vec<u8>) -> Self {
        Self { body, ..self.with("content-type", kind) }
    }

    pub(super) fn json(self, body: &Value) -> Self {
        self.bytes("application/json", body.to_string().into_bytes())
    }

    pub(super) fn rehearsed(self, reply: Value) -> Self {
        Self { rehearsal: Some(reply), ..self }
    }

    pub(super) fn anonymous(self) -> Self {
        Self { is_anonymous: true, ..self }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Response {
    pub status: u16,
    /// With names in lower case.
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Response {
    pub(super) fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|header| header.0 == name).map(|header| header.1.as_str())
    }
}

/// A request that got no reply, and why.
#[derive(Clone, Debug)]
pub enum TransportError {
    /// It never left.
    NotSent(String),
    /// It may have arrived.
    Lost(String),
}

/// HTTP, a clock and a cache. It never follows a redirect.
pub trait Transport {
    fn send<'a>(
        &'a self,
        request: &'a Request,
    ) -> LocalFuture<'a, Result<Response, TransportError>>;

    fn sleep(&self, seconds: f64) -> LocalFuture<'_, ()>;

    /// Seconds since 1970.
    fn now(&self) -> f64;

    /// Tells the user how things stand.
    fn notify(&self, news: &str);

    fn read_cache(&self, key: &str) -> Option<String>;

    fn write_cache(&self, key: &str, entry: &str);

    /// Whether it is a browser's, which may not reach storage hosts.
    fn is_browser(&self) -> bool;
}
