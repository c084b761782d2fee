//! Why a pass of the compiler stops.

use crate::model::LimitExceeded;
use crate::text::Diagnostic;

#[derive(Debug, thiserror::Error)]
pub(super) enum CompileError {
    /// The QUBO would be too large.
    #[error(transparent)]
    TooLarge(#[from] LimitExceeded),
    /// A part of the model has no form in bits.
    #[error(transparent)]
    Unsupported(#[from] Diagnostic),
}

impl From<CompileError> for Diagnostic {
    fn from(error: CompileError) -> Self {
        match error {
            CompileError::TooLarge(exceeded) => exceeded.into(),
            CompileError::Unsupported(diagnostic) => diagnostic,
        }
    }
}
