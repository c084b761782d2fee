//! A batch of reads on its way through the cooling schedule.

use std::sync::Arc;

use super::Annealer;
use super::kernel::Replicas;
use crate::{STEP, Search, Step};

/// Reads that are being annealed together.
pub struct Batch {
    pub(super) annealer: Arc<Annealer>,
    pub(super) replicas: Box<dyn Replicas>,
    /// The number of reads. The kernel may have more lanes, whose results are dropped.
    pub(super) count: usize,
    /// The share of the schedule, at its hot end, that is left out.
    pub(super) skipped: f64,
    /// The sweeps to do in all, and those done so far.
    pub(super) sweeps: u64,
    pub(super) swept: u64,
}

impl Batch {
    pub(super) fn sweep_until(&mut self, end: u64) {
        for sweep in self.swept..end {
            if let Some(temperature) =
                self.annealer.new_temperature(sweep, self.sweeps, self.skipped)
            {
                self.replicas.set_temperature(temperature, &self.annealer.exponentials);
            }
            self.replicas.sweep();
        }
        self.swept = end;
    }
}

impl Search<Vec<bool>> for Batch {
    fn advance(&mut self) -> Step {
        let sweeps_per_step = STEP.div_ceil(self.annealer.ising.sweep_cost());
        self.sweep_until((self.swept + sweeps_per_step).min(self.sweeps));
        Step::ended_if(self.swept == self.sweeps)
    }

    /// The local minimum below each read's present state.
    fn states(&self) -> Vec<Vec<bool>> {
        let mut states = self.replicas.quenched(self.count);
        // A minimum of the rounded biases may not be one of the true biases.
        if !self.annealer.scale.is_exact {
            for state in &mut states {
                self.annealer.ising.descend(state);
            }
        }
        states
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
