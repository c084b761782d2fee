//! The general local search, which suits every model. Its moves are in
//! `annealab_kernels::local_search`.

mod method;

pub(super) use method::prepare;
