//! Finding the permutations among groups of bits of which exactly one is set.

use smallvec::SmallVec;

/// n² bits, in n rows and n columns that are each one of the groups.
#[derive(Clone, Debug)]
pub(crate) struct Permutation {
    pub size: usize,
    /// The positions of the groups: the rows, then the columns.
    pub groups: Vec<usize>,
    /// The bits, row by row.
    pub bits: Vec<usize>,
}

impl Permutation {
    /// The permutations whose bits are in no third group. Bits are numbered below `bits`.
    pub fn find(groups: &[Vec<usize>], bits: usize) -> Vec<Self> {
        let mut owners = vec![SmallVec::new(); bits];
        for (position, group) in groups.iter().enumerate() {
            for &bit in group {
                owners[bit].push(position);
            }
        }
        let finder = Finder { groups, owners };
        (0..groups.len()).filter_map(|first| finder.starting_at(first)).collect()
    }
}

struct Finder<'a> {
    groups: &'a [Vec<usize>],
    /// The groups that each bit is in.
    owners: Vec<SmallVec<[usize; 2]>>,
}

/// The groups that cross one group, in ascending order, and the bit that each shares with it.
struct Crossings {
    groups: Vec<usize>,
    bits: Vec<usize>,
}

impl Finder<'_> {
    /// The permutation in which no group comes before `first`, which is taken to be a row.
    fn starting_at(&self, first: usize) -> Option<Permutation> {
        let columns = self.crossings(first)?.groups;
        if columns.len() < 2 || columns[0] < first {
            return None;
        }
        let rows = self.crossings(columns[0])?.groups;
        let size = rows.len();
        let is_square = columns.len() == size
            && columns.iter().all(|&column| self.groups[column].len() == size);
        if rows[0] != first || !is_square {
            return None;
        }
        let mut bits = Vec::new();
        for &row in &rows {
            let crossings = self.crossings(row)?;
            if crossings.groups != columns {
                return None;
            }
            bits.extend(crossings.bits);
        }
        Some(Permutation { size, groups: [rows, columns].concat(), bits })
    }

    /// `None` unless each of the group's bits is in exactly one other group, all of them different.
    fn crossings(&self, group: usize) -> Option<Crossings> {
        let mut crossings = Vec::new();
        for &bit in &self.groups[group] {
            let [first, second] = self.owners[bit][..] else { return None };
            let other = if first == group { second } else { first };
            crossings.push((other, bit));
        }
        crossings.sort_unstable();
        let (groups, bits): (Vec<usize>, Vec<usize>) = crossings.into_iter().unzip();
        groups.is_sorted_by(|a, b| a < b).then_some(Crossings { groups, bits })
    }
}
