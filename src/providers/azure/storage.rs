//! The workspace's blob storage, which holds each job's input and output.
//!
//! Storage does not take the workspace's key. The workspace hands out links that carry a shared
//! access signature (SAS) in their query, and that expire.

use super::api::{self, BlobDetails, JobDetails, SasUriResponse};
use crate::providers::address::Origin;
use crate::providers::error::{Result, malformed};
use crate::providers::json::Empty;
use crate::providers::{ProviderError, Request, Response, Session, dates};

const STORAGE_VERSION: &str = "2023-01-03";
/// A link with less time left is renewed before it is used.
const RENEWAL_MARGIN_SECONDS: f64 = 300.0;
/// Storage's status for a link that has expired.
const FORBIDDEN: u16 = 403;

/// Where a job's input lies.
pub(super) struct Upload {
    /// The container's link, with its signature.
    pub container_uri: String,
    /// The blob's link, without one.
    pub blob_uri: String,
}

/// Uploads a job's input to a container of its own. A link that is refused is renewed once.
pub(super) async fn upload_input(
    session: &Session<'_>,
    key: &str,
    media_type: &str,
    input: &str,
) -> Result<Upload> {
    let container = format!("job-{key}");
    match upload_with_new_link(session, &container, media_type, input).await {
        Err(error) if error.has_status(FORBIDDEN) => {
            upload_with_new_link(session, &container, media_type, input).await
        }
        outcome => outcome,
    }
}

async fn upload_with_new_link(
    session: &Session<'_>,
    container_name: &str,
    media_type: &str,
    input: &str,
) -> Result<Upload> {
    let container_uri =
        signed_link(session, &BlobDetails { container_name, blob_name: None }).await?;
    let Some((container, signature)) = container_uri.split_once('?') else {
        return Err(malformed("the storage link has no signature"));
    };
    let blob_uri = format!("{container}/inputData");
    let put_blob = Request::new("PUT", format!("{blob_uri}?{signature}"))
        .with_header("x-ms-blob-type", "BlockBlob")
        .with_body(media_type, input.into())
        .with_dry_run_reply(&Empty {});
    match send(session, put_blob.clone()).await {
        // The workspace may leave it to the client to create the container.
        Err(error) if error.has_status(404) => {
            let create = Request::new("PUT", format!("{container}?restype=container&{signature}"));
            send(session, create).await?;
            send(session, put_blob).await?
        }
        outcome => outcome?,
    };
    Ok(Upload { container_uri, blob_uri })
}

/// Downloads a job's output, by the job's own link while that holds, and otherwise by a new one.
pub(super) async fn download_output(session: &Session<'_>, job: &JobDetails) -> Result<Vec<u8>> {
    let link = job.output_data_uri.as_deref().ok_or_else(|| malformed("the job has no output"))?;
    let (path, signature) = link.split_once('?').unwrap_or((link, ""));
    let needed_until = session.transport.now() + RENEWAL_MARGIN_SECONDS;
    if expiry(signature).is_some_and(|expiry| expiry > needed_until) {
        match send(session, Request::get(link)).await {
            Err(error) if error.has_status(FORBIDDEN) => {}
            outcome => return Ok(outcome?.body),
        }
    }
    let mut segments = path.rsplit('/');
    let blob_name = segments.next();
    let container_name = segments.next().unwrap_or_default();
    let renewed = signed_link(session, &BlobDetails { blob_name, container_name }).await?;
    Ok(send(session, Request::get(renewed)).await?.body)
}

/// When a signature expires, which is its parameter `se`.
fn expiry(signature: &str) -> Option<f64> {
    let value = signature.split('&').find_map(|pair| pair.strip_prefix("se="))?;
    dates::parse_rfc3339(&value.to_uppercase().replace("%3A", ":"))
}

async fn signed_link(session: &Session<'_>, blob: &BlobDetails<'_>) -> Result<String> {
    let stand_in =
        format!("https://STORAGE.blob.core.windows.net/{}?sig=SIGNATURE", blob.container_name);
    let request = Request::new("POST", api::url(session, "storage/sasUri"))
        .with_json(blob)
        .with_dry_run_reply(&SasUriResponse { sas_uri: stand_in });
    let reply: SasUriResponse = session.fetch_json(request).await?;
    Ok(reply.sas_uri)
}

/// Sends a request to a signed link. A browser may not reach storage, and uses the workspace's proxy.
async fn send(session: &Session<'_>, request: Request) -> Result<Response> {
    Origin::of(&request.url).map_err(ProviderError::Failed)?;
    let mut request = request
        .with_header("x-ms-version", STORAGE_VERSION)
        .with_header("x-ms-date", dates::format_http(session.transport.now()));
    if !session.transport.is_browser() {
        return session.send(request.anonymous()).await;
    }
    let link = std::mem::replace(&mut request.url, api::url(session, "storage/proxy"));
    session.send(request.with_header("x-proxy-to", link)).await
}

#[test]
fn a_signature_says_when_it_expires() {
    assert_eq!(expiry("sv=2023&se=1970-01-01T00%3a01%3A00Z&sig=x"), Some(60.0));
    assert_eq!(expiry("sv=2023&sig=x"), None);
}
