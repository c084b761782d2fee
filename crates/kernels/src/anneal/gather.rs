//! The ways to sum a spin's local field from its neighbours. All give the same sums.
//!
//! A sweep is as quick as the neighbours' rows can be read. So most ways keep a *condensed* copy of
//! the rows, which is read in fewer loads or fits in a nearer cache.

use super::Annealer;
use super::biases::{Biases, Star};
use super::choice::Layout;
use super::packed::{PackedCouplings, pack};
use crate::ising::Ising;
use crate::simd::{LOW_NIBBLE, Lane, Vector};

/// The neighbours whose count fits in half a byte.
const NEIGHBOURS_PER_NIBBLE: usize = 15;
/// With fewer neighbours than this to a spin, counting them in nibbles saves nothing.
const NIBBLES_FROM: usize = 16;
/// Rows that take more bytes than this fall out of the cache.
const CACHE_BYTES: usize = 4 << 20;
/// Whether neighbours lie near each other is judged by about so many spins.
const SAMPLED_SPINS: usize = 1000;
/// A neighbour is distant if the cache does not hold this many times the rows between it and its spin.
const REACHES_IN_CACHE: usize = 4;
/// A model misses the cache if more than one neighbour in this many is distant.
const NEIGHBOURS_PER_DISTANT: usize = 4;

/// What the fields are gathered from. Each has a [`Gather`] of its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Whole,
    WholeAndUniform,
    Bytes,
    Nibbles,
    Bits,
}

impl Source {
    /// For rows of `K` vectors.
    pub fn quickest<V: Vector, const K: usize>(
        annealer: &Annealer,
        biases: &Biases<V::Lane>,
    ) -> Self {
        let ising = &annealer.ising;
        let has_many_neighbours = ising.neighbours.len() >= NIBBLES_FROM * ising.len();
        if V::IS_QUICK_WITH_BITS && misses_cache(ising, CACHE_BYTES / size_of::<[V; K]>()) {
            Self::Bits
        } else if annealer.layout == Layout::PackedLanes && K > 1 {
            Self::Bytes
        } else if biases.uniform.is_none() {
            Self::Whole
        } else if size_of::<V::Lane>() == 1 && K > 1 && has_many_neighbours {
            Self::Nibbles
        } else {
            Self::WholeAndUniform
        }
    }

    /// The work of scattering a flip to one neighbour, in units of gathering from one. Measured.
    pub fn scatter_work(self) -> f64 {
        match self {
            Self::Whole | Self::WholeAndUniform => 2.0,
            Self::Bytes => 3.0,
            Self::Nibbles | Self::Bits => 4.0,
        }
    }
}

/// Whether the rows are too many for the cache, and many neighbours are too far from their spin to
/// be in it still. A lattice's are not, however large it is.
fn misses_cache(ising: &Ising, rows_in_cache: usize) -> bool {
    if ising.len() <= rows_in_cache {
        return false;
    }
    let mut entries = 0;
    let mut distant_entries = 0;
    for spin in (0..ising.len()).step_by(ising.len().div_ceil(SAMPLED_SPINS)) {
        for (neighbour, _) in ising.links(spin) {
            entries += 1;
            distant_entries +=
                usize::from(neighbour.abs_diff(spin) > rows_in_cache / REACHES_IN_CACHE);
        }
    }
    NEIGHBOURS_PER_DISTANT * distant_entries > entries
}

/// Every spin's row, and the condensed copy of them.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a, V, const K: usize> {
    pub whole: &'a [[V; K]],
    pub condensed: &'a [V],
    /// The couplings that go with rows condensed to [`Bytes`].
    pub packed_couplings: &'a PackedCouplings,
}

pub(super) trait Gather<V: Vector, const K: usize> {
    /// The vectors that the condensed rows of so many spins take.
    fn condensed_length(spins: usize) -> usize;
    /// Writes a spin's row to its place in the condensed rows.
    fn condense(row: &[V; K], spin: usize, condensed: &mut [V]);
    /// A spin's local field in each replica.
    fn field(star: Star<V::Lane>, rows: Rows<V, K>) -> [V; K];
}

/// From the rows as they are. `UNIFORM` is that of [`Star::field`].
pub(super) struct Whole<const UNIFORM: bool>;

impl<V: Vector, const K: usize, const UNIFORM: bool> Gather<V, K> for Whole<UNIFORM> {
    fn condensed_length(_: usize) -> usize {
        0
    }

    #[inline(always)]
    fn condense(_: &[V; K], _: usize, _: &mut [V]) {}

    #[inline(always)]
    fn field(star: Star<V::Lane>, rows: Rows<V, K>) -> [V; K] {
        star.field::<V, K, UNIFORM>(rows.whole)
    }
}

/// Two replicas in each 16-bit lane, for a model with [packed couplings](super::packed).
pub(super) struct Bytes;

impl<V: Vector, const K: usize> Gather<V, K> for Bytes {
    fn condensed_length(spins: usize) -> usize {
        spins * (K / 2)
    }

    #[inline(always)]
    fn condense(row: &[V; K], spin: usize, condensed: &mut [V]) {
        pack(row, &mut condensed[spin * (K / 2)..]);
    }

    #[inline(always)]
    fn field(star: Star<V::Lane>, rows: Rows<V, K>) -> [V; K] {
        let all_up = V::splat(star.all_up_field);
        let mut field = rows.packed_couplings.sum_down::<V, K>(rows.condensed, star.spin);
        for sum in &mut field {
            *sum = all_up.sub(sum.add(*sum));
        }
        field
    }
}

/// Two replicas in each 8-bit lane, for [uniform](Biases::uniform) couplings. Each half of a lane is
/// 1 where its replica's spin is down, so adding rows counts the neighbours that are down.
pub(super) struct Nibbles;

impl<V: Vector, const K: usize> Gather<V, K> for Nibbles {
    fn condensed_length(spins: usize) -> usize {
        spins * (K / 2)
    }

    #[inline(always)]
    fn condense(row: &[V; K], spin: usize, condensed: &mut [V]) {
        let [low_one, high_one] = [0x01, 0x10].map(|one| V::splat(Lane::wrap(one)));
        for (pair, nibbles) in condensed[spin * (K / 2)..][..K / 2].iter_mut().enumerate() {
            *nibbles = row[2 * pair].and(low_one).or(row[2 * pair + 1].and(high_one));
        }
    }

    #[inline(always)]
    fn field(star: Star<V::Lane>, rows: Rows<V, K>) -> [V; K] {
        let low_nibbles = V::splat(Lane::wrap(LOW_NIBBLE.into()));
        // A mask is −1, and so this is the sum of the neighbours' masks.
        let mut sums = [V::zero(); K];
        for group in star.neighbours.chunks(NEIGHBOURS_PER_NIBBLE) {
            let mut counts = [V::zero(); K];
            for &neighbour in group {
                for (pair, count) in counts.iter_mut().enumerate().take(K / 2) {
                    let position = neighbour as usize * (K / 2) + pair;
                    // SAFETY: `Ising::new` lists only its own spins, and each has a condensed row.
                    *count = count.add(*unsafe { rows.condensed.get_unchecked(position) });
                }
            }
            for pair in 0..K / 2 {
                sums[2 * pair] = sums[2 * pair].sub(counts[pair].and(low_nibbles));
                sums[2 * pair + 1] = sums[2 * pair + 1].sub(counts[pair].high_halves());
            }
        }
        star.field_of_sums::<V, K, true>(sums)
    }
}

/// A bit for each byte of a row, for a model that [misses the cache](misses_cache).
pub(super) struct Bits;

impl Bits {
    /// Where the bits of vector `k` of a spin's row start, in bytes.
    #[inline(always)]
    fn offset<V, const K: usize>(spin: usize, k: usize) -> usize {
        (spin * K + k) * (size_of::<V>() / u8::BITS as usize)
    }
}

impl<V: Vector, const K: usize> Gather<V, K> for Bits {
    /// There is a vector to spare, since four bytes are read even where two hold the bits.
    fn condensed_length(spins: usize) -> usize {
        (spins * K).div_ceil(u8::BITS as usize) + 1
    }

    #[inline(always)]
    fn condense(row: &[V; K], spin: usize, condensed: &mut [V]) {
        let bytes = V::all_bytes_mut(condensed);
        for (k, masks) in row.iter().enumerate() {
            let place = Self::offset::<V, K>(spin, k)..Self::offset::<V, K>(spin, k + 1);
            let bits = masks.byte_bits().to_le_bytes();
            bytes[place.clone()].copy_from_slice(&bits[..place.len()]);
        }
    }

    #[inline(always)]
    fn field(star: Star<V::Lane>, rows: Rows<V, K>) -> [V; K] {
        let bytes = V::all_bytes(rows.condensed);
        let mut sums = [V::zero(); K];
        for (&neighbour, &weight) in star.neighbours.iter().zip(star.weights) {
            for (k, sum) in sums.iter_mut().enumerate() {
                let start = Self::offset::<V, K>(neighbour as usize, k);
                let bits = bytes[start..].first_chunk().map_or(0, |&four| u32::from_le_bytes(four));
                *sum = sum.add(V::from_byte_bits(bits).and(V::splat(weight)));
            }
        }
        star.field_of_sums::<V, K, false>(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_large_model_with_distant_neighbours_misses_the_cache() {
        let ring = |step: u32| {
            let pairs = Vec::from_iter((0..5000).map(|spin| (spin, (spin + step) % 5000, 1.0)));
            Ising::new(&[0.0; 5000], &pairs)
        };
        assert!(misses_cache(&ring(1777), 1000));
        assert!(!misses_cache(&ring(1777), 5000));
        assert!(!misses_cache(&ring(70), 1000));
    }
}
