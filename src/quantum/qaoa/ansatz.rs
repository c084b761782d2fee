//! A QAOA circuit: a cost, and the angles of its layers.

use std::sync::Arc;

use super::angles::{Layer, betas_of, check_angles, gammas_of, interleave, layers_of};
use super::{Estimator, Hamiltonian, Sampler, ramp};
use crate::model::{Bqm, Limit};
use crate::quantum::Counts;
use crate::quantum::circuit::{Circuit, Gate, in_few_steps};
use crate::text::Diagnostic;

/// The ramp that new layers start on, with γ in units of the inverse local field.
pub(super) const FIRST_RAMP: Layer = Layer { gamma: 0.5, beta: -0.5 };

/// The largest phase, in radians, of which an f64 still has a digit after the point.
const LARGEST_PHASE: f64 = 1e15;

/// A cost, and the angles of some layers.
#[derive(Clone, Debug)]
pub struct Qaoa {
    /// Copies with other angles share it, which is how a simulator knows that its table still holds.
    pub(super) hamiltonian: Arc<Hamiltonian>,
    /// γ₁, β₁, γ₂, β₂ and so on.
    pub(super) angles: Vec<f64>,
}

impl Qaoa {
    /// Starts on a ramp that suits the size of the coefficients.
    pub fn new(cost: &Bqm, layers: usize) -> Result<Self, Diagnostic> {
        Limit::LAYERS.check(layers)?;
        let hamiltonian = Arc::new(Hamiltonian::new(cost));
        let angles = ramp(layers, FIRST_RAMP.gamma / hamiltonian.scale(), FIRST_RAMP.beta);
        Self { hamiltonian, angles: Vec::new() }.with_interleaved(&angles)
    }

    /// The same cost with other angles, and as many layers as they have.
    pub fn with_angles(&self, gammas: &[f64], betas: &[f64]) -> Result<Self, Diagnostic> {
        self.with_interleaved(&interleave(gammas, betas)?)
    }

    /// The same from γ₁, β₁, γ₂, β₂ and so on.
    pub fn with_interleaved(&self, angles: &[f64]) -> Result<Self, Diagnostic> {
        check_angles(angles, Limit::LAYERS)?;
        let largest_cost = self.hamiltonian.reach();
        if layers_of(angles).any(|layer| layer.gamma.abs() * largest_cost > LARGEST_PHASE) {
            return Err(Diagnostic::new(
                "a gamma times the cost is beyond 1e15, where a phase has no digits left",
            ));
        }
        Ok(Self { hamiltonian: Arc::clone(&self.hamiltonian), angles: angles.to_vec() })
    }

    /// The cost in terms of Z.
    pub fn hamiltonian(&self) -> &Hamiltonian {
        &self.hamiltonian
    }

    /// The number of layers, p.
    pub fn layers(&self) -> usize {
        self.angles.len() / 2
    }

    /// γ₁, β₁, γ₂, β₂ and so on.
    pub fn angles(&self) -> &[f64] {
        &self.angles
    }

    /// The angles of the cost.
    pub fn gammas(&self) -> Vec<f64> {
        gammas_of(&self.angles)
    }

    /// The angles of the mixer.
    pub fn betas(&self) -> Vec<f64> {
        betas_of(&self.angles)
    }

    /// The expected cost.
    pub fn estimate(&self, estimator: &mut dyn Estimator) -> Result<f64, Diagnostic> {
        estimator.estimate(self)
    }

    /// The outcomes of so many shots.
    pub fn sample(&self, sampler: &mut dyn Sampler, shots: u64) -> Result<Counts, Diagnostic> {
        sampler.sample(self, shots)
    }

    /// The gates, in which qubit i is variable i and a measured 1 is x = 1.
    pub fn circuit(&self) -> Result<Circuit, Diagnostic> {
        let qubits = self.hamiltonian.qubits();
        let gates_per_layer = self.hamiltonian.interactions().len() + 2 * qubits;
        Limit::TERMS.check(gates_per_layer as u64 * self.layers() as u64)?;

        let pairs = in_few_steps(self.hamiltonian.interactions(), qubits);
        let mut gates: Vec<Gate> = (0..qubits).map(Gate::H).collect();
        // A gate of angle t is exp(−i·t·P/2), hence the factors of 2.
        for Layer { gamma, beta } in layers_of(&self.angles) {
            for (qubit, &field) in self.hamiltonian.fields().iter().enumerate() {
                if field != 0.0 {
                    gates.push(Gate::Rz(qubit, 2.0 * gamma * field));
                }
            }
            for pair in &pairs {
                gates.push(Gate::Rzz(pair.u as usize, pair.v as usize, 2.0 * gamma * pair.bias));
            }
            gates.extend((0..qubits).map(|qubit| Gate::Rx(qubit, 2.0 * beta)));
        }
        Ok(Circuit::new(qubits, gates))
    }
}
