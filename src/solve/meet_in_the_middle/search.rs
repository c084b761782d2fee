//! Finds the subsets of n numbers that have a given sum modulo 2⁶⁴, in about 2^(n/2) operations.
//!
//! The numbers are split into four quarters, and every sum within each quarter is listed. The two
//! halves' sums would not fit in memory, so they are made one *residue* at a time: the sums of the
//! left half whose low bits are that residue go into a table, and the sums of the right half that
//! could complete them are looked up (Schroeppel and Shamir, 1981; Howgrave-Graham and Joux, 2010).

/// The table has this many slots for each sum that it is expected to hold.
const SLOTS_PER_SUM: usize = 8;

const MOST_SUMS: usize = 1 << 21;

/// The sums of all subsets of some numbers, ordered by their low bits.
struct Quarter {
    sums: Vec<u64>,
    /// For each sum, the subset as a mask over all the numbers.
    subsets: Vec<u128>,
    /// Where the sums with each residue begin, and at the end their count.
    starts: Vec<u32>,
}

impl Quarter {
    fn new(numbers: &[u64], first: usize, residues: u64) -> Self {
        let mut all = vec![(0_u64, 0_u128)];
        for (place, &number) in numbers.iter().enumerate() {
            for index in 0..all.len() {
                let (sum, subset) = all[index];
                all.push((sum.wrapping_add(number), subset | 1 << (first + place)));
            }
        }
        all.sort_by_key(|&(sum, _)| sum % residues);
        let (sums, subsets): (Vec<u64>, Vec<u128>) = all.into_iter().unzip();
        let starts = (0..=residues)
            .map(|residue| sums.partition_point(|sum| sum % residues < residue) as u32);
        Self { starts: starts.collect(), sums, subsets }
    }

    /// The positions of the sums whose low bits are those of `wanted`.
    #[inline]
    fn matching(&self, wanted: u64) -> std::ops::Range<usize> {
        let residue = wanted as usize & (self.starts.len() - 2);
        self.starts[residue] as usize..self.starts[residue + 1] as usize
    }
}

/// A sum of the left half, by its positions in the first two quarters.
#[derive(Clone, Copy)]
struct Pair {
    sum: u64,
    first: u32,
    second: u32,
    /// The position of the previous pair in the same slot, plus one; 0 if there is none.
    previous: u32,
}

pub(super) struct SubsetSums {
    quarters: [Quarter; 4],
    target: u64,
    pairs: Vec<Pair>,
    /// The position of the latest pair in each slot, plus one; 0 if there is none.
    slots: Vec<u32>,
}

impl SubsetSums {
    /// At most 128 numbers, whose bits should look random.
    pub fn new(numbers: &[u64], target: u64) -> Self {
        let border = |quarter: usize| numbers.len() * quarter / 4;
        // About four sums of a quarter share a residue, which keeps the inner loops from being empty.
        let residues = 1 << (numbers.len() / 4).saturating_sub(2);
        let quarters = [0, 1, 2, 3].map(|quarter| {
            Quarter::new(&numbers[border(quarter)..border(quarter + 1)], border(quarter), residues)
        });
        let sums_per_residue = (1_u64 << border(2)) / residues;
        Self {
            quarters,
            target,
            pairs: Vec::new(),
            slots: vec![0; SLOTS_PER_SUM * sums_per_residue as usize],
        }
    }

    pub fn residue_count(&self) -> u64 {
        self.quarters[0].starts.len() as u64 - 1
    }

    /// About how many sums one residue takes.
    pub fn sums_per_residue(&self) -> u64 {
        2 * (self.slots.len() / SLOTS_PER_SUM) as u64
    }

    /// Up to `most` of the subsets with the wanted sum whose left half has this residue.
    ///
    /// Numbers with a pattern can crowd their sums into a few residues. A half is cut short once it
    /// has [`MOST_SUMS`], so that a call takes bounded time and memory.
    pub fn subsets(&mut self, residue: u64, most: usize) -> Vec<u128> {
        let [first, second, third, fourth] = &self.quarters;
        let shift = u64::BITS - self.slots.len().ilog2();
        self.pairs.clear();
        self.slots.fill(0);
        for (a, &first_sum) in first.sums.iter().enumerate() {
            if self.pairs.len() > MOST_SUMS {
                break;
            }
            for b in second.matching(residue.wrapping_sub(first_sum)) {
                let sum = first_sum.wrapping_add(second.sums[b]);
                let slot = &mut self.slots[(sum >> shift) as usize];
                self.pairs.push(Pair { sum, first: a as u32, second: b as u32, previous: *slot });
                *slot = self.pairs.len() as u32;
            }
        }
        let mut found = Vec::new();
        let mut lookups = 0;
        for (c, &third_sum) in third.sums.iter().enumerate() {
            let rest = self.target.wrapping_sub(third_sum);
            let matching = fourth.matching(rest.wrapping_sub(residue));
            lookups += matching.len();
            if lookups > MOST_SUMS {
                break;
            }
            for d in matching {
                let wanted = rest.wrapping_sub(fourth.sums[d]);
                let mut next = self.slots[(wanted >> shift) as usize];
                while next != 0 {
                    let pair = self.pairs[next as usize - 1];
                    if pair.sum == wanted {
                        let left = first.subsets[pair.first as usize]
                            | second.subsets[pair.second as usize];
                        found.push(left | third.subsets[c] | fourth.subsets[d]);
                        if found.len() == most {
                            return found;
                        }
                    }
                    lookups += 1;
                    next = pair.previous;
                }
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use annealab_kernels::random;
    use rand::Rng;

    use super::*;

    #[test]
    fn finds_exactly_the_subsets_that_enumeration_does() {
        for count in [4, 9, 13, 16] {
            let mut rng = random(1, count as u64);
            let factor = rng.random::<u64>() | 1;
            let numbers: Vec<u64> =
                (0..count).map(|_| factor.wrapping_mul(rng.random_range(0..40))).collect();
            let sum_of = |subset: u128| {
                let chosen = (0..count).filter(|place| subset >> place & 1 == 1);
                chosen.fold(0_u64, |sum, place| sum.wrapping_add(numbers[place]))
            };
            let target = sum_of(0b1011_0110_1101);
            let expected: Vec<u128> =
                (0..1 << count).filter(|&subset| sum_of(subset) == target).collect();

            let mut search = SubsetSums::new(&numbers, target);
            let mut found: Vec<u128> = (0..search.residue_count())
                .flat_map(|residue| search.subsets(residue, usize::MAX))
                .collect();
            found.sort_unstable();
            assert_eq!(found, expected, "{count} numbers");
        }
    }
}
