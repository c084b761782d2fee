//! Set covers, and vertex covers with their independent sets. The search is in `annealab_kernels::set_cover`.

mod method;

pub(super) use method::prepare;
