//! Independent sets, cliques and vertex covers. The search is in `annealab_kernels::independent_set`.

mod method;

pub(super) use method::prepare;
