//! From a problem to a [`Report`]: settings, sharing the work out, and checking the answer.
//!
//! A run is prepared once (`PreparedRun`). Each thread or Web Worker then drives a `Worker`, and a
//! `ReportBuilder` merges what they found.

pub(crate) mod exchange;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod export;
mod library;
mod prepared;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod project;
mod quantum;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod remote;
mod report;
mod report_builder;
mod settings;
pub(crate) mod shots;
mod start;
mod steps;
pub(crate) mod worker;

pub use library::{descend, sample, solve};
pub(crate) use prepared::PreparedRun;
pub use quantum::{Embedder, Quantum, Shaper};
pub use report::{Level, Report, Status};
pub use settings::Settings;
pub use steps::Steps;

pub use crate::solve::Solver;
