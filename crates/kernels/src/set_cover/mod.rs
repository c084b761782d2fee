//! The cheapest set of columns that covers every row. With two columns in each row it is a vertex
//! cover, whose complement is an independent set.
//!
//! This is row weighting local search (Gao, Yao, Weise and Li, 2015), which grew out of NuMVC (Cai,
//! Su, Luo and Sattar, 2013). It keeps its columns cheaper than the best cover so far, so some rows
//! are uncovered. It covers one of them and drops the column that is missed least. Rows gain weight
//! for as long as they are uncovered, so the hard ones come to count most.

mod problem;
mod search;
#[cfg(test)]
mod tests;

pub use problem::SetCover;
pub use search::CoverSearch;
