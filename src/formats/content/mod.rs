//! What a file holds once its syntax is gone, and how that becomes a model.
//!
//! Readers only parse. The same matrix, list of pairs or graph then means the same, whether it
//! came as a table, as JSON or as a Python literal.

pub(super) mod attributes;
pub(super) mod columns;
pub(super) mod graph;
mod kind;
mod lookalikes;
pub(super) mod matrix;
pub(super) mod pairs;
pub(super) mod points;
pub(super) mod program;
pub(super) mod roles;

pub(super) use kind::ProblemKind;
