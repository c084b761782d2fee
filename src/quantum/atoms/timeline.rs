//! What the emulator takes: atoms, and their lasers at each nanosecond.

use super::{Drive, Register};
use crate::model::Limit;
use crate::text::Diagnostic;

/// Times are in ns, and frequencies in rad/µs.
pub(super) const NANOSECONDS_PER_MICROSECOND: f64 = 1000.0;
pub(super) const MICROSECONDS_PER_NANOSECOND: f64 = 0.001;

/// A change of the lasers from one nanosecond to the next, in rad/µs, that ends a segment.
const ABRUPT_CHANGE: f64 = 0.2;
/// The share of the last sample that Pulser's spline keeps, on average, on its way down to 0.
const SPLINE_TAIL: f64 = 0.322;

/// The lasers at one time: Ω, δ, m, and the phase of Ω.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lasers {
    pub amplitude: f64,
    pub detuning: f64,
    pub map: f64,
    pub phase: f64,
}

impl Lasers {
    /// `factor` times the mean of some samples that have one phase.
    fn mean(samples: &[Self], factor: f64) -> Self {
        let mean = |part: fn(&Self) -> f64| {
            factor * samples.iter().map(part).sum::<f64>() / samples.len().max(1) as f64
        };
        Self {
            amplitude: mean(|now| now.amplitude),
            detuning: mean(|now| now.detuning),
            map: mean(|now| now.map),
            phase: samples.first().map_or(0.0, |now| now.phase),
        }
    }

    fn changes_smoothly_to(&self, next: &Self) -> bool {
        let change = (self.amplitude - next.amplitude).abs()
            + (self.detuning - next.detuning).abs()
            + (self.map - next.map).abs();
        self.phase == next.phase && change < ABRUPT_CHANGE
    }

    /// The highest frequency at which they turn any atom's state.
    pub fn highest_frequency(&self) -> f64 {
        self.amplitude.abs().max(self.detuning.abs()).max((self.detuning + self.map).abs())
    }
}

/// A stretch of time over which the lasers count as constant.
pub(super) struct Segment {
    pub lasers: Lasers,
    pub nanoseconds: f64,
}

/// Atoms, and their lasers at each nanosecond.
#[derive(Clone, Debug)]
pub struct Timeline {
    pub(super) c6: f64,
    pub(super) atoms: Vec<[f64; 3]>,
    /// Each atom's share of the detuning map.
    pub(super) weights: Vec<f64>,
    pub(super) lasers: Vec<Lasers>,
}

impl Timeline {
    /// Refuses more atoms than can be emulated.
    pub(crate) fn admits(atoms: usize) -> Result<(), Diagnostic> {
        let hint = "fix some variables; or export the sequence, or send it to a provider";
        Limit::ATOMS.check(atoms).map_err(|error| Diagnostic::from(error).with_hint(hint))
    }

    pub(super) fn of_drive(
        c6: f64,
        register: &Register,
        drive: &Drive,
    ) -> Result<Self, Diagnostic> {
        let amplitudes = drive.amplitude.samples(drive.duration)?;
        let detunings = drive.detuning.samples(drive.duration)?;
        let both = amplitudes.into_iter().zip(detunings);
        let mut timeline = Self {
            c6,
            atoms: register.atoms.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            weights: vec![0.0; register.atoms.len()],
            lasers: both
                .map(|(amplitude, detuning)| Lasers { amplitude, detuning, ..Lasers::default() })
                .collect(),
        };
        if let Some(map) = &drive.map {
            timeline.weights.clone_from(&map.weights);
            for (now, detuning) in
                timeline.lasers.iter_mut().zip(map.waveform.samples(drive.duration)?)
            {
                now.map = detuning;
            }
        }
        Ok(timeline)
    }

    /// The whole sequence as segments, each of which averages at most `longest` samples.
    ///
    /// Pulser's simulator draws a spline through the samples and a final 0. That is as if each sample
    /// were held for the nanosecond around it, but the first only for the half after it, and about a
    /// third of the last were held for another half.
    pub(super) fn segments(&self, longest: usize) -> impl Iterator<Item = Segment> {
        let (first, rest) = self.lasers.split_at(self.lasers.len().min(1));
        let last = &self.lasers[self.lasers.len().saturating_sub(1)..];
        let head = Segment { lasers: Lasers::mean(first, 1.0), nanoseconds: 0.5 };
        let tail = Segment { lasers: Lasers::mean(last, SPLINE_TAIL), nanoseconds: 0.5 };
        let middle = rest
            .chunk_by(Lasers::changes_smoothly_to)
            .flat_map(move |smooth| smooth.chunks(longest))
            .map(|samples| Segment {
                lasers: Lasers::mean(samples, 1.0),
                nanoseconds: samples.len() as f64,
            });
        [head].into_iter().chain(middle).chain([tail])
    }
}
