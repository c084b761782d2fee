//! Gathering the fields of two replicas in each 16-bit lane, where the couplings fit in a byte.
//!
//! A *packed* row has the masks of two vectors of replicas in one: the first's in the low bytes, and
//! the second's in the high bytes. A spin's couplings are put in groups whose sizes add up to a byte
//! at most, so that a group can be summed in both bytes at once. That halves the memory that is
//! read, and nearly halves the work.

use super::scale::Scale;
use crate::ising::Ising;
use crate::simd::{Lane, Vector};

const GROUP: usize = 4;
const LOW_BYTE: i64 = 0x00FF;
/// Multiplying a byte by this repeats it in the high byte.
const IN_BOTH_BYTES: u16 = 0x0101;

/// Couplings of one sign. Where there are fewer, the other sizes are zero.
#[derive(Clone, Copy, Default)]
struct Group {
    neighbours: [u32; GROUP],
    /// Each coupling's size, in both bytes.
    sizes: [u16; GROUP],
}

/// A coupling, by which they are sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    size: u16,
    neighbour: u32,
}

#[derive(Default)]
pub(super) struct PackedCouplings {
    groups: Vec<Group>,
    /// Spin i's positive groups start at `starts[2i]`, and its negative ones at `starts[2i + 1]`.
    starts: Vec<u32>,
}

impl PackedCouplings {
    /// For a scale with 16-bit lanes and [byte couplings](Scale::has_byte_couplings).
    pub fn new(ising: &Ising, scale: Scale) -> Self {
        let mut packed = Self { groups: Vec::new(), starts: vec![0] };
        let mut links = Vec::new();
        for spin in 0..ising.len() {
            for sign in [1, -1] {
                links.clear();
                for (neighbour, coupling) in ising.links(spin) {
                    let size = sign * scale.apply(coupling);
                    if size > 0 {
                        links.push(Link { size: size as u16, neighbour: neighbour as u32 });
                    }
                }
                links.sort_unstable();
                packed.groups.extend(fewest_groups(&links));
                packed.starts.push(packed.groups.len() as u32);
            }
        }
        packed
    }

    /// The sum of a spin's couplings to its neighbours that are down, in each replica. `packed_rows`
    /// has the `K / 2` vectors that [`pack`] gives for each spin of the model.
    #[inline(always)]
    pub fn sum_down<V: Vector, const K: usize>(&self, packed_rows: &[V], spin: usize) -> [V; K] {
        let [first, middle, end] = [0, 1, 2].map(|part| self.starts[2 * spin + part] as usize);
        // Until the end, the even sums take in the high bytes too.
        let mut sums = [V::zero(); K];
        for group in &self.groups[first..middle] {
            group.combine(packed_rows, &mut sums, V::add);
        }
        for group in &self.groups[middle..end] {
            group.combine(packed_rows, &mut sums, V::sub);
        }
        for pair in 0..K / 2 {
            let of_high_bytes = sums[2 * pair + 1].mul(V::splat(Lane::wrap(LOW_BYTE + 1)));
            sums[2 * pair] = sums[2 * pair].sub(of_high_bytes);
        }
        sums
    }
}

impl Group {
    /// Adds the group's sum to `sums`, or takes it off.
    #[inline(always)]
    fn combine<V: Vector, const K: usize>(
        &self,
        packed_rows: &[V],
        sums: &mut [V; K],
        operation: impl Fn(V, V) -> V,
    ) {
        let mut bytes = [V::zero(); K];
        for (&neighbour, &size) in self.neighbours.iter().zip(&self.sizes) {
            let size = V::splat(Lane::wrap(size.into()));
            for (pair, bytes) in bytes.iter_mut().enumerate().take(K / 2) {
                let position = neighbour as usize * (K / 2) + pair;
                // SAFETY: `Ising::new` lists only its own spins, and each has a packed row.
                let masks = unsafe { packed_rows.get_unchecked(position) };
                *bytes = bytes.add(masks.and(size));
            }
        }
        for pair in 0..K / 2 {
            sums[2 * pair] = operation(sums[2 * pair], bytes[pair]);
            sums[2 * pair + 1] = operation(sums[2 * pair + 1], bytes[pair].high_halves());
        }
    }
}

/// Writes a row's `K / 2` packed vectors to the start of `packed`.
#[inline(always)]
pub(super) fn pack<V: Vector, const K: usize>(row: &[V; K], packed: &mut [V]) {
    let low_bytes = V::splat(Lane::wrap(LOW_BYTE));
    for (pair, packed) in packed[..K / 2].iter_mut().enumerate() {
        let differences = row[2 * pair].xor(row[2 * pair + 1]);
        *packed = row[2 * pair + 1].xor(differences.and(low_bytes));
    }
}

/// Few groups for links that are sorted by size. Groups of two always fit.
fn fewest_groups(links: &[Link]) -> Vec<Group> {
    let total: usize = links.iter().map(|link| usize::from(link.size)).sum();
    let mut count = links.len().div_ceil(GROUP).max(total.div_ceil(LOW_BYTE as usize));
    loop {
        if let Some(groups) = deal(links, count) {
            return groups;
        }
        count += count.div_ceil(16);
    }
}

/// Deals the links to so many groups, the largest first and to and fro, which evens out their sums.
/// `None` if one passes a byte.
fn deal(links: &[Link], count: usize) -> Option<Vec<Group>> {
    let mut groups = vec![Group::default(); count];
    for (rank, link) in links.iter().rev().enumerate() {
        let round = rank / count;
        let seat = if round.is_multiple_of(2) { rank % count } else { count - 1 - rank % count };
        groups[seat].neighbours[round] = link.neighbour;
        groups[seat].sizes[round] = link.size * IN_BOTH_BYTES;
    }
    let fits = |group: &Group| {
        group.sizes.iter().map(|&size| i64::from(size) & LOW_BYTE).sum::<i64>() <= LOW_BYTE
    };
    groups.iter().all(fits).then_some(groups)
}
