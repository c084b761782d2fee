//! What the lasers do, and whether a device can do it.

use serde::{Deserialize, Serialize};

use super::device::within;
use super::{Device, Waveform};
use crate::text::Diagnostic;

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
    /// Ω, which flips the atoms.
    pub amplitude: Waveform,
    /// δ, which is what an atom gains by being excited.
    pub detuning: Waveform,
    /// What some atoms get on top of δ.
    #[serde(default)]
    pub map: Option<DetuningMap>,
}

impl Drive {
    /// Refuses a drive that the device cannot play, and names the limit.
    pub(super) fn check(&self, device: &Device, atoms: usize) -> Result<(), Diagnostic> {
        self.check_duration(device)?;
        self.check_laser(device)?;
        match &self.map {
            Some(map) => map.check(device, atoms, self.duration),
            None => Ok(()),
        }
    }

    fn check_duration(&self, device: &Device) -> Result<(), Diagnostic> {
        let longest = device.longest_pulse().unwrap_or(u32::MAX);
        within(self.duration.into(), longest.into(), "duration", " ns")?;
        let shortest = device.laser.min_duration.max(1);
        if self.duration < shortest {
            return Err(Diagnostic::new(format!(
                "under the device's duration limit: a pulse lasts at least {shortest} ns"
            )));
        }
        Ok(())
    }

    fn check_laser(&self, device: &Device) -> Result<(), Diagnostic> {
        let laser = &device.laser;
        let amplitude = self.amplitude.samples(self.duration)?;
        check_frequency(peak(&amplitude), laser.max_amp, "amplitude")?;
        let detuning = self.detuning.samples(self.duration)?;
        check_frequency(peak(&detuning), laser.max_abs_detuning, "detuning")?;

        let mean = amplitude.iter().sum::<f64>() / amplitude.len() as f64;
        let least_mean = laser.min_avg_amp.unwrap_or(0.0);
        let is_too_weak = mean > 0.0 && mean < least_mean;
        if is_too_weak || amplitude.iter().any(|&sample| sample < 0.0) {
            return Err(Diagnostic::new(format!(
                "under the device's amplitude limit: it is never negative, and its mean is at least {least_mean} rad/µs"
            )));
        }
        Ok(())
    }
}

impl DetuningMap {
    fn check(&self, device: &Device, atoms: usize, duration: u32) -> Result<(), Diagnostic> {
        let Some(channel) = device.map_channel() else {
            return Err(Diagnostic::new(format!("{} has no detuning map", device.name())));
        };
        let samples = self.waveform.samples(duration)?;
        if self.weights.len() != atoms
            || self.weights.iter().any(|weight| !(0.0..=1.0).contains(weight))
            || samples.iter().any(|&sample| sample > 0.0)
        {
            return Err(Diagnostic::new(
                "a detuning map needs a weight from 0 to 1 for each atom, and a waveform that is never above 0",
            ));
        }
        let depth = peak(&samples);
        check_frequency(depth * peak(&self.weights), channel.bottom_detuning, "detuning map")?;
        let total_weight: f64 = self.weights.iter().sum();
        check_frequency(depth * total_weight, channel.total_bottom_detuning, "total detuning map")
    }
}

/// The largest size among some numbers. One that is not a number counts as infinite.
fn peak(samples: &[f64]) -> f64 {
    let size = |sample: &f64| if sample.is_nan() { f64::INFINITY } else { sample.abs() };
    samples.iter().map(size).fold(0.0, f64::max)
}

/// Without a limit, a frequency must still be finite.
fn check_frequency(size: f64, limit: Option<f64>, name: &str) -> Result<(), Diagnostic> {
    within(size, limit.map_or(f64::MAX, f64::abs), name, " rad/µs")
}
