//! A problem made ready to solve, which any number of threads or workers take shares of.

use std::sync::Arc;

use super::Settings;
use super::judge::Judge;
use super::share::Share;
use crate::formats::Reading;
use crate::solve::strategy::{Effort, Plan};
use crate::text::Refusal;

pub(crate) struct Job {
    pub judge: Judge,
    pub(super) settings: Settings,
    pub(super) plan: Plan,
    pub(super) deadline: f64,
}

impl Job {
    pub fn new(reading: Reading, settings: &Settings) -> Result<Arc<Self>, Refusal> {
        let mut judge = Judge::new(reading, "", settings.seed);
        let plan = Plan::new(&judge.model, settings.request(&judge.model)?, &settings.compile)?;
        (judge.solver, judge.start, judge.wants_all) =
            (plan.request.solver.to_string(), plan.request.start.clone(), settings.all);
        judge.warnings.extend_from_slice(&plan.warnings);
        let usual = match (plan.request.effort, settings.target) {
            (Effort::Counted { .. }, _) => f64::INFINITY,
            _ if !settings.steps.is_empty() => f64::INFINITY,
            (_, Some(_)) => 30.0,
            (_, None) => plan.usual_seconds(),
        };
        let (deadline, settings) = (settings.time.unwrap_or(usual), settings.clone());
        Ok(Arc::new(Self { judge, settings, plan, deadline }))
    }

    /// The number of shares: that of the run to repeat, or else as many as are `wanted`.
    pub fn shares(&self, wanted: usize) -> usize {
        if self.settings.steps.is_empty() { wanted } else { self.settings.steps.len() }
    }

    /// Share number `index` of `count`.
    pub fn share(self: &Arc<Self>, index: usize, count: usize) -> Share {
        Share::new(Arc::clone(self), index, count)
    }
}
