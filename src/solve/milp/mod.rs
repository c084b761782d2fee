//! Mixed-integer linear programming, for the models that can be written as linear ones.
//!
//! A [`LinearModel`] holds such a model as a [`Program`] of flat arrays. A [`Subproblem`] is that
//! program or a part of it, and a [`Milp`] has one of two solvers work on it: microlp, which is
//! always there, or HiGHS.

pub(crate) mod highs;
mod linear_model;
mod method;
mod microlp;
mod program;
mod search;
mod solver;
mod subproblem;

pub(super) use linear_model::LinearModel;
pub(super) use method::prepare;
pub(super) use program::Program;
pub(super) use search::{Engine, Milp};
pub(super) use solver::Ending;
pub(super) use subproblem::Subproblem;
