//! Bound propagation: narrowing the variables' ranges to what the constraints still allow.

mod domains;
mod propagators;

pub(super) use domains::{Cutoff, Domains};
pub(super) use propagators::Propagators;
