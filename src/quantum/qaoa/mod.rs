//! The quantum approximate optimisation algorithm.
//!
//! From the uniform state, layer k applies exp(−i·γₖ·C) and then exp(−i·βₖ·ΣX), where C is the
//! cost to minimise and Z = 1 − 2x.
//!
//! ```
//! use annealab::model::Bqm;
//! use annealab::quantum::qaoa::{Optimiser, Qaoa, StateVector};
//!
//! let qubo = Bqm::qubo([(0, 0, -1.0), (1, 1, -2.0), (0, 1, 4.0)], 0.0);
//! let (mut qaoa, mut simulator) = (Qaoa::new(&qubo, 2)?, StateVector::default());
//! let expectation = qaoa.train(&mut simulator, Optimiser::Bfgs, &mut |_| true)?;
//! assert!(expectation < -1.8);
//! assert_eq!(qaoa.sample(&mut simulator, 1000)?.ranked(&qubo)[0].0, [false, true]);
//! # Ok::<(), annealab::text::Diagnostic>(())
//! ```

mod closed;
mod hamiltonian;
mod simulator;
mod train;
pub mod tree;

use std::sync::Arc;

pub use closed::OneLayer;
pub use hamiltonian::Hamiltonian;
pub use simulator::StateVector;
pub use train::Optimiser;

use super::Counts;
use super::circuit::{Circuit, Gate, in_few_layers};
use super::minimise::differences;
use crate::model::{Bqm, Limit};
use crate::text::Diagnostic;

/// The shots of a run, unless the user says otherwise.
pub const SHOTS: u64 = 20_000;

/// Something that gives the expected cost of a circuit.
pub trait Estimator {
    /// The expected cost, with its constant.
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, Diagnostic>;

    /// The same, with its slope along each interleaved angle. By default from central differences.
    fn gradient(&mut self, qaoa: &Qaoa) -> Result<(f64, Vec<f64>), Diagnostic> {
        let steps = [1e-5 / qaoa.hamiltonian.scale(), 1e-5];
        differences(
            &qaoa.angles,
            |place| steps[place % 2],
            |angles| self.estimate(&qaoa.with_interleaved(angles)?),
        )
    }
}

/// Something that runs a circuit and measures it: a simulator, or hardware.
pub trait Sampler {
    /// The outcomes of so many shots.
    fn sample(&mut self, qaoa: &Qaoa, shots: u64) -> Result<Counts, Diagnostic>;
}

/// Estimates from a sampler's shots.
#[derive(Clone, Debug)]
pub struct FromSamples<S> {
    /// What takes the shots.
    pub sampler: S,
    /// The shots of each estimate.
    pub shots: u64,
    /// The cheapest share of them that counts: 1 for the mean, less for CVaR.
    pub share: f64,
}

impl<S: Sampler> Estimator for FromSamples<S> {
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, Diagnostic> {
        Ok(self.sampler.sample(qaoa, self.shots)?.cvar(qaoa.hamiltonian.cost(), self.share))
    }
}

/// A cost, and the angles of some layers.
#[derive(Clone, Debug)]
pub struct Qaoa {
    hamiltonian: Arc<Hamiltonian>,
    angles: Vec<f64>,
}

/// Interleaved angles along which γ rises to `gamma` and β falls from `beta`.
pub fn ramp(layers: usize, gamma: f64, beta: f64) -> Vec<f64> {
    let share = |layer: usize| layer as f64 / layers as f64;
    (0..layers).flat_map(|layer| [gamma * share(layer + 1), beta * (1.0 - share(layer))]).collect()
}

fn interleave(gammas: &[f64], betas: &[f64]) -> Result<Vec<f64>, Diagnostic> {
    if gammas.len() != betas.len() {
        let error =
            Diagnostic::new(format!("there are {} gammas and {} betas", gammas.len(), betas.len()));
        return Err(error.with_hint("give one of each for every layer"));
    }
    Ok(gammas.iter().zip(betas).flat_map(|(&gamma, &beta)| [gamma, beta]).collect())
}

fn check_angles(angles: &[f64], limit: Limit) -> Result<(), Diagnostic> {
    if angles.is_empty() || angles.len() % 2 == 1 || angles.iter().any(|angle| !angle.is_finite()) {
        return Err(Diagnostic::new(
            "QAOA needs at least one layer, with a finite gamma and beta for each",
        ));
    }
    Ok(limit.check(angles.len() / 2)?)
}

impl Qaoa {
    /// Starts on a ramp that suits the size of the coefficients.
    pub fn new(cost: &Bqm, layers: usize) -> Result<Self, Diagnostic> {
        Limit::LAYERS.check(layers)?;
        let this = Self { hamiltonian: Arc::new(Hamiltonian::new(cost)), angles: Vec::new() };
        this.with_interleaved(&ramp(layers, 0.5 / this.hamiltonian.scale(), -0.5))
    }

    /// The same cost with other angles, and as many layers as they have.
    pub fn with_angles(&self, gammas: &[f64], betas: &[f64]) -> Result<Self, Diagnostic> {
        self.with_interleaved(&interleave(gammas, betas)?)
    }

    /// The same from γ₁, β₁, γ₂, β₂ and so on.
    pub fn with_interleaved(&self, angles: &[f64]) -> Result<Self, Diagnostic> {
        check_angles(angles, Limit::LAYERS)?;
        if angles.iter().step_by(2).any(|gamma| gamma.abs() * self.hamiltonian.reach() > 1e15) {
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
        self.angles.iter().step_by(2).copied().collect()
    }

    /// The angles of the mixer.
    pub fn betas(&self) -> Vec<f64> {
        self.angles.iter().skip(1).step_by(2).copied().collect()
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
        let (fields, qubits) = (self.hamiltonian.fields(), self.hamiltonian.fields().len());
        Limit::TERMS.check(
            (self.hamiltonian.interactions().len() + 2 * qubits) as u64 * self.layers() as u64,
        )?;
        let (pairs, mut gates) = (
            in_few_layers(self.hamiltonian.interactions(), qubits),
            Vec::from_iter((0..qubits).map(Gate::H)),
        );
        for layer in self.angles.chunks(2) {
            let turned = fields.iter().enumerate().filter(|(_, field)| **field != 0.0);
            gates.extend(turned.map(|(qubit, field)| Gate::Rz(qubit, 2.0 * layer[0] * field)));
            gates.extend(pairs.iter().map(|pair| {
                Gate::Rzz(pair.u as usize, pair.v as usize, 2.0 * layer[0] * pair.bias)
            }));
            gates.extend((0..qubits).map(|qubit| Gate::Rx(qubit, 2.0 * layer[1])));
        }
        Ok(Circuit::new(qubits, gates))
    }
}
