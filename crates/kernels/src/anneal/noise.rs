//! The randomness of an anneal, defined for each read so that it does not depend on batching.
//!
//! Metropolis accepts a flip when ΔE ≤ T·(−ln u). Instead of drawing u, a read looks −ln u up
//! in a shuffled table of its quantiles. One random position serves one spin in a block of 64
//! reads, or 64 spins in one read, each at its own distance from it. So a vector of thresholds is
//! a single load.

use rand::seq::SliceRandom;
use rand::{Rng, RngCore, SeedableRng};

use crate::{Random, random};

/// Reads that share one [`Stream`].
pub(super) const BLOCK: usize = 64;
const POSITION_BITS: u32 = 11;
/// Positions that a [`Stream`] chooses among.
pub(super) const POSITIONS: usize = 1 << POSITION_BITS;
/// Room for a whole batch that starts at the last read of a block, at the last position.
pub(super) const TABLE: usize = POSITIONS + 2 * BLOCK;

/// The constants of Knuth's MMIX linear congruential generator.
const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
const INCREMENT: u64 = 1_442_695_040_888_963_407;

/// The quantiles of −ln u in random order, wrapping round to fill [`TABLE`] entries.
#[inline(never)]
pub(super) fn exponentials(seed: u64) -> Vec<f32> {
    let quantile = |rank| -libm::logf((rank as f32 + 0.5) / POSITIONS as f32);
    let mut table: Vec<f32> = (0..POSITIONS).map(quantile).collect();
    table.shuffle(&mut Random::seed_from_u64(seed));
    table.extend_from_within(..TABLE - POSITIONS);
    table
}

/// Table positions for one block of reads, or for one read.
#[derive(Clone, Copy)]
pub(super) struct Stream(u64);

impl Stream {
    /// The stream of the block that holds `read`, and a word for each spin whose bit
    /// `read % BLOCK` is set where that read starts with the spin down.
    pub fn of_block(seed: u64, read: u64) -> (Self, impl Iterator<Item = u64>) {
        let mut rng = random(seed, read / BLOCK as u64);
        (Self(rng.next_u64()), std::iter::repeat_with(move || rng.next_u64()))
    }

    /// The stream of one read alone, and the state in which that read starts.
    pub fn of_read(seed: u64, read: u64, spins: usize) -> (Self, Vec<bool>) {
        let mut rng = random(seed, read);
        (Self(rng.next_u64()), (0..spins).map(|_| rng.random()).collect())
    }

    /// The next position: the generator's top bits, at one multiplication in the hot loop.
    #[inline(always)]
    pub fn position(&mut self) -> usize {
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        (self.0 >> (u64::BITS - POSITION_BITS)) as usize
    }
}
