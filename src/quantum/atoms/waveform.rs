//! How a laser's amplitude or detuning changes over a pulse.

use serde::{Deserialize, Serialize};

use crate::model::Limit;
use crate::text::Diagnostic;

/// Pulser rounds the samples of an interpolated waveform to nine decimals.
const SAMPLE_PRECISION: f64 = 1e9;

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
        let last = f64::from(duration.max(2) - 1);
        let nanoseconds = (0..duration).map(f64::from);
        Ok(match self {
            Self::Constant { value } => vec![*value; duration as usize],
            Self::Ramp { start, stop } => {
                nanoseconds.map(|time| start + (stop - start) * time / last).collect()
            }
            Self::Interpolated { values, times } => {
                let curve = Pchip::new(values, times, last)?;
                nanoseconds
                    .map(|time| (curve.at(time) * SAMPLE_PRECISION).round() / SAMPLE_PRECISION)
                    .collect()
            }
        })
    }
}

/// A piecewise cubic Hermite curve, with the slopes at its knots that keep each piece monotone
/// (Fritsch and Butland 1984). It is SciPy's `PchipInterpolator`, which Pulser uses.
struct Pchip<'a> {
    /// The time of each knot, in whole nanoseconds.
    knots: Vec<f64>,
    values: &'a [f64],
    slopes: Vec<f64>,
}

/// The straight line from one knot to the next.
#[derive(Clone, Copy)]
struct Secant {
    width: f64,
    slope: f64,
}

impl<'a> Pchip<'a> {
    /// `times` run from 0 to 1, which is the nanosecond `last`.
    fn new(values: &'a [f64], times: &[f64], last: f64) -> Result<Self, Diagnostic> {
        let knots: Vec<f64> = times.iter().map(|time| (time * last).round_ties_even()).collect();
        let is_valid = values.len() >= 2
            && values.len() == knots.len()
            && knots.is_sorted_by(|a, b| a < b)
            && knots.iter().all(|knot| (0.0..=last).contains(knot));
        if !is_valid {
            return Err(Diagnostic::new(
                "an interpolated waveform needs two or more values, each with a time from 0 to 1, at least 1 ns apart",
            ));
        }
        let secant = |piece: usize| {
            let width = knots[piece + 1] - knots[piece];
            Secant { width, slope: (values[piece + 1] - values[piece]) / width }
        };
        let secants: Vec<Secant> = (0..knots.len() - 1).map(secant).collect();
        Ok(Self { knots, values, slopes: knot_slopes(&secants) })
    }

    fn at(&self, time: f64) -> f64 {
        let next_knot =
            self.knots.partition_point(|&knot| knot <= time).clamp(1, self.knots.len() - 1);
        let knot = next_knot - 1;
        let width = self.knots[next_knot] - self.knots[knot];
        let rise = self.values[next_knot] - self.values[knot];
        // The cubic's coefficients, in terms of t, which runs from 0 to 1 over the piece.
        let t = (time - self.knots[knot]) / width;
        let start_slope = self.slopes[knot] * width;
        let end_slope = self.slopes[next_knot] * width;
        let quadratic = 3.0 * rise - 2.0 * start_slope - end_slope;
        let cubic = start_slope + end_slope - 2.0 * rise;
        self.values[knot] + t * (start_slope + t * (quadratic + t * cubic))
    }
}

fn knot_slopes(secants: &[Secant]) -> Vec<f64> {
    if let [only] = secants {
        return vec![only.slope; 2];
    }
    let last = secants.len() - 1;
    let mut slopes = vec![end_slope(secants[0], secants[1])];
    slopes.extend(secants.windows(2).map(|pair| inner_slope(pair[0], pair[1])));
    slopes.push(end_slope(secants[last], secants[last - 1]));
    slopes
}

/// A weighted harmonic mean of the two secants, or 0 at a peak or a trough.
fn inner_slope(before: Secant, after: Secant) -> f64 {
    let weight_before = 2.0 * after.width + before.width;
    let weight_after = after.width + 2.0 * before.width;
    if before.slope * after.slope > 0.0 {
        (weight_before + weight_after) / (weight_before / before.slope + weight_after / after.slope)
    } else {
        0.0
    }
}

/// The slope of the parabola through the three outermost knots, limited so as not to overshoot.
fn end_slope(outer: Secant, inner: Secant) -> f64 {
    let slope = ((2.0 * outer.width + inner.width) * outer.slope - outer.width * inner.slope)
        / (outer.width + inner.width);
    if slope * outer.slope <= 0.0 {
        0.0
    } else if outer.slope * inner.slope <= 0.0 && slope.abs() > 3.0 * outer.slope.abs() {
        3.0 * outer.slope
    } else {
        slope
    }
}
