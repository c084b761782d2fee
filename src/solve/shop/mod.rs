//! Tasks on machines, with precedences. The search is in `annealab_kernels::shop`.

mod method;

pub(super) use method::prepare;
