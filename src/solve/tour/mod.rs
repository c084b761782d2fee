//! Tours, round trips and paths. The search is in `annealab_kernels::tour`.

mod method;

pub(super) use method::prepare;
