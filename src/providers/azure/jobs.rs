//! The steps of a job in an Azure workspace. The client chooses a job's id, and ours is the job's key.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::api::{
    self, InputParams, JobDetails, JobSettings, NewJob, ProviderStatus, TargetStatus,
};
use super::machines::{self, Maker};
use super::storage;
use crate::providers::address::query_string;
use crate::providers::error::{Result, if_found, job_name, malformed, refused};
use crate::providers::json::{self, Empty};
use crate::providers::programs::{self, Program, Readout};
use crate::providers::submission::Draft;
use crate::providers::target::{Listing, choose_by_name};
use crate::providers::{Answer, JobRecord, JobStatus, Query, Request, Session, Submission, Target};

#[derive(Clone, Serialize, Deserialize)]
pub(in crate::providers) struct Payload {
    settings: JobSettings,
    /// The circuit or the sequence, and its media type.
    input: String,
    media_type: String,
}

pub(in crate::providers) struct TargetDetails {
    provider_id: String,
    qubits: Option<usize>,
}

pub(in crate::providers) async fn list(
    session: &Session<'_>,
) -> Result<Vec<Listing<TargetDetails>>> {
    let providers: Vec<ProviderStatus> = api::get_list(session, "providerStatus").await?;
    let mut listings = Vec::new();
    for provider in &providers {
        for status in &provider.targets {
            listings.push(listing(&provider.id, status));
        }
    }
    Ok(listings)
}

fn listing(provider_id: &str, status: &TargetStatus) -> Listing<TargetDetails> {
    let reported_qubits = status.num_qubits.filter(|&qubits| qubits > 0);
    let qubits = reported_qubits.or(machines::published_qubits(&status.id));
    let mut summary = status.current_availability.to_lowercase();
    if let Some(qubits) = qubits {
        summary += &format!(", {qubits} qubits");
    }
    if let Some(seconds) = status.average_queue_time {
        summary += &format!(", a queue of {seconds} s");
    }
    let is_online = status.current_availability != "Unavailable";
    Listing {
        target: Target { is_online, ..Target::new(&status.id, summary) },
        details: TargetDetails { provider_id: provider_id.to_owned(), qubits },
    }
}

pub(in crate::providers) async fn prepare(
    session: &Session<'_>,
    submission: &Submission<'_>,
) -> Result<Draft<Payload>> {
    let listings = list(session).await?;
    let Listing { target, details } = choose_by_name(session, submission, &listings)?;
    let Some(maker) = Maker::of(&target.name) else {
        return Err(refused(
            format!("{} takes neither a circuit nor a sequence that is known here", target.name),
            "choose a target of IonQ, Quantinuum, Rigetti or Pasqal",
        ));
    };
    let Program { code, shots, mut notes } = maker.program(submission, details.qubits)?;
    notes.summary.push("Azure gives a cost estimate only once it has the job".into());
    if machines::is_syntax_checker(&target.name) {
        notes.warnings.push("This target only checks the syntax, and returns no result.".into());
    }
    let formats = maker.formats();
    let settings = JobSettings {
        provider_id: details.provider_id.clone(),
        target: target.name.clone(),
        item_type: "Job".into(),
        input_data_format: formats.input.into(),
        output_data_format: formats.output.into(),
        input_params: InputParams { shots },
    };
    let payload = Payload { settings, input: code, media_type: formats.media_type.into() };
    Ok(Draft { solver: target.name.clone(), payload, notes })
}

pub(in crate::providers) async fn submit(
    session: &Session<'_>,
    payload: &Payload,
    key: &str,
) -> Result<String> {
    let upload = storage::upload_input(session, key, &payload.media_type, &payload.input).await?;
    let job = NewJob {
        settings: &payload.settings,
        name: job_name(key),
        container_uri: upload.container_uri,
        input_data_uri: upload.blob_uri,
    };
    let request = Request::new("PUT", api::url(session, &api::job_path(key)))
        .with_json(&job)
        .with_dry_run_reply(&Empty {});
    let _created: Map<String, Value> = session.create_job(request, key).await?;
    Ok(key.to_owned())
}

pub(in crate::providers) async fn find(session: &Session<'_>, key: &str) -> Result<Vec<String>> {
    let job: Option<IgnoredAny> = if_found(api::get_job(session, key).await)?;
    Ok(if job.is_some() { vec![key.to_owned()] } else { Vec::new() })
}

pub(in crate::providers) async fn poll(session: &Session<'_>, id: &str) -> Result<JobStatus> {
    let job: JobDetails = api::get_job(session, id).await?;
    Ok(match (job.status.as_str(), job.cost_estimate) {
        ("Succeeded" | "Completed", _) => JobStatus::Done,
        ("Cancelled", _) => JobStatus::Cancelled,
        ("Failed", _) => {
            JobStatus::Failed(format!("{} ({})", job.error_data.message, job.error_data.code))
        }
        (status, Some(cost)) => JobStatus::Waiting(format!("{status}, at an estimated {cost}")),
        (status, None) => JobStatus::Waiting(status.to_owned()),
    })
}

pub(in crate::providers) async fn fetch(
    session: &Session<'_>,
    record: &JobRecord,
) -> Result<Answer> {
    let job: JobDetails = api::get_job(session, record.id()).await?;
    let maker = Maker::of(&record.solver).ok_or_else(|| malformed("the target is unknown"))?;
    let blob = storage::download_output(session, &job).await?;
    let output = crate::text::decompress(&blob).map_err(malformed)?;
    let readout: Readout = json::from_value(&record.readout)?;
    let rows = maker.rows(&output, record.decoder.columns, readout.shots)?;

    let mut answer = programs::answer(record, rows)?;
    if machines::is_syntax_checker(&record.solver) {
        answer.rows.clear();
        let warning = "The syntax check passed. Its output is all zeros, and is not a result.";
        answer.warnings.push(warning.into());
    }
    if let Some(cost) = job.cost_estimate {
        answer.details.insert("cost".into(), cost.to_string().into());
    }
    Ok(answer)
}

pub(in crate::providers) async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()> {
    for id in ids {
        let path = format!("{}:cancel", api::job_path(id));
        session.send(Request::new("POST", api::url(session, &path))).await?;
    }
    Ok(())
}

pub(in crate::providers) async fn query(
    session: &Session<'_>,
    query: &Query,
) -> Result<Option<Vec<u8>>> {
    #[derive(Serialize)]
    struct Deleted<'a> {
        deleted: &'a str,
    }
    let reply = match query {
        Query::Regions => return Ok(None),
        Query::Quota => json::to_bytes(&api::get_list::<Value>(session, "quotas").await?),
        Query::Jobs(filters) => {
            let mut parameters = filters.clone();
            parameters.push(("orderby".into(), "CreationTime desc".into()));
            let path = format!("jobs?{}", query_string(&parameters));
            json::to_bytes(&api::get_list::<Value>(session, &path).await?)
        }
        Query::Info(id) => json::to_bytes(&api::get_job::<Value>(session, id).await?),
        Query::Download(id) => {
            let job = api::get_job(session, id).await?;
            storage::download_output(session, &job).await?
        }
        Query::Delete(id) => {
            session.send(Request::new("DELETE", api::url(session, &api::job_path(id)))).await?;
            json::to_bytes(&Deleted { deleted: id })
        }
    };
    Ok(Some(reply))
}
