//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) of many reads at once.
//!
//! A *read* is one independent anneal, and a *sweep* offers each of its spins one flip. Reads run
//! together in a [`Batch`], each as one *replica* of the spins. On a sparse model each replica has
//! one *lane* of a SIMD vector. On a dense one, each in turn fills the vectors with its spins.
//!
//! A read is fixed by the model, the seed, its number and its sweeps. How reads are grouped into
//! batches, and which instructions run them, changes only the speed.

mod annealer;
mod batch;
mod biases;
mod choice;
mod gather;
mod grades;
mod lanes;
mod matrix;
mod noise;
mod packed;
mod replicas;
mod rows;
mod scale;
mod schedule;
mod steering;
mod stepwise;
mod tempering;
#[cfg(test)]
mod tests;
mod thresholds;

pub use annealer::Annealer;
pub use batch::Batch;
pub use stepwise::{StepwiseRead, Temperatures};
pub use tempering::Tempering;
