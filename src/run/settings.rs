//! What the user asks of a run.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Solver;
use crate::compile;
use crate::model::{Model, Role, Value};
use crate::solve::strategy::{Effort, Request};
use crate::text::Diagnostic;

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

/// What one thread or worker did in a run that the clock ended or steered.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    pub(super) count: u64,
    /// The step after which it saw its best state, if no finished read had that.
    pub(super) glimpse: Option<u64>,
    pub(super) departures: Vec<(u64, u64)>,
}

impl Settings {
    pub(super) fn request(&self, model: &Model) -> Result<Request, Diagnostic> {
        if self.time.is_some_and(|time| !(time.is_finite() && time > 0.0)) {
            return Err(Diagnostic::new("the time must be a number of seconds above zero"));
        }
        if self.target.is_some_and(|target| !target.is_finite()) {
            return Err(Diagnostic::new("the target must be a finite number"));
        }
        if [self.reads, self.sweeps].iter().flatten().any(|count| !(1..=1 << 53).contains(count)) {
            return Err(Diagnostic::new("reads and sweeps must be from 1 to 2^53"));
        }
        if self.steps.len() > 256 {
            return Err(Diagnostic::new("a run has at most 256 threads or workers"));
        }
        let effort = match (self.reads, self.sweeps) {
            (None, None) => Effort::Timed,
            (reads, sweeps) => {
                Effort::Counted { reads: reads.unwrap_or(64), sweeps: sweeps.unwrap_or(1000) }
            }
        };
        let start = (!self.start.is_empty()).then(|| self.starting_point(model)).transpose()?;
        Ok(Request { solver: self.solver, effort, seed: self.seed, start, wants_all: self.all })
    }

    fn starting_point(&self, model: &Model) -> Result<Vec<f64>, Diagnostic> {
        let (variables, keys) = (model.variables(), model.keys());
        let mut point: Vec<f64> = variables
            .iter()
            .map(|variable| variable.fixed.unwrap_or(variable.domain.nearest(0.0)))
            .collect();
        for (key, var) in keys.iter().zip(model.declared().filter_map(|label| model.find(label))) {
            let (given, variable) = (self.start.get(key), &variables[var.index()]);
            let illegal =
                |value: &Value| Diagnostic::new(format!("`{key}` cannot start at {value}"));
            match (&variable.role, given) {
                (Role::Case(discrete), _) => {
                    let mut open = model.discretes()[*discrete]
                        .cases
                        .iter()
                        .filter(|case| variables[case.1.index()].fixed != Some(0.0));
                    let taken = open.find(|case| {
                        given.is_none_or(|value| value.to_string() == case.0.to_string())
                    });
                    point[taken
                        .ok_or_else(|| illegal(given.unwrap_or(&Value::Number(0.0))))?
                        .1
                        .index()] = 1.0;
                }
                (_, Some(&Value::Number(value)))
                    if variable.domain.contains(value)
                        && variable.fixed.is_none_or(|fixed| fixed == value) =>
                {
                    point[var.index()] = value
                }
                (_, Some(value)) => return Err(illegal(value)),
                (_, None) => {}
            }
        }
        let known: rustc_hash::FxHashSet<&String> = keys.iter().collect();
        if let Some(unknown) = self.start.keys().find(|key| !known.contains(key)) {
            return Err(Diagnostic::new(format!(
                "the start names `{unknown}`, which is not a variable"
            )));
        }
        model.complete(&mut point);
        Ok(point)
    }
}
