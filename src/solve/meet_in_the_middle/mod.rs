//! A few dense equalities on a few dozen bits, as in subset sums and market split problems.

mod equalities;
mod method;
mod search;

pub(super) use method::prepare;
