//! One thread's or Web Worker's part of a run, done in short slices so that its caller can stop it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::exchange::{Arrival, Exchange, SharedPoint};
use super::{PreparedRun, Solver, Steps};
use crate::model::tolerance::proof as tolerance;
use crate::model::{Evaluation, Sample, SampleSet, State};
use crate::solve::{Effort, Findings, Portfolio, Read, ReplayLog, Step, Timing, WorkerId};

/// The seconds after which [`Worker::advance`] returns.
const SLICE_SECONDS: f64 = 0.01;
/// A *glimpse* is a look at the unfinished reads, so that progress shows before a long read ends.
/// Glimpses are at least this many seconds apart…
const SECONDS_BETWEEN_GLIMPSES: f64 = 0.1;
/// …and this many times as long as the last one took, which keeps them to a few percent of the time.
const PAUSE_PER_GLIMPSE: f64 = 30.0;
/// Sorting reads into the sample set waits for this many, and a quarter of the set's size more.
const UNSORTED_READS: usize = 256;

/// Where a worker stands.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Progress {
    /// The best feasible objective so far.
    pub best: Option<f64>,
    /// The part of the work or time that is used, from 0 to 1.
    pub fraction: f64,
    /// Whether this worker has ended.
    pub done: bool,
    /// Whether the target is reached or the answer proved, so that all workers should end.
    pub is_settled: bool,
    /// Whether it only waits: for HiGHS, or in a replay for another worker's point.
    pub is_waiting: bool,
}

/// All that a worker found.
#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(super) samples: SampleSet,
    /// The method that found the best of them; `None` if another worker found as good a one first.
    pub(super) method: Option<String>,
    pub(super) bound: f64,
    pub(super) optima: Vec<State>,
    pub(super) conflict: Vec<usize>,
    pub(super) is_unbounded: bool,
    pub(super) depends_on_highs: bool,
    pub(super) has_missed_highs: bool,
    /// The seconds that had passed when it was ready to begin, if that was after the time limit.
    pub(super) began_late_at: Option<f64>,
    pub(super) steps: Steps,
    /// Whether the settings alone repeat it.
    pub(super) is_repeatable: bool,
}

/// The outcome of a worker that never began.
impl Default for Outcome {
    fn default() -> Self {
        Self {
            samples: SampleSet::default(),
            method: None,
            bound: f64::NEG_INFINITY,
            optima: Vec::new(),
            conflict: Vec::new(),
            is_unbounded: false,
            depends_on_highs: false,
            has_missed_highs: false,
            began_late_at: None,
            steps: Steps::default(),
            is_repeatable: false,
        }
    }
}

struct Best {
    sample: Sample,
    /// `None` if another worker had sent as good a point by then.
    method: Option<&'static str>,
    /// The step after which it was glimpsed; `None` if it is a read that counts.
    glimpse: Option<u64>,
}

pub(crate) struct Worker {
    run: Arc<PreparedRun>,
    portfolio: Box<dyn Portfolio>,
    findings: Findings,
    log: ReplayLog,
    exchange: Exchange,
    steps: u64,
    latest_step: Step,
    /// The record that this worker repeats, if any.
    replay: Option<Steps>,
    samples: SampleSet,
    /// Reads that wait to be sorted into `samples`.
    unsorted: Vec<Sample>,
    best: Option<Best>,
    next_glimpse: Option<f64>,
    began_at: Option<f64>,
    /// When it takes its last step. That is before the deadline by what the latest glimpse took,
    /// since finishing takes one more.
    stops_at: f64,
}

impl Worker {
    pub(super) fn new(run: Arc<PreparedRun>, index: usize, count: usize) -> Self {
        let replay = run.settings.steps.get(index).cloned();
        let log = match &replay {
            Some(steps) => ReplayLog::replaying(steps.departures.clone()),
            None => ReplayLog::default(),
        };
        let sense = run.model().sense();
        let shares_points = count > 1 && run.plan.request.solver == Solver::Auto;
        let recorded = replay.as_ref().and_then(|steps| steps.recorded_point(run.model()));
        let mut worker = Self {
            portfolio: run.plan.portfolio(WorkerId { index: index as u64, count: count as u64 }),
            findings: Findings::default(),
            log,
            exchange: Exchange::new(index, sense, shares_points, &run.settings.steps),
            steps: 0,
            latest_step: Step::Going,
            replay,
            samples: SampleSet::new(sense),
            unsorted: Vec::new(),
            best: None,
            next_glimpse: None,
            began_at: None,
            stops_at: run.deadline,
            run,
        };
        if let Some(point) = recorded {
            worker.note_reads(vec![Read { point, method: "the recorded run" }], None);
            worker.findings.depends_on_highs = true;
            worker.latest_step = Step::Ended;
        }
        worker
    }

    /// Works for one slice. However late it is, the first call takes a step.
    pub fn advance(&mut self, clock: &dyn Fn() -> f64) -> Progress {
        let mut now = clock();
        self.began_at.get_or_insert(now);
        let slice_end = (now + SLICE_SECONDS).min(self.stops_at);
        let mut is_waiting = false;
        self.exchange.announce(self.steps, now);
        while !self.is_done() {
            is_waiting = !self.import_points();
            if is_waiting {
                break;
            }
            self.step(clock);
            now = clock();
            self.exchange.announce(self.steps, now);
            if self.is_glimpse_due(now) {
                now = self.glimpse(now, clock);
            }
            is_waiting = self.findings.is_awaiting_highs;
            if now >= slice_end || is_waiting {
                break;
            }
        }
        if self.is_done() {
            // No other worker of a replay may be left waiting for this one.
            self.exchange.announce(u64::MAX, now);
        }
        self.progress(now, is_waiting)
    }

    /// The points that the caller should pass to every other worker's [`Worker::receive`].
    pub fn take_shared_points(&mut self) -> Vec<SharedPoint> {
        self.exchange.take_outbox()
    }

    pub fn receive(&mut self, point: &SharedPoint) {
        self.exchange.receive(point);
    }

    /// The best sample so far, which may be a glimpse.
    #[cfg(feature = "web")]
    pub fn best_sample(&self) -> Option<&Sample> {
        self.best.as_ref().map(|best| &best.sample)
    }

    /// Everything found. After an early end, unfinished reads count as they stand, and so does
    /// a better state that was glimpsed on their way.
    pub fn finish(mut self) -> Outcome {
        let has_ended = self.latest_step == Step::Ended;
        if !has_ended {
            self.note_reads(self.portfolio.unfinished_reads(), None);
        }
        // A complete counted run must not depend on when the clock allowed a glimpse.
        let is_repeatable = has_ended && self.run.plan.request.effort != Effort::Timed;
        let method = self.best.as_ref().and_then(|best| best.method).map(str::to_owned);
        let glimpsed = self.best.filter(|best| best.glimpse.is_some() && !is_repeatable);
        let steps = Steps {
            count: self.steps,
            glimpse: glimpsed.as_ref().and_then(|best| best.glimpse),
            departures: self.log.into_departures(),
            imports: self.exchange.imports,
            answer: None,
        };
        self.samples.extend(self.unsorted.into_iter().chain(glimpsed.map(|best| best.sample)));
        let Findings {
            bound,
            optima,
            conflict,
            is_unbounded,
            depends_on_highs,
            has_missed_highs,
            ..
        } = self.findings;
        let optima = optima.iter().map(|point| State::new(self.run.model(), point)).collect();
        Outcome {
            samples: self.samples,
            method,
            bound,
            optima,
            conflict,
            is_unbounded,
            depends_on_highs,
            has_missed_highs,
            began_late_at: self.began_at.filter(|&seconds| seconds > self.run.deadline),
            steps,
            is_repeatable,
        }
    }

    /// Takes in the other workers' points, and returns whether the next step may follow.
    fn import_points(&mut self) -> bool {
        // A replay could not tell the middle of a step from its beginning.
        if self.latest_step == Step::Waiting {
            return true;
        }
        loop {
            match self.exchange.next_arrival(self.steps) {
                Arrival::Point(state) => self.portfolio.import(state.point(self.run.model())),
                Arrival::None => return true,
                Arrival::Awaited => return false,
            }
        }
    }

    fn step(&mut self, clock: &dyn Fn() -> f64) {
        let has_target = self.run.settings.target.is_some();
        let mut timing =
            Timing { clock, deadline: self.run.deadline, has_target, log: &mut self.log };
        self.latest_step = self.portfolio.step(&mut self.findings, &mut timing);
        if self.latest_step != Step::Waiting {
            self.steps += 1;
        }
        let reads = std::mem::take(&mut self.findings.reads);
        self.note_reads(reads, None);
    }

    /// Looks at the unfinished reads, and returns the time after that.
    fn glimpse(&mut self, began_at: f64, clock: &dyn Fn() -> f64) -> f64 {
        self.note_reads(self.portfolio.unfinished_reads(), Some(self.steps));
        let now = clock();
        let seconds = now - began_at;
        let pause = (PAUSE_PER_GLIMPSE * seconds).max(SECONDS_BETWEEN_GLIMPSES);
        self.next_glimpse = Some(began_at + pause);
        self.stops_at = self.run.deadline - seconds;
        now
    }

    fn is_glimpse_due(&mut self, now: f64) -> bool {
        let next_glimpse = *self.next_glimpse.get_or_insert(now + SECONDS_BETWEEN_GLIMPSES);
        self.latest_step == Step::Going
            && match &self.replay {
                Some(replay) => replay.glimpse == Some(self.steps),
                None => next_glimpse <= now && now < self.stops_at,
            }
    }

    /// Judges reads against the model. Those of a glimpse can become the best, but do not count.
    fn note_reads(&mut self, reads: Vec<Read>, glimpse: Option<u64>) {
        let model = self.run.model();
        let points: Vec<&[f64]> = reads.iter().map(|read| &read.point[..]).collect();
        for (sample, &Read { method, .. }) in
            Sample::of_each(model, &points).into_iter().zip(&reads)
        {
            let against = |other: Evaluation| model.sense().rank(sample.evaluation, other);
            let is_best = self.best.as_ref().is_none_or(|best| {
                let order = against(best.sample.evaluation);
                order.is_lt() || (order.is_eq() && best.glimpse.is_some() && glimpse.is_none())
            });
            if is_best {
                let is_own = self.exchange.best_import.is_none_or(|import| against(import).is_lt());
                let method = is_own.then_some(method);
                self.best = Some(Best { sample: sample.clone(), method, glimpse });
            }
            if glimpse.is_none() {
                self.exchange.note_read(&sample, self.steps);
                self.unsorted.push(sample);
            }
        }
        if self.unsorted.len() > UNSORTED_READS + self.samples.samples().len() / 4 {
            self.samples.extend(self.unsorted.drain(..));
        }
    }

    fn is_done(&self) -> bool {
        self.latest_step == Step::Ended
            || match &self.replay {
                Some(replay) => self.steps >= replay.count,
                None => self.has_reached_target(),
            }
    }

    fn progress(&self, now: f64, is_waiting: bool) -> Progress {
        let work_done = match &self.replay {
            Some(replay) => self.steps as f64 / replay.count.max(1) as f64,
            None => self.portfolio.progress(),
        };
        let imported_energy = self.exchange.best_import.and_then(|best| self.feasible_energy(best));
        let known_energy =
            self.best_energy().into_iter().chain(imported_energy).fold(f64::INFINITY, f64::min);
        let is_proved = self.latest_step == Step::Ended && self.findings.bound >= known_energy;
        let is_settled = is_proved || self.findings.is_unbounded || self.has_reached_target();
        Progress {
            best: self.best_energy().map(|energy| self.run.model().sense().sign() * energy + 0.0),
            fraction: work_done.max(now / self.run.deadline).min(1.0),
            done: self.is_done() || now >= self.stops_at,
            is_settled: is_settled && self.replay.is_none(),
            is_waiting,
        }
    }

    fn feasible_energy(&self, evaluation: Evaluation) -> Option<f64> {
        evaluation.is_feasible().then(|| self.run.model().sense().sign() * evaluation.objective)
    }

    fn best_energy(&self) -> Option<f64> {
        self.feasible_energy(self.best.as_ref()?.sample.evaluation)
    }

    fn has_reached_target(&self) -> bool {
        let (Some(energy), Some(target)) = (self.best_energy(), self.run.settings.target) else {
            return false;
        };
        energy - self.run.model().sense().sign() * target <= tolerance::TARGET * target.abs()
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use crate::formats::read_whole;
    use crate::run::{PreparedRun, Settings};

    #[test]
    fn a_point_from_another_worker_is_credited_to_the_method_that_found_it() {
        let tour = include_str!("../../examples/round.anl").replace("n = 200", "n = 30");
        let reading = read_whole(tour.as_bytes(), &Default::default()).unwrap();
        let run = PreparedRun::new(reading, &Settings { time: Some(0.3), ..Default::default() });
        let run = run.unwrap();
        let [mut late, mut early] = [0, 1].map(|index| run.worker(index, 2));
        let now = Cell::new(0.0);
        let clock = || now.replace(now.get() + 0.002);
        while !early.advance(&clock).done {}
        early.exchange.announce(early.steps, f64::INFINITY);
        late.receive(&early.take_shared_points().pop().unwrap());
        now.set(0.0);
        while !late.advance(&clock).done {}

        let outcomes = [late.finish(), early.finish()];
        let [late_best, early_best] =
            outcomes.each_ref().map(|it| it.samples.best().unwrap().evaluation);
        assert_eq!((late_best, &outcomes[0].method), (early_best, &None));
        let finder = outcomes[1].method.clone();
        let (report, _) = run.report_builder.report(outcomes.into(), 0.3);
        assert_eq!(Some(report.method), finder);
    }
}
