//! The descent, with a heap of the flips that would lower the energy.

use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::ising::{Ising, MOST_DESCENT_SWEEPS, sign};
use crate::{STEP, Search, Step};

/// The work, in the units of [`STEP`], of taking a flip off the heap and of updating a neighbour.
const POP_WORK: u64 = 20;
const NEIGHBOUR_WORK: u64 = 5;

/// A flip that lowered the energy when it was queued. It may be out of date by the time it is taken.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of the gain. Positive floats sort as their bits do.
    gain_bits: u64,
    spin: u32,
}

/// One read of steepest descent.
pub struct Descent {
    ising: Arc<Ising>,
    state: Vec<bool>,
    /// The local field of each spin.
    fields: Vec<f64>,
    candidates: BinaryHeap<Candidate>,
    flips_left: usize,
}

impl Descent {
    pub fn new(ising: &Arc<Ising>, state: Vec<bool>) -> Self {
        let mut descent = Self {
            ising: Arc::clone(ising),
            fields: (0..ising.len()).map(|spin| ising.field(&state, spin)).collect(),
            state,
            candidates: BinaryHeap::new(),
            flips_left: MOST_DESCENT_SWEEPS * ising.len(),
        };
        for spin in 0..ising.len() {
            descent.queue_if_gaining(spin);
        }
        descent
    }

    /// Half of what flipping a spin takes off the energy.
    fn gain(&self, spin: usize) -> f64 {
        if self.state[spin] { self.fields[spin] } else { -self.fields[spin] }
    }

    fn queue_if_gaining(&mut self, spin: usize) {
        let gain = self.gain(spin);
        if gain > 0.0 {
            self.candidates.push(Candidate { gain_bits: gain.to_bits(), spin: spin as u32 });
        }
    }

    fn flip(&mut self, spin: usize) {
        self.state[spin] = !self.state[spin];
        self.flips_left -= 1;
        let change = 2.0 * sign(self.state[spin]);
        for entry in self.ising.entries(spin) {
            let neighbour = self.ising.neighbours[entry] as usize;
            self.fields[neighbour] += change * self.ising.couplings[entry];
            self.queue_if_gaining(neighbour);
        }
    }
}

impl Search<Vec<bool>> for Descent {
    fn advance(&mut self) -> Step {
        let mut work = 0;
        while work < STEP && self.flips_left > 0 {
            let Some(candidate) = self.candidates.pop() else { break };
            work += POP_WORK;
            let spin = candidate.spin as usize;
            let is_current = candidate.gain_bits == self.gain(spin).to_bits();
            // The running field drifts, so the gain is confirmed by a fresh sum.
            if is_current && self.ising.flip_cost(&self.state, spin) < 0.0 {
                self.flip(spin);
                work += NEIGHBOUR_WORK * self.ising.entries(spin).len() as u64;
            }
        }
        Step::ended_if(work < STEP)
    }

    fn states(&self) -> Vec<Vec<bool>> {
        vec![self.state.clone()]
    }
}
