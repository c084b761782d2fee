//! Text pasted from a notebook, a script or a console. It is parsed, and never run.
//!
//! Python, JSON, MATLAB, Julia and R go the same way: `parser` makes literals, `script` finds the
//! ones that state a problem, `parts` sorts them by their role, and `shapes` and `terms` tell what
//! each one holds. Printed matrices and polynomials have readers of their own.

pub(super) mod algebra;
mod changes;
pub(super) mod expression;
mod keys;
mod lists;
mod literal;
mod model_call;
mod parser;
mod parts;
mod pauli;
pub(super) mod printed_matrix;
pub(super) mod printed_sparse;
pub(super) mod python;
pub(super) mod recognition;
mod records;
mod script;
mod shapes;
mod statements;
mod terms;
mod wrappers;

pub(super) use literal::Value;
pub(super) use parser::{parse_attributes, parse_literal};
