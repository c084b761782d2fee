//! MPS files, free and fixed, with quadratic objectives and rows, indicators and lazy rows.

mod bounds;
mod lines;
mod quadratic;
mod reader;

pub use lines::{is_mps, read};
