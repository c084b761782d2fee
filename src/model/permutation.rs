//! Finding the permutations among groups of bits of which exactly one is set.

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
        let mut owners = vec![smallvec::SmallVec::<[usize; 2]>::new(); bits];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&bit| owners[bit].push(index));
        }
        // The groups that cross a group, ascending, each with the bit that they share.
        let crossing = |group: usize| {
            let other = |&bit: &usize| match owners[bit][..] {
                [a, b] => Some((a + b - group, bit)),
                _ => None,
            };
            let mut others: Vec<(usize, usize)> =
                groups[group].iter().map(other).collect::<Option<_>>()?;
            others.sort_unstable();
            others
                .is_sorted_by(|a, b| a.0 < b.0)
                .then(|| others.into_iter().unzip::<_, _, Vec<_>, Vec<_>>())
        };
        let starting_at = |first: usize| {
            let (columns, _) =
                crossing(first).filter(|(columns, _)| columns.len() > 1 && columns[0] > first)?;
            let (rows, _) = crossing(columns[0]).filter(|(rows, _)| rows[0] == first)?;
            let (size, mut bits) = (rows.len(), Vec::new());
            for &row in &rows {
                bits.extend(crossing(row).filter(|(theirs, _)| *theirs == columns)?.1);
            }
            let is_square =
                columns.len() == size && columns.iter().all(|&column| groups[column].len() == size);
            is_square.then(|| Self { size, groups: [rows, columns].concat(), bits })
        };
        (0..groups.len()).filter_map(starting_at).collect()
    }
}
