//! A chip without an account: everything as for a real one, with the annealer in its place.

use serde_json::{Value, json};

use super::coding::Reads;
use super::unembed::unembed;
use super::{qpu, target};
use crate::model::Bqm;
use crate::providers::job::Draft;
use crate::providers::{
    Answer, JobRecord, JobStatus, Payload, Query, Result, Service, Session, Submission, Target,
    items, refused, shaped,
};
use crate::quantum::chains::Chip;

const CHIPS: [(&str, u32); 3] = [("pegasus", 16), ("zephyr", 12), ("chimera", 16)];
/// The sweeps that stand for a microsecond of annealing, and the most of them.
const SWEEPS: [f64; 2] = [25.0, 10_000.0];
const NOTICE: &str = "This is a simulation: a classical annealer on the embedded problem, with no quantum effects and no noise.";

type Biases<Place> = Vec<(Place, f64)>;

pub(crate) struct Simulated;

fn description(family: &str, size: u32) -> Result<Value> {
    let couplers: Vec<[u32; 2]> =
        Chip::new(format!("{family}:{size}").parse()?).couplers().collect();
    let mut qubits = couplers.as_flattened().to_vec();
    qubits.sort_unstable();
    qubits.dedup();
    let taken = ["num_reads", "annealing_time", "anneal_schedule", "initial_state", "auto_scale"];
    let properties = json!({
        "qubits": qubits, "couplers": couplers, "num_qubits": qubits.last().map(|&last| last + 1), "topology": {"type": family, "shape": [size]},
        "supported_problem_types": ["ising"], "parameters": Value::from_iter(taken.map(|name| (name, ""))),
        "h_range": [-4, 4], "j_range": [-1, 1], "extended_j_range": [-2, 1], "num_reads_range": [1, 10_000],
        "annealing_time_range": [0.5, 2000], "max_anneal_schedule_points": 12,
    });
    Ok(json!({"identity": {"name": format!("simulated-{family}")}, "properties": properties}))
}

pub(crate) fn simulate(order: &Payload, ticket: &JobRecord) -> Result<Answer> {
    let read = |((job, problem), number): ((&Value, &Value), u64)| {
        let (fields, couplings): (Biases<u32>, Biases<[u32; 2]>) = shaped(problem)?;
        let (ising, given) = (
            Bqm::ising(
                fields.clone(),
                couplings.into_iter().map(|([a, b], coupling)| (a, b, coupling)),
                0.0,
            ),
            &job["params"],
        );
        let start = given["initial_state"]
            .as_array()
            .map(|state| Vec::from_iter(fields.iter().map(|field| state[field.0 as usize] == 1)));
        let sweeps =
            (SWEEPS[0] * super::timing::anneal_time(&Value::Null, given)).min(SWEEPS[1]) as u64;
        let states = crate::solve::anneal(
            &ising,
            shaped(&given["num_reads"])?,
            sweeps,
            ticket.seed.wrapping_add(number),
            start.as_deref(),
        );
        Ok(Some(Reads {
            columns: fields.iter().map(|field| field.0).zip(0..).collect(),
            rows: states.into_iter().map(|state| (state, 1)).collect(),
        }))
    };
    unembed(
        ticket,
        items(&order.job).iter().zip(&order.files).zip(0..).map(read).collect::<Result<_>>()?,
    )
}

fn over<T>() -> Result<T> {
    Err(refused("a simulated job ends as it is submitted", "submit it again"))
}

impl Service for Simulated {
    async fn targets(_: &Session<'_>) -> Result<Vec<Target>> {
        CHIPS
            .into_iter()
            .map(|(family, size)| Ok(target(description(family, size)?, None)))
            .collect()
    }

    fn choose<'a>(targets: &'a [Target], wish: &Submission) -> Option<&'a Target> {
        targets.iter().find(|target| {
            wish.solver == "qpu"
                || [&*target.name, target.name.trim_start_matches("simulated-")]
                    .contains(&wish.solver)
        })
    }

    async fn prepare(_: &Session<'_>, wish: &Submission<'_>, target: &Target) -> Result<Draft> {
        let (mut draft, problems) = qpu::draft_with_problems(wish, target)?;
        draft.order.files = problems
            .iter()
            .map(|problem| {
                json!([Vec::from_iter(&problem.fields), Vec::from_iter(&problem.couplings)])
            })
            .collect();
        draft.summary[2] = "It runs on this machine, and costs nothing".into();
        draft.warnings.insert(0, NOTICE.into());
        Ok(draft)
    }

    async fn submit(_: &Session<'_>, _: &Payload, _: &str) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    async fn poll(_: &Session<'_>, _: &[String]) -> Result<JobStatus> {
        over()
    }

    async fn fetch(_: &Session<'_>, _: &JobRecord) -> Result<Answer> {
        over()
    }

    async fn cancel(_: &Session<'_>, _: &[String]) -> Result<()> {
        over()
    }

    async fn query(_: &Session<'_>, _: &Query) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }
}
