//! Why a model refuses a part.

use super::{Label, LimitExceeded, Var};

/// Why something could not be added to a [`Model`](super::Model).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The label is taken.
    #[error("`{0}` is declared twice")]
    Duplicate(Label),
    /// The bounds, step or cases leave no value.
    #[error("`{0}` has no possible value: check its bounds, step or cases")]
    EmptyDomain(Label),
    /// The value is not in the variable's domain.
    #[error("`{0}` cannot take the value {1}")]
    OutsideDomain(Label, f64),
    /// The variable was already fixed to the first of the two values.
    #[error("`{0}` is already fixed to {1}, so it cannot also be fixed to {2}")]
    ConflictingFix(Label, f64, f64),
    /// The named part holds an infinite number or NaN.
    #[error("{0} has a number that is not finite")]
    NotFinite(String),
    /// The named constraint's weight is not a finite number above zero.
    #[error("the weight of `{0}` must be a number above zero")]
    BadWeight(String),
    /// The handle was not made by this model.
    #[error("{0:?} is not a variable of this model")]
    Foreign(Var),
    /// A symbolic coefficient has no value yet.
    #[error("the symbol `{0}` has no value: substitute one first")]
    UnfilledSymbol(Label),
    /// A problem's data does not fit together, in the way given.
    #[error("{0}")]
    Malformed(&'static str),
    /// The model would be too large.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}
