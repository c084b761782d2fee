//! The travelling salesman problem, by chained local search (Martin, Otto and Felten, 1991).
//!
//! A random double bridge *kicks* the tour, and local search repairs it around the kick. The local
//! search has two kinds of step, both guided by lists of near cities. One moves a segment without
//! reversing it (Or-opt, for any length), and so suits distances that differ by direction. The
//! other is Lin and Kernighan's chain of 2-opt moves (1973), for symmetric distances.

mod cycle;
mod distances;
mod improve;
mod search;
#[cfg(test)]
mod tests;

pub use distances::Distances;
pub use search::TourSearch;
