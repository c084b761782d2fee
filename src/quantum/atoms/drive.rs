//! What the lasers do.

use serde::{Deserialize, Serialize};

use super::{Device, within};
use crate::model::Limit;
use crate::text::Diagnostic;

/// A value over a pulse, in rad/µs. In JSON it is Pulser's waveform without the duration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Waveform {
    /// The same throughout.
    Constant {
        /// The value.
        value: f64,
    },
    /// A straight line.
    Ramp {
        /// The first sample.
        start: f64,
        /// The last sample.
        stop: f64,
    },
    /// A cubic curve through knots that does not overshoot them (PCHIP).
    Interpolated {
        /// The value at each knot.
        values: Vec<f64>,
        /// The knots' times, rising from 0 to 1.
        times: Vec<f64>,
    },
}

impl Waveform {
    /// A curve through evenly spaced knots.
    pub fn through(values: &[f64]) -> Self {
        let times =
            (0..values.len()).map(|knot| knot as f64 / (values.len().max(2) - 1) as f64).collect();
        Self::Interpolated { values: values.to_vec(), times }
    }

    /// One sample for each nanosecond.
    pub fn samples(&self, duration: u32) -> Result<Vec<f64>, Diagnostic> {
        Limit::NANOSECONDS.check(duration)?;
        let (moments, last) = ((0..duration).map(f64::from), f64::from(duration.max(2) - 1));
        let (values, knots): (_, Vec<f64>) = match self {
            Self::Constant { value } => return Ok(vec![*value; duration as usize]),
            Self::Ramp { start, stop } => {
                return Ok(moments.map(|moment| start + (stop - start) * moment / last).collect());
            }
            Self::Interpolated { values, times } => {
                (values, times.iter().map(|time| (time * last).round_ties_even()).collect())
            }
        };
        if values.len() < 2
            || values.len() != knots.len()
            || !knots.is_sorted_by(|a, b| a < b)
            || knots[0] < 0.0
            || knots[knots.len() - 1] > last
        {
            return Err(Diagnostic::new(
                "an interpolated waveform needs two or more values, each with a time from 0 to 1, at least 1 ns apart",
            ));
        }
        let slopes = slopes(&knots, values);
        let sample = |moment: f64| {
            let piece = knots.partition_point(|&knot| knot <= moment).clamp(1, knots.len() - 1) - 1;
            let (gap, rise) = (knots[piece + 1] - knots[piece], values[piece + 1] - values[piece]);
            let (t, first, second) =
                ((moment - knots[piece]) / gap, slopes[piece] * gap, slopes[piece + 1] * gap);
            let value = values[piece]
                + t * (first
                    + t * (3.0 * rise - 2.0 * first - second + t * (first + second - 2.0 * rise)));
            (value * 1e9).round() / 1e9
        };
        Ok(moments.map(sample).collect())
    }
}

/// The slopes at the knots that keep each piece monotone (Fritsch and Butland 1984).
fn slopes(knots: &[f64], values: &[f64]) -> Vec<f64> {
    let gaps = knots.windows(2).map(|pair| pair[1] - pair[0]);
    let pieces: Vec<(f64, f64)> =
        gaps.zip(values.windows(2)).map(|(gap, pair)| (gap, (pair[1] - pair[0]) / gap)).collect();
    let [first, .., last] = pieces[..] else { return vec![pieces[0].1; 2] };
    let end = |(gap, secant): (f64, f64), (next_gap, next): (f64, f64)| match ((2.0 * gap
        + next_gap)
        * secant
        - gap * next)
        / (gap + next_gap)
    {
        slope if slope * secant <= 0.0 => 0.0,
        slope if secant * next <= 0.0 && slope.abs() > 3.0 * secant.abs() => 3.0 * secant,
        slope => slope,
    };
    let inner = pieces.windows(2).map(|pair| {
        let (a, b) = (2.0 * pair[1].0 + pair[0].0, pair[1].0 + 2.0 * pair[0].0);
        if pair[0].1 * pair[1].1 > 0.0 { (a + b) / (a / pair[0].1 + b / pair[1].1) } else { 0.0 }
    });
    [end(first, pieces[1])]
        .into_iter()
        .chain(inner)
        .chain([end(last, pieces[pieces.len() - 2])])
        .collect()
}

/// A detuning that differs from atom to atom.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DetuningMap {
    /// Each atom's share of it, from 0 to 1.
    pub weights: Vec<f64>,
    /// m, which is never above 0.
    pub waveform: Waveform,
}

/// One pulse on all atoms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drive {
    /// Its length in ns. It is rounded up to the device's clock.
    pub duration: u32,
    /// Ω.
    pub amplitude: Waveform,
    /// δ.
    pub detuning: Waveform,
    /// What some atoms get on top of δ.
    #[serde(default)]
    pub map: Option<DetuningMap>,
}

impl Drive {
    pub(super) fn check(&self, device: &Device, atoms: usize) -> Result<(), Diagnostic> {
        let (laser, or_none) =
            (&device.laser, |limit: Option<f64>| limit.map_or(f64::MAX, f64::abs));
        let longest =
            [device.limits.max_sequence_duration, laser.max_duration].into_iter().flatten().min();
        within(self.duration.into(), or_none(longest.map(f64::from)), "duration", " ns")?;
        if self.duration < laser.min_duration.max(1) {
            return Err(Diagnostic::new(format!(
                "under the device's duration limit: a pulse lasts at least {} ns",
                laser.min_duration.max(1)
            )));
        }
        let largest = |samples: &[f64]| {
            samples
                .iter()
                .map(|sample| if sample.is_nan() { f64::INFINITY } else { sample.abs() })
                .fold(0.0, f64::max)
        };
        let amplitude = self.amplitude.samples(self.duration)?;
        within(largest(&amplitude), or_none(laser.max_amp), "amplitude", " rad/µs")?;
        within(
            largest(&self.detuning.samples(self.duration)?),
            or_none(laser.max_abs_detuning),
            "detuning",
            " rad/µs",
        )?;
        let (mean, least) = (
            amplitude.iter().sum::<f64>() / amplitude.len() as f64,
            laser.min_avg_amp.unwrap_or(0.0),
        );
        if amplitude.iter().any(|&sample| sample < 0.0) || (mean > 0.0 && mean < least) {
            return Err(Diagnostic::new(format!(
                "under the device's amplitude limit: it is never negative, and its mean is at least {least} rad/µs"
            )));
        }
        let Some(DetuningMap { weights, waveform }) = &self.map else { return Ok(()) };
        let channel = device
            .limits
            .dmm_objects
            .first()
            .ok_or_else(|| Diagnostic::new(format!("{} has no detuning map", device.name())))?;
        let samples = waveform.samples(self.duration)?;
        if weights.len() != atoms
            || weights.iter().any(|weight| !(0.0..=1.0).contains(weight))
            || samples.iter().any(|&sample| sample > 0.0)
        {
            return Err(Diagnostic::new(
                "a detuning map needs a weight from 0 to 1 for each atom, and a waveform that is never above 0",
            ));
        }
        within(
            largest(&samples) * largest(weights),
            or_none(channel.bottom_detuning),
            "detuning map",
            " rad/µs",
        )?;
        within(
            largest(&samples) * weights.iter().sum::<f64>(),
            or_none(channel.total_bottom_detuning),
            "total detuning map",
            " rad/µs",
        )
    }
}
