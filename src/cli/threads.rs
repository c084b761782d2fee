//! Running a job on several threads, with a progress bar and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Once, mpsc};
use std::thread;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};

use crate::formats::Reading;
use crate::model::{Model, SampleSet};
use crate::quantum::Watch;
use crate::run::worker::Progress;
use crate::run::{PreparedRun, Report, Settings, shots};
use crate::text::Refusal;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

pub(super) fn count(wanted: Option<std::num::NonZeroU8>) -> usize {
    wanted.map_or_else(
        || thread::available_parallelism().map_or(1, usize::from),
        |threads| threads.get().into(),
    )
}

/// A bar that is drawn only where stderr is a terminal. From here on Ctrl-C is noted, and a second one ends the command.
fn bar() -> ProgressBar {
    static HANDLER: Once = Once::new();
    // Without the handler Ctrl-C still ends the command, only without an answer.
    HANDLER.call_once(|| {
        _ = ctrlc::set_handler(|| {
            if IS_INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(130)
            }
        })
    });
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}");
    ProgressBar::new(1000)
        .with_style(style.expect("the template is valid"))
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// Does work that tells of its progress, and that Ctrl-C ends early.
pub(super) fn watched<T>(work: impl FnOnce(Watch) -> T) -> T {
    let bar = bar();
    work(&mut |update| {
        bar.set_position((1000.0 * update.fraction) as u64);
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
        return Ok((
            Arc::new(reading.model.clone()),
            watched(|watch| shots::sample(reading, settings, threads, clock, watch))?,
        ));
    }
    PreparedRun::new(reading, settings)
        .map(|job| (Arc::clone(&job.report_builder.model), in_shares(&job, threads, clock)))
}

fn in_shares(
    job: &Arc<PreparedRun>,
    threads: usize,
    clock: &(dyn Fn() -> f64 + Sync),
) -> (Report, SampleSet) {
    let bar = bar();
    let (sign, threads, is_settled) = (
        job.report_builder.model.sense().sign(),
        job.worker_count(threads),
        &AtomicBool::new(false),
    );
    let (sender, updates) = mpsc::channel::<(usize, Progress)>();
    let outcomes = thread::scope(|scope| {
        let spawn = |index| {
            let sender = sender.clone();
            scope.spawn(move || {
                let mut share = job.worker(index, threads);
                loop {
                    let progress = share.advance(clock);
                    let should_stop =
                        is_settled.fetch_or(progress.is_settled, Relaxed) || is_interrupted();
                    if sender.send((index, progress)).is_err() || progress.done || should_stop {
                        return share.finish();
                    }
                }
            })
        };
        let workers: Vec<_> = (0..threads).map(spawn).collect();
        drop(sender);
        let mut latest = vec![Progress::default(); threads];
        for (index, progress) in updates {
            latest[index] = progress;
            let slowest = latest.iter().map(|share| share.fraction).fold(1.0, f64::min);
            bar.set_position((1000.0 * slowest) as u64);
            let found = latest.iter().filter_map(|share| share.best);
            if let Some(best) = found.min_by(|a, b| (sign * a).total_cmp(&(sign * b))) {
                bar.set_message(format!("best {best}"));
            }
        }
        bar.finish_and_clear();
        let join = |worker: thread::ScopedJoinHandle<_>| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        workers.into_iter().map(join).collect()
    });
    job.report_builder.report(outcomes, clock())
}
