//! A problem made ready to solve, which any number of threads or workers take shares of.

use std::sync::Arc;

use super::settings::Plan;
use super::share::Share;
use super::{Level, Report, Settings, Solver, Status};
use crate::compile::{Compiled, compile};
use crate::formats::Reading;
use crate::model::{Sample, SampleSet};
use crate::solve::anneal::Annealer;
use crate::text::Refusal;

pub(crate) struct Job {
    pub reading: Reading,
    pub(super) settings: Settings,
    pub(super) plan: Plan,
    pub(super) deadline: f64,
    pub(super) annealer: Arc<Annealer>,
    compiled: Compiled,
}

impl Job {
    pub fn new(reading: Reading, settings: &Settings) -> Result<Arc<Self>, Refusal> {
        let compiled = compile(&reading.model)?;
        let (plan, deadline) = settings.plan(compiled.qubo.len())?;
        let annealer = Arc::new(Annealer::new(&compiled.qubo, settings.seed));
        Ok(Arc::new(Self {
            reading,
            settings: settings.clone(),
            plan,
            deadline,
            annealer,
            compiled,
        }))
    }

    /// Share number `index` of `count`.
    pub fn share(self: &Arc<Self>, index: usize, count: usize) -> Share {
        Share::new(Arc::clone(self), index as u64, count as u64)
    }

    /// The sample that some bits of the QUBO stand for.
    pub(super) fn sample(&self, bits: &[bool]) -> Sample {
        Sample::new(&self.reading.model, &self.compiled.decode(&self.reading.model, bits))
    }

    /// Merges what the shares found.
    pub fn report(&self, shares: impl IntoIterator<Item = SampleSet>, seconds: f64) -> Report {
        let model = &self.reading.model;
        let mut samples = SampleSet::new(model.sense());
        samples.extend(shares.into_iter().flatten());
        let point =
            samples.best().and_then(|best| best.state.as_ref()).map(|state| state.point(model));
        let best = point.as_ref().map(|point| model.evaluate(point));
        let objective = best.filter(|best| best.is_feasible()).map(|best| best.objective);
        let values = point.iter().flat_map(|point| model.values(point));
        let broken = model.constraints().iter().filter(|constraint| {
            constraint.is_hard() && point.iter().any(|point| !constraint.condition.holds(point))
        });
        let levels = samples.levels().map(|(evaluation, count)| Level {
            objective: evaluation.objective,
            feasible: evaluation.is_feasible(),
            count,
        });
        Report {
            status: if objective.is_some() { Status::Feasible } else { Status::Unknown },
            objective,
            assignment: model.keys().into_iter().zip(values).collect(),
            violations: broken.map(|constraint| constraint.name.clone()).collect(),
            samples: levels.collect(),
            solver: Solver::Anneal,
            seed: self.settings.seed,
            seconds,
            reading: self.reading.description.clone(),
            warnings: [&self.reading.warnings[..], &self.compiled.warnings].concat(),
        }
    }
}
