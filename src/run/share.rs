//! One thread's or worker's part of a run, done in short slices so that the caller can stop it.

use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;

use super::Job;
use super::settings::Plan;
use crate::model::{Evaluation, Sample, SampleSet};
use crate::solve::anneal::Batch;

/// The seconds after which [`Share::advance`] returns.
const SLICE: f64 = 0.01;
/// Spins and neighbour entries swept between looks at the clock: about a millisecond.
const WORK_BETWEEN_LOOKS: u64 = 400_000;
/// Counted reads are dealt out in multiples of this, the most that a 16-byte vector holds.
const DEAL: u64 = 16;
/// A timed run anneals at most this many reads together: fewer and longer end lower.
const TIMED_READS: u64 = 16;
/// How much longer each anneal of a timed run is than the one before.
const GROWTH: f64 = 4.0;

/// Where a share stands.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Progress {
    /// The best feasible objective so far.
    pub best: Option<f64>,
    /// The part of the work or time that is used, from 0 to 1.
    pub fraction: f64,
    /// Whether this share has ended.
    pub done: bool,
    /// Whether the target is reached, so that all shares should end.
    pub reached_target: bool,
}

pub(crate) struct Share {
    job: Arc<Job>,
    /// The reads that are this share's, and the first of them not yet started.
    reads: Range<u64>,
    next_read: u64,
    /// The batch in hand, its length and when it began.
    batch: Option<Batch>,
    sweeps: u64,
    began: f64,
    samples: SampleSet,
    /// Finished reads that wait to be sorted into `samples`.
    fresh: Vec<Sample>,
    /// The best sample so far, and whether it was only glimpsed in an unfinished batch.
    best: Option<(Sample, bool)>,
    next_glimpse: f64,
}

impl Share {
    pub(super) fn new(job: Arc<Job>, index: u64, count: u64) -> Self {
        let reads = match job.plan {
            Plan::Counted { reads, .. } => {
                let edge =
                    |index: u64| ((reads.div_ceil(DEAL) * index).div_ceil(count) * DEAL).min(reads);
                edge(index)..edge(index + 1)
            }
            Plan::Timed => index << 40..(index + 1) << 40,
        };
        Self {
            samples: SampleSet::new(job.reading.model.sense()),
            job,
            next_read: reads.start,
            reads,
            batch: None,
            sweeps: 0,
            began: 0.0,
            fresh: Vec::new(),
            best: None,
            next_glimpse: 0.0,
        }
    }

    /// Works for one slice. However late it is, the first call starts some reads.
    pub fn advance(&mut self, clock: &dyn Fn() -> f64) -> Progress {
        let mut now = clock();
        let until = now + SLICE;
        let sweeps = WORK_BETWEEN_LOOKS.div_ceil(self.job.annealer.sweep_cost());
        while let Some(mut batch) = self.batch.take().or_else(|| self.start(now)) {
            if batch.advance(sweeps) {
                self.collect(&batch, false);
            } else {
                if now >= self.next_glimpse && now < self.job.deadline {
                    self.collect(&batch, true);
                    // Looking is kept to a few percent of the time.
                    self.next_glimpse = now + (30.0 * (clock() - now)).max(0.1);
                }
                self.batch = Some(batch);
            }
            now = clock();
            if now >= until.min(self.job.deadline) || self.reached_target() {
                break;
            }
        }
        let unfinished = self
            .batch
            .as_ref()
            .map_or(0.0, |batch| batch.count() as f64 * (1.0 - batch.progress()));
        let left = (self.reads.end - self.next_read) as f64 + unfinished;
        let worked = 1.0 - left / (self.reads.end - self.reads.start).max(1) as f64;
        let reached_target = self.reached_target();
        Progress {
            best: self.best_evaluation().map(|best| best.objective),
            fraction: worked.max(now / self.job.deadline).min(1.0),
            done: left == 0.0 || now >= self.job.deadline || reached_target,
            reached_target,
        }
    }

    /// Everything found. After an early end, unfinished reads count as they stand, and so does
    /// a better state seen on their way.
    pub fn finish(mut self) -> SampleSet {
        // A complete counted run must not depend on when the clock allowed a glimpse.
        let is_complete = self.next_read == self.reads.end && self.batch.is_none();
        if let Some(batch) = self.batch.take() {
            self.collect(&batch, false);
        }
        let glimpsed = self.best.filter(|(_, glimpsed)| *glimpsed && !is_complete);
        self.samples.extend(self.fresh.into_iter().chain(glimpsed.map(|(sample, _)| sample)));
        self.samples
    }

    fn start(&mut self, now: f64) -> Option<Batch> {
        let (end, sweeps) = match self.job.plan {
            _ if self.next_read == self.reads.end => return None,
            Plan::Counted { sweeps, .. } => (self.reads.end, sweeps),
            Plan::Timed => (self.next_read + TIMED_READS, self.timed_sweeps(now)),
        };
        if self.next_read == self.reads.start {
            self.next_glimpse = now + 0.1;
        }
        let batch = self.job.annealer.batch(self.next_read..end, sweeps);
        (self.next_read, self.sweeps, self.began) = (self.next_read + batch.count(), sweeps, now);
        Some(batch)
    }

    /// The next anneal's length: growing, and stretched over the rest of the time once a longer
    /// one would no longer fit. Past 500 sweeps for each variable, restarts pay better.
    fn timed_sweeps(&self, now: f64) -> u64 {
        if self.sweeps == 0 {
            return 16;
        }
        let last = self.sweeps as f64;
        let fitting = 0.98 * (self.job.deadline - now) * last / (now - self.began).max(1e-6);
        let wanted = if fitting > GROWTH * (1.0 + GROWTH) * last { GROWTH * last } else { fitting };
        let longest = 500 * self.job.reading.model.variables().len() as u64 + 16;
        (wanted as u64).clamp((self.sweeps / 16).max(16), longest)
    }

    fn collect(&mut self, batch: &Batch, is_glimpse: bool) {
        let sense = self.job.reading.model.sense();
        for sample in batch.states().map(|bits| self.job.sample(&bits)) {
            let is_best = self.best.as_ref().is_none_or(|(best, glimpsed)| {
                let order = sense.rank(sample.evaluation, best.evaluation);
                order.is_lt() || (order.is_eq() && *glimpsed && !is_glimpse)
            });
            if is_best {
                self.best = Some((sample.clone(), is_glimpse));
            }
            if !is_glimpse {
                self.fresh.push(sample);
            }
        }
        if self.fresh.len() > self.samples.samples().len() / 4 + 256 {
            self.samples.extend(self.fresh.drain(..));
        }
    }

    fn best_evaluation(&self) -> Option<Evaluation> {
        self.best.as_ref().map(|(best, _)| best.evaluation).filter(|best| best.is_feasible())
    }

    /// A target typed as 0.3 is reached by 0.1 + 0.2, from either side.
    fn reached_target(&self) -> bool {
        let sign = self.job.reading.model.sense().sign();
        self.best_evaluation().zip(self.job.settings.target).is_some_and(|(best, target)| {
            sign * (best.objective - target) <= 4.0 * f64::EPSILON * target.abs()
        })
    }
}
