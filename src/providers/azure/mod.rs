//! Azure Quantum's workspaces and their storage.

pub(super) mod machines;

use machines::Maker;
use serde_json::{Value, json};

use super::address::{Origin, escaped, query};
use super::job::Draft;
use super::{
    Answer, JobRecord, JobStatus, Payload, ProviderError, Query, Request, Response, Result,
    Service, Session, Submission, Target, dates, items, malformed, refused, shaped, text,
};

const VERSION: &str = "api-version=2026-01-15-preview";
/// A link is renewed when it has fewer seconds left.
const MARGIN: f64 = 300.0;

pub(super) struct Azure;

fn request(session: &Session, method: &str, path: &str) -> Request {
    Request::new(
        method,
        session.url(&format!("{path}{}{VERSION}", if path.contains('?') { '&' } else { '?' })),
    )
}

fn job_path(id: &str) -> String {
    format!("jobs/{}", escaped(id))
}

async fn job(session: &Session<'_>, id: &str) -> Result<Value> {
    session.json(request(session, "GET", &job_path(id))).await
}

/// Every page of a list.
async fn listed(session: &Session<'_>, path: &str) -> Result<Vec<Value>> {
    let (mut asked, mut all) = (request(session, "GET", path), Vec::new());
    for _ in 0..200 {
        let page = session.json(asked).await?;
        all.extend(shaped::<Vec<Value>>(&page["value"])?);
        let Some(next) = page["nextLink"].as_str().filter(|next| !next.is_empty()) else {
            return Ok(all);
        };
        asked = Request::get(next);
    }
    Err(malformed("a list does not end"))
}

async fn link(session: &Session<'_>, blob: Value) -> Result<String> {
    let stand_in = json!({"sasUri": format!("https://STORAGE.blob.core.windows.net/{}?sig=SIGNATURE", text(&blob["containerName"]))});
    shaped(
        &session
            .json(request(session, "POST", "storage/sasUri").json(&blob).rehearsed(stand_in))
            .await?["sasUri"],
    )
}

/// A request to a signed link, which gets no key. A browser's goes through the workspace's proxy.
async fn storage(session: &Session<'_>, asked: Request) -> Result<Response> {
    Origin::of(&asked.url).map_err(|error| ProviderError::Failed(error, None))?;
    let asked = asked
        .with("x-ms-version", "2023-01-03")
        .with("x-ms-date", dates::http(session.transport.now()));
    let proxied = Request {
        url: request(session, "", "storage/proxy").url,
        ..asked.clone().with("x-proxy-to", &asked.url)
    };
    session.call(if session.transport.is_browser() { proxied } else { asked.anonymous() }).await
}

/// Returns the container's signed link, and the blob's plain one.
async fn upload(
    session: &Session<'_>,
    key: &str,
    kind: &str,
    bytes: Vec<u8>,
) -> Result<(String, String)> {
    let mut renewals = 0;
    loop {
        let container = link(session, json!({"containerName": format!("job-{key}")})).await?;
        let (base, signature) = container
            .split_once('?')
            .ok_or_else(|| malformed("the storage link has no signature"))?;
        let put = Request::new("PUT", format!("{base}/inputData?{signature}"))
            .with("x-ms-blob-type", "BlockBlob")
            .bytes(kind, bytes.clone())
            .rehearsed(Value::Null);
        let mut outcome = storage(session, put.clone()).await;
        if let Err(ProviderError::Failed(_, Some(404))) = outcome {
            storage(session, Request::new("PUT", format!("{base}?restype=container&{signature}")))
                .await?;
            outcome = storage(session, put).await;
        }
        match outcome {
            Err(ProviderError::Failed(_, Some(403))) if renewals == 0 => renewals += 1,
            outcome => return outcome.map(|_| (container.clone(), format!("{base}/inputData"))),
        }
    }
}

async fn output(session: &Session<'_>, job: &Value) -> Result<Vec<u8>> {
    let url: String = shaped(&job["outputDataUri"])?;
    let (path, signature) = url.split_once('?').unwrap_or((&url, ""));
    let expiry = signature.split('&').find_map(|pair| {
        dates::parse(&pair.strip_prefix("se=")?.replace("%3A", ":").replace("%3a", ":"))
    });
    if expiry.is_some_and(|expiry| expiry > session.transport.now() + MARGIN) {
        match storage(session, Request::get(&url)).await {
            Err(ProviderError::Failed(_, Some(403))) => {}
            outcome => return outcome.map(|response| response.body),
        }
    }
    let mut names = path.rsplit('/');
    let renewed =
        link(session, json!({"blobName": names.next(), "containerName": names.next()})).await?;
    Ok(storage(session, Request::get(renewed)).await?.body)
}

impl Service for Azure {
    async fn targets(session: &Session<'_>) -> Result<Vec<Target>> {
        let providers = listed(session, "providerStatus").await?;
        let all = providers.iter().flat_map(|provider| {
            items(&provider["targets"]).iter().map(move |target| (&provider["id"], target))
        });
        let target = |(provider, target): (&Value, &Value)| {
            let (name, availability) = (text(&target["id"]), text(&target["currentAvailability"]));
            let qubits = target["numQubits"]
                .as_u64()
                .filter(|&qubits| qubits > 0)
                .or(machines::qubits(name));
            let parts = [
                Some(availability.to_lowercase()),
                qubits.map(|qubits| format!("{qubits} qubits")),
                target["averageQueueTime"].as_f64().map(|queue| format!("a queue of {queue} s")),
            ];
            Target::new(
                name,
                parts.into_iter().flatten().collect::<Vec<_>>().join(", "),
                availability != "Unavailable",
                json!({"provider": provider, "qubits": qubits}),
            )
        };
        Ok(all.map(target).collect())
    }

    async fn prepare(_: &Session<'_>, wish: &Submission<'_>, target: &Target) -> Result<Draft> {
        let maker = Maker::of(&target.name).ok_or_else(|| {
            refused(
                format!(
                    "{} takes neither a circuit nor a sequence that is known here",
                    target.name
                ),
                "choose a target of IonQ, Quantinuum, Rigetti or Pasqal",
            )
        })?;
        let (input, shots, mut draft) = maker.input(wish, shaped(&target.facts["qubits"])?)?;
        let [input_format, kind, output_format] = maker.formats();
        let job = json!({
            "providerId": target.facts["provider"], "target": target.name, "itemType": "Job",
            "inputDataFormat": input_format, "outputDataFormat": output_format, "inputParams": {"shots": shots},
        });
        draft.summary.push("Azure gives a cost estimate only once it has the job".into());
        draft.warnings.extend(
            machines::is_checker(&target.name)
                .then(|| "This target only checks the syntax, and returns no result.".to_owned()),
        );
        Ok(Draft { order: Payload { job, files: vec![kind.into(), input.into()] }, ..draft })
    }

    async fn submit(session: &Session<'_>, order: &Payload, key: &str) -> Result<Vec<String>> {
        let ([kind, input], mut job): ([String; 2], _) =
            (shaped(&json!(order.files))?, order.job.clone());
        let (container, blob) = upload(session, key, &kind, input.into_bytes()).await?;
        (job["name"], job["containerUri"], job["inputDataUri"]) =
            (format!("annealab-{key}").into(), container.into(), blob.into());
        let put = request(session, "PUT", &job_path(key)).json(&job).rehearsed(json!({}));
        session.spend(put, |reply| reply.is_object().then(|| Ok(vec![key.to_owned()]))).await
    }

    async fn find(session: &Session<'_>, key: &str) -> Result<Vec<String>> {
        match job(session, key).await {
            Err(ProviderError::Failed(_, Some(404))) => Ok(Vec::new()),
            found => found.map(|_| vec![key.to_owned()]),
        }
    }

    async fn poll(session: &Session<'_>, ids: &[String]) -> Result<JobStatus> {
        let job = job(session, &ids.concat()).await?;
        Ok(match &*shaped::<String>(&job["status"])? {
            "Succeeded" | "Completed" => JobStatus::Done,
            "Cancelled" => JobStatus::Cancelled,
            "Failed" => JobStatus::Failed(format!(
                "{} ({})",
                text(&job["errorData"]["message"]),
                text(&job["errorData"]["code"])
            )),
            word => JobStatus::Waiting(
                word.to_owned()
                    + &cost(&job)
                        .map(|cost| format!(", at an estimated {cost}"))
                        .unwrap_or_default(),
            ),
        })
    }

    async fn fetch(session: &Session<'_>, ticket: &JobRecord) -> Result<Answer> {
        let (job, maker) = (
            job(session, &ticket.ids.concat()).await?,
            Maker::of(&ticket.solver).ok_or_else(|| malformed("the target is unknown"))?,
        );
        let output: Value = serde_json::from_slice(
            &crate::text::decompress(&output(session, &job).await?).map_err(malformed)?,
        )
        .map_err(malformed)?;
        let mut answer = super::programs::answer(
            ticket,
            maker.rows(&output, ticket.recovery.columns, shaped(&ticket.layout["shots"])?)?,
        )?;
        if machines::is_checker(&ticket.solver) {
            (answer.rows, answer.warnings) = (
                Vec::new(),
                vec![
                    "The syntax check passed. Its output is all zeros, and is not a result.".into(),
                ],
            );
        }
        answer.details.extend(cost(&job).map(|cost| ("cost".into(), cost.into())));
        Ok(answer)
    }

    async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()> {
        for id in ids {
            session.call(request(session, "POST", &format!("{}:cancel", job_path(id)))).await?;
        }
        Ok(())
    }

    async fn query(session: &Session<'_>, inquiry: &Query) -> Result<Option<Vec<u8>>> {
        let reply = match inquiry {
            Query::Quota => listed(session, "quotas").await?.into(),
            Query::Jobs(filters) => listed(
                session,
                &format!(
                    "jobs?{}",
                    query(
                        &[filters.as_slice(), &[("orderby".into(), "CreationTime desc".into())]]
                            .concat()
                    )
                ),
            )
            .await?
            .into(),
            Query::Info(id) => job(session, id).await?,
            Query::Download(id) => {
                return output(session, &job(session, id).await?).await.map(Some);
            }
            Query::Delete(id) => session
                .call(request(session, "DELETE", &job_path(id)))
                .await
                .map(|_| json!({"deleted": id}))?,
            Query::Regions => return Ok(None),
        };
        Ok(Some(reply.to_string().into_bytes()))
    }
}

fn cost(job: &Value) -> Option<String> {
    Some(format!(
        "{} {}",
        job["costEstimate"]["estimatedTotal"].as_f64()?,
        text(&job["costEstimate"]["currencyCode"])
    ))
}
