//! The two stages of the pipeline that a user can replace: placing the atoms, and driving them.

use super::{Device, Drive, Register};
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
    /// The drive for the cost xᵀQx. `Sequence::new` checks it against the device.
    fn shape(
        &mut self,
        q: &Matrix,
        device: &Device,
        register: &Register,
    ) -> Result<Drive, Diagnostic>;
}
