//! Reading a chip's answer back: gauges undone, and a vote in each chain.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::coding::{Reads, decode_qp};
use crate::providers::{Answer, JobRecord, Result, malformed, shaped};

/// What a ticket keeps.
#[derive(Serialize, Deserialize)]
pub(super) struct Layout {
    pub chains: Vec<Vec<u32>>,
    /// For each job, the qubits whose spins were reversed, ascending.
    pub gauges: Vec<Vec<u32>>,
    pub most_answers: Option<usize>,
    pub details: Map<String, Value>,
}

/// `answers` has null for a job that brought nothing.
pub(super) fn answer(ticket: &JobRecord, answers: &[Value]) -> Result<Answer> {
    let reads =
        answers.iter().map(|answer| (!answer.is_null()).then(|| decode_qp(answer)).transpose());
    let mut found = unembed(ticket, reads.collect::<Result<_>>()?)?;
    let mut timing = Map::new();
    for (name, time) in answers
        .iter()
        .filter_map(|answer| answer["timing"].as_object())
        .flatten()
        .filter_map(|(name, time)| Some((name, time.as_f64()?)))
    {
        let before =
            timing.get(name).and_then(Value::as_f64).filter(|_| !name.ends_with("per_sample"));
        timing.insert(name.clone(), json!(time + before.unwrap_or(0.0)));
    }
    found.details.insert("timing".into(), timing.into());
    Ok(found)
}

/// Each bit is its chain's majority, and in a tie its first qubit.
pub(super) fn unembed(ticket: &JobRecord, reads: Vec<Option<Reads>>) -> Result<Answer> {
    let Layout { chains, gauges, most_answers, mut details } = shaped(&ticket.layout)?;
    let (mut rows, mut breaks, mut lost) = (Vec::new(), vec![0; chains.len()], gauges.len());
    for (gauge, Reads { columns, rows: found }) in
        gauges.iter().zip(reads).filter_map(|(gauge, reads)| Some((gauge, reads?)))
    {
        let place = |qubit: &u32| Some((*columns.get(qubit)?, gauge.binary_search(qubit).is_ok()));
        let places: Option<Vec<Vec<_>>> =
            chains.iter().map(|chain| chain.iter().map(place).collect()).collect();
        let places = places
            .or(found.is_empty().then(Vec::new))
            .ok_or_else(|| malformed("the answer lacks a qubit of the problem"))?;
        for (bits, count) in found.into_iter().take(most_answers.unwrap_or(usize::MAX)) {
            let vote = |(chain, breaks): (&Vec<(usize, bool)>, &mut u64)| {
                let mut spins =
                    chain.iter().map(|&(column, is_reversed)| bits[column] != is_reversed);
                let ups = spins.clone().filter(|&is_up| is_up).count();
                *breaks += count * u64::from(ups > 0 && ups < chain.len());
                f64::from(2 * ups + usize::from(spins.next() == Some(true)) > chain.len())
            };
            rows.push((places.iter().zip(&mut breaks).map(vote).collect(), count));
        }
        lost -= 1;
    }
    let total = rows.iter().map(|row| row.1).sum::<u64>().max(1) as f64;
    let rates: Vec<f64> = breaks.into_iter().map(|count| count as f64 / total).collect();
    let mean = rates.iter().sum::<f64>() / rates.len() as f64;
    let warnings = [
        (lost > 0 && !rows.is_empty())
            .then(|| format!("{lost} of the {} jobs brought no answer.", gauges.len())),
        (mean > 0.1).then(|| {
            format!("{:.0}% of the chains were broken. Try a higher chain_strength.", 100.0 * mean)
        }),
    ];
    details.extend(
        [
            ("chains", json!(chains)),
            ("chain_breaks", json!(rates)),
            ("chain_break_fraction", json!(mean)),
        ]
        .map(|(name, value)| (name.to_owned(), value)),
    );
    Ok(Answer { rows, details, warnings: warnings.into_iter().flatten().collect() })
}
