//! What the user asks of a run, and the limits that follow from it.

use serde::{Deserialize, Serialize};

use crate::text::Diagnostic;

/// The method to solve with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// Whatever suits the model.
    #[default]
    Auto,
    /// Simulated annealing.
    Anneal,
}

/// How to solve. Everything has a default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// The method.
    pub solver: Solver,
    /// The seconds to use, reading included. With `reads` or `sweeps`, a cap.
    pub time: Option<f64>,
    /// The number of independent anneals; 64 if only `sweeps` is given.
    pub reads: Option<u64>,
    /// The length of each anneal; 1000 if only `reads` is given.
    pub sweeps: Option<u64>,
    /// An objective that ends the run once a feasible sample reaches it.
    pub target: Option<f64>,
    /// The same seed, reads and sweeps give the same samples on any machine.
    pub seed: u64,
}

/// How much annealing a run does.
#[derive(Clone, Copy, Debug)]
pub(super) enum Plan {
    /// Exactly these reads.
    Counted { reads: u64, sweeps: u64 },
    /// Ever longer anneals until the time is up.
    Timed,
}

impl Settings {
    /// The plan and its deadline in seconds, for a model of so many bits.
    pub(super) fn plan(&self, bits: usize) -> Result<(Plan, f64), Diagnostic> {
        if self.time.is_some_and(|time| !(time.is_finite() && time > 0.0)) {
            return Err(Diagnostic::new("the time must be a number of seconds above zero"));
        }
        if self.target.is_some_and(|target| !target.is_finite()) {
            return Err(Diagnostic::new("the target must be a finite number"));
        }
        if [self.reads, self.sweeps].iter().flatten().any(|count| !(1..=1 << 53).contains(count)) {
            return Err(Diagnostic::new("reads and sweeps must be from 1 to 2^53"));
        }
        if self.reads.is_some() || self.sweeps.is_some() {
            let (reads, sweeps) = (self.reads.unwrap_or(64), self.sweeps.unwrap_or(1000));
            return Ok((Plan::Counted { reads, sweeps }, self.time.unwrap_or(f64::INFINITY)));
        }
        let usual =
            if self.target.is_some() { 30.0 } else { (bits as f64 / 200.0).clamp(0.2, 5.0) };
        Ok((Plan::Timed, self.time.unwrap_or(usual)))
    }
}
