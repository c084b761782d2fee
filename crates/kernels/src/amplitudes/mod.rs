//! A state vector under diagonal phases and rotations about X, which is all that QAOA and atoms need.
//!
//! The amplitude of basis state `z` is stored multiplied by `i^popcount(z)`. That changes no
//! probability and commutes with every phase. The mixer is then a real rotation, which acts on the
//! real parts and on the imaginary parts separately.
//!
//! The results do not depend on the machine or the number of threads.

mod diagonal;
mod mixer;
mod parallel;
mod phase;
mod state;
mod sum;

pub use diagonal::tabulate;
pub use state::Amplitudes;
