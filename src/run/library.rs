//! The functions by which a Rust program solves a problem.

use super::worker::Worker;
use super::{PreparedRun, Report, Settings, shots};
use crate::formats::Reading;
use crate::model::{Model, Sample, SampleSet, State};
use crate::solve::Polisher;
use crate::text::Refusal;

/// Solves a model, or a file's [`Reading`], on this thread.
///
/// `clock` gives the seconds since the caller began; the time limit is measured on it.
pub fn solve(
    problem: impl Into<Reading>,
    settings: &Settings,
    clock: &dyn Fn() -> f64,
) -> Result<Report, Refusal> {
    let mut reading = problem.into();
    reading.restore_definitions();
    run_to_end(reading, settings, clock).map(|(report, _)| report)
}

/// Like [`solve`], and also returns every distinct point that was read.
pub fn sample(
    problem: impl Into<Reading>,
    settings: &Settings,
    clock: &dyn Fn() -> f64,
) -> Result<(Report, SampleSet), Refusal> {
    let mut reading = problem.into();
    let Some(expansion) = reading.restore_definitions() else {
        return run_to_end(reading, settings, clock);
    };
    let as_written = reading.model.clone();
    let (report, samples) = run_to_end(reading, settings, clock)?;
    // The caller knows only the expansion, so the states have to be its own.
    let restate = |state: State| {
        State::new(&expansion.model, &expansion.from_original(&state.point(&as_written)))
    };
    let mut restated = SampleSet::new(as_written.sense());
    restated.extend(
        samples.into_iter().map(|sample| Sample { state: sample.state.map(restate), ..sample }),
    );
    Ok((report, restated))
}

fn run_to_end(
    reading: Reading,
    settings: &Settings,
    clock: &dyn Fn() -> f64,
) -> Result<(Report, SampleSet), Refusal> {
    if settings.solver.is_quantum() {
        return shots::sample(reading, settings, 1, clock, &mut |_| true);
    }
    let run = PreparedRun::new(reading, settings)?;
    let count = run.worker_count(1);
    let mut workers: Vec<Worker> = (0..count).map(|index| run.worker(index, count)).collect();
    // Only the replay of a run on several threads has several workers. They take turns, since one
    // may have to wait for a point of another.
    let mut running: Vec<usize> = (0..count).collect();
    while !running.is_empty() {
        running.retain(|&index| {
            let progress = workers[index].advance(clock);
            for point in workers[index].take_shared_points() {
                for worker in &mut workers {
                    worker.receive(&point);
                }
            }
            !progress.done
        });
    }
    let outcomes = workers.into_iter().map(Worker::finish).collect();
    Ok(run.report_builder.report(outcomes, clock()))
}

/// Takes each sample, from any source, downhill to a local optimum. None gets worse.
pub fn descend(model: &Model, samples: &SampleSet) -> SampleSet {
    let polisher = Polisher::new(model);
    let polished = |sample: &Sample| {
        let point = polisher.polish(model, &sample.state.as_ref()?.point(model));
        let polished = Sample { count: sample.count, ..Sample::new(model, &point) };
        model.sense().rank(polished.evaluation, sample.evaluation).is_le().then_some(polished)
    };
    let mut lowered = SampleSet::new(model.sense());
    lowered.extend(
        samples.samples().iter().map(|sample| polished(sample).unwrap_or_else(|| sample.clone())),
    );
    lowered
}
