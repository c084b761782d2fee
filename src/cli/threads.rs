//! Running a job on several threads, with a progress bar and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Once, mpsc};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

use crate::model::SampleSet;
use crate::run::share::Progress;
use crate::run::{Job, Report};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

/// Runs one share on each thread. The bar is drawn only where stderr is a terminal.
pub(super) fn run(
    job: &Arc<Job>,
    threads: usize,
    clock: &(dyn Fn() -> f64 + Sync),
) -> (Report, SampleSet) {
    static HANDLER: Once = Once::new();
    // Without the handler Ctrl-C still ends the command, only without an answer.
    HANDLER.call_once(|| _ = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Relaxed)));
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}");
    let bar = ProgressBar::new(1000).with_style(style.expect("the template is valid"));
    let (sign, threads, is_settled) =
        (job.model.sense().sign(), job.shares(threads), &AtomicBool::new(false));
    let (sender, updates) = mpsc::channel::<(usize, Progress)>();
    let outcomes = thread::scope(|scope| {
        let spawn = |index| {
            let sender = sender.clone();
            scope.spawn(move || {
                let mut share = job.share(index, threads);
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
    job.report(outcomes, clock())
}
