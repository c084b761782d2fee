//! Simulated annealing of many reads at once.
//!
//! A read is fixed by the model, the seed, its number and its sweeps. How reads are grouped into
//! batches, and which instructions run them, changes only the speed.

mod kernel;
mod noise;
mod scale;
mod schedule;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use kernel::{Kernel, Replicas};
use noise::{BLOCK, POSITIONS};
use scale::{Scale, Width};
use schedule::Schedule;

use super::ising::Ising;
use super::simd::{Baseline, Lane};
use crate::model::Bqm;

/// The bytes that one spin takes across a batch: a cache line.
const ROW_BYTES: usize = 64;

/// A model made ready for annealing; threads share it.
pub(crate) struct Annealer {
    ising: Arc<Ising>,
    schedule: Schedule,
    scale: Scale,
    seed: u64,
    exponentials: Vec<f64>,
}

impl Annealer {
    pub fn new(bqm: &Bqm, seed: u64) -> Self {
        let ising = Arc::new(Ising::new(bqm));
        let schedule = Schedule::new(&ising);
        let scale = Scale::new(&ising, schedule.cold);
        Self { ising, schedule, scale, seed, exponentials: noise::exponentials(seed) }
    }

    /// The most reads that one batch holds.
    pub fn batch_size(&self) -> u64 {
        ROW_BYTES as u64 >> self.scale.width as u32
    }

    /// The work of one sweep: spins plus neighbour entries.
    pub fn sweep_cost(&self) -> u64 {
        (self.ising.len() + self.ising.neighbours.len()) as u64 + 16
    }

    /// Starts as many of `reads`, from the first, as go into one batch.
    pub fn batch(self: &Arc<Self>, reads: Range<u64>, sweeps: u64) -> Batch {
        let block_end = (reads.start + 1).next_multiple_of(BLOCK as u64);
        let count = (reads.end.min(block_end) - reads.start).min(self.batch_size()) as usize;
        let replicas = match self.scale.width {
            Width::I8 => self.replicas::<i8>(reads.start, count),
            Width::I16 => self.replicas::<i16>(reads.start, count),
            Width::I32 => self.replicas::<i32>(reads.start, count),
            Width::I64 => self.replicas::<i64>(reads.start, count),
        };
        Batch { annealer: Arc::clone(self), replicas, count, sweeps, swept: 0 }
    }

    fn replicas<L: Lane>(&self, first: u64, count: usize) -> Box<dyn Replicas> {
        let bytes = count * size_of::<L>();
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            use super::simd::Avx2;
            return match bytes {
                ..=32 => Box::new(Kernel::<Avx2<L>, 1>::new(self, first)),
                _ => Box::new(Kernel::<Avx2<L>, 2>::new(self, first)),
            };
        }
        match bytes {
            ..=16 => Box::new(Kernel::<Baseline<L>, 1>::new(self, first)),
            17..=32 => Box::new(Kernel::<Baseline<L>, 2>::new(self, first)),
            _ => Box::new(Kernel::<Baseline<L>, 4>::new(self, first)),
        }
    }

    /// The temperature in integer units, if it changes at this sweep.
    ///
    /// Rescaling the threshold table costs as much as sweeping a few hundred spins, so a small
    /// model stays at each temperature for several sweeps.
    fn temperature_from(&self, sweep: u64, sweeps: u64) -> Option<f64> {
        let hold = (8 * POSITIONS as u64 / self.ising.len().max(1) as u64).min(sweeps / 32).max(1);
        sweep.is_multiple_of(hold).then(|| {
            let progress = ((sweep as f64 + 0.5 * hold as f64) / sweeps as f64).min(1.0);
            self.schedule.temperature(progress) / self.scale.unit
        })
    }
}

/// Reads that are being annealed together.
pub(crate) struct Batch {
    annealer: Arc<Annealer>,
    replicas: Box<dyn Replicas>,
    count: usize,
    sweeps: u64,
    swept: u64,
}

impl Batch {
    /// The number of reads.
    pub fn count(&self) -> u64 {
        self.count as u64
    }

    /// The share of its sweeps that are done.
    pub fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }

    /// Does up to `sweeps` more sweeps, and returns whether the anneal is complete.
    pub fn advance(&mut self, sweeps: u64) -> bool {
        let end = self.swept.saturating_add(sweeps).min(self.sweeps);
        for sweep in self.swept..end {
            if let Some(temperature) = self.annealer.temperature_from(sweep, self.sweeps) {
                self.replicas.set_temperature(temperature, &self.annealer.exponentials);
            }
            self.replicas.sweep();
        }
        self.swept = end;
        end == self.sweeps
    }

    /// The local minimum below each read's present state. Looking does not disturb the anneal.
    pub fn states(&self) -> impl Iterator<Item = Vec<bool>> {
        let Annealer { ising, scale, .. } = &*self.annealer;
        self.replicas.quenched(self.count).into_iter().map(|mut state| {
            if !scale.is_exact {
                ising.descend(&mut state);
            }
            ising.restore(&state)
        })
    }
}
