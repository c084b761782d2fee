//! Partition crossover (Tinós, Whitley and Chicano 2015).
//!
//! The spins on which two states differ fall into clusters with no coupling between them, so each
//! cluster can be taken from whichever state is lower on it. On sparse models the child is far
//! better than either parent, and a model's separate components are each kept at their best.

mod crossover;

pub use crossover::recombine;
