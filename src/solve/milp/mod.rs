//! Mixed-integer linear programming, for the models that can be written as linear ones.

mod linear_model;
mod method;
mod microlp;

pub(super) use linear_model::LinearModel;
pub(super) use method::prepare;
pub(super) use microlp::Milp;
