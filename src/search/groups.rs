//! The one-hot and permutation structure that every move keeps.

use annealab_kernels::walk::tables::{Groups, NONE};

use crate::model::{Model, Permutation, Role};

/// The groups, and which of the model's constraints they stand in for.
pub(super) fn groups(model: &Model, fixed: &[Option<f64>]) -> (Groups, Vec<bool>) {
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

    let mut keeps = vec![false; candidates.len()];
    let mut this = Groups {
        members: Vec::new(),
        owners: vec![[NONE; 2]; fixed.len()],
        first_parallel: Vec::new(),
    };
    for Permutation { size, groups, bits } in Permutation::find(&candidates, fixed.len()) {
        for (axis, along, across) in [(0, size, 1), (1, 1, size)] {
            let first = this.members.len() as u32;
            for line in 0..size {
                push(
                    &mut this,
                    (0..size).map(|cell| bits[line * along + cell * across]),
                    axis,
                    first,
                );
            }
        }
        groups.into_iter().for_each(|group| keeps[group] = true);
    }
    for (position, bits) in candidates.into_iter().enumerate() {
        if !bits.is_empty() && bits.iter().all(|&bit| this.owners[bit][0] == NONE) {
            push(&mut this, bits.into_iter(), 0, NONE);
            keeps[position] = true;
        }
    }
    keeps.drain(..model.discretes().len());
    (this, keeps)
}

fn push(groups: &mut Groups, bits: impl Iterator<Item = usize>, axis: usize, first_parallel: u32) {
    let members: Vec<u32> = bits.map(|bit| bit as u32).collect();
    members.iter().for_each(|&bit| groups.owners[bit as usize][axis] = groups.members.len() as u32);
    groups.members.push(members);
    groups.first_parallel.push(first_parallel);
}
