//! Pasqal Cloud.

use serde_json::{Value, json};

use super::address::escaped;
use super::job::Draft;
use super::{
    Answer, JobRecord, JobStatus, Payload, Query, Request, Result, Service, Session, Submission,
    Target, failed, items, malformed, programs, refused, shaped, text,
};
use crate::quantum::atoms::Device;

/// The emulators, which publish no description, and their atoms.
const EMULATORS: [(&str, usize); 3] = [("EMU_FREE", 12), ("EMU_SV", 25), ("EMU_MPS", 80)];

pub(super) struct Pasqal;

async fn get(session: &Session<'_>, path: &str) -> Result<Value> {
    session.json(Request::get(session.url(path))).await
}

/// Every page of a batch's jobs.
async fn jobs(session: &Session<'_>, batch: &str) -> Result<Vec<Value>> {
    let mut all = Vec::new();
    loop {
        let offset = if all.is_empty() { String::new() } else { format!("&offset={}", all.len()) };
        let page = get(session, &format!("v2/jobs?batch_id={}{offset}", escaped(batch))).await?;
        all.extend(shaped::<Vec<Value>>(&page["data"])?);
        if items(&page["data"]).is_empty()
            || page["pagination"]["total"]
                .as_u64()
                .is_none_or(|total| all.len() as u64 >= total.min(1000))
        {
            return Ok(all);
        }
    }
}

impl Service for Pasqal {
    async fn targets(session: &Session<'_>) -> Result<Vec<Target>> {
        let specs =
            session.json(Request::get(session.url("v1/devices/public-specs")).anonymous()).await;
        let specs = super::if_offered(specs)?;
        let listed = items(&specs["data"]);
        let target = |name: &str, specs: Value| {
            let emulated = EMULATORS
                .iter()
                .find(|emulator| emulator.0 == name)
                .map(|emulator| emulator.1 as u64);
            let atoms = emulated.into_iter().chain(specs["max_atom_num"].as_u64()).min();
            let summary = format!(
                "{}{}",
                if emulated.is_some() { "emulator" } else { "QPU" },
                atoms.map(|atoms| format!(", {atoms} atoms")).unwrap_or_default()
            );
            Target::new(name, summary, true, json!({"specs": specs, "atoms": atoms}))
        };
        let described = listed.iter().map(|device| {
            Ok(target(
                text(&device["device_type"]),
                serde_json::from_str(text(&device["specs"])).map_err(malformed)?,
            ))
        });
        let others = EMULATORS
            .iter()
            .filter(|emulator| listed.iter().all(|device| device["device_type"] != emulator.0));
        others.map(|emulator| Ok(target(emulator.0, Value::Null))).chain(described).collect()
    }

    async fn prepare(
        session: &Session<'_>,
        wish: &Submission<'_>,
        target: &Target,
    ) -> Result<Draft> {
        let project = session.account.project.trim();
        if project.is_empty() {
            return Err(refused(
                "Pasqal needs a project id",
                "copy it from Pasqal's portal; the command reads PASQAL_PROJECT_ID",
            ));
        }
        let device = (!target.facts["specs"].is_null())
            .then(|| Device::from_pulser(target.facts["specs"].clone()))
            .transpose()?;
        let (sequence, shots, mut draft) =
            programs::sequence(wish, device, shaped(&target.facts["atoms"])?)?;
        draft.summary.push("Pasqal gives no estimate of the time".into());
        let job = json!({"sequence_builder": sequence, "jobs": [{"runs": shots}], "open": false, "device_type": target.name, "project_id": project});
        Ok(Draft { order: Payload { job, files: Vec::new() }, ..draft })
    }

    async fn submit(session: &Session<'_>, order: &Payload, key: &str) -> Result<Vec<String>> {
        let mut job = order.job.clone();
        job["sequence_builder"] = text(&order.job["sequence_builder"])
            .replacen("\"annealab\"", &format!("\"annealab-{key}\""), 1)
            .into();
        let post = Request::new("POST", session.url("v1/batches"))
            .json(&job)
            .rehearsed(json!({"data": {"id": "ID"}}));
        session.spend(post, |reply| Some(Ok(vec![reply["data"]["id"].as_str()?.to_owned()]))).await
    }

    async fn poll(session: &Session<'_>, ids: &[String]) -> Result<JobStatus> {
        Ok(
            match &*shaped::<String>(
                &get(session, &format!("v1/batches/{}/status", escaped(&ids.concat()))).await?["data"]
                    ["status"],
            )? {
                "DONE" => JobStatus::Done,
                "CANCELED" => JobStatus::Cancelled,
                word @ ("ERROR" | "TIMED_OUT") => JobStatus::Failed(format!(
                    "{word} {}",
                    errors(&jobs(session, &ids.concat()).await?)
                )),
                word => JobStatus::Waiting(word.into()),
            },
        )
    }

    async fn fetch(session: &Session<'_>, ticket: &JobRecord) -> Result<Answer> {
        let (jobs, mut rows) = (jobs(session, &ticket.ids.concat()).await?, Vec::new());
        for job in jobs.iter().filter(|job| job["status"] == "DONE") {
            let link = get(session, &format!("v1/jobs/{}/results_link", escaped(text(&job["id"]))))
                .await?;
            let link = link["data"]["results_link"].as_str().ok_or_else(|| {
                failed("the result is not stored yet", "fetch the job again in a moment")
            })?;
            rows.extend(programs::counted(
                &session.json(Request::get(link).anonymous()).await?["counter"],
            )?);
        }
        if rows.is_empty() && !errors(&jobs).is_empty() {
            return Err(failed(
                format!("the job failed: {}", session.excerpt(&errors(&jobs))),
                "change what it names, and try again",
            ));
        }
        programs::answer(ticket, rows)
    }

    async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()> {
        for id in ids {
            session
                .call(Request::new(
                    "PATCH",
                    session.url(&format!("v2/batches/{}/cancel", escaped(id))),
                ))
                .await?;
        }
        Ok(())
    }

    async fn query(session: &Session<'_>, inquiry: &Query) -> Result<Option<Vec<u8>>> {
        let Query::Info(id) = inquiry else { return Ok(None) };
        Ok(Some(json!(jobs(session, id).await?).to_string().into_bytes()))
    }
}

fn errors(jobs: &[Value]) -> String {
    jobs.iter().flat_map(|job| items(&job["errors"])).map(text).collect::<Vec<_>>().join("; ")
}
