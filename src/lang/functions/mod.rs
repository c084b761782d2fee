//! Calls and the built-in functions. Each file of functions lists its own in a table, and
//! [`catalogue`] joins the tables.

mod aggregates;
mod arguments;
mod arrays;
mod call;
mod catalogue;
mod collections;
mod combinatorics;
mod constraints;
mod extremes;
mod hints;
mod numbers;
mod random;
mod sets;
mod texts;
mod user;

pub use aggregates::summed_generator;
#[cfg(any(feature = "web", test))]
pub use catalogue::builtins;
pub use catalogue::{is_builtin, is_function_of_numbers};
pub use user::OpenCall;
