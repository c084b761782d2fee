//! Linear ordering, with a bit for each pair of items that says which comes first, and a quadratic
//! objective in those bits. Single-row layout and crossing minimisation have this form.
//!
//! Flipping one bit keeps the order whole only for two neighbours, so a move slides an item through
//! every place and leaves it at one of them (Schiavinotto and Stützle, 2004). The place is drawn
//! with its Boltzmann weight, at a temperature that falls in each round.

mod search;
#[cfg(test)]
mod tests;

pub use search::{InsertionSearch, LinearOrdering, pair};
