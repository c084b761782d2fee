//! CPLEX LP files, as solvers and modelling libraries write them and as people type them.

mod expression;
mod names;
mod reader;
mod tokens;

pub use reader::{is_lp, read};
