//! The direction of an objective.

use serde::{Deserialize, Serialize};

/// Which way the objective should go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sense {
    /// Lower is better.
    #[default]
    #[serde(rename = "min")]
    Minimize,
    /// Higher is better.
    #[serde(rename = "max")]
    Maximize,
}

impl Sense {
    /// The factor that turns an objective into an energy, which is always minimised.
    pub fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}
