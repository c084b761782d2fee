//! The exact state vector, and its gradient by the adjoint method (Jones and Gacon, arXiv:2009.02823).

use std::sync::Arc;

use annealab_kernels::amplitudes::Amplitudes;

use super::angles::layers_of;
use super::{Estimator, Hamiltonian, Qaoa, Sampler};
use crate::model::Limit;
use crate::quantum::{Counts, Spectrum};
use crate::text::Diagnostic;

/// An exact simulator. It holds the table of costs and one state, or two for a gradient.
#[derive(Default)]
pub struct StateVector {
    threads: usize,
    seed: u64,
    /// The last circuit's simulation, which the next call reuses as far as it can.
    simulation: Option<Simulation>,
}

struct Simulation {
    hamiltonian: Arc<Hamiltonian>,
    spectrum: Spectrum,
    /// The angles that `state` is the result of. Empty if it is the result of none.
    angles: Vec<f64>,
    state: Amplitudes,
    /// The second vector of a gradient, which is allocated on first use.
    adjoint: Option<Amplitudes>,
    threads: usize,
}

impl Simulation {
    fn new(hamiltonian: &Arc<Hamiltonian>, threads: usize) -> Self {
        Self {
            hamiltonian: Arc::clone(hamiltonian),
            spectrum: Spectrum::new(hamiltonian.cost()),
            angles: Vec::new(),
            state: Amplitudes::new(hamiltonian.qubits(), threads),
            adjoint: None,
            threads,
        }
    }

    fn evolve(&mut self, angles: &[f64]) {
        if self.angles == angles {
            return;
        }
        self.angles = angles.to_vec();
        self.state.set_uniform();
        for layer in layers_of(angles) {
            self.state.apply_phase(self.spectrum.costs(), layer.gamma);
            self.state.mix(layer.beta);
        }
    }

    fn expectation(&self) -> f64 {
        self.state.expectation(self.spectrum.costs())
    }

    /// The expectation's slope along each angle. The adjoint starts as the cost times the final
    /// state. Both are run backwards, and each slope is an overlap of the two at that gate.
    fn slopes(&mut self) -> Vec<f64> {
        // The state is undone, so it is no longer the result of these angles.
        let angles = std::mem::take(&mut self.angles);
        let costs = self.spectrum.costs();
        let state = &mut self.state;
        let adjoint = self
            .adjoint
            .get_or_insert_with(|| Amplitudes::new(self.hamiltonian.qubits(), self.threads));
        adjoint.set_product(costs, state);
        let mut slopes = vec![0.0; angles.len()];
        for (number, layer) in layers_of(&angles).enumerate().rev() {
            slopes[2 * number + 1] = state.mix_slope(adjoint);
            state.mix(-layer.beta);
            adjoint.mix(-layer.beta);
            slopes[2 * number] = state.phase_slope(adjoint, costs);
            if number > 0 {
                state.apply_phase(costs, -layer.gamma);
                adjoint.apply_phase(costs, -layer.gamma);
            }
        }
        slopes
    }
}

impl StateVector {
    /// Works on so many threads, and draws its shots from this seed.
    pub fn new(threads: usize, seed: u64) -> Self {
        Self { threads, seed, simulation: None }
    }

    /// Refuses more qubits than the limit.
    pub(crate) fn admits(qubits: usize) -> Result<(), Diagnostic> {
        let hint = "one layer has a closed form at any size; or fix some variables, or send the circuit to a provider";
        Limit::QUBITS.check(qubits).map_err(|error| Diagnostic::from(error).with_hint(hint))
    }

    fn simulate(&mut self, qaoa: &Qaoa) -> Result<&mut Simulation, Diagnostic> {
        let hamiltonian = &qaoa.hamiltonian;
        Self::admits(hamiltonian.qubits())?;
        // Another cost's vectors are freed before the new ones are allocated.
        self.simulation.take_if(|simulation| !Arc::ptr_eq(&simulation.hamiltonian, hamiltonian));
        let simulation = self
            .simulation
            .get_or_insert_with(|| Simulation::new(hamiltonian, self.threads.max(1)));
        simulation.evolve(qaoa.angles());
        Ok(simulation)
    }

    /// The probability of each state, by its index.
    pub fn probabilities(&mut self, qaoa: &Qaoa) -> Result<impl Iterator<Item = f64>, Diagnostic> {
        Ok(self.simulate(qaoa)?.state.probabilities())
    }

    /// The final state, and the cost of each of its outcomes.
    pub(crate) fn outcomes(&mut self, qaoa: &Qaoa) -> Result<(&Amplitudes, &Spectrum), Diagnostic> {
        let simulation = self.simulate(qaoa)?;
        Ok((&simulation.state, &simulation.spectrum))
    }
}

impl Estimator for StateVector {
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, Diagnostic> {
        Ok(self.simulate(qaoa)?.expectation())
    }

    fn gradient(&mut self, qaoa: &Qaoa) -> Result<(f64, Vec<f64>), Diagnostic> {
        let simulation = self.simulate(qaoa)?;
        let expectation = simulation.expectation();
        Ok((expectation, simulation.slopes()))
    }
}

impl Sampler for StateVector {
    fn sample(&mut self, qaoa: &Qaoa, shots: u64) -> Result<Counts, Diagnostic> {
        Limit::SHOTS.check(shots)?;
        // Each call draws fresh shots.
        self.seed = self.seed.wrapping_add(1);
        let seed = self.seed;
        Ok(Counts::draw(self.probabilities(qaoa)?, qaoa.hamiltonian.qubits(), shots, seed))
    }
}
