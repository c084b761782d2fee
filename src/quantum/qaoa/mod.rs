//! The quantum approximate optimisation algorithm (Farhi, Goldstone and Gutmann 2014).
//!
//! From the uniform state, layer k applies exp(−i·γₖ·C) and then exp(−i·βₖ·ΣX), where C is the
//! cost to minimise and Z = 1 − 2x. The second factor is the *mixer*. *Training* looks for the
//! angles γ and β with the least expected cost.
//!
//! ```
//! use annealab::model::Bqm;
//! use annealab::quantum::qaoa::{Optimiser, Qaoa, StateVector};
//!
//! let qubo = Bqm::qubo([(0, 0, -1.0), (1, 1, -2.0), (0, 1, 4.0)], 0.0);
//! let mut qaoa = Qaoa::new(&qubo, 2)?;
//! let mut simulator = StateVector::default();
//! let expectation = qaoa.train(&mut simulator, Optimiser::Bfgs, &mut |_| true)?;
//! assert!(expectation < -1.8);
//! assert_eq!(qaoa.sample(&mut simulator, 1000)?.ranked(&qubo)[0].0, [false, true]);
//! # Ok::<(), annealab::text::Diagnostic>(())
//! ```

mod angles;
mod ansatz;
mod automatic;
mod estimator;
mod hamiltonian;
mod one_layer;
mod simulator;
mod train;
pub mod tree;

pub use angles::ramp;
pub use ansatz::Qaoa;
pub use estimator::{Estimator, FromSamples, SHOTS, Sampler};
pub use hamiltonian::Hamiltonian;
pub use one_layer::OneLayer;
pub use simulator::StateVector;
pub use train::Optimiser;
