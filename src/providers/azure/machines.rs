//! What each maker's machines take, and the order of the bits that they return.

use annealab_kernels::order::sort_by;
use serde_json::{Map, Value, json};

use crate::providers::job::Draft;
use crate::providers::programs::{self, bits, counted};
use crate::providers::{Result, Submission, malformed, shaped};
use crate::quantum::circuit::Dialect;

#[derive(Clone, Copy)]
pub(crate) enum Maker {
    Ionq,
    Quantinuum,
    Rigetti,
    Pasqal,
}

/// The published size of a target, for when the workspace gives none.
pub(super) fn qubits(target: &str) -> Option<u64> {
    let sizes = [
        ("ionq.simulator", 29),
        ("aria", 25),
        ("forte", 36),
        ("h2-", 56),
        ("qvm", 20),
        ("108q", 108),
        ("emu-free", 12),
        ("emu-sv", 25),
        ("emu-mps", 80),
        ("fresnel", 100),
    ];
    sizes.iter().find(|size| target.contains(size.0)).map(|size| size.1)
}

pub(super) fn is_checker(target: &str) -> bool {
    target.starts_with("quantinuum.sim.") && target.ends_with("sc")
}

impl Maker {
    pub fn of(target: &str) -> Option<Self> {
        let makers = [
            ("ionq.", Self::Ionq),
            ("quantinuum.", Self::Quantinuum),
            ("rigetti.", Self::Rigetti),
            ("pasqal.", Self::Pasqal),
        ];
        makers.iter().find(|maker| target.to_lowercase().starts_with(maker.0)).map(|maker| maker.1)
    }

    /// The input's format and media type, and the output's format.
    pub(super) fn formats(self) -> [&'static str; 3] {
        match self {
            Self::Ionq => ["ionq.circuit.v1", "application/json", "ionq.quantum-results.v1"],
            Self::Quantinuum => {
                ["honeywell.openqasm.v1", "application/qasm", "honeywell.quantum-results.v1"]
            }
            Self::Rigetti => ["rigetti.quil.v1", "text/plain", "rigetti.quil-results.v1"],
            Self::Pasqal => ["pasqal.pulser.v1", "application/json", "pasqal.pulser-results.v1"],
        }
    }

    pub(super) fn input(
        self,
        wish: &Submission,
        size: Option<usize>,
    ) -> Result<(String, u64, Draft)> {
        let dialect = match self {
            Self::Ionq => Dialect::Ionq,
            Self::Quantinuum => Dialect::Qasm2,
            Self::Rigetti => Dialect::Quil,
            Self::Pasqal => {
                return programs::sequence(wish, None, size).map(|(sequence, shots, draft)| {
                    (json!({"sequence_builder": sequence}).to_string(), shots, draft)
                });
            }
        };
        let (circuit, shots, mut draft) = programs::circuit(wish, size)?;
        draft.summary.push(programs::size_of(&circuit.with_cx_only()));
        Ok((circuit.export(dialect), shots, draft))
    }

    /// Rows with the first qubit first.
    pub fn rows(self, output: &Value, qubits: usize, shots: u64) -> Result<Vec<(Vec<f64>, u64)>> {
        match self {
            Self::Ionq => apportioned(&shaped(&output["histogram"])?, qubits, shots),
            Self::Quantinuum => shaped::<Vec<String>>(&output["c"])?
                .iter()
                .map(|shot| Ok((bits(shot)?.into_iter().rev().collect(), 1)))
                .collect(),
            Self::Rigetti => Ok(shaped::<Vec<Vec<f64>>>(&output["ro"])?
                .into_iter()
                .map(|shot| (shot, 1))
                .collect()),
            Self::Pasqal => counted(output.get("counter").unwrap_or(output)),
        }
    }
}

/// IonQ gives probabilities, under keys whose bit k is qubit k. The shots are shared out by largest remainder.
fn apportioned(
    histogram: &Map<String, Value>,
    qubits: usize,
    shots: u64,
) -> Result<Vec<(Vec<f64>, u64)>> {
    let entry = |(key, probability): (&String, &Value)| {
        let key =
            key.parse::<u128>().ok().filter(|key| key.checked_shr(qubits as u32).unwrap_or(0) == 0);
        key.zip(probability.as_f64().filter(|probability| (0.0..=1.001).contains(probability)))
            .ok_or_else(|| malformed("the histogram does not fit the circuit"))
    };
    let mut entries = histogram.iter().map(entry).collect::<Result<Vec<_>>>()?;
    let total = entries.iter().map(|entry| entry.1).sum::<f64>().max(1e-300);
    entries.retain(|entry| entry.1 > 0.0);
    entries.iter_mut().for_each(|entry| entry.1 *= shots as f64 / total);
    sort_by(&mut entries, |entry| -entry.1.fract());
    let left = shots.saturating_sub(entries.iter().map(|entry| entry.1 as u64).sum());
    let bits = |key: u128| {
        (0..qubits).map(|qubit| (key.checked_shr(qubit as u32).unwrap_or(0) & 1) as f64).collect()
    };
    Ok(entries
        .into_iter()
        .zip(0..)
        .map(|((key, share), rank)| (bits(key), share as u64 + u64::from(rank < left)))
        .collect())
}
