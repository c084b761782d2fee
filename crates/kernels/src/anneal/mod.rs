//! Simulated annealing of many reads at once.
//!
//! A read is fixed by the model, the seed, its number and its sweeps. How reads are grouped into
//! batches, and which instructions run them, changes only the speed.

mod kernel;
mod noise;
mod scale;
mod schedule;
mod tempering;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use kernel::{Kernel, Replicas};
use noise::{BLOCK, POSITIONS};
use scale::{Scale, Width};
use schedule::Schedule;
pub use tempering::Tempering;

use super::ising::Ising;
use super::simd::{Baseline, Lane};
use super::{STEP, Search, Step};

/// The bytes that one spin takes across a batch: a cache line.
const ROW_BYTES: usize = 64;

/// Makes the kernel for so many reads, from a first.
type Maker = fn(&Annealer, u64, usize) -> Box<dyn Replicas>;

/// A model made ready for annealing; threads share it.
pub struct Annealer {
    ising: Arc<Ising>,
    schedule: Schedule,
    scale: Scale,
    seed: u64,
    exponentials: Vec<f64>,
    /// The biases in lanes of the scale's width, made by the first kernel.
    biases: OnceLock<Arc<dyn Any + Send + Sync>>,
    make: Maker,
}

impl Annealer {
    pub fn new(ising: &Arc<Ising>, seed: u64) -> Self {
        Self::with(ising, seed, &Width::ALL, |this, first, count| match this.scale.width {
            Width::I8 => this.kernel::<i8>(first, count),
            Width::I16 => this.kernel::<i16>(first, count),
            Width::I32 => this.kernel::<i32>(first, count),
            Width::I64 => this.kernel::<i64>(first, count),
        })
    }

    /// With one kernel of the twelve, for where the download matters more than the speed.
    pub fn plain(ising: &Arc<Ising>, seed: u64) -> Self {
        Self::with(ising, seed, &[Width::I32], |this, first, _| {
            Box::new(Kernel::<Baseline<i32>, 4>::new(this, first))
        })
    }

    fn with(ising: &Arc<Ising>, seed: u64, widths: &[Width], make: Maker) -> Self {
        let schedule = Schedule::new(ising);
        let (scale, exponentials) =
            (Scale::new(ising, schedule.cold, widths), noise::exponentials(seed));
        Self {
            ising: Arc::clone(ising),
            schedule,
            scale,
            seed,
            exponentials,
            biases: OnceLock::new(),
            make,
        }
    }

    /// The most reads that one batch holds.
    pub fn batch_size(&self) -> u64 {
        ROW_BYTES as u64 >> self.scale.width as u32
    }

    /// The reads that fill one vector, or for wide lanes, enough vectors to hold eight.
    pub fn vector_size(&self, is_wide: bool) -> u64 {
        (self.batch_size() / if is_wide { 2 } else { 4 }).max(8)
    }

    /// Starts as many of `reads`, from the first, as go into one batch. From a given state, the
    /// anneal begins half cooled.
    pub fn batch(
        self: &Arc<Self>,
        reads: Range<u64>,
        sweeps: u64,
        start: Option<&[bool]>,
    ) -> Batch {
        let block_end = (reads.start + 1).next_multiple_of(BLOCK as u64);
        let count = (reads.end.min(block_end) - reads.start).min(self.batch_size()) as usize;
        let (replicas, cooled) =
            (self.replicas(reads.start, count, start), if start.is_some() { 0.5 } else { 0.0 });
        Batch { annealer: Arc::clone(self), replicas, count, cooled, sweeps, swept: 0 }
    }

    fn replicas(&self, first: u64, count: usize, start: Option<&[bool]>) -> Box<dyn Replicas> {
        let mut replicas = (self.make)(self, first, count);
        start.into_iter().for_each(|state| replicas.set_state(state));
        replicas
    }

    fn kernel<L: Lane>(&self, first: u64, count: usize) -> Box<dyn Replicas> {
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
    fn temperature_from(&self, sweep: u64, sweeps: u64, cooled: f64) -> Option<f64> {
        let hold = (8 * POSITIONS as u64 / self.ising.len().max(1) as u64).min(sweeps / 32).max(1);
        sweep.is_multiple_of(hold).then(|| {
            let progress = ((sweep as f64 + 0.5 * hold as f64) / sweeps as f64).min(1.0);
            self.schedule.temperature(cooled + (1.0 - cooled) * progress) / self.scale.unit
        })
    }
}

/// Reads that are being annealed together.
pub struct Batch {
    annealer: Arc<Annealer>,
    replicas: Box<dyn Replicas>,
    count: usize,
    cooled: f64,
    sweeps: u64,
    swept: u64,
}

impl Batch {
    fn sweep_until(&mut self, end: u64) {
        for sweep in self.swept..end {
            if let Some(temperature) =
                self.annealer.temperature_from(sweep, self.sweeps, self.cooled)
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
        self.sweep_until(
            (self.swept + STEP.div_ceil(self.annealer.ising.sweep_cost())).min(self.sweeps),
        );
        Step::ended_if(self.swept == self.sweeps)
    }

    /// The local minimum below each read's present state.
    fn states(&self) -> Vec<Vec<bool>> {
        let (Annealer { ising, scale, .. }, mut states) =
            (&*self.annealer, self.replicas.quenched(self.count));
        states.iter_mut().filter(|_| !scale.is_exact).for_each(|state| ising.descend(state));
        states
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
