//! Uploading a file in parts, each with its checksum.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use md5::{Digest, Md5};
use serde_json::{Value, json};

use crate::providers::address::escaped;
use crate::providers::{Request, Result, Session, failed, if_offered, items, shaped, text};

const PART: usize = 5 << 20;

pub(in crate::providers) fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Some bytes of a file, and their digest.
type Part<'a> = (&'a [u8], Vec<u8>);

/// The parts of a file, and the checksum that joins them.
pub(in crate::providers) fn parts(bytes: &[u8]) -> (Vec<Part<'_>>, String) {
    let parts: Vec<_> = bytes.chunks(PART).map(|part| (part, Md5::digest(part).to_vec())).collect();
    let checksum =
        hex(&Md5::digest(parts.iter().flat_map(|part| part.1.clone()).collect::<Vec<u8>>()));
    (parts, checksum)
}

pub(super) async fn upload(session: &Session<'_>, bytes: &[u8]) -> Result<String> {
    let start =
        Request::new("POST", session.url("bqm/multipart")).json(&json!({"size": bytes.len()}));
    let id: String = shaped(&session.json(start.rehearsed(json!({"id": "UPLOAD"}))).await?["id"])?;
    let (url, (parts, checksum)) =
        (session.url(&format!("bqm/multipart/{}", escaped(&id))), parts(bytes));
    let mut missing: Vec<usize> = (0..parts.len()).collect();
    for _ in 0..2 {
        for &part in &missing {
            let put = Request::new("PUT", format!("{url}/part/{}", part + 1))
                .with("content-md5", BASE64_STANDARD.encode(&parts[part].1));
            session
                .call(
                    put.bytes("application/octet-stream", parts[part].0.to_vec())
                        .rehearsed(json!({})),
                )
                .await?;
        }
        let whole: Value = parts
            .iter()
            .zip(1..)
            .map(|(part, number)| json!({"part_number": number, "checksum": hex(&part.1)}))
            .collect();
        let asked = Request::get(format!("{url}/status")).rehearsed(json!({"parts": whole}));
        let status = if_offered(session.json(asked).await)?;
        let has = |part: usize, held: &Value| {
            held["part_number"] == part + 1
                && text(&held["checksum"]).trim_matches('"') == hex(&parts[part].1)
        };
        missing.retain(|&part| !items(&status["parts"]).iter().any(|held| has(part, held)));
        if missing.is_empty() || status.is_null() {
            session
                .call(
                    Request::new("POST", format!("{url}/combine"))
                        .json(&json!({"checksum": checksum}))
                        .rehearsed(json!({})),
                )
                .await?;
            return Ok(id);
        }
    }
    Err(failed("the upload arrived damaged twice", "check the network, and submit again"))
}
