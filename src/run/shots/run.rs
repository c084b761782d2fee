//! From a problem to a report: compile it, run QAOA or atoms on the QUBO, and check every shot.

use serde_json::json;

use super::monitor::Monitor;
use super::{atoms, qaoa};
use crate::compile::compile;
use crate::formats::Reading;
use crate::model::{Limit, Sample, SampleSet};
use crate::quantum::Watch;
use crate::run::report_builder::ReportBuilder;
use crate::run::{Report, Settings, Solver};
use crate::text::{Diagnostic, Refusal};

/// Runs the solver `qaoa` or `atoms`. When `watch` or the time limit ends training, the best so far is sampled.
pub(crate) fn sample(
    reading: Reading,
    settings: &Settings,
    threads: usize,
    clock: &dyn Fn() -> f64,
    watch: Watch,
) -> Result<(Report, SampleSet), Refusal> {
    let solver = settings.solver.to_string();
    let mut builder = ReportBuilder::new(reading, &solver, settings.seed);
    builder.start = settings.request(&builder.model)?.start;
    check_settings(settings)?;
    let compiled = compile(&builder.model, &settings.compile)?;
    builder.warnings.extend_from_slice(compiled.warnings());

    let qubo = compiled.qubo();
    let mut monitor = Monitor::new(settings, clock, watch);
    let (counts, details) = if settings.solver == Solver::Qaoa {
        let (counts, details) = qaoa::run(qubo, settings, threads, &mut monitor)?;
        (counts, json!(details))
    } else {
        let (counts, details) =
            atoms::run(qubo, settings, threads, &mut monitor, &mut builder.warnings)?;
        (counts, json!(details))
    };

    let model = &*builder.model;
    let checked =
        |(bits, count)| Sample { count, ..Sample::new(model, &compiled.decode(model, bits)) };
    let mut samples = SampleSet::new(model.sense());
    samples.extend(counts.iter().map(checked));
    let (mut report, samples) = builder.report_on(samples, clock());
    report.details.insert(solver, details);
    if let Some(steps) = monitor.steps() {
        report.steps.push(steps);
    }
    Ok((report, samples))
}

/// Refuses the settings that only the other solvers have, and too many shots.
fn check_settings(settings: &Settings) -> Result<(), Diagnostic> {
    if settings.all || settings.sweeps.is_some() {
        return Err(Diagnostic::new(format!(
            "{} takes reads as its shots, has no sweeps, and does not list all optima",
            settings.solver
        )));
    }
    Ok(Limit::SHOTS.check(settings.reads.unwrap_or(1))?)
}
