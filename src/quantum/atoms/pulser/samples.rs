//! Pulser's waveforms as one sample for each nanosecond.

use std::f64::consts::TAU;

use serde_json::Value;

use super::schema::{parsed, unsupported};
use crate::model::Limit;
use crate::quantum::atoms::Waveform;
use crate::quantum::atoms::timeline::NANOSECONDS_PER_MICROSECOND;
use crate::text::Diagnostic;

/// The samples of any waveform, stretched to a whole number of periods of a channel's clock.
pub(super) fn samples(waveform: &Value, clock: u32) -> Result<Vec<f64>, Diagnostic> {
    let samples: Vec<f64> = match waveform["kind"].as_str() {
        Some("custom") => parsed(&waveform["samples"])?,
        Some("composite") => concatenated(&parsed::<Vec<Value>>(&waveform["waveforms"])?)?,
        Some("blackman") => blackman(duration(waveform, clock)?, parsed(&waveform["area"])?),
        Some("interpolated") if waveform["times"].is_null() => {
            let values: Vec<f64> = parsed(&waveform["values"])?;
            Waveform::through(&values).samples(duration(waveform, clock)?)?
        }
        Some("constant" | "ramp" | "interpolated") => {
            parsed::<Waveform>(waveform)?.samples(duration(waveform, clock)?)?
        }
        _ => return Err(unsupported(&format!("a waveform of the kind {}", waveform["kind"]))),
    };
    let fits_clock = !samples.is_empty() && samples.len().is_multiple_of(clock as usize);
    if !fits_clock || samples.iter().any(|sample| !sample.is_finite()) {
        return Err(Diagnostic::new(format!(
            "a waveform needs finite samples for a whole number of clock periods of {clock} ns"
        )));
    }
    Ok(samples)
}

fn duration(waveform: &Value, clock: u32) -> Result<u32, Diagnostic> {
    let duration = parsed::<f64>(&waveform["duration"])? as u32;
    Limit::NANOSECONDS.check(duration)?;
    // The clock period is the file's too, and may be huge.
    let stretched = duration.next_multiple_of(clock);
    Limit::NANOSECONDS.check(stretched)?;
    Ok(stretched)
}

/// Only the whole must fit the clock, so the parts are not stretched.
fn concatenated(parts: &[Value]) -> Result<Vec<f64>, Diagnostic> {
    let mut whole = Vec::new();
    for part in parts {
        whole.extend(samples(part, 1)?);
        Limit::NANOSECONDS.check(whole.len())?;
    }
    Ok(whole)
}

/// A Blackman window whose integral is `area` radians.
fn blackman(duration: u32, area: f64) -> Vec<f64> {
    let height = |nanosecond: u32| {
        let angle = TAU * f64::from(nanosecond) / f64::from(duration.max(2) - 1);
        (0.42 - 0.5 * libm::cos(angle) + 0.08 * libm::cos(2.0 * angle)).max(0.0)
    };
    let window: Vec<f64> = (0..duration).map(height).collect();
    let total: f64 = window.iter().sum();
    window.iter().map(|height| height * area * NANOSECONDS_PER_MICROSECOND / total).collect()
}
