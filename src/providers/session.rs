//! Requests to one provider: where the secret goes, what is tried again, and what a failure means.

use std::cell::RefCell;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value, json};

use super::account::Access;
use super::address::Origin;
use super::{
    Account, Provider, ProviderError, Request, Response, Result, Transport, TransportError, dates,
    failed, malformed, refused,
};
use crate::text::Diagnostic;

const TRIES: i32 = 6;
/// A longer Retry-After is left to the user.
const LONGEST_WAIT: f64 = 120.0;

pub struct Session<'a> {
    pub(super) transport: &'a dyn Transport,
    pub(super) account: Account,
    pub(super) access: Access,
    /// A token that was got in exchange for the user's, and when it ends.
    pub(super) pass: RefCell<Option<(String, f64)>>,
    /// In a dry run, the requests that were held back.
    pub(super) held: RefCell<Option<Vec<Value>>>,
}

impl<'a> Session<'a> {
    pub async fn open(transport: &'a dyn Transport, account: &Account) -> Result<Self> {
        let mut session = Self {
            transport,
            access: account.access()?,
            account: account.clone(),
            pass: RefCell::default(),
            held: RefCell::default(),
        };
        if account.provider == Provider::Dwave
            && account.endpoint.is_empty()
            && !account.regions_endpoint.is_empty()
        {
            session.account.endpoint = super::dwave::endpoint_of_region(&session).await?;
            session.access = session.account.access()?;
        }
        Ok(session)
    }

    pub(super) fn url(&self, path: &str) -> String {
        format!("{}{path}", self.access.base)
    }

    /// The text without the token, and without the signature of any link.
    pub(super) fn hidden(&self, text: &str) -> String {
        let pass = self.pass.borrow();
        let secrets = [&self.access.secret]
            .into_iter()
            .chain(pass.iter().map(|pass| &pass.0))
            .filter(|secret| secret.len() > 3);
        let mut text =
            secrets.fold(text.to_owned(), |text, secret| text.replace(secret, "[hidden]"));
        for name in ["sig=", "Signature=", "Credential=", "Token="] {
            let mut parts = text.split(name);
            let cut = |part: &str| {
                format!(
                    "{name}[hidden]{}",
                    part.trim_start_matches(
                        |c: char| c.is_ascii_graphic() && !"&\"'<\\".contains(c)
                    )
                )
            };
            text = parts.next().into_iter().map(str::to_owned).chain(parts.map(cut)).collect();
        }
        text
    }

    fn signed(&self, request: Request) -> Result<Request> {
        let (to, home) = (
            Origin::of(&request.url).map_err(|error| ProviderError::Failed(error, None))?,
            Origin::of(&self.access.base)?,
        );
        if request.is_anonymous {
            return Ok(request);
        }
        let is_kin = self.account.provider == Provider::Dwave
            && home.domain().is_some()
            && to.domain() == home.domain();
        if to != home && !is_kin {
            return Err(failed(
                format!("the provider pointed at another host, {}, which gets no token", to.host()),
                "check the endpoint",
            ));
        }
        let secret =
            self.pass.borrow().as_ref().map_or(self.access.secret.clone(), |pass| pass.0.clone());
        self.needs_token()?;
        Ok(request.with(self.access.header.0, format!("{}{secret}", self.access.header.1)))
    }

    pub(super) fn needs_token(&self) -> Result<()> {
        if self.access.secret.is_empty() && self.held.borrow().is_none() {
            let hint = if self.transport.is_browser() {
                "paste yours".into()
            } else {
                format!("set {}", self.account.provider.variable())
            };
            return Err(refused(format!("{} needs a token", self.account.provider.title()), hint));
        }
        Ok(())
    }

    /// In a dry run, notes a request and returns its stand-in reply.
    fn hold(&self, request: &Request) -> Option<Response> {
        let (mut held, reply) = (self.held.borrow_mut(), request.rehearsal.as_ref()?);
        let is_secret = |name: &str| name == self.access.header.0;
        let headers: Value = request
            .headers
            .iter()
            .map(|(name, value)| {
                (name.clone(), if is_secret(name) { "[hidden]".into() } else { self.hidden(value) })
            })
            .collect();
        let mut shown =
            json!({"method": request.method, "url": self.hidden(&request.url), "headers": headers});
        let held = held.as_mut()?;
        match str::from_utf8(&request.body)
            .ok()
            .filter(|text| !text.contains('\0'))
            .map(|text| self.hidden(text))
        {
            Some(text) => match serde_json::from_str::<Value>(&text) {
                Ok(json) => shown["json"] = json,
                Err(_) => shown["text"] = text.into(),
            },
            None => shown["base64"] = BASE64_STANDARD.encode(&request.body).into(),
        }
        held.push(shown);
        Some(Response { status: 200, headers: Vec::new(), body: reply.to_string().into_bytes() })
    }

    /// Sends a request that does no harm if it arrives twice, with back-off.
    pub(super) async fn call(&self, request: Request) -> Result<Response> {
        self.exchange(request, true).await
    }

    pub(super) async fn json(&self, request: Request) -> Result<Value> {
        serde_json::from_slice(&self.call(request).await?.body).map_err(malformed)
    }

    /// Sends a request that costs, and reads its reply. It goes again only after a plain refusal for haste.
    pub(super) async fn spend<T>(
        &self,
        request: Request,
        read: impl FnOnce(Value) -> Option<Result<T>>,
    ) -> Result<T> {
        let reply = serde_json::from_slice(&self.exchange(request, false).await?.body);
        reply.ok().and_then(read).unwrap_or_else(|| {
            Err(ProviderError::Unknown(Diagnostic::new("the reply to the submission is malformed")))
        })
    }

    async fn exchange(&self, request: Request, is_repeatable: bool) -> Result<Response> {
        let request = self.signed(request)?;
        if let Some(reply) = self.hold(&request) {
            return Ok(reply);
        }
        let (title, mut tries) = (self.account.provider.title(), 0);
        loop {
            tries += 1;
            let outcome = self.transport.send(&request).await;
            let (may_retry, asked) = match &outcome {
                Ok(response) if (200..300).contains(&response.status) || response.status == 304 => {
                    response.header("x-deprecation").into_iter().for_each(|notice| {
                        self.transport
                            .notify(&format!("{title} gives notice: {}", self.excerpt(notice)))
                    });
                    return outcome.map_err(|_| malformed("no reply"));
                }
                Ok(response) => {
                    let asked = response.header("retry-after").and_then(|when| {
                        when.trim()
                            .parse()
                            .ok()
                            .or_else(|| Some(dates::parse(when)? - self.transport.now()))
                    });
                    (
                        response.status == 429
                            || (is_repeatable
                                && [408, 425, 500, 502, 503, 504].contains(&response.status)),
                        asked,
                    )
                }
                Err(_) => (is_repeatable && tries < 4, None),
            };
            let wait = asked.unwrap_or(0.0_f64).max(0.1 * 2.0_f64.powi(tries));
            if !may_retry || tries == TRIES || wait > LONGEST_WAIT {
                return Err(self.trouble(outcome, is_repeatable, asked));
            }
            self.transport
                .notify(&format!("{title} is busy or out of reach; trying again in {wait:.1} s"));
            self.transport.sleep(wait).await;
        }
    }

    /// The provider's words, fit to be shown.
    pub(super) fn excerpt(&self, text: &str) -> String {
        self.hidden(text)
            .chars()
            .map(|c| if c.is_control() || c == '\u{feff}' { ' ' } else { c })
            .take(400)
            .collect::<String>()
            .trim()
            .to_owned()
    }

    fn trouble(
        &self,
        outcome: std::result::Result<Response, TransportError>,
        is_repeatable: bool,
        wait: Option<f64>,
    ) -> ProviderError {
        let title = self.account.provider.title();
        let (Response { status, body, .. }, unreached) = match outcome {
            Ok(response) => (response, None),
            Err(fault) => (Response::default(), Some(fault)),
        };
        if let Some(fault @ (TransportError::Lost(cause) | TransportError::NotSent(cause))) =
            &unreached
        {
            let message =
                Diagnostic::new(format!("no reply from {title}: {}", self.excerpt(cause)));
            let hint = if self.transport.is_browser() {
                "the browser may be blocked from it: run `annealab serve` on this machine, and go through its relay"
            } else {
                "check the network and the endpoint"
            };
            return if is_repeatable || matches!(fault, TransportError::NotSent(_)) {
                ProviderError::Failed(message.with_hint(hint), None)
            } else {
                ProviderError::Unknown(message)
            };
        }
        let (body, json) = (
            String::from_utf8_lossy(&body),
            serde_json::from_slice::<Value>(&body).unwrap_or_default(),
        );
        let said = ["/error_msg", "/error/message", "/message", "/detail", "/error"]
            .iter()
            .find_map(|field| json.pointer(field)?.as_str())
            .unwrap_or(&body);
        let message =
            Diagnostic::new(format!("{title} answered HTTP {status}: {}", self.excerpt(said)));
        if !is_repeatable && !(400..500).contains(&status) {
            return ProviderError::Unknown(message);
        }
        let later = wait
            .map(|wait| format!("it asks for a wait of {wait:.0} s"))
            .filter(|_| status == 429 || status == 503);
        ProviderError::Failed(
            message.with_hint(later.unwrap_or_else(|| advice(status, said).into())),
            Some(status),
        )
    }
}

/// What to do about a refusal.
pub(super) fn advice(status: u16, said: &str) -> &'static str {
    let says = |words: &[&str]| words.iter().any(|word| said.to_lowercase().contains(word));
    match status {
        0 | 300..=399 => {
            "a redirect is never followed, so that the token stays with one host; give the final address as the endpoint"
        }
        _ if status == 402 || says(&["quota", "insufficient", "allocation"]) => {
            "the account's time is used up: add to it, or solve locally"
        }
        401 | 403 => {
            "the token is wrong, has expired or lacks access: copy a new one from the provider's site"
        }
        _ if says(&["offline", "unavailable"]) => "choose another solver, or try later",
        404 | 410 => {
            "the provider does not have it, or no longer: check the endpoint, the name and the token's account"
        }
        409 => "the job has ended already",
        413 => "the problem is too large for this solver: fix some variables, or choose another",
        429 | 500.. => "the service is busy or down: try later",
        _ => "change what it names, and try again",
    }
}
