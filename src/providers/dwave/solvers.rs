//! The regions, and the solvers that they offer.

use md5::{Digest, Md5};
use serde_json::{Value, json};

use super::request;
use super::upload::hex;
use crate::providers::account::slashed;
use crate::providers::{Request, Result, Session, Target, items, malformed, refused, shaped, text};

pub(super) async fn regions(session: &Session<'_>) -> Result<Value> {
    let given = Some(&*session.account.regions_endpoint).filter(|given| !given.is_empty());
    session
        .json(
            Request::get(
                slashed(given.unwrap_or("https://cloud.dwavesys.com/metadata/v1")) + "regions/",
            )
            .anonymous(),
        )
        .await
}

pub(in crate::providers) async fn endpoint_of_region(session: &Session<'_>) -> Result<String> {
    let (regions, code) = (
        regions(session).await?,
        Some(&*session.account.region).filter(|code| !code.is_empty()).unwrap_or("na-west-1"),
    );
    let codes: Vec<&str> = items(&regions).iter().map(|region| text(&region["code"])).collect();
    let found = items(&regions)
        .iter()
        .find(|region| region["code"] == code && !text(&region["endpoint"]).is_empty());
    shaped(
        &found.ok_or_else(|| {
            refused(
                format!("D-Wave has no region `{code}`"),
                format!("the regions are {}", codes.join(", ")),
            )
        })?["endpoint"],
    )
}

/// The solvers' large and lasting descriptions, from the cache while their ETag holds.
pub(super) async fn descriptions(session: &Session<'_>) -> Result<Value> {
    let mut asked = request(
        session,
        "GET",
        "solvers/remote/?filter=all%2C-status%2C-avg_load",
        "solver-definition-list",
    );
    let key = hex(&Md5::digest(&asked.url));
    let cached = session
        .transport
        .read_cache(&key)
        .and_then(|entry| serde_json::from_str::<(String, Value)>(&entry).ok());
    if let Some((tag, _)) = &cached {
        asked = asked.with("if-none-match", tag);
    }
    let response = session.call(asked).await?;
    if let Some((_, solvers)) = cached.filter(|_| response.status == 304) {
        return Ok(solvers);
    }
    let solvers: Value = serde_json::from_slice(&response.body).map_err(malformed)?;
    if let Some(tag) = response.header("etag") {
        session.transport.write_cache(&key, &json!([tag, solvers]).to_string());
    }
    Ok(solvers)
}

pub(super) fn target(solver: Value, state: Option<&Value>) -> Target {
    let (properties, status) = (
        &solver["properties"],
        state.and_then(|state| state["status"].as_str()).or(solver["status"].as_str()),
    );
    let kinds: Vec<&str> = items(&properties["supported_problem_types"]).iter().map(text).collect();
    let is_qpu = properties["qubits"].is_array()
        && kinds.iter().any(|kind| ["ising", "qubo"].contains(kind));
    let kind = match is_qpu {
        true => format!(
            "QPU, {} qubits, {}",
            items(&properties["qubits"]).len(),
            text(&properties["topology"]["type"])
        ),
        false => format!("hybrid, {}", kinds.join(" and ").to_uppercase()),
    };
    let load = state
        .and_then(|state| state["avg_load"].as_f64())
        .map(|load| format!(", {:.0}% load", 100.0 * load));
    let (name, is_online) = (
        text(&solver["identity"]["name"]).to_owned(),
        status.is_none_or(|status| status.eq_ignore_ascii_case("online")),
    );
    Target { is_qpu, ..Target::new(&name, kind + &load.unwrap_or_default(), is_online, solver) }
}
