//! Minor embedding: a chain of coupled qubits for each variable, so that coupled variables have
//! coupled chains.
//!
//! ```
//! use annealab::quantum::chains::{Chip, Embedding, Topology};
//! use annealab::model::Bqm;
//!
//! let triangle = Bqm::ising([], [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 1.0)], 0.0);
//! let embedding = Embedding::find(&triangle, &Chip::new(Topology::Chimera(2)), 1).unwrap();
//! assert_eq!(embedding.qubits(), 4);
//! ```

mod chip;
mod clique;
mod embedding;
mod physical;
mod topology;

pub use chip::Chip;
pub use embedding::Embedding;
pub use physical::{Physical, chain_strength};
pub use topology::Topology;
