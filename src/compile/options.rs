//! The compiler's settings.

use serde::{Deserialize, Serialize};

use crate::text::Diagnostic;

/// Departures from the exact QUBO, and a check on it. The default needs none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// A factor on every automatic penalty weight. Below 1 the QUBO is inexact.
    pub penalty: Option<f64>,
    /// Inexact: an inequality that would need slack bits costs `−λ₁·h + λ₂·h²` instead, where h
    /// is its room to spare in whole units (Montañez-Barrera et al., arXiv:2211.13914).
    pub unbalanced: Option<[f64; 2]>,
    /// The share of its largest coefficient that a device resolves. A finer objective is warned about.
    pub resolution: Option<f64>,
}

impl Options {
    /// Refuses a setting that is not a finite number above zero.
    pub(super) fn check(&self) -> Result<(), Diagnostic> {
        check_positive("penalty", self.penalty.as_slice())?;
        check_positive("resolution", self.resolution.as_slice())?;
        check_positive("unbalanced", self.unbalanced.as_slice().as_flattened())
    }
}

fn check_positive(name: &str, numbers: &[f64]) -> Result<(), Diagnostic> {
    if numbers.iter().all(|number| number.is_finite() && *number > 0.0) {
        Ok(())
    } else {
        Err(Diagnostic::new(format!("the setting `{name}` must be above zero")))
    }
}
