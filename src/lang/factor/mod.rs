//! Large sums of products of two bits, as lookups in a few shared tables.
//!
//! ```text
//! sum(flow[i][j] * distance[k][l] * at[i, k] * at[j, l] for i … for j … for k … for l …)
//! ```
//!
//! has n⁴ terms. But for each `i` and `j` it is `flow[i][j]` times the same table, `distance`,
//! weighted by the bits of rows `i` and `j`: that is n² lookups and one table.
//!
//! [`product`] takes the sum apart and lists the ways to [`split`] its loops into two *inner* ones,
//! which run over a table, and the *outer* rest. [`passes`] tries each way, and where one works the
//! sum is built from it. Where none does, the sum is evaluated term by term, which also reports any
//! mistake in it.

mod passes;
mod product;
mod split;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use passes::LARGE_SUM;
