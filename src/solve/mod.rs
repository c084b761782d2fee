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
    #[serde(alias = "simulatedannealing", alias = "simulated-annealing")]
    Anneal,
    /// Parallel tempering.
    #[serde(alias = "paralleltempering", alias = "parallel-tempering")]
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
    /// QAOA on a simulator: trained, and then sampled.
    Qaoa,
    /// Neutral atoms on an emulator, and a descent from what they measure.
    Atoms,
}

impl Solver {
    pub(crate) fn is_quantum(self) -> bool {
        matches!(self, Self::Qaoa | Self::Atoms)
    }
}

/// Its name in the command and in JSON.
impl std::fmt::Display for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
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

/// Plain anneals of a model, each from `start` if that is given.
pub(crate) fn anneal(
    bqm: &Bqm,
    reads: u64,
    sweeps: u64,
    seed: u64,
    start: Option<&[bool]>,
) -> Vec<Vec<bool>> {
    let ising = std::sync::Arc::new(ising(bqm));
    let (annealer, start) = (
        std::sync::Arc::new(annealab_kernels::anneal::Annealer::plain(&ising, seed)),
        start.map(|start| ising.adopt(|bit| start[bit])),
    );
    let mut states = Vec::new();
    while (states.len() as u64) < reads {
        let mut batch = annealer.batch(states.len() as u64..reads, sweeps, start.as_deref());
        while batch.advance() != Step::Ended {}
        states.extend(batch.states().iter().map(|state| ising.restore(state)));
    }
    states
}
