//! The built-in functions. Each file lists its own in a table, and [`catalogue`] joins the tables.

mod aggregates;
mod arguments;
mod call;
mod catalogue;
mod collections;
mod combinatorics;
mod numbers;
mod random;
