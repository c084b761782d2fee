//! From a problem to a [`Report`]: settings, sharing the work out, and checking the answer.

#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod export;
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
pub(crate) mod worker;

pub(crate) use prepared::PreparedRun;
pub use quantum::{Embedder, Quantum, Shaper};
pub use report::{Level, Report, Status};
pub use settings::{Settings, Steps};

use crate::formats::Reading;
use crate::model::{Model, Sample, SampleSet};
pub use crate::solve::Solver;
use crate::text::Refusal;

/// Solves a model, or a file's [`Reading`], on this thread.
///
/// `clock` gives the seconds since the caller began; the time limit is measured on it.
pub fn solve(
    problem: impl Into<Reading>,
    settings: &Settings,
    clock: &dyn Fn() -> f64,
) -> Result<Report, Refusal> {
    sample(problem, settings, clock).map(|(report, _)| report)
}

/// Like [`solve`], and also returns every distinct point that was read.
pub fn sample(
    problem: impl Into<Reading>,
    settings: &Settings,
    clock: &dyn Fn() -> f64,
) -> Result<(Report, SampleSet), Refusal> {
    if settings.solver.is_quantum() {
        return shots::sample(problem.into(), settings, 1, clock, &mut |_| true);
    }
    let job = PreparedRun::new(problem.into(), settings)?;
    let outcomes = (0..job.worker_count(1)).map(|index| {
        let mut share = job.worker(index, job.worker_count(1));
        while !share.advance(clock).done {}
        share.finish()
    });
    Ok(job.report_builder.report(outcomes.collect(), clock()))
}

/// Takes each sample, from any source, downhill to a local optimum. None gets worse.
pub fn descend(model: &Model, samples: &SampleSet) -> SampleSet {
    let (polish, mut lower) = (crate::solve::polish(model), SampleSet::new(model.sense()));
    lower.extend(samples.samples().iter().map(|sample| {
        let Some(state) = &sample.state else { return sample.clone() };
        let point = polish(&state.point(model));
        let polished = Sample { count: sample.count, ..Sample::new(model, &point) };
        if model.sense().rank(polished.evaluation, sample.evaluation).is_le() {
            polished
        } else {
            sample.clone()
        }
    }));
    lower
}
