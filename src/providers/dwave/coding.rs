//! SAPI's two data formats: `qp` for a chip's problems and answers, and `bq` for a hybrid solver's answers.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Map, Value};

pub(in crate::providers) use super::sapi::ProblemData;
use crate::providers::ProviderError;
use crate::providers::error::{Result, malformed};
use crate::providers::json::if_readable;
use crate::providers::record::Row;
use crate::quantum::chains::Physical;

/// The bias of a qubit that the problem does not use: a NaN, with the bits that D-Wave's client sends.
const UNUSED: f64 = f64::from_bits(0x7FF8_0000_0000_0000);

/// Writes a problem as two lists of numbers. `lin` has one for each of the solver's qubits, and `quad`
/// one for each of its couplers between two qubits in use, both in the solver's own order.
pub(in crate::providers) fn encode_qp(
    problem: &Physical,
    qubits: &[u32],
    couplers: &[[u32; 2]],
) -> ProblemData {
    let linear = qubits.iter().map(|qubit| problem.fields.get(qubit).copied().unwrap_or(UNUSED));
    let quadratic = couplers
        .iter()
        .filter(|ends| ends.iter().all(|qubit| problem.fields.contains_key(qubit)))
        .map(|&[a, b]| problem.couplings.get(&[a.min(b), a.max(b)]).copied().unwrap_or(0.0));
    ProblemData::Qp { lin: encode_doubles(linear), quad: encode_doubles(quadratic), offset: 0.0 }
}

fn encode_doubles(values: impl Iterator<Item = f64>) -> String {
    let bytes: Vec<u8> = values.flat_map(f64::to_le_bytes).collect();
    BASE64_STANDARD.encode(bytes)
}

/// A chip's answer. The texts are little-endian arrays in Base64.
#[derive(Deserialize)]
pub(in crate::providers) struct QpAnswer {
    /// The qubit of each column, as 32-bit integers.
    active_variables: String,
    /// A row of bits for each solution, padded to whole bytes.
    solutions: String,
    /// A double for each solution.
    energies: String,
    /// A 32-bit integer for each solution. Without it, each was read once.
    num_occurrences: Option<String>,
    /// In microseconds.
    #[serde(default, deserialize_with = "if_readable")]
    pub timing: Map<String, Value>,
}

/// What a chip read.
pub(in crate::providers) struct Reads {
    /// The column of each qubit.
    pub columns: FxHashMap<u32, usize>,
    pub solutions: Vec<Solution>,
}

pub(in crate::providers) struct Solution {
    /// Whether the spin in each column is up.
    pub spins: Vec<bool>,
    pub count: u64,
}

impl QpAnswer {
    /// The first column is the highest bit of a row's first byte. That is how D-Wave's client reads
    /// it, although D-Wave's guide says otherwise.
    pub fn decode(&self) -> Result<Reads> {
        let qubits = decode_integers("active_variables", &self.active_variables)?;
        let solution_count = decode_bytes("energies", &self.energies)?.len() / size_of::<f64>();
        let packed = decode_bytes("solutions", &self.solutions)?;
        let counts = match &self.num_occurrences {
            Some(text) => decode_integers("num_occurrences", text)?,
            None => vec![1; solution_count],
        };
        let row_bytes = qubits.len().div_ceil(8).max(1);
        if counts.len() != solution_count
            || solution_count.checked_mul(row_bytes) != Some(packed.len())
        {
            return Err(unequal_lengths());
        }
        let mut solutions = Vec::new();
        for (row, count) in packed.chunks(row_bytes).zip(counts) {
            let spins =
                (0..qubits.len()).map(|column| row[column / 8] & (0x80 >> (column % 8)) != 0);
            solutions.push(Solution { spins: spins.collect(), count: count.into() });
        }
        Ok(Reads { columns: qubits.into_iter().zip(0..).collect(), solutions })
    }
}

fn decode_bytes(name: &str, text: &str) -> Result<Vec<u8>> {
    BASE64_STANDARD.decode(text).map_err(|_| malformed(format!("`{name}` is damaged")))
}

fn decode_integers(name: &str, text: &str) -> Result<Vec<u32>> {
    let bytes = decode_bytes(name, text)?;
    let (words, _) = bytes.as_chunks();
    Ok(words.iter().copied().map(u32::from_le_bytes).collect())
}

fn unequal_lengths() -> ProviderError {
    malformed("the answer's lists differ in length")
}

/// A hybrid solver's answer.
#[derive(Deserialize)]
pub(in crate::providers) struct BqAnswer {
    pub data: SampleSet,
}

/// dimod's `SampleSet`, serialised.
#[derive(Deserialize)]
pub(in crate::providers) struct SampleSet {
    pub variable_labels: Vec<Value>,
    variable_type: String,
    /// Whether the rows are bits in 32-bit words. They are unless it says otherwise.
    sample_packed: Option<bool>,
    sample_data: Array<Vec<f64>>,
    vectors: Vectors,
    #[serde(default, deserialize_with = "if_readable")]
    pub info: Map<String, Value>,
}

#[derive(Deserialize)]
struct Array<T> {
    data: Vec<T>,
}

#[derive(Deserialize)]
struct Vectors {
    num_occurrences: Array<u64>,
}

impl SampleSet {
    /// The samples, with a column for each of `variable_labels`.
    pub fn rows(&self) -> Result<Vec<Row>> {
        let is_packed = self.sample_packed.unwrap_or(true);
        let variables = self.variable_labels.len();
        let row_length = if is_packed { variables.div_ceil(32) } else { variables };
        let samples = &self.sample_data.data;
        let counts = &self.vectors.num_occurrences.data;
        if samples.len() != counts.len() || samples.iter().any(|sample| sample.len() != row_length)
        {
            return Err(unequal_lengths());
        }
        let rows = samples.iter().zip(counts).map(|(sample, &count)| {
            let values = if is_packed { self.unpack(sample) } else { sample.clone() };
            Row { values, count }
        });
        Ok(rows.collect())
    }

    /// The first column is the lowest bit of the first word.
    fn unpack(&self, words: &[f64]) -> Vec<f64> {
        let low = if self.variable_type == "SPIN" { -1.0 } else { 0.0 };
        let is_set = |column: usize| words[column / 32] as u32 & (1 << (column % 32)) != 0;
        (0..self.variable_labels.len())
            .map(|column| if is_set(column) { 1.0 } else { low })
            .collect()
    }
}
