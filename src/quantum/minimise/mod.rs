//! Minimisers of a function of a few real variables.
//!
//! Each takes a function that may return `None`, which ends the search. The minimiser then returns
//! the best point that it has, so training can be stopped at any evaluation.
//! `docs/architecture.md` says why these are not argmin's.

mod bayes;
mod bfgs;
mod differences;
mod grid;
mod nelder_mead;
#[cfg(test)]
mod tests;
mod trial;

pub(super) use bayes::bayesian;
pub(super) use bfgs::bfgs;
pub(super) use differences::central_differences;
pub(super) use grid::{Grid, LinePoint};
pub(super) use nelder_mead::nelder_mead;
pub(super) use trial::{Evaluation, Stopping, Trial, dot};
