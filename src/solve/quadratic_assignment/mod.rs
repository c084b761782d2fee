//! Permutations whose costs depend on pairs of items. The search is in `annealab_kernels::quadratic_assignment`.

mod method;

pub(super) use method::prepare;
