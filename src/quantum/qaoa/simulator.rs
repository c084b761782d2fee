//! The exact state vector, and its adjoint gradient.

use std::sync::Arc;

use annealab_kernels::amplitudes::Amplitudes;

use super::{Estimator, Hamiltonian, Qaoa, Sampler};
use crate::model::Limit;
use crate::quantum::{Counts, Spectrum};
use crate::text::Diagnostic;

/// An exact simulator. It holds the table of costs and one state, or two for a gradient.
#[derive(Default)]
pub struct StateVector {
    threads: usize,
    seed: u64,
    held: Option<Held>,
}

struct Held {
    hamiltonian: Arc<Hamiltonian>,
    costs: Spectrum,
    /// The angles that the state is at.
    angles: Vec<f64>,
    state: Amplitudes,
    adjoint: Option<Amplitudes>,
}

impl StateVector {
    /// Works on so many threads, and draws its shots from this seed.
    pub fn new(threads: usize, seed: u64) -> Self {
        Self { threads, seed, held: None }
    }

    pub(crate) fn admits(qubits: usize) -> Result<(), Diagnostic> {
        let hint = "one layer has a closed form at any size; or fix some variables, or send the circuit to a provider";
        Limit::QUBITS.check(qubits).map_err(|error| Diagnostic::from(error).with_hint(hint))
    }

    fn run(&mut self, qaoa: &Qaoa) -> Result<&mut Held, Diagnostic> {
        let (hamiltonian, qubits) = (&qaoa.hamiltonian, qaoa.hamiltonian.fields().len());
        Self::admits(qubits)?;
        self.held.take_if(|held| !Arc::ptr_eq(&held.hamiltonian, hamiltonian));
        let held = self.held.get_or_insert_with(|| Held {
            hamiltonian: Arc::clone(hamiltonian),
            costs: Spectrum::new(hamiltonian.cost()),
            angles: Vec::new(),
            state: Amplitudes::new(qubits, self.threads.max(1)),
            adjoint: None,
        });
        if held.angles != qaoa.angles {
            held.angles.clone_from(&qaoa.angles);
            held.state.set_uniform();
            for layer in qaoa.angles.chunks(2) {
                held.state.apply_phase(&held.costs.0, layer[0]);
                held.state.mix(layer[1]);
            }
        }
        Ok(held)
    }

    /// The probability of each state, by its index.
    pub fn probabilities(&mut self, qaoa: &Qaoa) -> Result<impl Iterator<Item = f64>, Diagnostic> {
        Ok(self.outcomes(qaoa)?.0.probabilities())
    }

    pub(crate) fn outcomes(&mut self, qaoa: &Qaoa) -> Result<(&Amplitudes, &Spectrum), Diagnostic> {
        self.run(qaoa).map(|held| (&held.state, &held.costs))
    }
}

impl Estimator for StateVector {
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, Diagnostic> {
        self.run(qaoa).map(|held| held.state.expectation(&held.costs.0))
    }

    fn gradient(&mut self, qaoa: &Qaoa) -> Result<(f64, Vec<f64>), Diagnostic> {
        let (value, threads) = (self.estimate(qaoa)?, self.threads.max(1));
        let Held { costs: Spectrum(costs), angles, state, adjoint, .. } = self.run(qaoa)?;
        let adjoint = adjoint
            .get_or_insert_with(|| Amplitudes::new(qaoa.hamiltonian.fields().len(), threads));
        adjoint.set_product(costs, state);
        let mut slopes = std::mem::take(angles);
        for (layer, slopes) in slopes.chunks_mut(2).enumerate().rev() {
            let (gamma, beta) = (slopes[0], slopes[1]);
            slopes[1] = state.mix_slope(adjoint);
            [&mut *state, adjoint].into_iter().for_each(|vector| vector.mix(-beta));
            slopes[0] = state.phase_slope(adjoint, costs);
            [&mut *state, adjoint]
                .into_iter()
                .filter(|_| layer > 0)
                .for_each(|vector| vector.apply_phase(costs, -gamma));
        }
        Ok((value, slopes))
    }
}

impl Sampler for StateVector {
    fn sample(&mut self, qaoa: &Qaoa, shots: u64) -> Result<Counts, Diagnostic> {
        Limit::SHOTS.check(shots)?;
        self.seed = self.seed.wrapping_add(1);
        let seed = self.seed;
        Ok(Counts::draw(self.probabilities(qaoa)?, qaoa.hamiltonian.fields().len(), shots, seed))
    }
}
