//! From the workers' samples and proofs to a [`Report`].

use std::sync::Arc;

use annealab_kernels::MOST_OPTIMA;
use indexmap::IndexMap;

use super::worker::Outcome;
use super::{Level, Report, Status, Steps};
use crate::formats::Reading;
use crate::lang::outline::{Family, member_name};
use crate::model::tolerance::proof as tolerance;
use crate::model::{Constraint, Model, Sample, SampleSet, Value};

/// A variable without bounds that has gone beyond this is taken to be running off for ever.
const RUNAWAY_VALUE: f64 = 2e9;

/// A problem, and what its report says besides the answer.
pub(crate) struct ReportBuilder {
    pub model: Arc<Model>,
    description: String,
    shown: Vec<Family>,
    pub(super) warnings: Vec<String>,
    pub(super) solver: String,
    seed: u64,
    /// A point that the answer is never worse than.
    pub(super) start: Option<Vec<f64>>,
    pub(super) wants_all_optima: bool,
}

impl ReportBuilder {
    pub(super) fn new(reading: Reading, solver: &str, seed: u64) -> Self {
        Self {
            model: Arc::new(reading.model),
            description: reading.description,
            shown: reading.outline.shown,
            warnings: reading.warnings,
            solver: solver.to_owned(),
            seed,
            start: None,
            wants_all_optima: false,
        }
    }

    /// The report on samples that a quantum method or a provider made, which prove nothing.
    pub(super) fn report_on(&self, samples: SampleSet, seconds: f64) -> (Report, SampleSet) {
        let method = match self.solver.as_str() {
            "qaoa" => "QAOA on a simulator".to_owned(),
            "atoms" => "neutral atoms on an emulator, and a descent from each shot".to_owned(),
            solver => format!("the provider's solver {solver}"),
        };
        let outcome =
            Outcome { samples, method: Some(method), is_repeatable: true, ..Outcome::default() };
        self.report(vec![outcome], seconds)
    }

    /// Merges what the workers found, in their order. Also returns the samples themselves.
    pub fn report(&self, mut outcomes: Vec<Outcome>, seconds: f64) -> (Report, SampleSet) {
        let model = &*self.model;
        let sign = model.sense().sign();
        let (samples, method) = self.merge_samples(&mut outcomes);
        let point = samples.best().and_then(|best| Some(best.state.as_ref()?.point(model)));
        let feasible = samples.best().filter(|best| best.evaluation.is_feasible());
        let objective = feasible.map(|best| best.evaluation.objective);

        let energy = objective.map_or(f64::INFINITY, |objective| sign * objective);
        let bound = proved_bound(model, &outcomes, energy);
        let status = match (objective.is_some(), bound == energy) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Feasible,
            (false, true) => Status::Infeasible,
            (false, false) => Status::Unknown,
        };

        let optima = outcomes.iter().flat_map(|outcome| &outcome.optima).take(MOST_OPTIMA);
        let levels = samples.levels().map(|(evaluation, count)| Level {
            objective: evaluation.objective,
            feasible: evaluation.is_feasible(),
            count,
        });
        let report = Report {
            status,
            objective,
            assignment: point.as_deref().map(|point| self.assignment(point)).unwrap_or_default(),
            violations: point
                .as_deref()
                .map(|point| self.broken(point, Constraint::is_hard))
                .unwrap_or_default(),
            broken: point
                .as_deref()
                .map(|point| self.broken(point, |rule| !rule.is_hard()))
                .unwrap_or_default(),
            shown: point.as_deref().map(|point| self.shown(point)).unwrap_or_default(),
            no_objective: model.has_only_hard_constraints(),
            samples: levels.collect(),
            solver: self.solver.clone(),
            method,
            seed: self.seed,
            seconds,
            reading: self.description.clone(),
            warnings: self.all_warnings(&outcomes, status, point.as_deref()),
            bound: bound.is_finite().then_some(sign * bound + 0.0),
            gap: relative_gap(energy, bound),
            conflict: self.smallest_conflict(&outcomes, status),
            optima: optima.map(|state| self.assignment(&state.point(model))).collect(),
            steps: record(&outcomes, point.as_deref()),
            details: serde_json::Map::new(),
        };
        (report, samples)
    }

    /// Takes the samples out of the outcomes, and names the method that found the best of them.
    fn merge_samples(&self, outcomes: &mut [Outcome]) -> (SampleSet, String) {
        let sense = self.model.sense();
        let finders = outcomes.iter().filter_map(|outcome| {
            Some((outcome.samples.best()?.evaluation, outcome.method.as_ref()?))
        });
        let finder = finders.min_by(|(a, _), (b, _)| sense.rank(*a, *b));
        let mut method = finder.map(|(_, method)| method.clone()).unwrap_or_default();

        let mut samples = SampleSet::new(sense);
        samples
            .extend(outcomes.iter_mut().flat_map(|outcome| std::mem::take(&mut outcome.samples)));
        if let Some(start) = self.start.as_ref().map(|point| Sample::new(&self.model, point))
            && samples
                .best()
                .is_none_or(|best| sense.rank(start.evaluation, best.evaluation).is_lt())
        {
            samples.extend([start]);
            "the given start".clone_into(&mut method);
        }
        (samples, method)
    }

    fn assignment(&self, point: &[f64]) -> IndexMap<String, Value> {
        self.model.keys().into_iter().zip(self.model.values(point)).collect()
    }

    fn shown(&self, point: &[f64]) -> IndexMap<String, Value> {
        let mut shown = IndexMap::new();
        for family in &self.shown {
            for (index, cell) in &family.members {
                shown.insert(member_name(&family.name, index), cell.value(&self.model, point));
            }
        }
        shown
    }

    /// The names of the constraints of one kind that a point breaks.
    fn broken(&self, point: &[f64], is_of_kind: fn(&Constraint) -> bool) -> Vec<String> {
        let constraints = self.model.constraints().iter();
        let broken = constraints.filter(|constraint| {
            is_of_kind(constraint) && !self.model.holds(&constraint.condition, point)
        });
        broken.map(|constraint| constraint.name.clone()).collect()
    }

    fn smallest_conflict(&self, outcomes: &[Outcome], status: Status) -> Vec<String> {
        if status != Status::Infeasible {
            return Vec::new();
        }
        let conflicts = outcomes.iter().map(|outcome| &outcome.conflict);
        let smallest =
            conflicts.filter(|conflict| !conflict.is_empty()).min_by_key(|conflict| conflict.len());
        let positions = smallest.into_iter().flatten();
        positions.map(|&position| self.model.constraints()[position].name.clone()).collect()
    }

    /// The warnings from reading and compiling, and those about how the run ended.
    fn all_warnings(
        &self,
        outcomes: &[Outcome],
        status: Status,
        point: Option<&[f64]>,
    ) -> Vec<String> {
        let mut warnings = self.warnings.clone();
        let is_open = matches!(status, Status::Feasible | Status::Unknown);
        let has_run_off = is_open && point.is_some_and(|point| self.has_runaway_value(point));
        if outcomes.iter().any(|outcome| outcome.is_unbounded) {
            warnings.push("The model is unbounded: its objective has no bound, so no answer is the best. Give the variables bounds.".to_owned());
        } else if has_run_off {
            warnings.push(
                "The objective seems to have no bound. Give the variables bounds.".to_owned(),
            );
        } else if is_open && self.model.has_endless_integer() {
            warnings.push(
                "Some integers have no bound, which can stand in the way of a proof.".to_owned(),
            );
        }
        if outcomes.iter().any(|outcome| outcome.has_missed_highs) {
            warnings.push("HiGHS could not be loaded, so the run went on without it.".to_owned());
        }
        let late_starts = outcomes.iter().map(|outcome| outcome.began_late_at.unwrap_or(0.0));
        if let Some(seconds) = late_starts.reduce(f64::min).filter(|&seconds| seconds > 0.0) {
            warnings.push(format!(
                "Reading and preparing the problem took {seconds:.3} s, which is more than the time limit. The answer had almost no search."
            ));
        }
        let optima: usize = outcomes.iter().map(|outcome| outcome.optima.len()).sum();
        if optima > MOST_OPTIMA {
            warnings.push(format!(
                "There are more than {MOST_OPTIMA} optima, of which {MOST_OPTIMA} are listed."
            ));
        } else if self.wants_all_optima && optima == 0 && status != Status::Infeasible {
            warnings.push("The run ended before all optima were found.".to_owned());
        }
        warnings
    }

    fn has_runaway_value(&self, point: &[f64]) -> bool {
        self.model.variables().iter().zip(point).any(|(variable, value)| {
            let (lower, upper) = variable.bounds();
            value.abs() > RUNAWAY_VALUE && (upper - lower).is_infinite()
        })
    }
}

/// What repeats a run, where its settings alone do not.
fn record(outcomes: &[Outcome], best_point: Option<&[f64]>) -> Vec<Steps> {
    if outcomes.iter().all(|outcome| outcome.is_repeatable) {
        Vec::new()
    } else if outcomes.iter().any(|outcome| outcome.depends_on_highs) {
        vec![best_point.map(Steps::of_answer).unwrap_or_default()]
    } else {
        outcomes.iter().map(|outcome| outcome.steps.clone()).collect()
    }
}

/// The highest bound on the energy. One that lies above the best point is refuted, and left out.
fn proved_bound(model: &Model, outcomes: &[Outcome], best_energy: f64) -> f64 {
    let rounding = if model.has_continuous_variable() {
        tolerance::LP_BOUND_CONTINUOUS * best_energy.abs().max(1.0)
    } else {
        tolerance::BOUND_REFUTED * best_energy.abs()
    };
    let highest_credible = best_energy + rounding;
    let bounds = outcomes.iter().map(|outcome| outcome.bound);
    let credible = bounds.filter(|&bound| bound <= highest_credible);
    credible.fold(f64::NEG_INFINITY, f64::max).min(best_energy)
}

fn relative_gap(energy: f64, bound: f64) -> Option<f64> {
    if !(energy.is_finite() && bound.is_finite()) {
        return None;
    }
    Some(if energy == bound { 0.0 } else { (energy - bound) / energy.abs().max(bound.abs()) })
}
