//! The solvers. Users reach them through [`run`](crate::run).
//!
//! Each algorithm is a [`Search`]. A `Strategy` decides which searches run, and for how long.

mod exact;
mod polish;
pub(crate) mod strategy;

pub(crate) use annealab_kernels::Step;
use annealab_kernels::ising::Ising;
use annealab_kernels::{STEP, Search};
pub(crate) use polish::polish;
use serde::{Deserialize, Serialize};

use crate::model::{Bqm, Vartype};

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

/// Searches over spins, and over a model's points.
type OverSpins = Box<dyn Search<Vec<bool>>>;
type OverPoints = Box<dyn Search<Vec<f64>>>;

fn ising(bqm: &Bqm) -> Ising {
    let spins = bqm.to_vartype(Vartype::Spin);
    Ising::new(
        spins.linear(),
        &Vec::from_iter(spins.couplings().iter().map(|pair| (pair.u, pair.v, pair.bias))),
    )
}
