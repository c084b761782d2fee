//! Discrete variables with costs on pairs. The search is in `annealab_kernels::potts`.

mod method;

pub(super) use method::prepare;
