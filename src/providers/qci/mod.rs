//! QCi's Dirac machines.

mod job;
mod problems;

use serde_json::{Map, Value, json};

use super::address::escaped;
use super::job::Draft;
use super::{
    Answer, JobRecord, JobStatus, Payload, ProviderError, Query, Request, Result, Service, Session,
    Submission, Target, dates, if_offered, items, malformed, shaped, text,
};

/// The entries of one part of a file.
const PART: usize = 10_000;
/// An access token is renewed when it has fewer seconds left.
const MARGIN: f64 = 600.0;

pub(super) struct Qci;

async fn sign_in(session: &Session<'_>) -> Result<()> {
    if session.pass.borrow().as_ref().is_some_and(|pass| pass.1 > session.transport.now() + MARGIN)
    {
        return Ok(());
    }
    session.needs_token()?;
    let asked = Request::new("POST", session.url("auth/v1/access-tokens/"))
        .json(&json!({"refresh_token": session.access.secret}))
        .anonymous();
    let reply = session
        .json(asked.rehearsed(
            json!({"access_token": "ACCESS", "expires_at_rfc3339": "9999-01-01T00:00:00Z"}),
        ))
        .await?;
    let token = reply["access_token"]
        .as_str()
        .filter(|token| token.bytes().all(|byte| byte.is_ascii_graphic()))
        .ok_or_else(|| malformed("there is no access token"))?;
    session.pass.replace(Some((
        token.to_owned(),
        dates::parse(text(&reply["expires_at_rfc3339"])).unwrap_or(0.0),
    )));
    Ok(())
}

fn request(session: &Session, method: &str, path: &str) -> Request {
    Request::new(method, session.url(&format!("optimization/v1/{path}")))
}

/// An access token that was withdrawn early is renewed once.
async fn call(session: &Session<'_>, request: Request) -> Result<Value> {
    sign_in(session).await?;
    match session.json(request.clone()).await {
        Err(ProviderError::Failed(_, Some(401))) => {
            session.pass.take();
            sign_in(session).await?;
            session.json(request).await
        }
        reply => reply,
    }
}

async fn get(session: &Session<'_>, path: &str) -> Result<Value> {
    call(session, request(session, "GET", path)).await
}

/// A file is `[kind, metadata, lists]`, and each part has a slice of every list.
async fn upload(session: &Session<'_>, file: &Value) -> Result<String> {
    let (kind, lists): (_, Map<String, Value>) = (text(&file[0]), shaped(&file[2])?);
    let made = request(session, "POST", "files")
        .json(&json!({"file_name": format!("{kind}.json"), "file_config": {kind: file[1]}}));
    let id: String = shaped(
        &call(session, made.rehearsed(json!({"file_id": kind.to_uppercase()}))).await?["file_id"],
    )?;
    let each = PART / lists.len().max(1);
    for part in 0..lists.values().map(|list| items(list).len().div_ceil(each)).fold(1, usize::max) {
        let slices: Value = lists
            .iter()
            .map(|(name, list)| {
                (name.clone(), json!(items(list).chunks(each).nth(part).unwrap_or_default()))
            })
            .collect();
        let sent =
            request(session, "PATCH", &format!("files/{}/contents/{}", escaped(&id), part + 1))
                .json(&json!({"file_config": {kind: slices}}));
        call(session, sent.rehearsed(json!({}))).await?;
    }
    Ok(id)
}

async fn metrics(session: &Session<'_>, id: &str) -> Result<Value> {
    let newer = if_offered(get(session, &format!("jobs/{}/metrics/v2", escaped(id))).await)?;
    if newer["job_metrics"].is_null() {
        get(session, &format!("jobs/{}/metrics", escaped(id))).await
    } else {
        Ok(newer)
    }
}

impl Service for Qci {
    /// The service has no call that lists them.
    async fn targets(_: &Session<'_>) -> Result<Vec<Target>> {
        let devices = [
            ("dirac-3", "integer and continuous polynomials, 949 levels"),
            ("dirac-3s", "integer and continuous polynomials"),
            ("dirac-1", "QUBO, linear equalities, graph partitioning"),
        ];
        Ok(devices
            .map(|(name, summary)| Target::new(name, summary.into(), true, Value::Null))
            .into())
    }

    async fn prepare(
        session: &Session<'_>,
        wish: &Submission<'_>,
        target: &Target,
    ) -> Result<Draft> {
        let mut draft = job::draft(wish, &target.name)?;
        let balance = if session.access.secret.is_empty() {
            Value::Null
        } else {
            if_offered(get(session, "jobs/allocations").await)?["allocations"]["dirac"].clone()
        };
        let left = balance["seconds"].as_f64().filter(|_| balance["metered"] != false);
        if left.is_some_and(|seconds| seconds <= 0.0) {
            return Err(super::failed(
                "the account has no Dirac seconds left",
                super::session::advice(402, ""),
            ));
        }
        draft.summary.push(format!(
            "QCi gives no estimate of the time{}",
            left.map(|seconds| format!("; the account has {seconds} s left")).unwrap_or_default()
        ));
        Ok(draft)
    }

    async fn submit(session: &Session<'_>, order: &Payload, key: &str) -> Result<Vec<String>> {
        let mut job = order.job.clone();
        for file in &order.files {
            let id = upload(session, file).await?;
            job["problem_config"].as_object_mut().into_iter().flat_map(Map::values_mut).for_each(
                |problem| problem[format!("{}_file_id", text(&file[0]))] = id.clone().into(),
            );
        }
        job["job_name"] = format!("annealab-{key}").into();
        sign_in(session).await?;
        let post = request(session, "POST", "jobs")
            .json(&json!({"job_submission": job}))
            .rehearsed(json!({"job_id": "ID"}));
        session.spend(post, |reply| Some(Ok(vec![reply["job_id"].as_str()?.to_owned()]))).await
    }

    async fn poll(session: &Session<'_>, ids: &[String]) -> Result<JobStatus> {
        let path = format!("jobs/{}", escaped(&ids.concat()));
        Ok(match &*shaped::<String>(&get(session, &format!("{path}/status")).await?["status"])? {
            "COMPLETED" => JobStatus::Done,
            "CANCELLED" => JobStatus::Cancelled,
            "ERRORED" | "ERROR" => {
                JobStatus::Failed(text(&get(session, &path).await?["job_result"]["error"]).into())
            }
            word => JobStatus::Waiting(word.into()),
        })
    }

    async fn fetch(session: &Session<'_>, ticket: &JobRecord) -> Result<Answer> {
        let result =
            get(session, &format!("jobs/{}", escaped(&ticket.ids.concat()))).await?["job_result"]
                .clone();
        let (file, mut lists) =
            (format!("files/{}", escaped(&shaped::<String>(&result["file_id"])?)), Map::new());
        for part in 1..=shaped::<u16>(&get(session, &file).await?["num_parts"])? {
            let content: Map<String, Value> =
                shaped(&get(session, &format!("{file}/contents/{part}")).await?["file_config"])?;
            for (name, list) in content.values().filter_map(Value::as_object).flatten() {
                lists
                    .entry(name)
                    .or_insert(json!([]))
                    .as_array_mut()
                    .into_iter()
                    .for_each(|all| all.extend_from_slice(items(list)));
            }
        }
        let timing =
            result["device_usage_s"].as_f64().map(|seconds| json!({"device_usage": 1e6 * seconds}));
        Ok(Answer {
            rows: job::rows(ticket, &lists.into())?,
            details: shaped(&json!({"timing": timing}))?,
            warnings: Vec::new(),
        })
    }

    async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()> {
        for id in ids {
            let status = json!({"job_status": {"cancelled_at_rfc3339nano": dates::rfc3339(session.transport.now())}});
            call(
                session,
                request(session, "PATCH", &format!("jobs/{}", escaped(id))).json(&status),
            )
            .await?;
        }
        Ok(())
    }

    async fn query(session: &Session<'_>, inquiry: &Query) -> Result<Option<Vec<u8>>> {
        let reply = match inquiry {
            Query::Quota => get(session, "jobs/allocations").await?,
            Query::Info(id) => {
                json!({"job": get(session, &format!("jobs/{}", escaped(id))).await?, "metrics": metrics(session, id).await?})
            }
            _ => return Ok(None),
        };
        Ok(Some(reply.to_string().into_bytes()))
    }
}
