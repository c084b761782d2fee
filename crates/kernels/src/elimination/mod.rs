//! Exact ground states of models of low treewidth, by bucket elimination (Dechter 1999).
//!
//! Eliminating a spin replaces it by a table of its least energy for each state of its neighbours,
//! which thereby become neighbours of each other. The work doubles with each neighbour, so an order
//! is needed in which every spin has few.
//!
//! Where there is none, some spins are *held* at their present values, and the subgraph of the
//! others is solved exactly, as Hamze and de Freitas (2004) and Selby (2014) do on lattices.

mod decomposition;
mod tables;
#[cfg(test)]
mod tests;

pub use decomposition::Decomposition;
pub use tables::Elimination;
