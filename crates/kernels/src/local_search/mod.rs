//! Simulated annealing on a model itself: any degree, no slack bits, numbers moved as numbers.
//!
//! A move is one change (a flip, a step, another option, a swap, an insertion or a reversal) and
//! then a short chain of changes that repair the rows it broke. Variables that others define are
//! computed, never moved. Each hard row has a weight that grows while it is broken and fades while
//! the search keeps meeting feasible points, as in Feasibility Jump (Luteberget and Sartor, 2023)
//! and ViolationLS (Davies, Didier and Perron, 2024). The search therefore stays near the edge of
//! the feasible region, where the optima are.

mod anneal;
mod builder;
mod definitions;
mod model;
mod moves;
mod repair;
mod state;
#[cfg(test)]
mod tests;

pub use anneal::LocalSearch;
pub use builder::{Builder, Limits, Product, Sum};
pub use definitions::{Axis, Function, Rows};
pub use model::{Domain, FlatModel, Options, Price, Purpose};
