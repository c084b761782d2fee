//! The costs over the items and slots that are not pinned.

use annealab_kernels::quadratic_assignment::PairTable;

use super::collect::Collected;
use super::factor::{Factored, Factors};
use crate::model::Model;
use crate::structure::Structure;
use crate::structure::choices::Choice;
use crate::structure::permutation::Permutation;

/// With fewer items than this, any search finds the best permutation at once.
const FEWEST_ITEMS: usize = 4;
/// A table over more slots than this would not fit in memory.
const MOST_SLOTS: usize = 5000;

/// Items and slots are numbered among the free ones here.
pub(crate) struct AssignmentCosts {
    pub(in crate::structure) permutation: Permutation,
    /// The permutation's own number of each free item and slot.
    free_items: Vec<usize>,
    free_slots: Vec<usize>,
    /// For each item, its cost in each slot; empty where it has none.
    pub slot_costs: Vec<Vec<f64>>,
    /// The part of the pairs' costs that stays the same when two items change places…
    pub symmetric: Factors,
    /// …and the part that changes its sign.
    pub antisymmetric: Factors,
    /// The costs of pairs that are not flows times those distances.
    pub pair_tables: Vec<PairTable>,
}

impl AssignmentCosts {
    /// `None` unless the model has just one permutation, and the objective depends on it.
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let [permutation] = &structure.permutations[..] else { return None };
        if permutation.slots > MOST_SLOTS {
            return None;
        }
        let collected = Collected::of(model, structure, permutation)?;
        let free_items = collected.permutation.free_items();
        if free_items.len() < FEWEST_ITEMS {
            return None;
        }
        let free_slots = collected.permutation.free_slots();
        let permutation = collected.permutation.clone();
        let Factored { slot_costs, symmetric, antisymmetric, pair_tables } =
            Factored::of(collected);
        Some(Self {
            permutation,
            free_items,
            free_slots,
            slot_costs,
            symmetric,
            antisymmetric,
            pair_tables,
        })
    }

    pub fn items(&self) -> usize {
        self.free_items.len()
    }

    /// The number of items, with the pinned ones.
    pub fn all_items(&self) -> usize {
        self.permutation.items.len()
    }

    pub fn slots(&self) -> usize {
        self.free_slots.len()
    }

    pub fn slot_cost(&self, item: usize, slot: usize) -> f64 {
        self.slot_costs[item].get(slot).copied().unwrap_or(0.0)
    }

    /// The variables that spell the permutation.
    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.permutation.items.iter().flat_map(Choice::vars).copied()
    }

    /// Puts each free item in its slot, and the pinned ones in theirs.
    pub fn write(&self, slots: &[u32], point: &mut [f64]) {
        for (item, &pin) in self.permutation.items.iter().zip(&self.permutation.pins) {
            if let Some(slot) = pin {
                item.write(slot, point);
            }
        }
        for (&item, &slot) in self.free_items.iter().zip(slots) {
            self.permutation.items[item].write(self.free_slots[slot as usize], point);
        }
    }

    /// The slot of each free item, followed by the empty slots; `None` if two items share one.
    pub fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        let mut is_taken = vec![false; self.slots()];
        let mut slots = Vec::new();
        for &item in &self.free_items {
            let slot =
                self.free_slots.binary_search(&self.permutation.items[item].read(point)?).ok()?;
            if std::mem::replace(&mut is_taken[slot], true) {
                return None;
            }
            slots.push(slot as u32);
        }
        slots.extend((0..self.slots() as u32).filter(|&slot| !is_taken[slot as usize]));
        Some(slots)
    }
}
