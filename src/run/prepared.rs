//! A problem made ready to solve, which any number of threads or workers take shares of.

use std::sync::Arc;

use super::Settings;
use super::report_builder::ReportBuilder;
use super::worker::Worker;
use crate::formats::Reading;
use crate::solve::strategy::{Effort, Plan};
use crate::text::Refusal;

pub(crate) struct PreparedRun {
    pub report_builder: ReportBuilder,
    pub(super) settings: Settings,
    pub(super) plan: Plan,
    pub(super) deadline: f64,
}

impl PreparedRun {
    pub fn new(reading: Reading, settings: &Settings) -> Result<Arc<Self>, Refusal> {
        let mut report_builder = ReportBuilder::new(reading, "", settings.seed);
        let plan = Plan::new(
            &report_builder.model,
            settings.request(&report_builder.model)?,
            &settings.compile,
        )?;
        (report_builder.solver, report_builder.start, report_builder.wants_all) =
            (plan.request.solver.to_string(), plan.request.start.clone(), settings.all);
        report_builder.warnings.extend_from_slice(&plan.warnings);
        let usual = match (plan.request.effort, settings.target) {
            (Effort::Counted { .. }, _) => f64::INFINITY,
            _ if !settings.steps.is_empty() => f64::INFINITY,
            (_, Some(_)) => 30.0,
            (_, None) => plan.usual_seconds(),
        };
        let (deadline, settings) = (settings.time.unwrap_or(usual), settings.clone());
        Ok(Arc::new(Self { report_builder, settings, plan, deadline }))
    }

    /// The number of shares: that of the run to repeat, or else as many as are `wanted`.
    pub fn worker_count(&self, wanted: usize) -> usize {
        if self.settings.steps.is_empty() { wanted } else { self.settings.steps.len() }
    }

    /// Worker number `index` of `count`.
    pub fn worker(self: &Arc<Self>, index: usize, count: usize) -> Worker {
        Worker::new(Arc::clone(self), index, count)
    }
}
