//! The cost of every state, and what that says about a distribution over the states.

use annealab_kernels::amplitudes::tabulate;

use crate::model::tolerance::quantum::TIED_COST;
use crate::model::{Bqm, Vartype};

/// The cost of every state, by the state's index.
pub(crate) struct Spectrum(Vec<f64>);

impl Spectrum {
    pub fn new(cost: &Bqm) -> Self {
        let qubo = cost.to_vartype(Vartype::Binary);
        let matrix = qubo.to_matrix().expect("a state vector has few qubits");
        Self(tabulate(qubo.len(), qubo.offset(), &|i, j| matrix[i][j]))
    }

    /// The spectrum of xᵀQx, for a symmetric Q.
    pub fn of_matrix(q: &[Vec<f64>]) -> Self {
        Self(tabulate(q.len(), 0.0, &|i, j| if i == j { q[i][i] } else { 2.0 * q[i][j] }))
    }

    pub fn costs(&self) -> &[f64] {
        &self.0
    }

    /// The least cost and the greatest.
    pub fn bounds(&self) -> (f64, f64) {
        let mut least = f64::MAX;
        let mut greatest = f64::MIN;
        for &cost in self.costs() {
            least = least.min(cost);
            greatest = greatest.max(cost);
        }
        (least, greatest)
    }

    /// The cost up to which a state is a *ground state*: one of least cost, but for rounding.
    fn ground_level(&self) -> f64 {
        let (least, greatest) = self.bounds();
        least + TIED_COST * (greatest.abs() + least.abs())
    }

    /// The index of the first ground state.
    pub fn ground_state(&self) -> usize {
        let level = self.ground_level();
        self.costs().iter().position(|&cost| cost <= level).unwrap_or(0)
    }

    /// The probability of measuring some ground state, given that of each state.
    pub fn ground_probability(&self, probabilities: impl Iterator<Item = f64>) -> f64 {
        let level = self.ground_level();
        let ground_states = probabilities.zip(self.costs()).filter(|(_, cost)| **cost <= level);
        ground_states.map(|(probability, _)| probability).sum()
    }
}
