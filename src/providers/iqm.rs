//! IQM Resonance.

use serde_json::{Value, json};

use super::address::escaped;
use super::job::Draft;
use super::{
    Answer, JobRecord, JobStatus, Payload, Query, Request, Result, Service, Session, Submission,
    Target, items, malformed, programs, refused, shaped, text,
};

pub(super) struct Iqm;

async fn get(session: &Session<'_>, path: &str) -> Result<Value> {
    session.json(Request::get(session.url(path)).with("accept", "application/json")).await
}

/// Where a gate is calibrated.
fn loci(architecture: &Value, gate: &str) -> Result<Vec<Vec<String>>> {
    let implementations = architecture["gates"][gate]["implementations"]
        .as_object()
        .into_iter()
        .flat_map(|all| all.values());
    shaped(
        &implementations
            .flat_map(|implementation| items(&implementation["loci"]).to_vec())
            .collect(),
    )
}

impl Service for Iqm {
    async fn targets(session: &Session<'_>) -> Result<Vec<Target>> {
        let computers: Vec<Value> =
            shaped(&get(session, "quantum-computers").await?["quantum_computers"])?;
        Ok(computers
            .iter()
            .map(|computer| {
                Target::new(
                    text(&computer["alias"]),
                    text(&computer["display_name"]).into(),
                    true,
                    Value::Null,
                )
            })
            .collect())
    }

    async fn prepare(
        session: &Session<'_>,
        wish: &Submission<'_>,
        target: &Target,
    ) -> Result<Draft> {
        let architecture = get(
            session,
            &format!(
                "calibration-sets/{}/default/dynamic-quantum-architecture",
                escaped(&target.name)
            ),
        )
        .await?;
        if !items(&architecture["computational_resonators"]).is_empty() {
            return Err(refused(
                format!(
                    "{} couples its qubits through resonators, which needs `move` gates",
                    target.name
                ),
                "choose a machine with direct couplers",
            ));
        }
        let (mut names, singles): (Vec<String>, _) = (
            shaped(&architecture["qubits"])?,
            [loci(&architecture, "prx")?, loci(&architecture, "measure")?],
        );
        names.retain(|name| {
            singles.iter().all(|loci| loci.iter().any(|locus| locus.contains(name)))
        });
        (names.len() <= 500)
            .then_some(())
            .ok_or_else(|| malformed("the machine has over 500 qubits"))?;
        let place = |name: Option<&String>| names.iter().position(|known| Some(known) == name);
        let couplers: Vec<[usize; 2]> = loci(&architecture, "cz")?
            .iter()
            .filter_map(|locus| Some([place(locus.first())?, place(locus.get(1))?]))
            .filter(|[a, b]| a != b)
            .collect();
        let (circuit, shots, mut draft) = programs::circuit(wish, Some(names.len()))?;
        let routed = circuit.route(names.len(), &couplers)?;
        draft.summary.extend([
            format!("Routed: {}", programs::size_of(&routed.circuit)),
            "IQM gives no estimate of the time".into(),
        ]);
        let job = json!({"computer": target.name, "body": {"circuits": [routed.to_iqm(&names, &couplers)], "shots": shots}});
        Ok(Draft { order: Payload { job, files: Vec::new() }, ..draft })
    }

    async fn submit(session: &Session<'_>, order: &Payload, key: &str) -> Result<Vec<String>> {
        let (url, mut body) = (
            session.url(&format!(
                "jobs/{}/circuit?use_timeslot=false",
                escaped(text(&order.job["computer"]))
            )),
            order.job["body"].clone(),
        );
        body["circuits"][0]["name"] = format!("annealab-{key}").into();
        let post = Request::new("POST", url)
            .with("accept", "application/json")
            .json(&body)
            .rehearsed(json!({"id": "ID"}));
        session.spend(post, |reply| Some(Ok(vec![reply["id"].as_str()?.to_owned()]))).await
    }

    async fn poll(session: &Session<'_>, ids: &[String]) -> Result<JobStatus> {
        let job = get(session, &format!("jobs/{}", escaped(&ids.concat()))).await?;
        Ok(match &*shaped::<String>(&job["status"])? {
            "completed" => JobStatus::Done,
            "cancelled" => JobStatus::Cancelled,
            "failed" => JobStatus::Failed(
                items(&job["errors"])
                    .iter()
                    .map(|error| text(&error["message"]))
                    .collect::<Vec<_>>()
                    .join("; "),
            ),
            word => JobStatus::Waiting(
                word.to_owned()
                    + &job["queue_position"]
                        .as_u64()
                        .map(|place| format!(", at place {place} of the queue"))
                        .unwrap_or_default(),
            ),
        })
    }

    /// The measurement names the qubits in the variables' order, wherever the routing left them.
    async fn fetch(session: &Session<'_>, ticket: &JobRecord) -> Result<Answer> {
        let counts = get(
            session,
            &format!("jobs/{}/artifacts/measurement_counts", escaped(&ticket.ids.concat())),
        )
        .await?;
        programs::answer(ticket, programs::counted(&counts[0]["counts"])?)
    }

    async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()> {
        for id in ids {
            session
                .call(Request::new("POST", session.url(&format!("jobs/{}/cancel", escaped(id)))))
                .await?;
        }
        Ok(())
    }

    async fn query(session: &Session<'_>, inquiry: &Query) -> Result<Option<Vec<u8>>> {
        let path = match inquiry {
            Query::Info(id) => format!("jobs/{}", escaped(id)),
            Query::Download(id) => format!("jobs/{}/artifacts/measurements", escaped(id)),
            _ => return Ok(None),
        };
        Ok(Some(get(session, &path).await?.to_string().into_bytes()))
    }
}
