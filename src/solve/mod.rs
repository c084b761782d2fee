//! The solvers. Users reach them through [`run`](crate::run).
//!
//! Each algorithm is a [`Search`]. A [`Strategy`] decides which searches run, and for how long.

mod anneal;
mod bifurcation;
mod descent;
mod exact;
mod ising;
mod presolve;
mod recombine;
mod simd;
pub(crate) mod strategy;
mod tabu;

pub(crate) use descent::polish;
use serde::{Deserialize, Serialize};

/// The method to solve with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// A portfolio that suits the model, and proves what it can.
    #[default]
    Auto,
    /// Simulated annealing.
    Anneal,
    /// Parallel tempering.
    Tempering,
    /// Iterated tabu search.
    Tabu,
    /// Discrete simulated bifurcation.
    Bifurcation,
    /// Steepest descent.
    Descent,
    /// Annealing on the model itself, with its constraints and no QUBO.
    Search,
    /// Enumeration, branch and bound, or a MILP solver.
    Exact,
}

/// The work of one step, in entries of a neighbour list or the like: under a millisecond.
const STEP: u64 = 400_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Going,
    /// The step was cut short by the clock, and is to be taken up again. It does not count.
    Waiting,
    Ended,
}

/// An algorithm at work. It reads no clock, so equal steps give equal states on any machine.
trait Search<State> {
    /// Does about one [`STEP`] of work.
    fn advance(&mut self) -> Step;

    /// The state of each read as it stands. Looking does not disturb the search.
    fn states(&self) -> Vec<State>;

    /// The share of its work that is done, where that is known.
    fn progress(&self) -> f64 {
        0.0
    }

    /// An energy that no feasible point is below: infinite if there is none.
    fn bound(&self) -> f64 {
        f64::NEG_INFINITY
    }

    /// Tells of a feasible state that was found elsewhere.
    fn offer(&mut self, _state: &State, _energy: f64) {}
}

/// Searches over spins, and over a model's points.
type OverSpins = Box<dyn Search<Vec<bool>>>;
type OverPoints = Box<dyn Search<Vec<f64>>>;

impl Step {
    fn ended_if(is_complete: bool) -> Self {
        if is_complete { Self::Ended } else { Self::Going }
    }
}

impl Search<Vec<f64>> for crate::search::Anneal {
    fn advance(&mut self) -> Step {
        Step::ended_if(self.advance(STEP))
    }

    fn states(&self) -> Vec<Vec<f64>> {
        vec![self.best().to_vec()]
    }

    fn progress(&self) -> f64 {
        self.progress()
    }
}
