//! Passing the best points between the workers of a timed run.
//!
//! A worker announces its best read a few times a second, and takes in whatever has arrived that
//! beats its own. When a point arrives depends on the machine, so each import is recorded. In a
//! replay a worker announces exactly the points that others took, and waits for those that it took.

use std::collections::{BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};

use super::steps::{Import, Steps};
use crate::model::{Evaluation, Sample, Sense, State};

const SECONDS_BETWEEN_ANNOUNCEMENTS: f64 = 0.1;

/// One worker's best read, on its way to the others.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SharedPoint {
    from: usize,
    /// The steps that the worker had made when it found the point.
    found: u64,
    /// `None` only in the replay of another release's run, where the worker had none by then.
    sample: Option<Sample>,
}

/// What a worker should do before its next step.
pub(super) enum Arrival {
    None,
    /// Take in this point, and ask again.
    Point(State),
    /// Wait for a point that the replayed run took here.
    Awaited,
}

/// One worker's side of the exchange.
pub(super) struct Exchange {
    index: usize,
    sense: Sense,
    inbox: Vec<SharedPoint>,
    outbox: Vec<SharedPoint>,
    /// This worker's best read.
    best_read: SharedPoint,
    /// The evaluation of the best point that it took in.
    pub best_import: Option<Evaluation>,
    pub imports: Vec<Import>,
    mode: Mode,
}

enum Mode {
    /// Counted reads must not depend on the number of workers, so they share nothing.
    Off,
    Live {
        is_announced: bool,
        next_announcement: f64,
    },
    Replay {
        to_import: VecDeque<Import>,
        to_announce: BTreeSet<u64>,
    },
}

impl Exchange {
    /// `replayed` is the record of every worker, or empty in a new run.
    pub fn new(index: usize, sense: Sense, shares_points: bool, replayed: &[Steps]) -> Self {
        let mode = match replayed.get(index) {
            Some(own) => {
                let all_imports = replayed.iter().flat_map(|steps| &steps.imports);
                let from_here = all_imports.filter(|import| import.from == index);
                Mode::Replay {
                    to_import: own.imports.iter().copied().collect(),
                    to_announce: from_here.map(|import| import.found).collect(),
                }
            }
            None if shares_points => Mode::Live { is_announced: true, next_announcement: 0.0 },
            None => Mode::Off,
        };
        Self {
            index,
            sense,
            inbox: Vec::new(),
            outbox: Vec::new(),
            best_read: SharedPoint { from: index, found: 0, sample: None },
            best_import: None,
            imports: Vec::new(),
            mode,
        }
    }

    /// Notes a read of this worker's, which it made in step number `step`.
    pub fn note_read(&mut self, sample: &Sample, step: u64) {
        if matches!(self.mode, Mode::Off) || !self.beats_all_known(sample.evaluation) {
            return;
        }
        self.best_read =
            SharedPoint { from: self.index, found: step, sample: Some(sample.clone()) };
        if let Mode::Live { is_announced, .. } = &mut self.mode {
            *is_announced = false;
        }
    }

    /// Announces what is due, now that `steps` have been made.
    pub fn announce(&mut self, steps: u64, now: f64) {
        match &mut self.mode {
            Mode::Live { is_announced, next_announcement }
                if !*is_announced && now >= *next_announcement =>
            {
                *is_announced = true;
                *next_announcement = now + SECONDS_BETWEEN_ANNOUNCEMENTS;
                self.outbox.push(self.best_read.clone());
            }
            Mode::Replay { to_announce, .. } => {
                while let Some(&found) = to_announce.first().filter(|&&found| found <= steps) {
                    to_announce.remove(&found);
                    self.outbox.push(SharedPoint { found, ..self.best_read.clone() });
                }
            }
            Mode::Live { .. } | Mode::Off => {}
        }
    }

    pub fn take_outbox(&mut self) -> Vec<SharedPoint> {
        std::mem::take(&mut self.outbox)
    }

    pub fn receive(&mut self, point: &SharedPoint) {
        let is_wanted = match &self.mode {
            Mode::Off => false,
            Mode::Live { .. } => point.from != self.index,
            Mode::Replay { to_import, .. } => to_import.iter().any(|import| point.is(import)),
        };
        if is_wanted {
            self.inbox.push(point.clone());
        }
    }

    /// The next point to take in, now that `steps` have been made.
    pub fn next_arrival(&mut self, steps: u64) -> Arrival {
        loop {
            let point = match &mut self.mode {
                Mode::Replay { to_import, .. } => {
                    let Some(import) = to_import.front().filter(|import| import.at <= steps) else {
                        return Arrival::None;
                    };
                    let Some(point) = self.inbox.iter().find(|point| point.is(import)).cloned()
                    else {
                        return Arrival::Awaited;
                    };
                    to_import.pop_front();
                    point
                }
                Mode::Live { .. } | Mode::Off => match self.inbox.pop() {
                    Some(point) => point,
                    None => return Arrival::None,
                },
            };
            if let Some(Sample { state: Some(state), evaluation, .. }) = point.sample
                && self.beats_all_known(evaluation)
            {
                self.best_import = Some(evaluation);
                self.imports.push(Import { at: steps, from: point.from, found: point.found });
                return Arrival::Point(state);
            }
        }
    }

    fn beats_all_known(&self, evaluation: Evaluation) -> bool {
        let own = self.best_read.sample.as_ref().map(|sample| sample.evaluation);
        own.into_iter()
            .chain(self.best_import)
            .all(|known| self.sense.rank(evaluation, known).is_lt())
    }
}

impl SharedPoint {
    fn is(&self, import: &Import) -> bool {
        self.from == import.from && self.found == import.found
    }
}
