//! Discrete simulated bifurcation (Goto et al., Science Advances 2021), one read in each lane.
//!
//! Each spin is a particle between walls at ±1. A restoring force towards 0 fades to nothing while
//! the particle is pushed by the signs of its neighbours. Its sign at the end is the spin's value.

mod discrete;

pub use discrete::{Bifurcation, LANES};
