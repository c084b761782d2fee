//! The inspector: a worker that answers the page's questions about a problem and its samples.
//!
//! The page holds no model. It asks for each table, picture and file when it needs one.

mod ask;
mod cache;
mod check;

mod opening;
mod pictures;
mod qubo;
mod tables;
mod values;

pub use ask::ask;
