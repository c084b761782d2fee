//! What a MILP solver does for us.

use annealab_kernels::Step;
use serde::Deserialize;

/// A solver at work on one [`Program`](super::Program). Dropping it stops the work.
pub(super) trait MilpSolver {
    /// Works for a moment, and tells what is new. After [`Step::Ended`] it is not called again.
    fn advance(&mut self) -> (Step, Update);

    /// Tells of a feasible point, by the values of the first columns. The solver may ignore it.
    fn offer(&mut self, values: Vec<f64>);
}

/// What a solver has found since it last told.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Update {
    /// Its best point.
    pub values: Option<Vec<f64>>,
    /// At the optimum of a program without integers: what a unit more of each column would cost.
    pub reduced_costs: Option<Vec<f64>>,
    /// An objective that no point is below, as far as the solver's tolerances can tell.
    pub bound: Option<f64>,
    pub ending: Option<Ending>,
}

/// Why a solver ended.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Ending {
    Optimal,
    Infeasible,
    /// If the program has a feasible point at all, its objective has no bound.
    UnboundedIfFeasible,
    /// It ran out of time, or failed.
    Undecided,
}

impl Update {
    pub fn ended(ending: Ending) -> Self {
        Self { ending: Some(ending), ..Self::default() }
    }
}
