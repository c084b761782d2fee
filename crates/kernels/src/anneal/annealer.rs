//! A model made ready for annealing, and the choice of the kernel that sweeps it.

use std::any::Any;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Batch;
use super::kernel::{Kernel, Replicas};
use super::noise::{self, BLOCK, POSITIONS};
use super::scale::{Scale, Width};
use super::schedule::Schedule;
use crate::ising::Ising;
use crate::simd::{Baseline, Lane};

/// The bytes that one spin takes across a batch: a cache line.
const ROW_BYTES: u64 = 64;
/// A batch of fewer reads than this is not worth its setting up.
const FEWEST_READS: u64 = 8;
/// The share of the schedule that a warm start skips, so that its state does not simply melt.
const WARM_START: f64 = 0.5;
/// The flips offered at one temperature, at least. Changing it rewrites the table of thresholds,
/// and this keeps that a small part of the work.
const FLIPS_PER_TEMPERATURE: u64 = 8 * POSITIONS as u64;
/// A run has this many temperatures at least, if it has as many sweeps.
const FEWEST_TEMPERATURES: u64 = 32;

/// Makes the replicas of `count` reads, of which the first has the number `first`.
type KernelFactory = fn(annealer: &Annealer, first: u64, count: usize) -> Box<dyn Replicas>;

/// What all reads of one model have in common. Threads share it.
pub struct Annealer {
    pub(super) ising: Arc<Ising>,
    pub(super) schedule: Schedule,
    pub(super) scale: Scale,
    pub(super) seed: u64,
    /// The table of −ln u that stands in for random draws; see [`noise`].
    pub(super) exponentials: Vec<f64>,
    /// The `Biases` in lanes of the scale's width, made by the first kernel that needs them.
    pub(super) biases: OnceLock<Arc<dyn Any + Send + Sync>>,
    make_kernel: KernelFactory,
}

impl Annealer {
    /// An annealer with the narrowest lanes and the widest vectors that will do.
    pub fn new(ising: &Arc<Ising>, seed: u64) -> Self {
        Self::with(ising, seed, &Width::ALL, |annealer, first, count| match annealer.scale.width {
            Width::I8 => annealer.kernel::<i8>(first, count),
            Width::I16 => annealer.kernel::<i16>(first, count),
            Width::I32 => annealer.kernel::<i32>(first, count),
            Width::I64 => annealer.kernel::<i64>(first, count),
        })
    }

    /// An annealer with 32-bit lanes only. It links one kernel where [`Self::new`] links twelve, for
    /// where the download matters more than the speed.
    pub fn plain(ising: &Arc<Ising>, seed: u64) -> Self {
        Self::with(ising, seed, &[Width::I32], |annealer, first, _| {
            Box::new(Kernel::<Baseline<i32>, 4>::new(annealer, first))
        })
    }

    fn with(ising: &Arc<Ising>, seed: u64, widths: &[Width], make_kernel: KernelFactory) -> Self {
        let schedule = Schedule::new(ising);
        Self {
            ising: Arc::clone(ising),
            schedule,
            scale: Scale::new(ising, schedule.cold, widths),
            seed,
            exponentials: noise::exponentials(seed),
            biases: OnceLock::new(),
            make_kernel,
        }
    }

    /// The most reads that one batch holds.
    pub fn batch_size(&self) -> u64 {
        ROW_BYTES / self.scale.width.bytes()
    }

    /// The reads that fill one vector, of 32 bytes if `is_wide` and else of 16; but at least eight.
    pub fn vector_size(&self, is_wide: bool) -> u64 {
        let vector_bytes = if is_wide { 32 } else { 16 };
        (vector_bytes / self.scale.width.bytes()).max(FEWEST_READS)
    }

    /// Starts as many of `reads`, from the first, as go into one batch. From a given state, the
    /// anneal begins half cooled.
    pub fn batch(
        self: &Arc<Self>,
        reads: Range<u64>,
        sweeps: u64,
        start: Option<&[bool]>,
    ) -> Batch {
        // The reads of a batch share a stream of random numbers, so they must lie in one block.
        let block_end = (reads.start + 1).next_multiple_of(BLOCK as u64);
        let count = (reads.end.min(block_end) - reads.start).min(self.batch_size()) as usize;
        Batch {
            annealer: Arc::clone(self),
            replicas: self.replicas(reads.start, count, start),
            count,
            skipped: if start.is_some() { WARM_START } else { 0.0 },
            sweeps,
            swept: 0,
        }
    }

    /// The replicas of `count` reads, all in the state `start`, or else each in a random one.
    pub(super) fn replicas(
        &self,
        first: u64,
        count: usize,
        start: Option<&[bool]>,
    ) -> Box<dyn Replicas> {
        let mut replicas = (self.make_kernel)(self, first, count);
        if let Some(state) = start {
            replicas.set_state(state);
        }
        replicas
    }

    /// The kernel with the fewest of this machine's vectors that hold `count` lanes of type `L`.
    fn kernel<L: Lane>(&self, first: u64, count: usize) -> Box<dyn Replicas> {
        let bytes = count * size_of::<L>();
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            use crate::simd::Avx2;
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

    /// The temperature in integer units, if it changes at this sweep. A small model holds each
    /// temperature for several sweeps. The run leaves out the first share `skipped` of the schedule.
    pub(super) fn new_temperature(&self, sweep: u64, sweeps: u64, skipped: f64) -> Option<f64> {
        let spins = self.ising.len().max(1) as u64;
        let hold = (FLIPS_PER_TEMPERATURE / spins).min(sweeps / FEWEST_TEMPERATURES).max(1);
        if !sweep.is_multiple_of(hold) {
            return None;
        }
        let middle_of_hold = sweep as f64 + 0.5 * hold as f64;
        let progress = (middle_of_hold / sweeps as f64).min(1.0);
        Some(self.schedule.temperature(skipped + (1.0 - skipped) * progress) / self.scale.unit)
    }
}
