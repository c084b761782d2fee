//! Reads a chip's answers back as bits of the QUBO: each gauge is undone, and each chain votes.
//!
//! A chain is *broken* in a read if its qubits disagree.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::coding::{QpAnswer, Reads};
use crate::providers::error::{Result, malformed};
use crate::providers::record::Row;
use crate::providers::{Answer, JobRecord, json};

/// Above this share of broken chains, the user is advised to strengthen them.
const BROKEN_SHARE_TO_WARN_OF: f64 = 0.1;

/// What a job's record keeps.
#[derive(Serialize, Deserialize)]
pub(super) struct Readout {
    /// The qubits of each bit.
    pub chains: Vec<Vec<u32>>,
    /// For each problem, the qubits whose spins were reversed, ascending.
    pub gauges: Vec<Vec<u32>>,
    /// How many solutions to keep of each problem.
    #[serde(rename = "most_answers")]
    pub max_answers: Option<usize>,
    pub details: EmbeddingDetails,
}

/// What the report says of the embedding, whatever the answer.
#[derive(Serialize, Deserialize)]
pub(super) struct EmbeddingDetails {
    pub topology: Value,
    /// The names of the QUBO's bits.
    pub bits: Vec<String>,
    pub chain_strength: f64,
}

#[derive(Serialize)]
struct Details<'a> {
    #[serde(flatten)]
    embedding: &'a EmbeddingDetails,
    chains: &'a [Vec<u32>],
    /// For each chain, the share of reads in which it broke.
    chain_breaks: &'a [f64],
    /// The mean of those.
    chain_break_fraction: f64,
}

/// Where one qubit of a chain is in a problem's solutions.
struct QubitColumn {
    column: usize,
    is_reversed: bool,
}

struct Vote {
    bit: bool,
    is_broken: bool,
}

/// Joins the answers of a job's problems. One that brought no answer is `None`.
pub(super) fn answer(record: &JobRecord, answers: &[Option<Value>]) -> Result<Answer> {
    let mut reads = Vec::new();
    let mut timing = Map::new();
    for answer in answers {
        let Some(answer) = answer else {
            reads.push(None);
            continue;
        };
        let answer: QpAnswer = json::from_value(answer)?;
        reads.push(Some(answer.decode()?));
        add_timing(&mut timing, &answer.timing);
    }
    let mut answer = unembed(record, &reads)?;
    answer.details.insert("timing".into(), timing.into());
    Ok(answer)
}

/// Adds one problem's times to the job's. A time per sample is the same for each, and is not added up.
fn add_timing(totals: &mut Map<String, Value>, timing: &Map<String, Value>) {
    for (name, time) in timing {
        let Some(mut time) = time.as_f64() else { continue };
        if !name.ends_with("per_sample") {
            time += totals.get(name).and_then(Value::as_f64).unwrap_or(0.0);
        }
        totals.insert(name.clone(), time.into());
    }
}

/// `reads` has what the chip read for each gauge.
pub(super) fn unembed(record: &JobRecord, reads: &[Option<Reads>]) -> Result<Answer> {
    let readout: Readout = json::from_value(&record.readout)?;
    let mut rows = Vec::new();
    let mut breaks = vec![0; readout.chains.len()];
    let mut unanswered = readout.gauges.len();
    for (gauge, reads) in readout.gauges.iter().zip(reads) {
        let Some(reads) = reads else { continue };
        unanswered -= 1;
        if reads.solutions.is_empty() {
            continue;
        }
        let chains = locate_chains(&readout.chains, gauge, reads)?;
        for solution in reads.solutions.iter().take(readout.max_answers.unwrap_or(usize::MAX)) {
            let mut values = Vec::new();
            for (chain, breaks) in chains.iter().zip(&mut breaks) {
                let vote = majority_vote(chain, &solution.spins);
                values.push(f64::from(vote.bit));
                if vote.is_broken {
                    *breaks += solution.count;
                }
            }
            rows.push(Row { values, count: solution.count });
        }
    }

    let total_reads = rows.iter().map(|row| row.count).sum::<u64>().max(1) as f64;
    let chain_breaks: Vec<f64> =
        breaks.into_iter().map(|count| count as f64 / total_reads).collect();
    let chain_break_fraction = chain_breaks.iter().sum::<f64>() / chain_breaks.len() as f64;
    let mut warnings = Vec::new();
    if unanswered > 0 && !rows.is_empty() {
        warnings
            .push(format!("{unanswered} of the {} jobs brought no answer.", readout.gauges.len()));
    }
    if chain_break_fraction > BROKEN_SHARE_TO_WARN_OF {
        let percent = 100.0 * chain_break_fraction;
        warnings
            .push(format!("{percent:.0}% of the chains were broken. Try a higher chain_strength."));
    }
    let details = Details {
        embedding: &readout.details,
        chains: &readout.chains,
        chain_breaks: &chain_breaks,
        chain_break_fraction,
    };
    Ok(Answer { rows, details: json::to_object(&details), warnings })
}

fn locate_chains(
    chains: &[Vec<u32>],
    gauge: &[u32],
    reads: &Reads,
) -> Result<Vec<Vec<QubitColumn>>> {
    let locate = |qubit: &u32| match reads.columns.get(qubit) {
        Some(&column) => {
            Ok(QubitColumn { column, is_reversed: gauge.binary_search(qubit).is_ok() })
        }
        None => Err(malformed("the answer lacks a qubit of the problem")),
    };
    chains.iter().map(|chain| chain.iter().map(locate).collect()).collect()
}

/// The value that most of a chain's qubits have. Its first qubit breaks a tie.
fn majority_vote(chain: &[QubitColumn], spins: &[bool]) -> Vote {
    let is_up = |qubit: &QubitColumn| spins[qubit.column] != qubit.is_reversed;
    let ups = chain.iter().filter(|qubit| is_up(qubit)).count();
    let downs = chain.len() - ups;
    let bit = if ups == downs { chain.first().is_some_and(is_up) } else { ups > downs };
    Vote { bit, is_broken: ups > 0 && downs > 0 }
}

#[test]
fn a_chain_votes_after_its_gauge_is_undone() {
    let vote = |spins: &[bool]| {
        let chain: Vec<_> = (0..spins.len())
            .map(|column| QubitColumn { column, is_reversed: column == 1 })
            .collect();
        let vote = majority_vote(&chain, spins);
        (vote.bit, vote.is_broken)
    };
    assert_eq!(vote(&[true, false, true]), (true, false));
    assert_eq!(vote(&[true, true, false]), (false, true));
    assert_eq!(vote(&[true, true]), (true, true));
    assert_eq!(vote(&[false, false]), (false, true));
}
