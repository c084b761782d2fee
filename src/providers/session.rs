//! A session with one provider: the account, and the rule for which requests carry its secret.

use std::cell::RefCell;

use super::address::Origin;
use super::connection::Connection;
use super::dry_run::HeldRequest;
use super::error::{Result, failed, refused};
use super::{Account, Provider, ProviderError, Request, Transport, dwave};

/// The calls of one account over one transport.
///
/// Its methods are grouped by job: `lifecycle` has a job's steps, `retry` sends requests, `redact`
/// removes secrets from text, and `dry_run` holds requests back.
pub struct Session<'a> {
    pub(super) transport: &'a dyn Transport,
    pub(super) account: Account,
    pub(super) connection: Connection,
    /// While there is one, requests carry it in place of the user's own token.
    pub(super) access_token: RefCell<Option<AccessToken>>,
    /// The requests that a dry run has held back. It is `None` outside a dry run.
    pub(super) held_requests: RefCell<Option<Vec<HeldRequest>>>,
}

/// A short-lived token that a provider gave in exchange for the user's.
pub(super) struct AccessToken {
    pub secret: String,
    /// In seconds since 1970.
    pub expires_at: f64,
}

impl<'a> Session<'a> {
    /// Checks the account. It makes a request only to look up a D-Wave region's endpoint.
    pub async fn open(transport: &'a dyn Transport, account: &Account) -> Result<Self> {
        let mut session = Self {
            transport,
            account: account.clone(),
            connection: Connection::new(account)?,
            access_token: RefCell::default(),
            held_requests: RefCell::default(),
        };
        let must_look_up_region = account.provider == Provider::Dwave
            && account.endpoint.is_empty()
            && !account.regions_endpoint.is_empty();
        if must_look_up_region {
            session.account.endpoint = dwave::endpoint_of_region(&session).await?;
            session.connection = Connection::new(&session.account)?;
        }
        Ok(session)
    }

    /// The address of a path of the provider's API.
    pub(super) fn url(&self, path: &str) -> String {
        format!("{}{path}", self.connection.base_url)
    }

    /// Adds the secret to a request, unless the request is anonymous.
    ///
    /// Replies contain links, so any address may turn up here. Only the endpoint's host gets the secret.
    pub(super) fn authorize(&self, request: Request) -> Result<Request> {
        let destination = Origin::of(&request.url).map_err(ProviderError::Failed)?;
        if request.is_anonymous {
            return Ok(request);
        }
        if !self.may_receive_secret(&destination)? {
            let host = destination.host();
            return Err(failed(
                format!("the provider pointed at another host, {host}, which gets no token"),
                "check the endpoint",
            ));
        }
        self.require_token()?;
        let scheme = self.connection.scheme;
        let value = match &*self.access_token.borrow() {
            Some(token) => scheme.header_value(&token.secret),
            None => scheme.header_value(&self.connection.secret),
        };
        Ok(request.with_header(scheme.header_name(), value))
    }

    fn may_receive_secret(&self, destination: &Origin) -> Result<bool> {
        let endpoint = Origin::of(&self.connection.base_url)?;
        // A link to a large answer of D-Wave's may lead to another of its hosts.
        let is_within_dwave = self.account.provider == Provider::Dwave
            && endpoint.provider_domain().is_some()
            && destination.provider_domain() == endpoint.provider_domain();
        Ok(*destination == endpoint || is_within_dwave)
    }

    pub(super) fn has_token(&self) -> bool {
        !self.connection.secret.is_empty()
    }

    /// Refuses to go on without a token, except in a dry run.
    pub(super) fn require_token(&self) -> Result<()> {
        if self.has_token() || self.is_dry_run() {
            return Ok(());
        }
        let provider = self.account.provider;
        let hint = if self.transport.is_browser() {
            "paste yours".to_owned()
        } else {
            format!("set {}", provider.token_variable())
        };
        Err(refused(format!("{} needs a token", provider.title()), hint))
    }
}
