//! A problem as a trained circuit or an atom sequence, and the bitstrings that come back.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::job::Draft;
use super::recovery::Recovery;
use super::{Answer, JobRecord, Result, Submission, malformed, refused, shaped};
use crate::model::Limit;
use crate::quantum::atoms::{Blade, Device, Instance, Matched, Optimised, Sequence, Shaper};
use crate::quantum::circuit::Circuit;
use crate::quantum::qaoa::{Qaoa, StateVector};
use crate::text::Diagnostic;

/// The shots of a job, unless the user says otherwise.
const SHOTS: u64 = 500;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ForCircuits {
    shots: Option<u64>,
    layers: Option<usize>,
    gammas: Option<Vec<f64>>,
    betas: Option<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ForAtoms {
    shots: Option<u64>,
    device: Option<Value>,
}

fn shots(wish: &Submission, given: Option<u64>, most: Option<u64>) -> Result<u64> {
    let (most, shots) = (most.unwrap_or(Limit::SHOTS.most), given.or(wish.reads));
    if shots == Some(0) || wish.time.is_some() || wish.start.is_some() {
        return Err(refused(
            "this solver takes one or more shots, and no time or start",
            "give the shots as reads",
        ));
    }
    let shots = shots.unwrap_or(SHOTS.min(most));
    Limit { name: "shots", most }.check(shots)?;
    Ok(shots)
}

fn fits(needed: usize, most: Option<usize>, what: &str) -> Result<()> {
    match most.filter(|&most| needed > most) {
        Some(most) => Err(refused(
            format!(
                "over the target's size limit: the problem needs {needed} {what}, and {most} would fit"
            ),
            "fix some variables, or choose a larger target",
        )),
        None => Ok(()),
    }
}

/// The QAOA circuit, with its angles trained here, and its shots.
pub(super) fn circuit(
    wish: &Submission,
    most_qubits: Option<usize>,
) -> Result<(Circuit, u64, Draft)> {
    let (given, compiled): (ForCircuits, _) =
        (Submission::typed(wish.parameters)?, wish.compiled(None)?);
    let (qubo, shots) = (compiled.qubo(), shots(wish, given.shots, None)?);
    fits(qubo.len(), most_qubits, "qubits")?;
    let (qaoa, expectation) = match (given.gammas, given.betas) {
        // Every further layer adds noise on today's machines.
        (None, None) => Qaoa::trained(
            qubo,
            given.layers.unwrap_or(1 + usize::from(qubo.len() <= 16)),
            &mut StateVector::default(),
            &mut |_| true,
        )?,
        (gammas, betas) => (
            Qaoa::new(qubo, 1)?
                .with_angles(&gammas.unwrap_or_default(), &betas.unwrap_or_default())?,
            None,
        ),
    };
    let details = json!({"qaoa": {"layers": qaoa.layers(), "gammas": qaoa.gammas(), "betas": qaoa.betas(), "expectation": expectation}});
    let draft = Draft {
        summary: vec![format!(
            "QAOA at p = {} on {} qubits, {shots} shots",
            qaoa.layers(),
            qubo.len()
        )],
        warnings: compiled.warnings().to_vec(),
        recovery: Recovery::of_bits(wish.model, &compiled),
        layout: json!({"shots": shots, "details": details}),
        ..Draft::default()
    };
    Ok((qaoa.circuit()?, shots, draft))
}

pub(super) fn size_of(circuit: &Circuit) -> String {
    format!(
        "{} gates, {} of them on two qubits, at a depth of {}",
        circuit.gates().len(),
        circuit.two_qubit_gates(),
        circuit.depth()
    )
}

/// The sequence as Pulser's JSON in a string, and its shots.
pub(super) fn sequence(
    wish: &Submission,
    device: Option<Device>,
    most_atoms: Option<usize>,
) -> Result<(String, u64, Draft)> {
    let (given, compiled): (ForAtoms, _) =
        (Submission::typed(wish.parameters)?, wish.compiled(None)?);
    let device = given
        .device
        .map(Device::from_pulser)
        .transpose()?
        .or(device)
        .unwrap_or_else(Device::analog);
    let (instance, shots) =
        (Instance::new(compiled.qubo(), &device)?, shots(wish, given.shots, device.max_runs())?);
    let (q, atoms) = (instance.matrix(), instance.matrix().len());
    fits(atoms, most_atoms, "atoms")?;
    q.first().ok_or_else(|| {
        Diagnostic::new("every variable's best value is plain, so no atom is needed")
            .with_hint("solve it locally")
    })?;
    let register = instance.place(&Blade { seed: wish.seed }, &device)?;
    let shaper: &mut dyn Shaper = if atoms <= 8 {
        &mut Optimised { seed: wish.seed, ..Optimised::default() }
    } else {
        &mut Matched
    };
    let sequence = Sequence::new(&device, &register, shaper.shape(q, &device, &register)?)?;
    let mismatch = register.mismatch(q, device.c6()).shape;
    let is_uneven =
        sequence.drive().map.is_none() && (1..atoms).any(|atom| q[atom][atom] != q[0][0]);
    let uneven = is_uneven.then(|| "The device gives every atom the same linear term, so the atoms see only an approximation of the problem.".to_owned());
    let draft = Draft {
        summary: vec![
            format!(
                "{atoms} atoms on {} for {} ns, {shots} shots",
                device.name(),
                sequence.drive().duration
            ),
            format!("The couplings are off by {:.1}%", 100.0 * mismatch),
        ],
        warnings: compiled.warnings().iter().cloned().chain(uneven).collect(),
        recovery: Recovery::of_bits(wish.model, &compiled).through(instance.sources(), atoms),
        layout: json!({"shots": shots, "details": {"mismatch": mismatch}}),
        descends: true,
        ..Draft::default()
    };
    Ok((sequence.to_pulser().to_string(), shots, draft))
}

/// The bits of a string, from the left.
pub(super) fn bits(text: &str) -> Result<Vec<f64>> {
    text.chars()
        .map(|digit| {
            digit
                .to_digit(2)
                .map(f64::from)
                .ok_or_else(|| malformed("a bitstring has another character than 0 and 1"))
        })
        .collect()
}

/// From an object of bitstrings, first qubit leftmost, and their counts.
pub(super) fn counted(counts: &Value) -> Result<Vec<(Vec<f64>, u64)>> {
    shaped::<Map<String, Value>>(counts)?
        .iter()
        .map(|(key, count)| Ok((bits(key)?, shaped::<f64>(count)? as u64)))
        .collect()
}

pub(super) fn answer(ticket: &JobRecord, rows: Vec<(Vec<f64>, u64)>) -> Result<Answer> {
    if rows.iter().flat_map(|row| &row.0).any(|value| ![0.0, 1.0].contains(value)) {
        return Err(malformed("a measurement is neither 0 nor 1"));
    }
    Ok(Answer { rows, details: shaped(&ticket.layout["details"])?, warnings: Vec::new() })
}
