//! The one-hot and permutation structure that every move keeps.

use crate::model::{Model, Permutation, Role};

pub(super) const NONE: u32 = u32::MAX;

/// Groups of bits with exactly one set. A bit is in one, or in a permutation's row and column.
pub(super) struct Groups {
    /// A permutation's rows list their bits by column, and its columns by row.
    pub members: Vec<Vec<u32>>,
    /// Each variable's group or row, and its column.
    pub owners: Vec<[u32; 2]>,
    /// For each group of a permutation, the first of the parallel groups. They are consecutive.
    pub first_parallel: Vec<u32>,
    /// Which of the model's constraints the groups stand in for.
    pub keeps: Vec<bool>,
}

impl Groups {
    pub fn new(model: &Model, fixed: &[Option<f64>]) -> Self {
        let is_free_bit = |&bit: &usize| !matches!(model.variables()[bit].role, Role::Indicator(_));
        let cases = (model.discretes().iter())
            .map(|discrete| discrete.cases.iter().map(|case| case.1.index()).collect());
        let rows = model.constraints().iter().map(|constraint| {
            let bits = constraint.is_hard().then(|| constraint.condition.one_hot()).flatten();
            bits.filter(|bits| bits.iter().all(is_free_bit)).unwrap_or_default()
        });
        let mut candidates: Vec<Vec<usize>> = cases.chain(rows).collect();
        for bits in &mut candidates {
            let is_settled = bits.iter().any(|&bit| fixed[bit] == Some(1.0));
            bits.retain(|&bit| !is_settled && fixed[bit].is_none());
        }

        let mut this = Self {
            members: Vec::new(),
            owners: vec![[NONE; 2]; fixed.len()],
            first_parallel: Vec::new(),
            keeps: vec![false; candidates.len()],
        };
        for Permutation { size, groups, bits } in Permutation::find(&candidates, fixed.len()) {
            for (axis, along, across) in [(0, size, 1), (1, 1, size)] {
                let first = this.members.len() as u32;
                for line in 0..size {
                    this.push(
                        (0..size).map(|cell| bits[line * along + cell * across]),
                        axis,
                        first,
                    );
                }
            }
            groups.into_iter().for_each(|group| this.keeps[group] = true);
        }
        for (position, bits) in candidates.into_iter().enumerate() {
            if !bits.is_empty() && bits.iter().all(|&bit| this.owners[bit][0] == NONE) {
                this.push(bits.into_iter(), 0, NONE);
                this.keeps[position] = true;
            }
        }
        this.keeps.drain(..model.discretes().len());
        this
    }

    fn push(&mut self, bits: impl Iterator<Item = usize>, axis: usize, first_parallel: u32) {
        let members: Vec<u32> = bits.map(|bit| bit as u32).collect();
        members.iter().for_each(|&bit| self.owners[bit as usize][axis] = self.members.len() as u32);
        self.members.push(members);
        self.first_parallel.push(first_parallel);
    }
}
