//! The relay, through which a page reaches a provider that does not allow browsers.
//!
//! The page posts the body to `/relay`, and the method, address and headers as JSON in `x-relay`.
//! The reply's status and headers come back in the same way. Nothing is logged.

use serde_json::json;

use super::http::send;
use super::serve::{Incoming, Outgoing};
use crate::providers::address::Origin;
use crate::providers::{Request, TransportError};

/// The headers that a provider needs, by their start. Others, such as `host`, are not passed on.
const PASSED: [&str; 5] = ["accept", "authorization", "content-", "if-none-match", "x-"];

pub(super) struct Relay {
    pub port: u16,
    /// Pages that may use it besides the one it serves, and hosts that it may reach besides the providers'.
    pub origins: Vec<Origin>,
    pub endpoints: Vec<Origin>,
}

impl Relay {
    /// Whether a request names this server. One that does not comes from a name that was pointed here.
    pub fn is_own(&self, host: &str) -> bool {
        ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| host.eq_ignore_ascii_case(&format!("{name}:{}", self.port)))
    }

    pub fn answer(&self, incoming: &mut Incoming) -> Outgoing {
        let origin = incoming.header("origin").unwrap_or_default().to_owned();
        let is_known = origin.strip_prefix("http://").is_some_and(|host| self.is_own(host))
            || Origin::of(&origin).is_ok_and(|origin| self.origins.contains(&origin));
        if !is_known || !incoming.header("host").is_some_and(|host| self.is_own(host)) {
            return Outgoing::text(
                403,
                "The relay is not for this page. Start it with --origin and the page's address.",
            );
        }
        let mut outgoing = if incoming.method == "OPTIONS" {
            Outgoing::text(204, "")
        } else {
            self.forward(incoming)
        };
        let allowed = [
            ("Allow-Origin", &*origin),
            ("Allow-Headers", "x-relay"),
            ("Expose-Headers", "x-relay"),
            ("Allow-Private-Network", "true"),
        ];
        outgoing
            .headers
            .extend(allowed.map(|(name, value)| format!("Access-Control-{name}: {value}")));
        outgoing
    }

    fn forward(&self, incoming: &mut Incoming) -> Outgoing {
        let asked = incoming.header("x-relay").and_then(|json| {
            serde_json::from_str::<(String, String, Vec<(String, String)>)>(json).ok()
        });
        let (Some((method, url, mut headers)), Some(body)) =
            (asked.filter(|_| incoming.method == "POST"), incoming.body())
        else {
            return Outgoing::text(400, "The relay takes a POST with an x-relay header.");
        };
        if !Origin::of(&url)
            .is_ok_and(|to| to.provider_domain().is_some() || self.endpoints.contains(&to))
            || !["GET", "POST", "PUT", "PATCH", "DELETE"].contains(&&*method)
        {
            return Outgoing::text(
                403,
                "The relay forwards only to the providers' hosts, and to those given with --endpoint.",
            );
        }
        headers.retain(|(name, _)| {
            PASSED.iter().any(|start| name.starts_with(start)) && name != "content-length"
        });
        let mut request = Request::new(&method, url);
        (request.headers, request.body) = (headers, body);
        match send(&request) {
            Ok(mut response) => {
                response.headers.retain(|(name, _)| {
                    ["etag", "retry-after", "x-deprecation"].contains(&&**name)
                });
                let headers = vec![
                    format!("x-relay: {}", json!([response.status, response.headers])),
                    "Content-Type: application/octet-stream".into(),
                ];
                Outgoing { status: 200, headers, body: response.body }
            }
            Err(TransportError::NotSent(_)) => {
                Outgoing::text(424, "The relay could not connect to the provider.")
            }
            Err(TransportError::Lost(_)) => {
                Outgoing::text(502, "The relay got no reply from the provider.")
            }
        }
    }
}
