//! Calls of QCi's API. The user's token is only exchanged for an access token, which the calls carry.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::providers::connection::fits_in_header;
use crate::providers::error::{Result, malformed};
use crate::providers::json::if_readable;
use crate::providers::session::AccessToken;
use crate::providers::{Request, Session, dates};

/// An access token with less time left is renewed before it is used.
const RENEWAL_MARGIN_SECONDS: f64 = 600.0;
const UNAUTHORIZED: u16 = 401;

#[derive(Serialize)]
struct AccessTokenRequest<'a> {
    refresh_token: &'a str,
}

#[derive(Serialize, Deserialize)]
struct AccessTokenReply {
    access_token: String,
    #[serde(default, deserialize_with = "if_readable")]
    expires_at_rfc3339: String,
}

pub(super) fn request(session: &Session, method: &str, path: &str) -> Request {
    Request::new(method, session.url(&format!("optimization/v1/{path}")))
}

pub(super) async fn get<T: DeserializeOwned>(session: &Session<'_>, path: &str) -> Result<T> {
    call(session, request(session, "GET", path)).await
}

/// Sends an idempotent request. If the access token was withdrawn early, it is renewed once.
pub(super) async fn call<T: DeserializeOwned>(
    session: &Session<'_>,
    request: Request,
) -> Result<T> {
    sign_in(session).await?;
    match session.fetch_json(request.clone()).await {
        Err(error) if error.has_status(UNAUTHORIZED) => {
            session.access_token.take();
            sign_in(session).await?;
            session.fetch_json(request).await
        }
        reply => reply,
    }
}

/// Makes sure that the session has an access token with time left.
pub(super) async fn sign_in(session: &Session<'_>) -> Result<()> {
    let needed_until = session.transport.now() + RENEWAL_MARGIN_SECONDS;
    if session.access_token.borrow().as_ref().is_some_and(|token| token.expires_at > needed_until) {
        return Ok(());
    }
    session.require_token()?;
    let stand_in = AccessTokenReply {
        access_token: "ACCESS".into(),
        expires_at_rfc3339: "9999-01-01T00:00:00Z".into(),
    };
    let request = Request::new("POST", session.url("auth/v1/access-tokens/"))
        .with_json(&AccessTokenRequest { refresh_token: &session.connection.secret })
        .with_dry_run_reply(&stand_in)
        .anonymous();
    let reply: AccessTokenReply = session.fetch_json(request).await?;
    if !fits_in_header(&reply.access_token) {
        return Err(malformed("there is no access token"));
    }
    // A token whose date cannot be read is used for one call.
    let expires_at = dates::parse_rfc3339(&reply.expires_at_rfc3339).unwrap_or(0.0);
    session.access_token.replace(Some(AccessToken { secret: reply.access_token, expires_at }));
    Ok(())
}
