//! Iterated one-flip tabu search (Palubeckis 2006).
//!
//! A *sweep* looks at every spin and flips the cheapest, even uphill. That spin is then *tabu*: it
//! may not flip back for a few sweeps, its *tenure*. A *phase* of sweeps ends once it has long found
//! nothing lower, and the next starts from a good state with some random flips.

mod couplings;
mod search;

pub use couplings::Couplings;
pub use search::Tabu;
