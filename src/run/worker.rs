//! One thread's or worker's part of a run, done in short slices so that the caller can stop it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{PreparedRun, Steps};
use crate::model::{Sample, SampleSet, State};
use crate::solve::Step;
use crate::solve::strategy::{Effort, Findings, Pace, Strategy};

/// The seconds after which [`Worker::advance`] returns.
const SLICE: f64 = 0.01;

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
    /// Whether the target is reached or the answer proved, so that all shares should end.
    pub is_settled: bool,
}

/// All that a share found.
#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(super) samples: SampleSet,
    pub(super) bound: f64,
    pub(super) optima: Vec<State>,
    pub(super) conflict: Vec<usize>,
    pub(super) is_unbounded: bool,
    pub(super) steps: Steps,
    /// Whether the settings alone repeat it.
    pub(super) is_repeatable: bool,
}

/// A share that never began.
impl Default for Outcome {
    fn default() -> Self {
        let (samples, optima, conflict, is_unbounded, steps, is_repeatable) = Default::default();
        Self {
            samples,
            bound: f64::NEG_INFINITY,
            optima,
            conflict,
            is_unbounded,
            steps,
            is_repeatable,
        }
    }
}

pub(crate) struct Worker {
    job: Arc<PreparedRun>,
    strategy: Box<dyn Strategy>,
    findings: Findings,
    pace: Pace,
    steps: u64,
    replay: Option<Steps>,
    has_ended: bool,
    samples: SampleSet,
    /// Finished reads that wait to be sorted into `samples`.
    fresh: Vec<Sample>,
    /// The best sample so far and, if it was only glimpsed in an unfinished read, at which step.
    best: Option<(Sample, Option<u64>)>,
    next_glimpse: Option<f64>,
}

impl Worker {
    pub(super) fn new(job: Arc<PreparedRun>, index: usize, count: usize) -> Self {
        let replay = job.settings.steps.get(index).cloned();
        let pace = Pace {
            deadline: job.deadline,
            is_racing: job.settings.target.is_some(),
            departures: replay.iter().flat_map(|steps| steps.departures.clone()).collect(),
            is_replay: replay.is_some(),
            ..Pace::default()
        };
        Self {
            strategy: job.plan.strategy(index as u64, count as u64),
            samples: SampleSet::new(job.report_builder.model.sense()),
            findings: Findings::default(),
            steps: 0,
            has_ended: false,
            fresh: Vec::new(),
            best: None,
            next_glimpse: None,
            job,
            pace,
            replay,
        }
    }

    /// Works for one slice. However late it is, the first call takes a step.
    pub fn advance(&mut self, clock: &dyn Fn() -> f64) -> Progress {
        let mut now = clock();
        let until = (now + SLICE).min(self.job.deadline);
        while !self.is_done() {
            let step = self.strategy.step(&mut self.findings, &mut self.pace, clock);
            (self.steps, self.has_ended) =
                (self.steps + u64::from(step != Step::Waiting), step == Step::Ended);
            let reads = std::mem::take(&mut self.findings.reads);
            self.collect(reads, None);
            now = clock();
            let is_due =
                now >= *self.next_glimpse.get_or_insert(now + 0.1) && now < self.job.deadline;
            if self.replay.as_ref().map_or(is_due, |replay| replay.glimpse == Some(self.steps))
                && step == Step::Going
            {
                self.collect(self.strategy.peek(), Some(self.steps));
                // Looking is kept to a few percent of the time.
                self.next_glimpse = Some(now + (30.0 * (clock() - now)).max(0.1));
            }
            if now >= until {
                break;
            }
        }
        let worked = self.replay.as_ref().map_or(self.strategy.progress(), |replay| {
            self.steps as f64 / replay.count.max(1) as f64
        });
        let is_proved =
            self.has_ended && self.findings.bound >= self.best_energy().unwrap_or(f64::INFINITY);
        Progress {
            best: self
                .best_energy()
                .map(|energy| self.job.report_builder.model.sense().sign() * energy + 0.0),
            fraction: worked.max(now / self.job.deadline).min(1.0),
            done: self.is_done() || now >= self.job.deadline,
            is_settled: self.replay.is_none()
                && (is_proved || self.findings.is_unbounded || self.reached_target()),
        }
    }

    fn is_done(&self) -> bool {
        self.has_ended
            || self
                .replay
                .as_ref()
                .map_or_else(|| self.reached_target(), |replay| self.steps >= replay.count)
    }

    /// Everything found. After an early end, unfinished reads count as they stand, and so does
    /// a better state seen on their way.
    pub fn finish(mut self) -> Outcome {
        // A complete counted run must not depend on when the clock allowed a glimpse.
        let is_repeatable = self.has_ended && self.job.plan.request.effort != Effort::Timed;
        if !self.has_ended {
            self.collect(self.strategy.peek(), None);
        }
        let (glimpsed, glimpse) = self
            .best
            .filter(|_| !is_repeatable)
            .and_then(|(sample, step)| Some((sample, step?)))
            .unzip();
        self.samples.extend(self.fresh.into_iter().chain(glimpsed));
        let Findings { bound, optima, conflict, is_unbounded, .. } = self.findings;
        let optima =
            optima.iter().map(|point| State::new(&self.job.report_builder.model, point)).collect();
        let steps = Steps { count: self.steps, glimpse, departures: self.pace.departures };
        Outcome {
            samples: self.samples,
            bound,
            optima,
            conflict,
            is_unbounded,
            steps,
            is_repeatable,
        }
    }

    fn collect(&mut self, points: Vec<Vec<f64>>, glimpse: Option<u64>) {
        for sample in points.iter().map(|point| Sample::new(&self.job.report_builder.model, point))
        {
            let is_best = self.best.as_ref().is_none_or(|(best, glimpsed)| {
                let order =
                    self.job.report_builder.model.sense().rank(sample.evaluation, best.evaluation);
                order.is_lt() || (order.is_eq() && glimpsed.is_some() && glimpse.is_none())
            });
            if is_best {
                self.best = Some((sample.clone(), glimpse));
            }
            self.fresh.extend(glimpse.is_none().then_some(sample));
        }
        if self.fresh.len() > self.samples.samples().len() / 4 + 256 {
            self.samples.extend(self.fresh.drain(..));
        }
    }

    fn best_energy(&self) -> Option<f64> {
        let best =
            self.best.as_ref().map(|(best, _)| best.evaluation).filter(|best| best.is_feasible());
        best.map(|best| self.job.report_builder.model.sense().sign() * best.objective)
    }

    /// A target typed as 0.3 is reached by 0.1 + 0.2, from either side.
    fn reached_target(&self) -> bool {
        self.best_energy().zip(self.job.settings.target).is_some_and(|(energy, target)| {
            energy - self.job.report_builder.model.sense().sign() * target
                <= 4.0 * f64::EPSILON * target.abs()
        })
    }
}
