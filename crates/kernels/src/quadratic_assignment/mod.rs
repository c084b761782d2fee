//! The quadratic assignment problem, by tabu search with a population.
//!
//! The tabu search swaps the slots of two items, and looks at every pair in each iteration
//! (Taillard, "Robust taboo search for the quadratic assignment problem", 1991). Its runs are
//! short. Each starts from the best assignment, shaken, which suits random matrices (Misevičius,
//! 2005), or from a cross of two good ones, which suits real layouts (Benlic and Hao, 2015).

mod problem;
mod search;
mod swaps;
#[cfg(test)]
mod tests;

pub use problem::{Layer, PairTable, QuadraticAssignment};
pub use search::AssignmentSearch;
