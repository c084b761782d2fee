//! A drive found by Bayesian optimisation on the emulator.

use super::{Device, Drive, Matched, Matrix, Register, Shaper, Timeline, Waveform};
use crate::quantum::{Spectrum, Update, Watch, bayes, bits_of};
use crate::text::Diagnostic;

/// Varies three knots of the amplitude, four of the detuning and the depth of the detuning map. The
/// matched drive is the first trial, so the result is never worse by the objective.
#[derive(Default)]
#[non_exhaustive]
pub struct Optimised<'a> {
    /// The most emulations; by default 100, and fewer from 9 atoms up.
    pub calls: Option<usize>,
    /// The seed of the trials.
    pub seed: u64,
    /// The threads of each emulation.
    pub threads: usize,
    /// A state's cost, in place of xᵀQx.
    pub cost: Option<Cost<'a>>,
    /// What to minimise, given every state's probability and cost, in place of the mean cost.
    pub objective: Option<Objective<'a>>,
    /// Hears the objective of each trial, and may end the search.
    pub watch: Option<Watch<'a>>,
}

type Cost<'a> = &'a dyn Fn(&[bool]) -> f64;
type Objective<'a> = &'a dyn Fn(&[f64], &[f64]) -> f64;

impl Shaper for Optimised<'_> {
    fn shape(
        &mut self,
        q: &Matrix,
        device: &Device,
        register: &Register,
    ) -> Result<Drive, Diagnostic> {
        let (atoms, matched) = (q.len(), Matched.shape(q, device, register)?);
        Timeline::admits(atoms)?;
        let costs = match self.cost {
            Some(cost) => (0..1 << atoms).map(|index| cost(&bits_of(index, atoms))).collect(),
            None => Spectrum::of_matrix(q).0,
        };
        let size = matched.detuning.samples(matched.duration)?[0].abs();
        let depth = matched
            .map
            .as_ref()
            .map_or(Ok(0.0), |map| map.waveform.samples(1).map(|samples| samples[0]))?;
        let drive = |x: &[f64]| {
            let amplitude = |x: f64| (0.1 + 0.9 * x) * size.min(device.max_amplitude());
            let detuning = |x: f64| {
                (size * (3.0 * x - 1.5)).clamp(-device.max_detuning(), device.max_detuning())
            };
            let mut map = matched.map.clone();
            let value = (2.5 * x[7] * depth).max(-device.max_map_detuning(atoms).unwrap_or(0.0));
            map.iter_mut().for_each(|map| map.waveform = Waveform::Constant { value });
            let amplitude =
                Waveform::through(&[0.0, amplitude(x[0]), amplitude(x[1]), amplitude(x[2]), 0.0]);
            Drive {
                amplitude,
                detuning: Waveform::through(&[x[3], x[4], x[5], x[6]].map(detuning)),
                map,
                duration: matched.duration,
            }
        };
        let calls = self.calls.unwrap_or((25_600 >> atoms).clamp(20, 100));
        let (mut made, mut goes_on) = (0.0, true);
        let mut trial = |drive: &Drive| {
            let mut tell = |fraction: f64, value| {
                self.watch
                    .as_mut()
                    .is_none_or(|watch| watch(Update { fraction: fraction / calls as f64, value }))
            };
            let timeline =
                Timeline::of_drive(device.c6(), register, drive).ok().filter(|_| goes_on)?;
            let probabilities: Vec<f64> = timeline
                .emulate(self.threads, &mut |update| tell(made + update.fraction, None))
                .ok()?
                .probabilities()
                .collect();
            let value =
                self.objective.unwrap_or(&crate::quantum::minimise::dot)(&probabilities, &costs);
            made += 1.0;
            goes_on = tell(made, Some(value));
            Some(if value.is_finite() && drive.check(device, atoms).is_ok() {
                value
            } else {
                1e300
            })
        };
        let Some(first) = trial(&matched) else { return Ok(matched) };
        let start = vec![0.45, 0.45, 0.35, 0.2, 0.5, 0.7, 0.83, 0.4];
        let found =
            bayes::minimise(start, calls.saturating_sub(1), self.seed, &mut |x| trial(&drive(x)));
        Ok(found.filter(|found| found.1 < first).map(|found| drive(&found.0)).unwrap_or(matched))
    }
}
