//! The result of a run, as `--json` prints it and the JavaScript API returns it.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Solver;
use crate::model::Value;

/// What is known about the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The answer is valid, but not proved to be the best.
    Feasible,
    /// No valid answer was found, which proves nothing.
    Unknown,
}

/// The reads that ended at one objective.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// The objective, in the model's sense and units.
    pub objective: f64,
    /// Whether these reads keep every constraint.
    pub feasible: bool,
    /// How many reads there were.
    pub count: u64,
}

/// A checked answer: every figure was recomputed from the model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// What is known about the answer.
    pub status: Status,
    /// The best feasible objective.
    pub objective: Option<f64>,
    /// The value of every declared variable in the best sample.
    pub assignment: IndexMap<String, Value>,
    /// The names of the hard constraints that the best sample breaks.
    pub violations: Vec<String>,
    /// Every read, best first.
    pub samples: Vec<Level>,
    /// The method that ran.
    pub solver: Solver,
    /// The seed that was used.
    pub seed: u64,
    /// The duration of the whole call.
    pub seconds: f64,
    /// How the input was read.
    pub reading: String,
    /// What the user should check.
    pub warnings: Vec<String>,
}
