//! Runs of the solvers `qaoa` and `atoms`, whose samples are *shots*: measurements of a simulated state.

mod atoms;
mod monitor;
mod outcomes;
mod qaoa;
mod run;

#[cfg(feature = "cli")]
pub(crate) use qaoa::QaoaSummary;
#[cfg(feature = "web")]
pub(crate) use qaoa::qaoa_facts;
pub(crate) use run::sample;
