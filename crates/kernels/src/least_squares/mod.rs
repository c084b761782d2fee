//! The least sum of squared *residuals*, each a quadratic polynomial in bits. Sequences of low
//! autocorrelation, balanced designs and market splits have this form.
//!
//! Multiplied out, the sum would have terms of degree four. Instead a matrix holds what flipping
//! each bit does to each residual, so that a flip's cost is one pass over a row. Tabu search with
//! frequent restarts picks the flips (Dotú and Van Hentenryck, 2006).

mod search;
#[cfg(test)]
mod tests;

pub use search::{LeastSquares, Residual, ResidualSearch};
