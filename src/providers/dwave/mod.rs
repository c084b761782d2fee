//! D-Wave's Solver API, in representation 3.

pub(super) mod coding;
pub(super) mod hybrid;
mod parameters;
mod qpu;
mod simulated;
mod solvers;
pub(super) mod timing;
mod unembed;
pub(super) mod upload;

use serde_json::{Value, json};
pub(super) use simulated::{Simulated, simulate};
pub(super) use solvers::endpoint_of_region;
use solvers::{descriptions, regions, target};
use upload::upload;

use super::address::{escaped, query};
use super::job::Draft;
use super::session::advice;
use super::{
    Answer, JobRecord, JobStatus, Payload, Query, Request, Result, Service, Session, Submission,
    Target, failed, items, malformed, shaped, text,
};

pub(super) struct Dwave;

fn request(session: &Session, method: &str, path: &str, kind: &str) -> Request {
    Request::new(method, session.url(path))
        .with("accept", format!("application/vnd.dwave.sapi.{kind}+json; version=3.0.0"))
}

/// The error that stands in a list in place of a status.
fn rejection(session: &Session, element: &Value) -> Option<super::ProviderError> {
    let said =
        element["error_msg"].as_str().or(element.get("error_code").map(|_| "no reason given"))?;
    Some(failed(
        format!("D-Wave refused: {}", session.excerpt(said)),
        advice(element["error_code"].as_u64().unwrap_or(400) as u16, said),
    ))
}

/// A finished problem's answer.
async fn answer_of(session: &Session<'_>, id: &str) -> Result<Value> {
    let mut status = session
        .json(request(session, "GET", &format!("problems/{}/", escaped(id)), "problem"))
        .await?;
    if status["answer"].is_null() && status["status"] == "COMPLETED" {
        status = session
            .json(request(
                session,
                "GET",
                &format!("problems/{}/answer", escaped(id)),
                "problem-answer",
            ))
            .await?;
    }
    Ok(status["answer"].clone())
}

impl Service for Dwave {
    async fn targets(session: &Session<'_>) -> Result<Vec<Target>> {
        let solvers: Vec<Value> = shaped(&descriptions(session).await?)?;
        let states = session
            .json(request(
                session,
                "GET",
                "solvers/remote/?filter=none%2C%2Bidentity%2C%2Bstatus%2C%2Bavg_load",
                "solver-definition-list",
            ))
            .await?;
        let state = |solver: &Value| {
            items(&states).iter().find(|state| state["identity"] == solver["identity"])
        };
        Ok(solvers
            .into_iter()
            .map(|solver| (state(&solver), solver))
            .map(|(state, solver)| target(solver, state))
            .collect())
    }

    /// Besides names, `qpu` is the largest chip, and `hybrid` the newest solver for the model's kind.
    fn choose<'a>(targets: &'a [Target], wish: &Submission) -> Option<&'a Target> {
        let (name, graph) = wish
            .solver
            .split_once(";graph_id=")
            .map_or((wish.solver, None), |(name, graph)| (name, Some(graph)));
        let is_named = |target: &&Target| {
            target.name.eq_ignore_ascii_case(name)
                && graph
                    .is_none_or(|graph| target.facts["identity"]["version"]["graph_id"] == graph)
        };
        let online = targets.iter().filter(|target| target.is_online);
        let version = |target: &&Target| {
            Vec::from_iter(
                target.facts["properties"]["version"]
                    .to_string()
                    .trim_matches('"')
                    .split('.')
                    .map(|part| part.parse::<u32>().ok()),
            )
        };
        targets.iter().find(is_named).or_else(|| match name {
            "qpu" => online
                .filter(|target| target.is_qpu)
                .max_by_key(|target| items(&target.facts["properties"]["qubits"]).len()),
            "hybrid" => hybrid::kinds(wish.model).iter().find_map(|kind| {
                online.clone().filter(|target| hybrid::takes(target, kind)).max_by_key(version)
            }),
            _ => None,
        })
    }

    async fn prepare(_: &Session<'_>, wish: &Submission<'_>, target: &Target) -> Result<Draft> {
        if target.is_qpu { qpu::draft(wish, target) } else { hybrid::draft(wish, target) }
    }

    async fn submit(session: &Session<'_>, order: &Payload, key: &str) -> Result<Vec<String>> {
        let mut jobs = items(&order.job).to_vec();
        if let Some(bytes) = order.bytes() {
            jobs[0]["data"] = json!({"format": "ref", "data": upload(session, &bytes).await?});
        }
        for (number, job) in jobs.iter_mut().enumerate() {
            job["label"] = format!("{} annealab-{key}-{number}", text(&job["label"])).trim().into();
        }
        let post = request(session, "POST", "problems/", "problems")
            .json(&json!(jobs))
            .rehearsed(json!(vec![json!({"id": "ID"}); jobs.len()]));
        let read = |reply: Value| {
            // One that was refused among several has no id, and the others keep their places.
            let ids: Vec<String> =
                items(&reply).iter().map(|status| text(&status["id"]).to_owned()).collect();
            if ids.iter().any(|id| !id.is_empty()) {
                Some(Ok(ids))
            } else {
                rejection(session, reply.get(0).unwrap_or(&reply)).map(Err)
            }
        };
        session.spend(post, read).await
    }

    async fn find(session: &Session<'_>, key: &str) -> Result<Vec<String>> {
        let (listed, mut ids) = (
            session
                .json(request(
                    session,
                    "GET",
                    &format!("problems/?label=annealab-{key}"),
                    "problems",
                ))
                .await?,
            Vec::new(),
        );
        for status in items(&listed) {
            if let Some(number) = text(&status["label"])
                .rsplit_once(&format!("{key}-"))
                .and_then(|parts| parts.1.parse::<u8>().ok())
                .map(usize::from)
            {
                ids.resize(ids.len().max(number + 1), String::new());
                ids[number] = shaped(&status["id"])?;
            }
        }
        Ok(ids)
    }

    async fn poll(session: &Session<'_>, ids: &[String]) -> Result<JobStatus> {
        let list = ids.iter().map(|id| escaped(id)).collect::<Vec<_>>().join(",");
        let statuses = session
            .json(request(session, "GET", &format!("problems/?id={list}&timeout=5"), "problems"))
            .await?;
        let stage = |status: &Value| match status["status"].as_str() {
            Some("COMPLETED") => Ok(JobStatus::Done),
            Some("CANCELLED") => Ok(JobStatus::Cancelled),
            Some("FAILED") => Ok(JobStatus::Failed(text(&status["error_message"]).into())),
            Some(word) => Ok(JobStatus::Waiting(word.into())),
            None => {
                Err(rejection(session, status).unwrap_or_else(|| malformed("a job has no status")))
            }
        };
        // What some of several have paid for is kept.
        let stages = items(&statuses).iter().map(stage).collect::<Result<Vec<_>>>()?;
        let first = stages.into_iter().min_by_key(|stage| {
            [matches!(stage, JobStatus::Waiting(_)), *stage == JobStatus::Done].map(|is| !is)
        });
        first.ok_or_else(|| failed("D-Wave does not list the job", advice(404, "")))
    }

    async fn fetch(session: &Session<'_>, ticket: &JobRecord) -> Result<Answer> {
        let mut answers = Vec::new();
        for id in &ticket.ids {
            answers.push(if id.is_empty() { Value::Null } else { answer_of(session, id).await? });
        }
        match &answers[..] {
            [Value::Null] => Ok(Answer::default()),
            [answer] if ticket.layout["chains"].is_null() => hybrid::answer(ticket, answer),
            _ => unembed::answer(ticket, &answers),
        }
    }

    async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()> {
        let asked = match ids {
            [id] => request(session, "DELETE", &format!("problems/{}", escaped(id)), "problem"),
            _ => request(session, "DELETE", "problems/", "problems").json(&json!(ids)),
        };
        let reply: Value =
            serde_json::from_slice(&session.call(asked).await?.body).unwrap_or_default();
        // 202 says that it may be too late, and 409 that it is.
        let is_late = |status: &&Value| {
            status["error_code"] == 202 || (ids.len() > 1 && status["error_code"] == 409)
        };
        items(&reply)
            .iter()
            .chain([&reply])
            .filter(|status| !is_late(status))
            .find_map(|status| rejection(session, status))
            .map_or(Ok(()), Err)
    }

    async fn query(session: &Session<'_>, inquiry: &Query) -> Result<Option<Vec<u8>>> {
        let get = async |path: String, kind: &str| {
            session.json(request(session, "GET", &path, kind)).await
        };
        let reply = match inquiry {
            Query::Regions => regions(session).await?,
            Query::Jobs(filters) => {
                get(format!("problems/?{}", query(filters)), "problems").await?
            }
            Query::Info(id) => json!({
                "info": get(format!("problems/{}/info", escaped(id)), "problem-data").await?,
                "messages": get(format!("problems/{}/messages", escaped(id)), "problem-message").await?,
            }),
            Query::Download(id) => match answer_of(session, id).await? {
                answer if answer["format"] == "binary-ref" => {
                    return Ok(Some(session.call(Request::get(text(&answer["url"]))).await?.body));
                }
                answer => answer,
            },
            Query::Quota | Query::Delete(_) => return Ok(None),
        };
        Ok(Some(reply.to_string().into_bytes()))
    }
}
