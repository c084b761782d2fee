//! QUBO and Ising optimisation: state a problem, solve it, get a checked answer in your own names.
//!
//! Each module uses only those listed before it; `docs/architecture.md` has the map.

pub mod model;

pub mod text;

pub mod lang;

pub mod compile;

pub mod problems;

pub mod formats;

pub mod solve;

pub mod run;
