//! Choosing the methods that suit a model, and giving them steps in turn.

mod constrained;
mod interface;
mod penalised;
mod plan;
mod proof;
mod qubo;
mod seat;

pub(crate) use interface::Portfolio;
pub(crate) use plan::Plan;
