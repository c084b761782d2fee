//! Presolve: removing the spins whose best value follows from a few others.
//!
//! A field is treated as a coupling to a *ghost* spin that is always up, so one set of rules serves
//! both. A spin's couplings, with the one to the ghost, are its *star*.

mod reduction;
mod rules;

pub use reduction::Presolve;
