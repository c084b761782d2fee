//! Drives that follow from a formula.

use std::f64::consts::PI;

use super::{DetuningMap, Device, Drive, Matrix, Register, Shaper, Waveform, pairs};
use crate::text::Diagnostic;

/// The final detuning, in rad/µs, that the matched recipe gives the largest linear term.
pub(super) const PEAK: f64 = 4.0 * PI;

fn diagonal(q: &Matrix) -> impl Iterator<Item = f64> + Clone {
    q.iter().enumerate().map(|(var, row)| row[var])
}

/// The least and the greatest linear term, and the largest in size.
pub(super) fn extremes(q: &Matrix) -> (f64, f64, f64) {
    let (low, high) = diagonal(q)
        .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    (
        low,
        high,
        diagonal(q).map(f64::abs).reduce(f64::max).filter(|&largest| largest > 0.0).unwrap_or(1.0),
    )
}

/// The greatest α at which the final detunings −α·qᵢ fit the device.
fn ceiling(q: &Matrix, device: &Device, has_map: bool) -> f64 {
    let (low, high, largest) = extremes(q);
    let by_map = device
        .max_map_detuning(q.len())
        .filter(|_| has_map)
        .map_or(f64::INFINITY, |most| most / (high - low));
    (device.max_detuning() / largest).min(by_map)
}

/// A plateau of amplitude, while the detuning goes from `start` to −α·qᵢ, or without a map to their mean.
fn sweep(
    q: &Matrix,
    device: &Device,
    has_map: bool,
    alpha: f64,
    amplitude: f64,
    start: f64,
) -> Drive {
    let (low, high, _) = extremes(q);
    let map =
        device.max_map_detuning(q.len()).filter(|_| has_map && high > low).map(|_| DetuningMap {
            weights: diagonal(q).map(|value| (value - low) / (high - low)).collect(),
            waveform: Waveform::Constant { value: alpha * (low - high) },
        });
    let end = -alpha * if map.is_some() { low } else { diagonal(q).sum::<f64>() / q.len() as f64 };
    let (amplitude, detuning) = (
        Waveform::through(&[0.0, amplitude, amplitude, 0.0]),
        Waveform::through(&[start, start, end, end]),
    );
    Drive { duration: device.usual_duration(), amplitude, detuning, map }
}

/// Gives the drive the energy scale that the register's interactions have. The default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matched;

impl Shaper for Matched {
    fn shape(
        &mut self,
        q: &Matrix,
        device: &Device,
        register: &Register,
    ) -> Result<Drive, Diagnostic> {
        // A pair costs 2·Q, so U = 2·α·Q.
        let (scale, largest) = (register.mismatch(q, device.c6()).scale, extremes(q).2);
        let alpha =
            if scale > 0.0 { 0.5 / scale } else { PEAK / largest }.min(ceiling(q, device, true));
        let amplitude = (alpha * largest / 2.0)
            .max(2.0 * device.laser.min_avg_amp.unwrap_or(0.0))
            .min(device.max_amplitude());
        Ok(sweep(q, device, true, alpha, amplitude, -alpha * largest))
    }
}

/// The drive of Pasqal's qubo-solver 0.6, which takes its scale from the device's limits alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heuristic {
    /// Whether to use the detuning map, where there is one.
    pub has_map: bool,
}

impl Shaper for Heuristic {
    fn shape(&mut self, q: &Matrix, device: &Device, _: &Register) -> Result<Drive, Diagnostic> {
        let largest = extremes(q).2;
        let alpha =
            0.6 * ceiling(q, device, self.has_map).min(4.0 * device.max_amplitude() / largest);
        Ok(sweep(q, device, self.has_map, alpha, alpha * largest / 4.0, -device.max_detuning()))
    }
}

/// A hump of amplitude at the mean coupling, and a sweep through zero. It takes Q in rad/µs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Adiabatic;

impl Shaper for Adiabatic {
    fn shape(&mut self, q: &Matrix, device: &Device, _: &Register) -> Result<Drive, Diagnostic> {
        let couplings = pairs(q.len()).map(|(i, j)| q[i][j]);
        let mean = couplings.clone().sum::<f64>() / couplings.count().max(1) as f64;
        let ((low, _, largest), most) = (extremes(q), device.max_detuning());
        let (peak, end) = (
            if mean > 0.0 { mean } else { largest / 2.0 }.min(device.max_amplitude()),
            (-low).clamp(-most, most),
        );
        let map = device.max_map_detuning(q.len()).filter(|_| end > 0.0).map(|most| DetuningMap {
            weights: diagonal(q).map(|value| (1.0 - value / low).clamp(0.0, 1.0)).collect(),
            waveform: Waveform::Constant { value: -end.min(most) },
        });
        let map = map.filter(|map| map.weights.iter().any(|&weight| weight > 0.0));
        Ok(Drive {
            duration: device.usual_duration(),
            amplitude: Waveform::through(&[0.0, peak, 0.0]),
            detuning: Waveform::through(&[-end, 0.0, end]),
            map,
        })
    }
}
