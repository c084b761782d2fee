//! The samplers of a QUBO: annealing, tempering, tabu search, bifurcation and descent. Their hot
//! loops are in `annealab_kernels`, and work on spins.

mod plain;
mod sampler;
mod spin_model;

pub(crate) use plain::anneal;
pub(super) use sampler::Sampler;
pub(super) use spin_model::{SpinModel, ising};
