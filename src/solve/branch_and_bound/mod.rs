//! Depth-first branch and bound with propagation, for any model of finite variables.

mod method;
mod search;

pub(super) use method::prepare;
pub(super) use search::{BranchAndBound, Wanted};
