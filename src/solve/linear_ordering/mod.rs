//! Orders that are spelled with a bit for each pair of items. The search is in `annealab_kernels::linear_ordering`.

mod method;

pub(super) use method::prepare;
