//! Neutral atoms: place them, shape the drive, and emulate.
//!
//! H = Σ Ω/2·Xᵢ − Σ (δ + wᵢ·m)·nᵢ + Σ C₆/r⁶·nᵢ·nⱼ, in µm, ns and rad/µs. A cost xᵀQx is given by
//! its symmetric matrix. `examples/custom_drive.rs` goes through the whole pipeline.

mod blade;
mod device;
mod drive;
mod emulator;
mod greedy;
mod instance;
mod optimised;
mod pulser;
mod register;
mod sequence;
mod shapers;

pub use blade::Blade;
pub use device::Device;
pub use drive::{DetuningMap, Drive, Waveform};
pub use emulator::{Emulation, Timeline};
pub use greedy::{Greedy, Lattice};
pub use instance::Instance;
pub use optimised::Optimised;
pub use register::{Mismatch, Register};
pub use sequence::Sequence;
pub use shapers::{Adiabatic, Heuristic, Matched};

use crate::text::Diagnostic;

/// A symmetric matrix, by rows.
pub type Matrix = [Vec<f64>];

/// A way to place atoms.
pub trait Embedder {
    /// Positions whose interactions come near the wanted ones, in rad/µs. The diagonal is not read.
    fn embed(&self, wanted: &Matrix, device: &Device) -> Result<Register, Diagnostic>;
}

/// A way to drive atoms towards the least cost.
pub trait Shaper {
    /// The drive for the cost xᵀQx. [`Sequence::new`] checks it against the device.
    fn shape(
        &mut self,
        q: &Matrix,
        device: &Device,
        register: &Register,
    ) -> Result<Drive, Diagnostic>;
}

/// Each pair of so many things, the lower first.
fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).flat_map(move |i| (i + 1..count).map(move |j| (i, j)))
}

fn squared_distance<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

fn cube(value: f64) -> f64 {
    value * value * value
}

/// Refuses a value that is over one of a device's limits.
fn within(value: f64, most: f64, limit: &str, unit: &str) -> Result<(), Diagnostic> {
    if value <= most {
        return Ok(());
    }
    let [value, most] = [value, most].map(|number| (number * 1e6).round() / 1e6);
    Err(Diagnostic::new(format!(
        "over the device's {limit} limit: {value}{unit} where the most is {most}{unit}"
    )))
}
