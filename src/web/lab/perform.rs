//! Doing [`Task`]s, in a worker.

use std::f64::consts::PI;
use std::fmt::Write;

use js_sys::{Array, Function, Uint8Array};
use serde_json::Value;
use wasm_bindgen::JsValue;

use super::tasks::{AtomsView, Call, Job, Landscape, News, Outcome, Prepared, QaoaView, Task};
use super::transport::Fetch;
use crate::compile::compile;
use crate::formats::{self, Reading};
use crate::model::{Bqm, SampleSet};
use crate::providers::{JobRecord, ProviderError, Session};
use crate::quantum::chains::{Chip, Topology};
use crate::quantum::circuit::{Circuit, Gate};
use crate::quantum::qaoa::{Hamiltonian, OneLayer, StateVector};
use crate::quantum::{Update, Watch};
use crate::run::shots::qaoa_facts;
use crate::run::{Report, Settings, remote, shots};
use crate::text::{Diagnostic, Refusal};
use crate::web::engine::{parsed, thrown};
use crate::web::handover;
use crate::web::views::{Drawing, to_json as json};

/// Returns the reply as JSON, and any bytes that go with it. `tell` hears [`News`] as JSON.
pub async fn perform(
    problem: Vec<u8>,
    options: String,
    task: String,
    clock: Function,
    tell: Function,
) -> Result<Array, JsValue> {
    let clock = || clock.call0(&JsValue::NULL).ok().and_then(|now| now.as_f64()).unwrap_or(0.0);
    let tell = |news: News| _ = tell.call1(&JsValue::NULL, &json(&news).into());
    let (json, bytes) = reply(&problem, &options, &task, &clock, &tell).await.map_err(thrown)?;
    Ok(Array::of2(&json.into(), &Uint8Array::from(&bytes[..])))
}

fn refusal(error: ProviderError) -> Refusal {
    error.diagnostic().into()
}

async fn reply(
    problem: &[u8],
    options: &str,
    task: &str,
    clock: &dyn Fn() -> f64,
    tell: &dyn Fn(News),
) -> Result<(String, Vec<u8>), Refusal> {
    let (settings, reading): (Settings, _) = (parsed(options)?, || {
        handover::unpack(problem).ok_or_else(|| Diagnostic::new("the problem did not arrive"))
    });
    let compiled = || compile(&reading()?.model, &settings.compile);
    let watch =
        &mut |Update { fraction, value }| (tell(News { fraction, value, text: None }), true).1;
    let packed = |(report, samples): (Report, SampleSet)| {
        (json(&report), postcard::to_allocvec(&samples).unwrap_or_default())
    };
    let text = match parsed(task)? {
        Task::Solve => return shots::sample(reading()?, &settings, 1, clock, watch).map(packed),
        Task::Judge(ticket) => {
            return remote::report(reading()?, &JobRecord::from_file(&ticket)?, clock())
                .map(packed)
                .map_err(refusal);
        }
        Task::Convert(format) => {
            let Reading { model, warnings, .. } = reading()?;
            let written = formats::write(&model, &format, &settings.compile)?;
            return Ok((json(&[warnings, written.notes].concat()), written.bytes));
        }
        Task::Landscape => json(&landscape(compiled()?.qubo())?),
        Task::Qaoa => json(&qaoa(compiled()?.qubo(), &settings, watch)?),
        Task::Circuit(dialect) => json(
            &settings
                .quantum
                .qaoa(compiled()?.qubo(), &mut StateVector::default(), watch)?
                .0
                .circuit()?
                .export(dialect),
        ),
        Task::Atoms => {
            let (device, instance) = settings.quantum.atoms(compiled()?.qubo())?;
            let sequence =
                settings.quantum.sequence(&device, &instance, settings.seed, 1, watch)?;
            let (labels, matrix) = (
                instance.labels().iter().map(ToString::to_string).collect(),
                instance.matrix().to_vec(),
            );
            json(&AtomsView {
                labels,
                matrix,
                c6: device.c6(),
                register: sequence.register().clone(),
                drive: sequence.drive().clone(),
                sequence: sequence.to_pulser().to_string(),
            })
        }
        Task::Chip(job) => json(&chip(&job)),
        Task::Remote(account, relay, call) => {
            let transport = Fetch { relay, tell };
            remote(
                &Session::open(&transport, &account).await.map_err(refusal)?,
                call,
                reading().ok(),
                &settings,
            )
            .await
            .map_err(refusal)?
        }
    };
    Ok((text, Vec::new()))
}

async fn remote(
    session: &Session<'_>,
    call: Call,
    reading: Option<Reading>,
    settings: &Settings,
) -> Result<String, ProviderError> {
    const SHOWN: usize = 60_000;
    let outcome = |ticket: Option<&JobRecord>, result: Result<(), ProviderError>| {
        json::<Outcome>(&(ticket.map(Job::from), result.err().map(|trouble| trouble.to_string())))
    };
    Ok(match call {
        Call::Targets => json(&session.targets().await?),
        Call::Inquire(inquiry) => json(&String::from_utf8_lossy(&session.query(&inquiry).await?)),
        Call::Prepare(submission) => {
            let reading = reading.ok_or_else(|| Diagnostic::new("there is no problem to send"))?;
            let (order, ticket) =
                remote::prepare(session, &reading.model, settings, submission).await?;
            let requests = format!("{:#}", Value::from(session.dry_run(&order, &ticket).await?));
            let requests = requests
                .chars()
                .take(SHOWN)
                .chain(
                    "\n… `annealab submit --dry-run` prints the rest"
                        .chars()
                        .filter(|_| requests.len() > SHOWN),
                )
                .collect();
            json(&Prepared {
                order: json(&order),
                job: Job::from(&ticket),
                summary: ticket.summary,
                warnings: ticket.warnings,
                requests,
            })
        }
        Call::Submit { order, ticket } => {
            let mut ticket = JobRecord::from_file(&ticket)?;
            let result = session.submit(&parsed(&order)?, &mut ticket).await;
            let may_exist = result.as_ref().err().is_none_or(ProviderError::may_have_submitted);
            outcome(may_exist.then_some(&ticket), result)
        }
        Call::Wait(ref file) | Call::Cancel(ref file) => {
            let mut ticket = JobRecord::from_file(file)?;
            let result = if matches!(call, Call::Wait(_)) {
                session.wait(&mut ticket).await
            } else {
                session.cancel(&mut ticket).await
            };
            outcome(Some(&ticket), result)
        }
    })
}

fn landscape(qubo: &Bqm) -> Result<Landscape, Diagnostic> {
    const CELLS: u32 = 40;
    let (hamiltonian, pairs) = (Hamiltonian::new(qubo), qubo.couplings().len() as f64);
    if pairs * pairs / qubo.len() as f64 > 2e7 || pairs > 2e5 {
        return Err(Diagnostic::new(
            "this QUBO has too many couplings for a picture of its landscape",
        )
        .with_hint("`annealab qaoa` trains one layer of it"));
    }
    let (gamma, middles) = (
        1.5 / hamiltonian.scale(),
        (0..CELLS).map(|cell| (f64::from(cell) + 0.5) / f64::from(CELLS)),
    );
    let column = |share: f64| {
        middles
            .clone()
            .map(|height| PI * (height - 0.5))
            .map(OneLayer::at(&hamiltonian, share * gamma))
            .collect()
    };
    Ok(Landscape { gamma, values: middles.clone().map(column).collect() })
}

fn qaoa(qubo: &Bqm, settings: &Settings, watch: Watch) -> Result<QaoaView, Diagnostic> {
    const BARS: f64 = 32.0;
    let mut simulator = StateVector::default();
    let (qaoa, value) = settings.quantum.qaoa(qubo, &mut simulator, watch)?;
    let (facts, circuit, mut distribution) =
        (qaoa_facts(&qaoa, value, &mut simulator)?, qaoa.circuit()?, Vec::new());
    if let Ok((state, costs)) = simulator.outcomes(&qaoa) {
        let (low, high) = costs.bounds();
        let width = if costs.0.iter().all(|cost| cost.fract() == 0.0) || high == low {
            ((high - low) / BARS).ceil().max(1.0)
        } else {
            (high - low) / BARS
        };
        distribution = (0..=((high - low) / width).round() as u32)
            .map(|bar| [low + f64::from(bar) * width, 0.0, 0.0])
            .collect();
        for (probability, cost) in state.probabilities().zip(&costs.0) {
            let bar = &mut distribution[((cost - low) / width).round() as usize];
            (bar[1], bar[2]) = (bar[1] + probability, bar[2] + 1.0 / costs.0.len() as f64);
        }
    }
    let size = format!(
        "{} gates, {} of them ZZ, at a depth of {}",
        circuit.gates().len(),
        circuit.two_qubit_gates(),
        circuit.depth()
    );
    Ok(QaoaView {
        facts,
        distribution,
        size,
        circuit: (qubo.len() <= 24 && circuit.gates().len() <= 600).then(|| drawn(&circuit)),
    })
}

/// Each gate goes as far left as the wires that it crosses allow.
fn drawn(circuit: &Circuit) -> Drawing {
    let (mut free, mut texts, [mut wires, mut links, mut singles, mut mixers, mut dots]) =
        (vec![0.0_f64; circuit.qubits()], Vec::new(), <[String; 5]>::default());
    let height = |qubit: usize| 14.0 + 26.0 * qubit as f64;
    for &gate in circuit.gates() {
        let [top, bottom] = gate.qubits();
        let (crossed, width) =
            (&mut free[top.min(bottom)..=top.max(bottom)], if top == bottom { 28.0 } else { 12.0 });
        let left = crossed.iter().copied().fold(26.0, f64::max);
        crossed.fill(left + width);
        let (x, y, far) = (left + width / 2.0, height(top), height(bottom));
        let (path, name) = match gate {
            Gate::H(_) => (&mut singles, "H"),
            Gate::Rz(..) => (&mut singles, "Rz"),
            Gate::Rx(..) => (&mut mixers, "Rx"),
            _ => {
                _ = write!(links, "M{x} {y}V{far}");
                [y, far]
                    .into_iter()
                    .for_each(|y| _ = write!(dots, "M{} {y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0", x - 4.0));
                continue;
            }
        };
        _ = write!(path, "M{} {}h24v20h-24z", x - 12.0, y - 10.0);
        texts.push(("on".to_owned(), [x, y], name.to_owned()));
    }
    let width = free.into_iter().fold(26.0, f64::max) + 8.0;
    for qubit in 0..circuit.qubits() {
        _ = write!(wires, "M22 {}H{width}", height(qubit));
        texts.push((String::new(), [10.0, height(qubit)], qubit.to_string()));
    }
    let paths = [
        ("edge", wires),
        ("route", links),
        ("cell c0", dots),
        ("cell c4", singles),
        ("cell c1", mixers),
    ]
    .map(|(class, path)| (class.to_owned(), path));
    Drawing::Shapes {
        title: "The circuit".into(),
        size: [width, height(circuit.qubits()) - 12.0],
        paths: paths.into(),
        texts,
        legend: vec![("c0".into(), "a ZZ rotation".into())],
    }
}

/// The part of the chip that the chains lie in, with each qubit as its line.
fn chip(job: &Value) -> Option<Drawing> {
    const SIDE: f64 = 460.0;
    let (chains, breaks): (Vec<Vec<u32>>, Vec<f64>) = (
        serde_json::from_value(job["chains"].clone()).ok()?,
        serde_json::from_value(job["chain_breaks"].clone()).ok()?,
    );
    let owners: rustc_hash::FxHashMap<u32, usize> = chains
        .iter()
        .enumerate()
        .flat_map(|(bit, chain)| chain.iter().map(move |&qubit| (qubit, bit)))
        .collect();
    let segments: Vec<_> = Chip::new(Topology::described(&job["topology"])?).segments().collect();
    let used = || {
        segments
            .iter()
            .filter(|segment| owners.contains_key(&segment.0))
            .flat_map(|segment| segment.1)
    };
    let [across, down] = [0, 1].map(|axis| crate::web::plots::extent(used().map(|end| end[axis])));
    let side = (across.1 - across.0).max(down.1 - down.0) + 6.0;
    let corner = [across, down].map(|(low, high)| (low + high - side) / 2.0);
    let mut paths = std::collections::BTreeMap::<String, String>::new();
    for (qubit, ends) in &segments {
        let [a, b] =
            ends.map(|end| [0, 1].map(|axis| ((end[axis] - corner[axis]) * SIDE / side).round()));
        let is_broken = |bit: &usize| breaks.get(*bit).is_some_and(|&rate| rate > 0.0);
        let class = owners.get(qubit).map_or("blank".into(), |bit| {
            format!("chain c{}{}", bit % 9, if is_broken(bit) { " snapped" } else { "" })
        });
        if (0..2).all(|axis| b[axis] >= 0.0 && a[axis] <= SIDE) {
            _ = write!(paths.entry(class).or_default(), "M{} {}L{} {}", a[0], a[1], b[0], b[1]);
        }
    }
    Some(Drawing::Shapes {
        title: "The chains on the chip".into(),
        size: [SIDE; 2],
        paths: paths.into_iter().collect(),
        texts: Vec::new(),
        legend: Vec::new(),
    })
}
