//! A problem as a program for a quantum computer: a trained QAOA circuit, or a pulse sequence for
//! neutral atoms. Both come back as bitstrings. Azure, IQM and Pasqal share this.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::decoder::Decoder;
use super::error::{Result, malformed, refused};
use super::record::Row;
use super::submission::{Notes, read_parameters};
use super::{Answer, JobRecord, Submission, json};
use crate::model::{Bqm, Limit};
use crate::quantum::atoms::{Blade, Device, Instance, Matched, Optimised, Sequence, Shaper};
use crate::quantum::circuit::Circuit;
use crate::quantum::qaoa::{Qaoa, StateVector};

const DEFAULT_SHOTS: u64 = 500;
/// Larger circuits get one layer by default, because each layer adds noise on today's machines.
const MAX_QUBITS_FOR_TWO_LAYERS: usize = 16;
/// Optimising a drive emulates it many times, which is quick only for a few atoms.
const MAX_ATOMS_TO_OPTIMISE: usize = 8;

/// A circuit or a sequence, and how often to run it.
pub(super) struct Program<T> {
    pub code: T,
    pub shots: u64,
    pub notes: Notes,
}

/// What a job's record keeps of its program.
#[derive(Serialize, Deserialize)]
pub(super) struct Readout {
    pub shots: u64,
    /// What the report says about the program.
    details: Map<String, Value>,
}

impl Readout {
    fn stored(shots: u64, details: &impl Serialize) -> Value {
        json::to_value(&Self { shots, details: json::to_object(details) })
    }
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Details<'a> {
    Qaoa {
        layers: usize,
        gammas: &'a [f64],
        betas: &'a [f64],
        expectation: Option<f64>,
    },
    /// How far the atoms' interactions are from the problem's couplings.
    Mismatch(f64),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CircuitParameters {
    shots: Option<u64>,
    layers: Option<usize>,
    gammas: Option<Vec<f64>>,
    betas: Option<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SequenceParameters {
    shots: Option<u64>,
    /// A device's name, or its description in Pulser's JSON.
    device: Option<Value>,
}

/// The problem's QAOA circuit.
pub(super) fn circuit(
    submission: &Submission,
    max_qubits: Option<usize>,
) -> Result<Program<Circuit>> {
    let parameters: CircuitParameters = read_parameters(submission.parameters)?;
    let compiled = submission.compiled()?;
    let qubo = compiled.qubo();
    let shots = choose_shots(submission, parameters.shots, None)?;
    check_size(qubo.len(), max_qubits, "qubits")?;

    let (qaoa, expectation) = choose_angles(qubo, parameters)?;
    let layers = qaoa.layers();
    let details =
        Details::Qaoa { layers, gammas: &qaoa.gammas(), betas: &qaoa.betas(), expectation };
    let notes = Notes {
        summary: vec![format!("QAOA at p = {layers} on {} qubits, {shots} shots", qubo.len())],
        warnings: compiled.warnings().to_vec(),
        readout: Readout::stored(shots, &details),
        decoder: Decoder::of_bits(submission.model, &compiled),
        descends: false,
    };
    Ok(Program { code: qaoa.circuit()?, shots, notes })
}

/// QAOA at the user's angles, or else at angles trained here, with their expectation if it is known.
fn choose_angles(qubo: &Bqm, parameters: CircuitParameters) -> Result<(Qaoa, Option<f64>)> {
    if parameters.gammas.is_some() || parameters.betas.is_some() {
        let gammas = parameters.gammas.unwrap_or_default();
        let betas = parameters.betas.unwrap_or_default();
        return Ok((Qaoa::new(qubo, 1)?.with_angles(&gammas, &betas)?, None));
    }
    let default_layers = if qubo.len() <= MAX_QUBITS_FOR_TWO_LAYERS { 2 } else { 1 };
    let layers = parameters.layers.unwrap_or(default_layers);
    Ok(Qaoa::trained(qubo, layers, &mut StateVector::default(), &mut |_| true)?)
}

pub(super) fn describe_size(circuit: &Circuit) -> String {
    format!(
        "{} gates, {} of them on two qubits, at a depth of {}",
        circuit.gates().len(),
        circuit.two_qubit_gates(),
        circuit.depth()
    )
}

/// The problem's pulse sequence, as the text of Pulser's JSON.
///
/// It is for the device that the user names, or else the target's own, or else the generic analog one.
pub(super) fn sequence(
    submission: &Submission,
    target_device: Option<Device>,
    max_atoms: Option<usize>,
) -> Result<Program<String>> {
    let parameters: SequenceParameters = read_parameters(submission.parameters)?;
    let compiled = submission.compiled()?;
    let device = match parameters.device {
        Some(description) => Device::from_pulser(description)?,
        None => target_device.unwrap_or_else(Device::analog),
    };
    let instance = Instance::new(compiled.qubo(), &device)?;
    let shots = choose_shots(submission, parameters.shots, device.max_runs())?;
    let matrix = instance.matrix();
    let atoms = matrix.len();
    check_size(atoms, max_atoms, "atoms")?;
    if atoms == 0 {
        let message = "every variable's best value is plain, so no atom is needed";
        return Err(refused(message, "solve it locally"));
    }

    let seed = submission.seed;
    let register = instance.place(&Blade { seed }, &device)?;
    let drive = if atoms <= MAX_ATOMS_TO_OPTIMISE {
        Optimised { seed, ..Optimised::default() }.shape(matrix, &device, &register)?
    } else {
        Matched.shape(matrix, &device, &register)?
    };
    let sequence = Sequence::new(&device, &register, drive)?;

    let mut warnings = compiled.warnings().to_vec();
    let linear_terms_differ = (1..atoms).any(|atom| matrix[atom][atom] != matrix[0][0]);
    if linear_terms_differ && sequence.drive().map.is_none() {
        warnings.push("The device gives every atom the same linear term, so the atoms see only an approximation of the problem.".to_owned());
    }
    let mismatch = register.mismatch(matrix, device.c6()).shape;
    let duration = sequence.drive().duration;
    let notes = Notes {
        summary: vec![
            format!("{atoms} atoms on {} for {duration} ns, {shots} shots", device.name()),
            format!("The couplings are off by {:.1}%", 100.0 * mismatch),
        ],
        warnings,
        readout: Readout::stored(shots, &Details::Mismatch(mismatch)),
        decoder: Decoder::of_bits(submission.model, &compiled)
            .through_atoms(instance.sources(), atoms),
        descends: true,
    };
    Ok(Program { code: sequence.to_pulser().to_string(), shots, notes })
}

/// The `shots` parameter, or else the submission's reads, or else the default.
fn choose_shots(
    submission: &Submission,
    parameter: Option<u64>,
    device_limit: Option<u64>,
) -> Result<u64> {
    let wanted = parameter.or(submission.reads);
    if wanted == Some(0) || submission.time.is_some() || submission.start.is_some() {
        return Err(refused(
            "this solver takes one or more shots, and no time or start",
            "give the shots as reads",
        ));
    }
    let most = device_limit.unwrap_or(Limit::SHOTS.most);
    let shots = wanted.unwrap_or(DEFAULT_SHOTS.min(most));
    Limit { name: "shots", most }.check(shots)?;
    Ok(shots)
}

fn check_size(needed: usize, limit: Option<usize>, unit: &str) -> Result<()> {
    match limit {
        Some(limit) if needed > limit => Err(refused(
            format!(
                "over the target's size limit: the problem needs {needed} {unit}, and {limit} would fit"
            ),
            "fix some variables, or choose a larger target",
        )),
        _ => Ok(()),
    }
}

/// How often each bitstring was measured. The leftmost character is the first qubit or atom.
#[derive(Deserialize)]
pub(super) struct Counts(IndexMap<String, f64>);

impl Counts {
    pub fn rows(&self) -> Result<Vec<Row>> {
        let Self(counts) = self;
        let mut rows = Vec::new();
        for (bitstring, &count) in counts {
            rows.push(Row { values: parse_bits(bitstring)?, count: count as u64 });
        }
        Ok(rows)
    }
}

/// The bits of a text such as `0110`, from the left.
pub(super) fn parse_bits(bitstring: &str) -> Result<Vec<f64>> {
    let parse = |digit| match digit {
        '0' => Ok(0.0),
        '1' => Ok(1.0),
        _ => Err(malformed("a bitstring has another character than 0 and 1")),
    };
    bitstring.chars().map(parse).collect()
}

/// The answer of a program whose measurements are `rows`.
pub(super) fn answer(record: &JobRecord, rows: Vec<Row>) -> Result<Answer> {
    if rows.iter().flat_map(|row| &row.values).any(|&value| value != 0.0 && value != 1.0) {
        return Err(malformed("a measurement is neither 0 nor 1"));
    }
    let readout: Readout = json::from_value(&record.readout)?;
    Ok(Answer { rows, details: readout.details, warnings: Vec::new() })
}
