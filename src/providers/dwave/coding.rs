//! The `qp` and `bq` formats.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::providers::{Result, malformed, shaped};
use crate::quantum::chains::Physical;

/// `qubits` and `couplers` are the solver's, in its order.
pub(crate) fn encode_qp(
    problem: &Physical,
    offset: f64,
    qubits: &[u32],
    couplers: &[[u32; 2]],
) -> Value {
    let packed = |values: &mut dyn Iterator<Item = f64>| {
        BASE64_STANDARD.encode(values.flat_map(f64::to_le_bytes).collect::<Vec<u8>>())
    };
    let unused = f64::from_bits(0x7FF8 << 48);
    let active =
        couplers.iter().filter(|ends| ends.iter().all(|qubit| problem.fields.contains_key(qubit)));
    json!({
        "format": "qp",
        "lin": packed(&mut qubits.iter().map(|qubit| problem.fields.get(qubit).copied().unwrap_or(unused))),
        "quad": packed(&mut active.map(|&[a, b]| problem.couplings.get(&[a.min(b), a.max(b)]).copied().unwrap_or(0.0))),
        "offset": offset,
    })
}

/// What a chip read.
#[derive(Debug, PartialEq)]
pub(crate) struct Reads {
    /// The column of each qubit.
    pub columns: FxHashMap<u32, usize>,
    pub rows: Vec<(Vec<bool>, u64)>,
}

/// The first column is the top bit of a row's first byte, whatever the vendor's guide says.
pub(crate) fn decode_qp(answer: &Value) -> Result<Reads> {
    let bytes = |name: &str| {
        answer[name]
            .as_str()
            .and_then(|text| BASE64_STANDARD.decode(text).ok())
            .ok_or_else(|| malformed(format!("`{name}` is missing or damaged")))
    };
    let words = |name: &str| {
        bytes(name).map(|bytes| {
            Vec::from_iter(bytes.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word)))
        })
    };
    let (qubits, count, solutions) =
        (words("active_variables")?, bytes("energies")?.len() / 8, bytes("solutions")?);
    let (counts, width) = (
        if answer["num_occurrences"].is_null() {
            vec![1; count]
        } else {
            words("num_occurrences")?
        },
        qubits.len().div_ceil(8).max(1),
    );
    if counts.len() != count || solutions.len() as u64 != count as u64 * width as u64 {
        return Err(malformed("the answer's lists differ in length"));
    }
    let bits = |row: &[u8]| {
        (0..qubits.len()).map(|column| row[column / 8] >> (7 - column % 8) & 1 == 1).collect()
    };
    Ok(Reads {
        rows: solutions
            .chunks(width)
            .zip(counts)
            .map(|(row, count)| (bits(row), count.into()))
            .collect(),
        columns: qubits.into_iter().zip(0..).collect(),
    })
}

#[derive(Deserialize)]
struct Array<T> {
    data: Vec<T>,
}

#[derive(Deserialize)]
struct SampleSet {
    variable_labels: Vec<Value>,
    variable_type: String,
    sample_packed: Option<bool>,
    sample_data: Array<Vec<f64>>,
    vectors: Vectors,
}

#[derive(Deserialize)]
struct Vectors {
    num_occurrences: Array<u64>,
}

/// The labels, and each row with its count.
pub(crate) type Table = (Vec<Value>, Vec<(Vec<f64>, u64)>);

/// A packed row has its first column in the lowest bit.
pub(crate) fn decode_bq(answer: &Value) -> Result<Table> {
    let set: SampleSet = shaped(&answer["data"])?;
    let (size, is_packed, low) = (
        set.variable_labels.len(),
        set.sample_packed.unwrap_or(true),
        if set.variable_type == "SPIN" { -1.0 } else { 0.0 },
    );
    let (rows, counts) = (set.sample_data.data, set.vectors.num_occurrences.data);
    if rows.len() != counts.len()
        || rows.iter().any(|row| row.len() != if is_packed { size.div_ceil(32) } else { size })
    {
        return Err(malformed("the answer's lists differ in length"));
    }
    let unpack = |row: Vec<f64>| {
        (0..size)
            .map(
                |column| {
                    if (row[column / 32] as u32) >> (column % 32) & 1 == 1 { 1.0 } else { low }
                },
            )
            .collect()
    };
    Ok((
        set.variable_labels,
        rows.into_iter().map(|row| if is_packed { unpack(row) } else { row }).zip(counts).collect(),
    ))
}
