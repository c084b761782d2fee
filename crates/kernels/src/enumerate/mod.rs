//! Exhaustive enumeration: trying every state of each connected component of an Ising model.
//!
//! A component's first ten spins are its *low* spins, and the rest its *high* ones. The 1024 states
//! of the low spins under one state of the high ones are a *block*, whose least energy is found
//! with vector instructions. The high spins run through a Gray code, so each block costs one flip.

mod component;
mod enumeration;

pub use enumeration::Enumeration;
