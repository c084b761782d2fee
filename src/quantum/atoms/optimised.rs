//! A drive found by Bayesian optimisation on the emulator.

use super::{Device, Drive, Matched, Matrix, Register, Shaper, Timeline, Waveform};
use crate::quantum::minimise::{bayesian, dot};
use crate::quantum::{Spectrum, Update, Watch, bits_of};
use crate::text::Diagnostic;

/// An emulation costs 2ⁿ for n atoms. The default is as many as this budget pays for, within bounds.
const EMULATION_BUDGET: usize = 25_600;
const FEWEST_CALLS: usize = 20;
const MOST_CALLS: usize = 100;

/// The point of the unit cube at which the search starts, which is near the matched drive. It has
/// three knots of the amplitude, four of the detuning, and the depth of the map.
const START: [f64; 8] = [0.45, 0.45, 0.35, 0.2, 0.5, 0.7, 0.83, 0.4];

/// The objective of a drive that the device refuses. It is finite, so that it can be scaled.
const REFUSED: f64 = 1e300;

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
        let atoms = q.len();
        let matched = Matched.shape(q, device, register)?;
        Timeline::admits(atoms)?;
        let family = DriveFamily::around(&matched, device, atoms)?;
        let calls =
            self.calls.unwrap_or((EMULATION_BUDGET >> atoms).clamp(FEWEST_CALLS, MOST_CALLS));
        let mut unwatched = |_| true;
        let mut trials = Trials {
            device,
            register,
            costs: self.costs(q),
            objective: self.objective.unwrap_or(&dot),
            threads: self.threads,
            watch: match &mut self.watch {
                Some(watch) => watch,
                None => &mut unwatched,
            },
            planned: calls as f64,
            made: 0.0,
            is_stopped: false,
        };
        let Some(matched_value) = trials.evaluate(&matched) else { return Ok(matched) };
        let mut function = |point: &[f64]| trials.evaluate(&family.drive(point));
        match bayesian(START.to_vec(), calls.saturating_sub(1), self.seed, &mut function) {
            Some(best) if best.value < matched_value => Ok(family.drive(&best.point)),
            _ => Ok(matched),
        }
    }
}

impl Optimised<'_> {
    /// The cost of every state.
    fn costs(&self, q: &Matrix) -> Vec<f64> {
        match self.cost {
            Some(cost) => (0..1 << q.len()).map(|index| cost(&bits_of(index, q.len()))).collect(),
            None => Spectrum::of_matrix(q).costs().to_vec(),
        }
    }
}

/// The drives that the search chooses among, one for each point of the unit cube.
struct DriveFamily<'a> {
    matched: &'a Drive,
    device: &'a Device,
    atoms: usize,
    /// The size of the matched drive's first detuning, and its map's detuning, which set the scales.
    detuning_scale: f64,
    map_scale: f64,
}

impl<'a> DriveFamily<'a> {
    fn around(matched: &'a Drive, device: &'a Device, atoms: usize) -> Result<Self, Diagnostic> {
        let detuning_scale = matched.detuning.samples(matched.duration)?[0].abs();
        let map_scale = match &matched.map {
            Some(map) => map.waveform.samples(1)?[0],
            None => 0.0,
        };
        Ok(Self { matched, device, atoms, detuning_scale, map_scale })
    }

    /// From a tenth of the detuning's scale to all of it.
    fn amplitude(&self, x: f64) -> f64 {
        (0.1 + 0.9 * x) * self.detuning_scale.min(self.device.max_amplitude())
    }

    /// From −1.5 to 1.5 times its scale.
    fn detuning(&self, x: f64) -> f64 {
        let limit = self.device.max_detuning();
        (self.detuning_scale * (3.0 * x - 1.5)).clamp(-limit, limit)
    }

    /// From nothing to 2.5 times its scale.
    fn map_detuning(&self, x: f64) -> f64 {
        let limit = self.device.max_map_detuning(self.atoms).unwrap_or(0.0);
        (2.5 * x * self.map_scale).max(-limit)
    }

    /// The drive at a point that is laid out as [`START`] is.
    fn drive(&self, point: &[f64]) -> Drive {
        let [first, second, third] = [point[0], point[1], point[2]].map(|x| self.amplitude(x));
        let detunings = [point[3], point[4], point[5], point[6]].map(|x| self.detuning(x));
        let mut map = self.matched.map.clone();
        if let Some(map) = &mut map {
            map.waveform = Waveform::Constant { value: self.map_detuning(point[7]) };
        }
        Drive {
            duration: self.matched.duration,
            amplitude: Waveform::through(&[0.0, first, second, third, 0.0]),
            detuning: Waveform::through(&detunings),
            map,
        }
    }
}

/// Scores drives on the emulator, and tells the watcher of each.
struct Trials<'a> {
    device: &'a Device,
    register: &'a Register,
    costs: Vec<f64>,
    objective: Objective<'a>,
    threads: usize,
    watch: Watch<'a>,
    planned: f64,
    made: f64,
    is_stopped: bool,
}

impl Trials<'_> {
    /// `None` ends the search: the watcher has asked for that, or the drive cannot be emulated.
    fn evaluate(&mut self, drive: &Drive) -> Option<f64> {
        if self.is_stopped {
            return None;
        }
        let timeline = Timeline::of_drive(self.device.c6(), self.register, drive).ok()?;
        let mut watch_emulation = |update: Update| {
            (self.watch)(Update {
                fraction: (self.made + update.fraction) / self.planned,
                value: None,
            })
        };
        let emulation = timeline.emulate(self.threads, &mut watch_emulation).ok()?;
        let probabilities: Vec<f64> = emulation.probabilities().collect();
        let value = (self.objective)(&probabilities, &self.costs);

        self.made += 1.0;
        self.is_stopped =
            !(self.watch)(Update { fraction: self.made / self.planned, value: Some(value) });
        let is_usable = value.is_finite() && drive.check(self.device, emulation.atoms()).is_ok();
        Some(if is_usable { value } else { REFUSED })
    }
}
