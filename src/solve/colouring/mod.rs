//! Graph colouring. The search is in `annealab_kernels::colouring`.

mod method;

pub(super) use method::prepare;
