//! The Solver API's requests, and its objects under D-Wave's own names. SAPI calls a job a *problem*.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::providers::error::{Result, advice, failed};
use crate::providers::json::if_readable;
use crate::providers::{ProviderError, Request, Session};

/// A request that asks for a reply in version 3 of a representation, such as `problem`.
pub(super) fn request(
    session: &Session,
    method: &str,
    path: &str,
    representation: &str,
) -> Request {
    let media_type = format!("application/vnd.dwave.sapi.{representation}+json; version=3.0.0");
    Request::new(method, session.url(path)).with_header("accept", media_type)
}

pub(super) async fn get<T: DeserializeOwned>(
    session: &Session<'_>,
    path: &str,
    representation: &str,
) -> Result<T> {
    session.fetch_json(request(session, "GET", path, representation)).await
}

/// A solver's name and, for a chip, the version of its working graph. It goes back as it came.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SolverIdentity {
    pub name: String,
    #[serde(flatten)]
    other: Map<String, Value>,
}

impl SolverIdentity {
    pub fn named(name: String) -> Self {
        Self { name, other: Map::new() }
    }

    pub fn graph_id(&self) -> Option<&str> {
        self.other.get("version")?.get("graph_id")?.as_str()
    }
}

/// A problem as it is submitted.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ProblemJob {
    pub solver: SolverIdentity,
    /// `ising`, `bqm`, `cqm` or `dqm`.
    #[serde(rename = "type")]
    pub problem_type: String,
    /// A hybrid solver's is `None` until its file is uploaded.
    pub data: Option<ProblemData>,
    pub params: Map<String, Value>,
    pub label: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "format", rename_all = "lowercase")]
pub(in crate::providers) enum ProblemData {
    /// The biases of a chip's qubits and couplers. See [`super::coding::encode_qp`].
    Qp { lin: String, quad: String, offset: f64 },
    /// The id of an uploaded file.
    Ref { data: String },
}

/// A problem's status. In a list, an error may stand in its place, with HTTP 200 for the whole.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ProblemStatus {
    pub id: Option<String>,
    pub status: Option<String>,
    #[serde(deserialize_with = "if_readable")]
    pub label: String,
    /// Why the problem failed.
    #[serde(deserialize_with = "if_readable")]
    pub error_message: String,
    /// Null until the problem is solved. Its type depends on the solver.
    pub answer: Value,
    /// The HTTP status of an error that stands in for the problem's status, and its message.
    pub error_code: Option<u16>,
    pub error_msg: Option<String>,
}

impl ProblemStatus {
    /// The error that this stands for, if it is one.
    pub fn error(&self, session: &Session) -> Option<ProviderError> {
        if self.error_code.is_none() && self.error_msg.is_none() {
            return None;
        }
        let message = self.error_msg.as_deref().unwrap_or("no reason given");
        let hint = advice(self.error_code.unwrap_or(400), message);
        Some(failed(format!("D-Wave refused: {}", session.excerpt(message)), hint))
    }
}

/// The reply to a request about several problems: a status for each, or one error for all.
#[derive(Deserialize)]
#[serde(untagged)]
pub(super) enum Statuses {
    Each(Vec<ProblemStatus>),
    One(ProblemStatus),
}

impl Statuses {
    pub fn as_slice(&self) -> &[ProblemStatus] {
        match self {
            Self::Each(statuses) => statuses,
            Self::One(status) => std::slice::from_ref(status),
        }
    }
}
