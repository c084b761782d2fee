//! Constraints that were folded into a bare QUBO as penalties.
//!
//! The penalty `P * (x1 + … + xn - k)^2` gives every pair of its bits the coupling `2P`, and each
//! bit the bias `P * (1 - 2k)`. So the bits of a constraint are a clique of equal couplings, in
//! whatever order the file lists them, and their biases tell k. With the constraints recovered, the
//! QUBO has a *twin*: a constrained model with the same best points, if the penalties are enough.

mod cliques;
mod recovered;

pub(crate) use recovered::{Penalties, Twin};
