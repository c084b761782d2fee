//! SAPI's multipart upload: a file goes up in parts, each with its MD5 checksum, and is then combined.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use md5::{Digest, Md5};
use serde::{Deserialize, Serialize};

use crate::providers::address::escaped;
use crate::providers::error::{Result, failed, if_found};
use crate::providers::json::{Empty, or_default};
use crate::providers::{Request, Session};

const PART_BYTES: usize = 5 << 20;
/// How often a part is sent before its damage is reported.
const MAX_ATTEMPTS: usize = 2;

#[derive(Serialize)]
struct NewUpload {
    size: usize,
}

#[derive(Serialize, Deserialize)]
struct CreatedUpload {
    id: String,
}

#[derive(Serialize, Deserialize)]
struct UploadStatus {
    #[serde(default, deserialize_with = "or_default")]
    parts: Vec<PartStatus>,
}

#[derive(Serialize, Deserialize)]
struct PartStatus {
    part_number: usize,
    /// In hexadecimal, and perhaps in quotes.
    checksum: String,
}

#[derive(Serialize)]
struct Combine {
    checksum: String,
}

pub(in crate::providers) struct Part<'a> {
    /// From 1.
    number: usize,
    pub bytes: &'a [u8],
    pub digest: [u8; 16],
}

impl Part<'_> {
    fn status(&self) -> PartStatus {
        PartStatus { part_number: self.number, checksum: hex(&self.digest) }
    }

    fn has_arrived(&self, upload: &UploadStatus) -> bool {
        upload.parts.iter().any(|part| {
            part.part_number == self.number && part.checksum.trim_matches('"') == hex(&self.digest)
        })
    }
}

pub(in crate::providers) fn split(file: &[u8]) -> Vec<Part<'_>> {
    let chunks = file.chunks(PART_BYTES).zip(1..);
    chunks
        .map(|(bytes, number)| Part { number, bytes, digest: Md5::digest(bytes).into() })
        .collect()
}

/// The checksum of a whole file is that of its parts' digests, joined.
pub(in crate::providers) fn combined_checksum(parts: &[Part]) -> String {
    let digests: Vec<u8> = parts.iter().flat_map(|part| part.digest).collect();
    hex(&Md5::digest(digests))
}

pub(in crate::providers) fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Uploads a file, and returns its id.
pub(super) async fn upload(session: &Session<'_>, file: &[u8]) -> Result<String> {
    let create = Request::new("POST", session.url("bqm/multipart"))
        .with_json(&NewUpload { size: file.len() })
        .with_dry_run_reply(&CreatedUpload { id: "UPLOAD".into() });
    let CreatedUpload { id } = session.fetch_json(create).await?;
    let url = session.url(&format!("bqm/multipart/{}", escaped(&id)));

    let parts = split(file);
    send_parts(session, &url, &parts).await?;

    let combine = Request::new("POST", format!("{url}/combine"))
        .with_json(&Combine { checksum: combined_checksum(&parts) })
        .with_dry_run_reply(&Empty {});
    session.send(combine).await?;
    Ok(id)
}

/// Sends the parts, and once more those that the service does not hold with the right checksum.
async fn send_parts(session: &Session<'_>, url: &str, parts: &[Part<'_>]) -> Result<()> {
    let mut missing: Vec<&Part> = parts.iter().collect();
    for _ in 0..MAX_ATTEMPTS {
        for part in &missing {
            let put = Request::new("PUT", format!("{url}/part/{}", part.number))
                .with_header("content-md5", BASE64_STANDARD.encode(part.digest))
                .with_body("application/octet-stream", part.bytes.to_vec())
                .with_dry_run_reply(&Empty {});
            session.send(put).await?;
        }
        let complete = UploadStatus { parts: parts.iter().map(Part::status).collect() };
        let request = Request::get(format!("{url}/status")).with_dry_run_reply(&complete);
        // Where the service has no status to give, combining the parts is the only check.
        let Some(status) = if_found(session.fetch_json(request).await)? else { return Ok(()) };
        missing.retain(|part| !part.has_arrived(&status));
        if missing.is_empty() {
            return Ok(());
        }
    }
    Err(failed("the upload arrived damaged twice", "check the network, and submit again"))
}
