//! Runs on a provider: from the usual settings to a submission, and from a job's record to the usual report.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::report_builder::ReportBuilder;
use super::{Report, Settings, descend};
use crate::formats::Reading;
use crate::model::{Model, SampleSet};
use crate::providers::{JobRecord, Payload, ProviderError, Session, Submission};

/// What a submission needs besides the problem and its settings.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SubmitOptions {
    pub solver: String,
    /// By the provider's own names.
    pub parameters: Map<String, Value>,
    /// The problem as the text of a project file.
    pub project: String,
    /// Random bits, from which the job's key is made.
    pub nonce: [u32; 4],
}

/// Checks a problem against a solver, and makes what is to be sent and what is to be stored.
pub(crate) async fn prepare(
    session: &Session<'_>,
    model: &Model,
    settings: &Settings,
    options: SubmitOptions,
) -> Result<(Payload, JobRecord), ProviderError> {
    let start = settings.request(model)?.start;
    let submission = Submission {
        model,
        solver: &options.solver,
        reads: settings.reads,
        time: settings.time,
        seed: settings.seed,
        start: start.as_deref(),
        compile: settings.compile,
        parameters: &options.parameters,
    };
    session.prepare(&submission, options.project, options.nonce).await
}

/// Checks a job's answer against the model that was read from its project, and reports on it.
pub(crate) fn report(
    reading: Reading,
    record: &JobRecord,
    seconds: f64,
) -> Result<(Report, SampleSet), ProviderError> {
    let mut builder = ReportBuilder::new(reading, &record.solver, record.seed);
    let mut samples = SampleSet::new(builder.model.sense());
    samples.extend(record.samples(&builder.model)?);
    builder.warnings.extend_from_slice(&record.warnings);
    let mut job = Map::new();
    if let Some(answer) = &record.answer {
        builder.warnings.extend_from_slice(&answer.warnings);
        job.clone_from(&answer.details);
    }

    if record.descends {
        // The report also says what the hardware found by itself.
        let (measured, _) = builder.report_on(samples.clone(), seconds);
        let before = json!({"objective": measured.objective, "samples": measured.samples});
        job.insert("before_descent".into(), before);
        builder.warnings.push(descent_notice(measured.objective));
        samples = descend(&builder.model, &samples);
    }

    job.insert("provider".into(), record.provider.name().into());
    job.insert("key".into(), record.key.clone().into());
    job.insert("ids".into(), record.ids.clone().into());
    job.insert("summary".into(), record.summary.clone().into());
    let (mut report, samples) = builder.report_on(samples, seconds);
    report.details.insert("job".into(), job.into());
    Ok((report, samples))
}

fn descent_notice(objective_before: Option<f64>) -> String {
    let best = match objective_before {
        Some(objective) => crate::text::rounded(objective).to_string(),
        None => "not feasible".to_owned(),
    };
    format!("The samples were taken downhill here. Before that, the best was {best}.")
}
