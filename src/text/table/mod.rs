//! Tables as spreadsheets and scripts save them: any separator, decimal commas, titles, padding.
//!
//! A [`Table`] gives the same rows of cells whichever way they were saved. What the cells mean is
//! left to its callers.

mod frame;
mod grid;
mod numbers;
mod row;
mod separator;
mod split;
mod write;

pub(crate) use grid::{Rows, Table};
pub(crate) use numbers::may_group_thousands;
pub(crate) use row::Row;
pub(crate) use write::cell;
