//! Deciding when a run's training ends, and recording that so that a replay ends there too.

use crate::quantum::{Update, Watch};
use crate::run::{Settings, Steps};

/// The share of the time limit that training may take. The rest is for the last simulation.
const TRAINING_TIME: f64 = 0.7;
/// The share of the progress bar that training fills.
const TRAINING_PROGRESS: f64 = 0.9;
/// The most values of the training curve that a report lists.
const LISTED_VALUES: usize = 1000;

/// Stands between a simulation and the caller's watcher. It adds the time limit, and counts the
/// optimiser's trials, which are the run's steps.
pub(super) struct Monitor<'a> {
    watch: Watch<'a>,
    clock: &'a dyn Fn() -> f64,
    time_limit: Option<f64>,
    /// In a replay, the trials after which the recorded run was cut short.
    replayed_trials: Option<u64>,
    /// The value of each trial so far.
    values: Vec<f64>,
    was_cut_short: bool,
}

impl<'a> Monitor<'a> {
    pub fn new(settings: &Settings, clock: &'a dyn Fn() -> f64, watch: Watch<'a>) -> Self {
        Self {
            watch,
            clock,
            time_limit: settings.time,
            replayed_trials: settings.steps.first().map(|steps| steps.count),
            values: Vec::new(),
            was_cut_short: false,
        }
    }

    fn has_used(&self, share_of_time: f64) -> bool {
        self.time_limit.is_some_and(|limit| (self.clock)() > share_of_time * limit)
    }

    /// Takes an update from training, and says whether it may go on.
    pub fn on_training(&mut self, update: Update) -> bool {
        if let Some(value) = update.value {
            self.values.push(value);
        }
        let is_over = match self.replayed_trials {
            Some(trials) => self.values.len() as u64 >= trials,
            None => self.has_used(TRAINING_TIME),
        };
        let is_wanted =
            (self.watch)(Update { fraction: TRAINING_PROGRESS * update.fraction, ..update });
        let goes_on = is_wanted && !is_over;
        self.was_cut_short |= !goes_on;
        goes_on
    }

    /// Takes an update from the atoms' last emulation, and says whether it may go on.
    ///
    /// An emulation that is stopped gives no shots at all. So the time limit stops it only if it is
    /// the whole run, and never after training, which has left time for it.
    pub fn on_emulation(&mut self, update: Update) -> bool {
        let has_trained = !self.values.is_empty();
        let done = if has_trained { TRAINING_PROGRESS } else { 0.0 };
        let is_timed = !has_trained && !self.was_cut_short && self.replayed_trials.is_none();
        let is_wanted =
            (self.watch)(Update { fraction: done + (1.0 - done) * update.fraction, ..update });
        is_wanted && !(is_timed && self.has_used(1.0))
    }

    /// The trials' values, evenly thinned out if they are many.
    pub fn training_curve(&self) -> Vec<f64> {
        let stride = self.values.len() / LISTED_VALUES + 1;
        self.values.iter().step_by(stride).copied().collect()
    }

    /// What a replay needs to know. Training that ended by itself will do so again.
    pub fn steps(&self) -> Option<Steps> {
        self.was_cut_short.then(|| Steps { count: self.values.len() as u64, ..Steps::default() })
    }
}
