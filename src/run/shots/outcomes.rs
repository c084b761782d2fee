//! The most frequent bitstrings of a run, as its report lists them.

use annealab_kernels::order::sort_by;
use serde::Serialize;

use crate::model::Bqm;
use crate::quantum::{Counts, bitstring};

const MOST_LISTED: usize = 32;

#[derive(Serialize)]
pub(super) struct Outcome {
    bitstring: String,
    cost: f64,
    count: u64,
    /// Its share of the shots.
    probability: f64,
}

/// The most frequent first, and among those that are equally frequent the cheapest.
pub(super) fn most_frequent(counts: &Counts, qubo: &Bqm) -> Vec<Outcome> {
    let shots = counts.shots() as f64;
    let mut ranked = counts.ranked(qubo);
    sort_by(&mut ranked, |&(_, _, count)| -(count as f64));
    let outcome = |(bits, cost, count)| Outcome {
        bitstring: bitstring(bits),
        cost,
        count,
        probability: count as f64 / shots,
    };
    ranked.into_iter().take(MOST_LISTED).map(outcome).collect()
}
