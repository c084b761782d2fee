//! The solvers that a user can ask for by name.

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
    /// Local search on the model itself, with its constraints and no QUBO.
    Search,
    /// Enumeration, branch and bound, or a MILP solver.
    Exact,
    /// QAOA on a simulator: trained, and then sampled.
    Qaoa,
    /// Neutral atoms on an emulator, and a descent from what they measure.
    Atoms,
}

impl Solver {
    /// Whether this solver tries to prove its answer.
    pub(crate) fn proves(self) -> bool {
        matches!(self, Self::Auto | Self::Exact)
    }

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
