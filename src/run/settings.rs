//! What the user asks of a run.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Solver, Steps, start, steps};
use crate::compile;
use crate::model::{Model, Value};
use crate::solve::{Effort, Request};
use crate::text::Diagnostic;

const USUAL_READS: u64 = 64;
const USUAL_SWEEPS: u64 = 1000;
/// The largest count that JavaScript holds exactly.
const LARGEST_COUNT: u64 = 1 << 53;

/// How to solve. Everything has a default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// The method.
    pub solver: Solver,
    /// The seconds to use, reading included. With `reads`, `sweeps` or `steps`, a cap.
    pub time: Option<f64>,
    /// The number of independent reads; 64 if only `sweeps` is given.
    pub reads: Option<u64>,
    /// The length of each read; 1000 if only `reads` is given.
    pub sweeps: Option<u64>,
    /// An objective that ends the run once a feasible sample reaches it.
    pub target: Option<f64>,
    /// The same seed, reads and sweeps give the same samples on any machine.
    pub seed: u64,
    /// Values to start from, as in a report's assignment. Others start as near 0 as they can.
    pub start: IndexMap<String, Value>,
    /// Whether to list every optimum, which takes the exact solver.
    pub all: bool,
    /// The steps of an earlier run with these settings, to repeat it on any machine.
    pub steps: Vec<Steps>,
    /// How to make the QUBO, for the solvers that need one.
    #[serde(flatten)]
    pub compile: compile::Options,
    /// For QAOA and atoms.
    #[serde(flatten)]
    pub quantum: super::Quantum,
}

impl Settings {
    /// Checks the settings, and fills in the defaults.
    pub(super) fn request(&self, model: &Model) -> Result<Request, Diagnostic> {
        if self.time.is_some_and(|time| !(time.is_finite() && time > 0.0)) {
            return Err(Diagnostic::new("the time must be a number of seconds above zero"));
        }
        if self.target.is_some_and(|target| !target.is_finite()) {
            return Err(Diagnostic::new("the target must be a finite number"));
        }
        if [self.reads, self.sweeps]
            .iter()
            .flatten()
            .any(|count| !(1..=LARGEST_COUNT).contains(count))
        {
            return Err(Diagnostic::new("reads and sweeps must be from 1 to 2^53"));
        }
        steps::check(&self.steps)?;
        let effort = match (self.reads, self.sweeps) {
            (None, None) => Effort::Timed,
            (reads, sweeps) => Effort::Counted {
                reads: reads.unwrap_or(USUAL_READS),
                sweeps: sweeps.unwrap_or(USUAL_SWEEPS),
            },
        };
        let start =
            if self.start.is_empty() { None } else { Some(start::point(model, &self.start)?) };
        Ok(Request {
            solver: self.solver,
            effort,
            seed: self.seed,
            start,
            wants_all_optima: self.all,
        })
    }
}
