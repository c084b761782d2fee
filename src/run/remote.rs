//! Runs on a provider: from settings to a wish, and from a ticket to the usual report.

use serde_json::{Map, Value, json};

use super::report_builder::ReportBuilder;
use super::{Report, Settings, descend};
use crate::formats::Reading;
use crate::model::{Model, SampleSet};
use crate::providers::{JobRecord, Payload, ProviderError, Session, Submission};

/// What to submit, besides the problem and its settings.
#[derive(Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct SubmitOptions {
    pub solver: String,
    pub parameters: Map<String, Value>,
    /// The problem as the text of a project file.
    pub project: String,
    pub nonce: [u32; 4],
}

pub(crate) async fn prepare(
    session: &Session<'_>,
    model: &Model,
    settings: &Settings,
    submission: SubmitOptions,
) -> Result<(Payload, JobRecord), ProviderError> {
    let (SubmitOptions { solver, parameters, project, nonce }, start) =
        (submission, settings.request(model)?.start);
    let Settings { reads, time, seed, compile, .. } = *settings;
    let wish = Submission {
        model,
        solver: &solver,
        reads,
        time,
        seed,
        start: start.as_deref(),
        compile,
        parameters: &parameters,
    };
    session
        .prepare(
            &wish,
            project,
            [0, 2].map(|at| u64::from(nonce[at]) << 32 | u64::from(nonce[at + 1])),
        )
        .await
}

/// Judges a ticket's answer against the model that was read from its project.
pub(crate) fn report(
    reading: Reading,
    ticket: &JobRecord,
    seconds: f64,
) -> Result<(Report, SampleSet), ProviderError> {
    let (mut report_builder, answer) = (
        ReportBuilder::new(reading, &ticket.solver, ticket.seed),
        ticket.answer.clone().unwrap_or_default(),
    );
    let (mut samples, mut job) = (SampleSet::new(report_builder.model.sense()), answer.details);
    samples.extend(ticket.samples(&report_builder.model)?);
    report_builder.warnings.extend(ticket.warnings.iter().cloned().chain(answer.warnings));
    if ticket.descends {
        let raw = report_builder.report_on(samples.clone(), seconds).0;
        job.insert(
            "before_descent".into(),
            json!({"objective": raw.objective, "samples": raw.samples}),
        );
        report_builder.warnings.push(format!(
            "The samples were taken downhill here. Before that, the best was {}.",
            raw.objective
                .map_or("not feasible".into(), |best| crate::text::rounded(best).to_string())
        ));
        samples = descend(&report_builder.model, &samples);
    }
    let (mut report, samples) = report_builder.report_on(samples, seconds);
    job.extend(
        [
            ("provider", json!(ticket.provider)),
            ("key", json!(ticket.key)),
            ("ids", json!(ticket.ids)),
            ("summary", json!(ticket.summary)),
        ]
        .map(|(name, value)| (name.to_owned(), value)),
    );
    report.details.insert("job".into(), job.into());
    Ok((report, samples))
}
