//! Running a solver on several threads, with a progress bar and Ctrl-C.

use std::num::NonZeroU8;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Once};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::formats::Reading;
use crate::model::{Model, SampleSet};
use crate::quantum::Watch;
use crate::run::exchange::SharedPoint;
use crate::run::worker::{Outcome, Progress, Worker};
use crate::run::{PreparedRun, Report, Settings, shots};
use crate::text::Refusal;

/// The exit code of a command that Ctrl-C ended.
const INTERRUPTED_EXIT_CODE: i32 = 130;
const BAR_LENGTH: u64 = 1000;
/// How long a replaying worker sleeps while it waits for another's point.
const NAP: Duration = Duration::from_millis(1);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

type Clock<'a> = &'a (dyn Fn() -> f64 + Sync);

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

/// The number of threads: as many as are wanted, or one for each core.
pub(super) fn count(wanted: Option<NonZeroU8>) -> usize {
    match wanted {
        Some(threads) => threads.get().into(),
        None => thread::available_parallelism().map_or(1, usize::from),
    }
}

/// From here on a first Ctrl-C is only noted, and a second one ends the command.
fn catch_ctrl_c() {
    static HANDLER: Once = Once::new();
    let handle = || {
        if IS_INTERRUPTED.swap(true, Relaxed) {
            std::process::exit(INTERRUPTED_EXIT_CODE);
        }
    };
    // Without the handler Ctrl-C still ends the command, only without an answer.
    HANDLER.call_once(|| _ = ctrlc::set_handler(handle));
}

/// A bar that is drawn only where stderr is a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}");
    ProgressBar::new(BAR_LENGTH)
        .with_style(style.expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
}

/// Does work that tells of its progress, and that Ctrl-C ends early.
pub(super) fn watched<T>(work: impl FnOnce(Watch) -> T) -> T {
    catch_ctrl_c();
    let bar = progress_bar();
    work(&mut |update| {
        bar.set_position((BAR_LENGTH as f64 * update.fraction) as u64);
        !is_interrupted()
    })
}

/// Runs any solver, and also returns the model.
pub(super) fn solve(
    reading: Reading,
    settings: &Settings,
    threads: usize,
    start: Instant,
) -> Result<(Arc<Model>, (Report, SampleSet)), Refusal> {
    let clock = &|| start.elapsed().as_secs_f64();
    if settings.solver.is_quantum() {
        let model = Arc::new(reading.model.clone());
        let results = watched(|watch| shots::sample(reading, settings, threads, clock, watch))?;
        return Ok((model, results));
    }
    let run = PreparedRun::new(reading, settings)?;
    let outcomes = run_workers(&run, run.worker_count(threads), clock);
    Ok((Arc::clone(run.model()), run.report_builder.report(outcomes, clock())))
}

/// What a worker's thread is connected to.
struct Channels<'a> {
    progress: Sender<(usize, Progress)>,
    inbox: Receiver<Arc<SharedPoint>>,
    all_inboxes: &'a [Sender<Arc<SharedPoint>>],
    is_settled: &'a AtomicBool,
}

fn run_workers(run: &Arc<PreparedRun>, count: usize, clock: Clock) -> Vec<Outcome> {
    catch_ctrl_c();
    let is_settled = &AtomicBool::new(false);
    let (progress, updates) = mpsc::channel();
    let (all_inboxes, inboxes): (Vec<_>, Vec<_>) = (0..count).map(|_| mpsc::channel()).unzip();
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for (index, inbox) in inboxes.into_iter().enumerate() {
            let channels = Channels {
                progress: progress.clone(),
                inbox,
                all_inboxes: &all_inboxes,
                is_settled,
            };
            threads
                .push(scope.spawn(move || work(run.worker(index, count), index, &channels, clock)));
        }
        drop(progress);
        show_progress(run.model(), count, updates);
        let results = threads.into_iter().map(thread::ScopedJoinHandle::join);
        results
            .map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

fn work(mut worker: Worker, index: usize, channels: &Channels, clock: Clock) -> Outcome {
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
        let was_settled = channels.is_settled.fetch_or(progress.is_settled, Relaxed);
        let is_heard = channels.progress.send((index, progress)).is_ok();
        if progress.done || was_settled || is_interrupted() || !is_heard {
            return worker.finish();
        }
        if progress.is_waiting {
            thread::sleep(NAP);
        }
    }
}

/// Draws the bar until every worker has ended.
fn show_progress(model: &Model, workers: usize, updates: Receiver<(usize, Progress)>) {
    let bar = progress_bar();
    let sign = model.sense().sign();
    let mut latest = vec![Progress::default(); workers];
    for (index, progress) in updates {
        latest[index] = progress;
        let slowest = latest.iter().map(|progress| progress.fraction).fold(1.0, f64::min);
        bar.set_position((BAR_LENGTH as f64 * slowest) as u64);
        let objectives = latest.iter().filter_map(|progress| progress.best);
        if let Some(best) = objectives.min_by(|a, b| (sign * a).total_cmp(&(sign * b))) {
            bar.set_message(format!("best {best}"));
        }
    }
    bar.finish_and_clear();
}
