//! Quantum methods for a QUBO: QAOA and its circuits, neutral atoms, and chains on an annealer's chip.
//!
//! In a bitstring the first variable is leftmost, and it is the top bit of a state's index.

pub mod atoms;
mod bayes;
pub mod chains;
pub mod circuit;
mod counts;
mod minimise;
pub mod qaoa;

pub use counts::Counts;
pub(crate) use counts::{Spectrum, bits_of, bitstring};

/// How long work stands. Whoever watches it returns `false` to have it end early.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Update {
    /// The part of the present stage that is done, from 0 to 1.
    pub fraction: f64,
    /// The value of the trial that an optimiser has just made.
    pub value: Option<f64>,
}

/// What is told of each [`Update`].
pub type Watch<'a> = &'a mut dyn FnMut(Update) -> bool;
