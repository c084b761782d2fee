//! From a problem to a [`Report`]: settings, sharing the work out, and checking the answer.

mod job;
mod report;
mod settings;
mod share;

pub(crate) use job::Job;
pub use report::{Level, Report, Status};
pub use settings::{Settings, Solver};
#[cfg(feature = "cli")]
pub(crate) use share::Progress;
#[cfg(feature = "web")]
pub(crate) use share::Share;

use crate::formats::Reading;
use crate::text::Refusal;

/// Solves a model, or a file's [`Reading`], on this thread.
///
/// `clock` gives the seconds since the caller began; the time limit is measured on it.
pub fn solve(
    problem: impl Into<Reading>,
    settings: &Settings,
    clock: &dyn Fn() -> f64,
) -> Result<Report, Refusal> {
    let job = Job::new(problem.into(), settings)?;
    let mut share = job.share(0, 1);
    while !share.advance(clock).done {}
    Ok(job.report([share.finish()], clock()))
}
