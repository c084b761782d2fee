//! The heaviest independent set, which is also the heaviest clique of the complement graph.
//!
//! This is phased local search (Pullan, 2006). The set grows while any vertex can be added, and
//! then swaps one vertex for another until it has lost every vertex that it grew to. Then it is
//! disturbed, and grows again. The phases differ in how a vertex is picked: at random, by its
//! weight and degree, or by how seldom it has been in the set. The last finds optima that hide
//! among vertices of a bad degree.

mod search;
#[cfg(test)]
mod tests;

pub use search::{IndependentSetSearch, WeightedGraph};
