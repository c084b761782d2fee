//! What a circuit is run on: estimators, which give its expected cost, and samplers, which measure it.

use super::Qaoa;
use crate::model::tolerance::quantum::DIFFERENCE_STEP;
use crate::quantum::Counts;
use crate::quantum::minimise::central_differences;
use crate::text::Diagnostic;

/// The shots of a run, unless the user says otherwise.
pub const SHOTS: u64 = 20_000;

/// Something that gives the expected cost of a circuit.
pub trait Estimator {
    /// The expected cost, with its constant.
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, Diagnostic>;

    /// The same, with its slope along each interleaved angle. By default from central differences.
    fn gradient(&mut self, qaoa: &Qaoa) -> Result<(f64, Vec<f64>), Diagnostic> {
        let gamma_step = DIFFERENCE_STEP / qaoa.hamiltonian.scale();
        let step =
            |place: usize| if place.is_multiple_of(2) { gamma_step } else { DIFFERENCE_STEP };
        let estimate = |angles: &[f64]| self.estimate(&qaoa.with_interleaved(angles)?);
        let evaluation = central_differences(&qaoa.angles, step, estimate)?;
        Ok((evaluation.value, evaluation.gradient))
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
