//! Running a solver on several threads, by the real clock, while the caller watches.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::exchange::SharedPoint;
use super::worker::{self, Outcome, Worker};
use super::{PreparedRun, Report, Settings, shots};
use crate::formats::Reading;
use crate::model::{Model, SampleSet};
use crate::text::Refusal;

/// How long a worker sleeps while it waits for HiGHS, or in a replay for another's point.
const NAP: Duration = Duration::from_millis(1);
/// A QUBO of so few variables is enumerated sooner than a second thread makes its first reads.
const ENUMERATED_AT_ONCE: usize = 16;

/// Where a run stands.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The best feasible objective so far.
    pub best: Option<f64>,
    /// The part of the work or time that is used, from 0 to 1.
    pub fraction: f64,
    /// The seconds since the call began.
    pub seconds: f64,
}

/// Hears of a run's progress on the caller's thread. It returns `false` to have the run end early.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(Progress) -> bool;

/// What a run has found.
pub struct Finished {
    /// The model that the samples belong to.
    pub model: Arc<Model>,
    /// The checked answer.
    pub report: Report,
    /// Every distinct point that was read.
    pub samples: SampleSet,
}

/// What some of a run's workers have found.
pub(crate) struct Part {
    pub outcomes: Vec<Outcome>,
    /// Whether the target is reached or the answer proved, so that no other worker need go on.
    pub is_settled: bool,
}

/// The threads that this machine runs at once.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The threads that a run gets unless the user says otherwise.
pub(crate) fn usual_count(model: &Model, settings: &Settings) -> usize {
    let is_enumerated = settings.solver.proves()
        && settings.reads.or(settings.sweeps).is_none()
        && model.variables().len() <= ENUMERATED_AT_ONCE
        && model.quadratic_vartype().is_some();
    if is_enumerated { 1 } else { cores() }
}

/// Runs any solver. The time limit counts from `start`.
pub(crate) fn solve(
    reading: Reading,
    settings: &Settings,
    threads: usize,
    start: Instant,
    watch: Watcher,
) -> Result<Finished, Refusal> {
    let clock = || start.elapsed().as_secs_f64();
    if settings.solver.is_quantum() {
        let model = Arc::new(reading.model.clone());
        let (report, samples) = shots::sample(reading, settings, threads, &clock, &mut |update| {
            watch(Progress { best: None, fraction: update.fraction, seconds: clock() })
        })?;
        return Ok(Finished { model, report, samples });
    }
    let run = PreparedRun::new(reading, settings)?;
    let count = run.worker_count(threads);
    let part = run_workers(&run, 0..count, count, start, watch);
    let (report, samples) = run.report_builder.report(part.outcomes, clock());
    Ok(Finished { model: Arc::clone(run.model()), report, samples })
}

/// What a worker's thread is connected to.
struct Channels<'a> {
    /// The thread's position among those of this call, which goes with each of its updates.
    position: usize,
    updates: Sender<(usize, worker::Progress)>,
    inbox: Receiver<Arc<SharedPoint>>,
    all_inboxes: &'a [Sender<Arc<SharedPoint>>],
    is_stopped: &'a AtomicBool,
}

/// Runs the workers with these numbers, of `count` in all, each on a thread.
pub(crate) fn run_workers(
    run: &Arc<PreparedRun>,
    numbers: Range<usize>,
    count: usize,
    start: Instant,
    watch: Watcher,
) -> Part {
    let clock = &|| start.elapsed().as_secs_f64();
    let is_wanted = watch(Progress { seconds: clock(), ..Progress::default() });
    let is_stopped = &AtomicBool::new(!is_wanted);
    let (updates, heard) = mpsc::channel();
    let (all_inboxes, inboxes): (Vec<_>, Vec<_>) = numbers.clone().map(|_| mpsc::channel()).unzip();
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for (position, inbox) in inboxes.into_iter().enumerate() {
            let updates = updates.clone();
            let channels =
                Channels { position, updates, inbox, all_inboxes: &all_inboxes, is_stopped };
            let number = numbers.start + position;
            threads.push(scope.spawn(move || work(run.worker(number, count), &channels, clock)));
        }
        drop(updates);

        let mut latest = vec![worker::Progress::default(); threads.len()];
        for (position, progress) in heard {
            latest[position] = progress;
            if !watch(joint_progress(run.model(), &latest, clock())) {
                is_stopped.store(true, Relaxed);
            }
        }
        let results = threads.into_iter().map(thread::ScopedJoinHandle::join);
        let outcomes =
            results.map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        Part {
            outcomes: outcomes.collect(),
            is_settled: latest.iter().any(|progress| progress.is_settled),
        }
    })
}

fn work(mut worker: Worker, channels: &Channels, clock: &dyn Fn() -> f64) -> Outcome {
    loop {
        for point in channels.inbox.try_iter() {
            worker.receive(&point);
        }
        let progress = worker.advance(clock);
        for point in worker.take_shared_points().into_iter().map(Arc::new) {
            for inbox in channels.all_inboxes {
                // A worker that has ended needs no more points.
                _ = inbox.send(Arc::clone(&point));
            }
        }
        let was_stopped = channels.is_stopped.fetch_or(progress.is_settled, Relaxed);
        let is_heard = channels.updates.send((channels.position, progress)).is_ok();
        if progress.done || was_stopped || !is_heard {
            return worker.finish();
        }
        if progress.is_waiting {
            thread::sleep(NAP);
        }
    }
}

/// The best objective of any worker, and the fraction of the slowest that is still at work.
fn joint_progress(model: &Model, workers: &[worker::Progress], seconds: f64) -> Progress {
    let sign = model.sense().sign();
    let objectives = workers.iter().filter_map(|progress| progress.best);
    let at_work = workers.iter().filter(|progress| !progress.done);
    Progress {
        best: objectives.min_by(|a, b| (sign * a).total_cmp(&(sign * b))),
        fraction: at_work.map(|progress| progress.fraction).fold(1.0, f64::min),
        seconds,
    }
}
