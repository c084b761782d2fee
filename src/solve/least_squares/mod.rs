//! Sums of squares of polynomials in bits. The search is in `annealab_kernels::least_squares`.

mod method;

pub(super) use method::prepare;
