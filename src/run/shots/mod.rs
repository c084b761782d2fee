//! Runs of the solvers `qaoa` and `atoms`, whose samples are *shots*: measurements of a simulated state.

mod atoms;
mod monitor;
mod outcomes;
mod qaoa;
mod run;

#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use qaoa::QaoaSummary;
pub(crate) use run::sample;
