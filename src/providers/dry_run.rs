//! Dry runs: the real code of a submission runs, but each request that would change something is
//! noted and answered with a stand-in, not sent.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;

use super::error::Result;
use super::redact::HIDDEN;
use super::{JobRecord, Payload, Request, Response, Session, dispatch, json};

/// A request as the user is shown it, without its secrets.
#[derive(Serialize)]
pub(super) struct HeldRequest {
    method: String,
    url: String,
    headers: IndexMap<String, String>,
    #[serde(flatten)]
    body: ShownBody,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum ShownBody {
    Json(Value),
    Text(String),
    Base64(String),
}

impl Session<'_> {
    /// The requests that [`Session::submit`] would make, with the secrets hidden. It sends none.
    pub async fn dry_run(&self, payload: &Payload, record: &JobRecord) -> Result<Vec<Value>> {
        self.held_requests.replace(Some(Vec::new()));
        let outcome = dispatch::submit(self, payload, &record.key).await;
        let held = self.held_requests.take().unwrap_or_default();
        // An access token from a dry run is a stand-in too.
        self.access_token.take();
        outcome?;
        Ok(held.iter().map(json::to_value).collect())
    }

    pub(super) fn is_dry_run(&self) -> bool {
        self.held_requests.borrow().is_some()
    }

    /// In a dry run, notes a request that changes something, and returns its stand-in reply.
    pub(super) fn hold_back(&self, request: &Request) -> Option<Response> {
        let reply = request.dry_run_reply.as_ref()?;
        self.held_requests.borrow_mut().as_mut()?.push(self.show(request));
        Some(Response { status: 200, headers: Vec::new(), body: reply.clone() })
    }

    fn show(&self, request: &Request) -> HeldRequest {
        let mut headers = IndexMap::new();
        for (name, value) in &request.headers {
            let is_secret = name == self.connection.scheme.header_name();
            let shown = if is_secret { HIDDEN.to_owned() } else { self.redact(value) };
            headers.insert(name.clone(), shown);
        }
        let body = match str::from_utf8(&request.body) {
            Ok(text) if !text.contains('\0') => {
                let text = self.redact(text);
                serde_json::from_str(&text).map_or(ShownBody::Text(text), ShownBody::Json)
            }
            _ => ShownBody::Base64(BASE64_STANDARD.encode(&request.body)),
        };
        HeldRequest {
            method: request.method.clone(),
            url: self.redact(&request.url),
            headers,
            body,
        }
    }
}
