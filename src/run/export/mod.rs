//! A run's results as files for other tools.

mod formats;
mod qio;
mod rows;
mod sample_set;
mod table;
mod tidy;
mod workbook;

pub(crate) use formats::{RESULTS, export};
