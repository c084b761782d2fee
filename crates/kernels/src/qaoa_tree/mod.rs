//! QAOA's expectations on the infinite regular tree (Basso et al., arXiv:2110.14206), with a field.
//!
//! An expectation after p layers is a sum over the *histories* of every spin. A history is the
//! spin's value at 2p + 1 moments: forward through the layers, at the measurement, and back again.
//! On a tree the sum is taken from the leaves inwards. Each subtree hands its parent a *message*:
//! one number for each history of the parent.

mod recursion;

pub use recursion::{TreeExpectations, expectations};
