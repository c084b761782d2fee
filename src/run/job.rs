//! A problem made ready to solve, which any number of threads or workers take shares of.

use std::sync::Arc;

use super::share::{Outcome, Share};
use super::{Level, Report, Settings, Status};
use crate::formats::Reading;
use crate::model::{Model, Sample, SampleSet, State};
use crate::solve::strategy::{Effort, Plan};
use crate::text::Refusal;
use annealab_kernels::MOST_OPTIMA;

pub(crate) struct Job {
    pub model: Arc<Model>,
    description: String,
    warnings: Vec<String>,
    pub(super) settings: Settings,
    pub(super) plan: Plan,
    pub(super) deadline: f64,
}

impl Job {
    pub fn new(reading: Reading, settings: &Settings) -> Result<Arc<Self>, Refusal> {
        let Reading { model, description, warnings, .. } = reading;
        let (request, model) = (settings.request(&model)?, Arc::new(model));
        let plan = Plan::new(&model, request, &settings.compile)?;
        let usual = match (plan.request.effort, settings.target) {
            (Effort::Counted { .. }, _) => f64::INFINITY,
            _ if !settings.steps.is_empty() => f64::INFINITY,
            (_, Some(_)) => 30.0,
            (_, None) => plan.usual_seconds(),
        };
        let (deadline, settings) = (settings.time.unwrap_or(usual), settings.clone());
        Ok(Arc::new(Self { model, description, warnings, settings, plan, deadline }))
    }

    /// The number of shares: that of the run to repeat, or else as many as are `wanted`.
    pub fn shares(&self, wanted: usize) -> usize {
        if self.settings.steps.is_empty() { wanted } else { self.settings.steps.len() }
    }

    /// Share number `index` of `count`.
    pub fn share(self: &Arc<Self>, index: usize, count: usize) -> Share {
        Share::new(Arc::clone(self), index, count)
    }

    /// Merges what the shares found, in their order. Also returns the samples themselves.
    pub fn report(&self, mut shares: Vec<Outcome>, seconds: f64) -> (Report, SampleSet) {
        let (model, sign) = (&*self.model, self.model.sense().sign());
        let mut samples = SampleSet::new(model.sense());
        samples.extend(shares.iter_mut().flat_map(|share| std::mem::take(&mut share.samples)));
        if let Some(start) = self.plan.request.start.as_ref().map(|point| Sample::new(model, point))
            && samples
                .best()
                .is_none_or(|best| model.sense().rank(start.evaluation, best.evaluation).is_lt())
        {
            samples.extend([start]);
        }
        let point =
            samples.best().and_then(|best| best.state.as_ref()).map(|state| state.point(model));
        let objective = samples
            .best()
            .filter(|best| best.evaluation.is_feasible())
            .map(|best| best.evaluation.objective);

        // A point below a bound refutes it, and then nothing is claimed.
        let energy = objective.map_or(f64::INFINITY, |objective| sign * objective);
        let bounds = shares
            .iter()
            .map(|share| share.bound)
            .filter(|&bound| bound <= energy + 1e-9 * energy.abs());
        let bound = bounds.fold(f64::NEG_INFINITY, f64::max).min(energy);
        let status = [[Status::Unknown, Status::Infeasible], [Status::Feasible, Status::Optimal]]
            [usize::from(objective.is_some())][usize::from(bound == energy)];

        let assignment =
            |point: &[f64]| model.keys().into_iter().zip(model.values(point)).collect();
        let optima: Vec<&State> = shares.iter().flat_map(|share| &share.optima).collect();
        let names = |rows: &mut dyn Iterator<Item = usize>| {
            rows.map(|row| model.constraints()[row].name.clone()).collect()
        };
        let is_broken = |row: &usize| {
            model.constraints()[*row].is_hard()
                && point.iter().any(|point| !model.constraints()[*row].condition.holds(point))
        };
        let conflicts = shares
            .iter()
            .map(|share| &share.conflict)
            .filter(|conflict| status == Status::Infeasible && !conflict.is_empty());
        let notes = [
            (
                shares.iter().any(|share| share.is_unbounded),
                "The objective seems to have no bound. Give the variables bounds.",
            ),
            (
                optima.len() > MOST_OPTIMA,
                "There are more than 1000 optima, of which 1000 are listed.",
            ),
            (
                self.settings.all && optima.is_empty() && status != Status::Infeasible,
                "The run ended before all optima were found.",
            ),
        ];
        let notes = notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned());
        let levels = samples.levels().map(|(evaluation, count)| Level {
            objective: evaluation.objective,
            feasible: evaluation.is_feasible(),
            count,
        });
        let report = Report {
            status,
            objective,
            assignment: point.as_deref().map(assignment).unwrap_or_default(),
            violations: names(&mut (0..model.constraints().len()).filter(is_broken)),
            samples: levels.collect(),
            solver: self.plan.request.solver,
            seed: self.settings.seed,
            seconds,
            reading: self.description.clone(),
            warnings: self
                .warnings
                .iter()
                .chain(&self.plan.warnings)
                .cloned()
                .chain(notes)
                .collect(),
            bound: bound.is_finite().then_some(sign * bound + 0.0),
            gap: (bound.is_finite() && energy.is_finite()).then(|| {
                if energy == bound { 0.0 } else { (energy - bound) / energy.abs().max(bound.abs()) }
            }),
            conflict: names(
                &mut conflicts.min_by_key(|conflict| conflict.len()).into_iter().flatten().copied(),
            ),
            optima: optima
                .iter()
                .take(MOST_OPTIMA)
                .map(|state| assignment(&state.point(model)))
                .collect(),
            steps: if shares.iter().all(|share| share.is_repeatable) {
                Vec::new()
            } else {
                shares.into_iter().map(|share| share.steps).collect()
            },
        };
        (report, samples)
    }
}
