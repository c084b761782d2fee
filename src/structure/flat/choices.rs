//! Flattening the one-hot groups and permutations, which every move keeps.

use std::sync::Arc;

use annealab_kernels::local_search::Options;

use super::flattener::Flattener;
use crate::structure::choices::Choice;
use crate::structure::permutation::Permutation;

impl Flattener<'_> {
    pub(super) fn add_choices(&mut self) {
        let structure = self.structure;
        let mut is_in_permutation = vec![false; structure.choices.list.len()];
        for permutation in &structure.permutations {
            self.add_permutation(permutation);
            for &choice in &permutation.choices {
                is_in_permutation[choice] = true;
            }
        }
        for (position, choice) in structure.choices.list.iter().enumerate() {
            if let Choice::Bits(bits) = choice
                && !is_in_permutation[position]
            {
                self.add_one_hot(bits, structure.choices.constraints[position]);
            }
        }
    }

    /// Adds the group's bits that are not pinned, unless a pinned one is set.
    fn add_one_hot(&mut self, bits: &[usize], constraint: Option<usize>) {
        let pinned = &self.structure.pinned;
        let free = bits.iter().filter(|&&bit| pinned[bit].is_none());
        let free: Vec<u32> = free.map(|&bit| bit as u32).collect();
        if free.is_empty() || bits.iter().any(|&bit| pinned[bit] == Some(1.0)) {
            return;
        }
        self.builder.add_one_hot(free);
        if let Some(constraint) = constraint {
            self.is_handled[constraint] = true;
        }
    }

    /// Adds the items that are not pinned, with the slots that are left for them.
    fn add_permutation(&mut self, permutation: &Permutation) {
        let slots = permutation.free_slots();
        let mut slot_values: Option<Arc<[f64]>> = None;
        let mut items = Vec::new();
        for (item, &pin) in permutation.items.iter().zip(&permutation.pins) {
            match item {
                Choice::Bits(bits) => {
                    self.restrict_bits(bits, pin, &slots);
                    if pin.is_none() {
                        items.push(Options::Bits(
                            slots.iter().map(|&slot| bits[slot] as u32).collect(),
                        ));
                    }
                }
                &Choice::Integer { var, lower, .. } if pin.is_none() => {
                    let all_values = || slots.iter().map(|&slot| lower + slot as f64).collect();
                    let values = Arc::clone(slot_values.get_or_insert_with(all_values));
                    items.push(Options::Values { var: var as u32, values });
                }
                Choice::Integer { .. } => {}
            }
        }
        self.builder.add_permutation(items);
        for &constraint in &permutation.constraints {
            self.is_handled[constraint] = true;
        }
    }

    /// Fixes the bits of an item that no move will set, and keeps the model's own fixings of the
    /// others as rows.
    fn restrict_bits(&mut self, bits: &[usize], pin: Option<usize>, free_slots: &[usize]) {
        for (slot, &bit) in bits.iter().enumerate() {
            let is_movable = pin.is_none() && free_slots.binary_search(&slot).is_ok();
            match self.structure.pinned[bit] {
                Some(value) if is_movable => self.require_value(bit, value),
                None if !is_movable => self.builder.fix(bit, 0.0),
                Some(_) | None => {}
            }
        }
    }

    /// Whether the moves keep exactly one of these bits set: they are a one-hot group, or a column
    /// of a permutation that fills all of its slots.
    pub(super) fn is_kept_one_hot(&self, bits: &[usize]) -> bool {
        let choices = &self.structure.choices;
        let Some(owner) = choices.owner(bits[0]) else { return false };
        let is_same_set = |others: &mut dyn Iterator<Item = usize>| {
            let mut others: Vec<usize> = others.collect();
            let mut bits = bits.to_vec();
            others.sort_unstable();
            bits.sort_unstable();
            others == bits
        };
        let group = choices.list[owner].vars();
        if is_same_set(&mut group.iter().copied()) {
            return true;
        }
        let slot = group.iter().position(|&bit| bit == bits[0]).unwrap_or_default();
        self.structure.permutations.iter().any(|permutation| {
            permutation.items.len() == permutation.slots
                && permutation.choices.contains(&owner)
                && is_same_set(&mut permutation.items.iter().map(|item| item.vars()[slot]))
        })
    }
}
