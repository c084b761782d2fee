//! Steepest descent.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::ising::{Ising, MOST_DESCENT_SWEEPS};
use super::{STEP, Search, Step};

pub struct Descent {
    ising: Arc<Ising>,
    state: Vec<bool>,
    fields: Vec<f64>,
    /// Gains, as the bits of positive floats, which sort alike. An entry may be out of date.
    gains: BinaryHeap<(u64, u32)>,
    flips_left: usize,
}

impl Descent {
    pub fn new(ising: &Arc<Ising>, state: Vec<bool>) -> Self {
        let fields = (0..ising.len()).map(|spin| ising.field(&state, spin)).collect();
        let flips_left = MOST_DESCENT_SWEEPS * ising.len();
        let mut this =
            Self { ising: Arc::clone(ising), state, fields, gains: BinaryHeap::new(), flips_left };
        (0..ising.len()).for_each(|spin| this.note(spin));
        this
    }

    fn gain(&self, spin: usize) -> f64 {
        if self.state[spin] { self.fields[spin] } else { -self.fields[spin] }
    }

    fn note(&mut self, spin: usize) {
        let gain = self.gain(spin);
        self.gains.extend((gain > 0.0).then_some((gain.to_bits(), spin as u32)));
    }
}

impl Search<Vec<bool>> for Descent {
    fn advance(&mut self) -> Step {
        let mut work = 0;
        while let Some((gain, spin)) =
            (work < STEP && self.flips_left > 0).then(|| self.gains.pop()).flatten()
        {
            let spin = spin as usize;
            work += 20;
            if gain == self.gain(spin).to_bits() && self.ising.flip_cost(&self.state, spin) < 0.0 {
                (self.state[spin], self.flips_left) = (!self.state[spin], self.flips_left - 1);
                for entry in self.ising.entries(spin) {
                    let other = self.ising.neighbours[entry] as usize;
                    self.fields[other] +=
                        if self.state[spin] { 2.0 } else { -2.0 } * self.ising.couplings[entry];
                    self.note(other);
                    work += 5;
                }
            }
        }
        Step::ended_if(work < STEP)
    }

    fn states(&self) -> Vec<Vec<bool>> {
        vec![self.state.clone()]
    }
}
