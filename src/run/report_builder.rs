//! From samples and proofs to a [`Report`].

use std::sync::Arc;

use annealab_kernels::MOST_OPTIMA;

use super::worker::Outcome;
use super::{Level, Report, Status};
use crate::formats::Reading;
use crate::model::{Model, Sample, SampleSet, State};

/// A problem, and what its report says besides the answer.
pub(crate) struct ReportBuilder {
    pub model: Arc<Model>,
    description: String,
    pub(super) warnings: Vec<String>,
    pub(super) solver: String,
    seed: u64,
    /// A point that the answer is never worse than.
    pub(super) start: Option<Vec<f64>>,
    pub(super) wants_all: bool,
}

impl ReportBuilder {
    pub(super) fn new(
        Reading { model, description, warnings, .. }: Reading,
        solver: &str,
        seed: u64,
    ) -> Self {
        Self {
            model: Arc::new(model),
            description,
            warnings,
            solver: solver.to_owned(),
            seed,
            start: None,
            wants_all: false,
        }
    }

    /// The report on samples that prove nothing.
    pub(super) fn report_on(&self, samples: SampleSet, seconds: f64) -> (Report, SampleSet) {
        self.report(vec![Outcome { samples, is_repeatable: true, ..Outcome::default() }], seconds)
    }

    /// Merges what the shares found, in their order. Also returns the samples themselves.
    pub fn report(&self, mut shares: Vec<Outcome>, seconds: f64) -> (Report, SampleSet) {
        let (model, sign) = (&*self.model, self.model.sense().sign());
        let mut samples = SampleSet::new(model.sense());
        samples.extend(shares.iter_mut().flat_map(|share| std::mem::take(&mut share.samples)));
        if let Some(start) = self.start.as_ref().map(|point| Sample::new(model, point))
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
        let is_open = matches!(status, Status::Feasible | Status::Unknown);
        let has_run_off = point.iter().flatten().zip(model.variables()).any(|(value, variable)| {
            value.abs() > 2e9 && (variable.bounds().1 - variable.bounds().0).is_infinite()
        });
        let is_unbounded =
            shares.iter().any(|share| share.is_unbounded) || (is_open && has_run_off);
        let notes = [
            (is_unbounded, "The objective seems to have no bound. Give the variables bounds."),
            (
                is_open && !is_unbounded && model.has_endless_integer(),
                "Some integers have no bound, which can stand in the way of a proof.",
            ),
            (
                optima.len() > MOST_OPTIMA,
                "There are more than 1000 optima, of which 1000 are listed.",
            ),
            (
                self.wants_all && optima.is_empty() && status != Status::Infeasible,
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
            solver: self.solver.clone(),
            seed: self.seed,
            seconds,
            reading: self.description.clone(),
            warnings: self.warnings.iter().cloned().chain(notes).collect(),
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
            details: Default::default(),
        };
        (report, samples)
    }
}
