//! Tours, round trips and paths. The search is in `annealab_kernels::tour`.

mod legs;
mod steps;

pub(super) use legs::prepare as prepare_by_legs;
pub(super) use steps::prepare;

/// The words by which a report says that this method found the answer.
const NAME: &str = "Lin-Kernighan and Or-opt moves on the tour";
