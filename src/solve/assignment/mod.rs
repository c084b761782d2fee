//! Tasks given to agents within their capacities. The search is in `annealab_kernels::assignment`.

mod method;

pub(super) use method::prepare;
