//! The readers of tables, which come as text with any separator or as worksheets.

pub(super) mod matrix;
mod matrix_labels;
mod named_columns;
pub(super) mod pairs;
pub(super) mod points;
pub(super) mod triples;
