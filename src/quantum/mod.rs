//! Quantum methods for a QUBO: QAOA and its circuits, neutral atoms, and chains on an annealer's chip.
//!
//! In a bitstring the first variable is leftmost, and it is the top bit of a state's index.

pub mod atoms;
pub mod chains;
pub mod circuit;
mod counts;
mod minimise;
mod progress;
pub mod qaoa;
mod spectrum;

pub use counts::Counts;
pub(crate) use counts::{bits_of, bitstring};
pub use progress::{Update, Watch};
pub(crate) use spectrum::Spectrum;
