//! BLaDE, the balanced latently dimensional embedder, after the one in Pasqal's qubo-solver.
//!
//! Atoms move freely under forces, first in extra dimensions where they can pass each other. BFGS
//! then finishes the fit in the plane, within the device's limits.
//!
//! Lengths here are in units of the strongest pair's distance, so two atoms interact by 1/r⁶.

mod embedder;
mod fit;
mod relax;

pub use embedder::Blade;
