//! The generalised assignment problem: each task goes to one agent, within the agents' capacities.
//!
//! A move is an *ejection chain* (Yagiura, Ibaraki and Glover, 2004): a task goes to another agent
//! and pushes one of that agent's tasks on, until one takes the place of the first. Lagrangian
//! prices of the capacities say which agents are worth trying for a task. Overload is allowed at a
//! penalty that adapts, and chains are accepted as in simulated annealing.

mod problem;
mod search;
#[cfg(test)]
mod tests;

pub use problem::{GeneralisedAssignment, Offer};
pub use search::EjectionChains;
