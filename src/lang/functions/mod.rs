//! The built-in functions. Each file lists its own in a table, and [`catalogue`] joins the tables.

mod aggregates;
mod arguments;
mod call;
mod catalogue;
mod collections;
mod combinatorics;
mod constraints;
mod extremes;
mod numbers;
mod random;
mod user;

pub use aggregates::summed_generator;
pub use catalogue::is_function_of_numbers;
pub use user::OpenCall;
