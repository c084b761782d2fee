//! The Potts model: each variable takes one of its options, and pairs of options have costs. Ocean
//! calls it a discrete quadratic model. Clustering, timetabling and frequency assignment are such.
//!
//! What each option would cost, given all other variables, is kept up to date, so a look at a
//! variable is one pass over its options. Two searches take turns on that: heat-bath annealing,
//! and tabu search, which is better where few costs remain to be avoided.

mod search;
#[cfg(test)]
mod tests;

pub use search::{Potts, PottsSearch};
