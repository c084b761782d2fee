//! What the laboratory's worker is asked to do, and its replies.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::providers::{Account, JobRecord, Query};
use crate::quantum::atoms::{Drive, Register};
use crate::run::remote::SubmitOptions;
use crate::web::views::Drawing;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Task {
    /// The report of `qaoa` or `atoms`, with its samples as bytes.
    Solve,
    /// Notes, with the file as bytes.
    Convert(String),
    Landscape,
    /// A [`QaoaView`] at the options' angles, or else at trained ones.
    Qaoa,
    /// The circuit at the options' angles, as text.
    Circuit(crate::quantum::circuit::Dialect),
    /// An [`AtomsView`].
    Atoms,
    /// The drawing of a report's chains.
    Chip(Value),
    /// The report on a ticket's answer, with its samples as bytes.
    Judge(String),
    /// A call of a provider, directly or through the relay at this address.
    Remote(Box<Account>, Option<String>, Call),
}

/// Orders and tickets are texts, which the page passes on unread.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Call {
    Targets,
    Inquire(Query),
    Prepare(SubmitOptions),
    Submit { order: String, ticket: String },
    Wait(String),
    Cancel(String),
}

/// What the worker says on its way.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct News {
    pub fraction: f64,
    pub value: Option<f64>,
    pub text: Option<String>,
}

/// A ticket, with what the page shows of it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Job {
    pub key: String,
    pub title: String,
    pub created: String,
    pub provider: crate::providers::Provider,
    pub stage: String,
    pub is_open: bool,
    pub has_answer: bool,
    pub project: String,
    pub file: String,
}

impl From<&JobRecord> for Job {
    fn from(ticket: &JobRecord) -> Self {
        use crate::providers::JobStatus;
        Self {
            key: ticket.key.clone(),
            title: ticket.solver.clone(),
            created: ticket.created.replace('T', " ").replace('Z', " UTC"),
            provider: ticket.provider,
            stage: ticket.status.to_string(),
            is_open: matches!(ticket.status, JobStatus::Unknown | JobStatus::Waiting(_)),
            has_answer: ticket.answer.is_some(),
            project: ticket.project.clone(),
            file: ticket.to_file(),
        }
    }
}

/// A job after a call, and what went wrong. It is `None` if it is certain that no job was made.
pub(super) type Outcome = (Option<Job>, Option<String>);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Prepared {
    pub order: String,
    pub job: Job,
    pub summary: Vec<String>,
    pub warnings: Vec<String>,
    /// As indented JSON, cut short if it is long.
    pub requests: String,
}

/// One layer's expectation, by γ from 0 to `gamma` and by β from −π/2 to π/2.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Landscape {
    pub gamma: f64,
    pub values: Vec<Vec<f64>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct QaoaView {
    /// As in a report's details.
    pub facts: Value,
    /// Costs, each with its probability under the circuit and under a guess.
    pub distribution: Vec<[f64; 3]>,
    pub size: String,
    pub circuit: Option<Drawing>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct AtomsView {
    pub labels: Vec<String>,
    pub matrix: Vec<Vec<f64>>,
    pub c6: f64,
    pub register: Register,
    pub drive: Drive,
    /// Pulser's JSON.
    pub sequence: String,
}
