//! Annealing a QUBO outside any run, for the simulated provider and for repairing samples.

use std::sync::Arc;

use annealab_kernels::anneal::Annealer;
use annealab_kernels::{Search, Step};

use super::ising;
use crate::model::Bqm;

/// Plain anneals of a model, each from `start` if that is given.
pub(crate) fn anneal(
    bqm: &Bqm,
    reads: u64,
    sweeps: u64,
    seed: u64,
    start: Option<&[bool]>,
) -> Vec<Vec<bool>> {
    let ising = Arc::new(ising(bqm));
    let annealer = Arc::new(Annealer::plain(&ising, seed));
    let start = start.map(|start| ising.adopt(|bit| start[bit]));
    let mut states = Vec::new();
    while (states.len() as u64) < reads {
        let mut batch = annealer.batch(states.len() as u64..reads, sweeps, start.as_deref());
        while batch.advance() != Step::Ended {}
        states.extend(batch.states().iter().map(|state| ising.restore(state)));
    }
    states
}
