//! The change that a move begins with. Each keeps the choices and the permutations whole.

use rand::Rng;

use super::model::{FlatModel, Permutation, Role};
use super::state::State;
use crate::below;
use crate::lists::NONE;

/// The longest chain of repairs after a change.
const MOST_REPAIRS: usize = 4;
/// The most items that one reversal or insertion moves.
const LONGEST_SEGMENT: usize = 40;
/// A number moves by up to this many times its own size.
const REACH_FACTOR: f64 = 16.0;
/// A continuous variable's smallest move, as a part of its largest.
const FINEST_MOVE: f64 = 1.0 / 1e7;
/// Beyond this, whole numbers are not exact in sums.
const LARGEST_VALUE: f64 = 1e15;
/// A variable without bounds stays below this. Further out, rounding would hide a broken row.
const LARGEST_UNBOUNDED_VALUE: f64 = 4e9;

/// Small random numbers, each from its own bits of one random word.
struct Dice(u32);

impl Dice {
    /// True once in `count` times, where that is a power of two.
    #[inline(always)]
    fn one_in(&mut self, count: u32) -> bool {
        let is_hit = self.0.is_multiple_of(count);
        self.0 /= count;
        is_hit
    }
}

/// A permutation read as a sequence.
#[derive(Clone, Copy)]
enum Sequence {
    /// The slot of each item: a tour, if the items are its steps.
    SlotsByItem,
    /// The item in each slot: a tour, if the slots are its steps.
    ItemsBySlot,
}

impl State {
    /// Makes a random move, which is then in hand.
    #[inline(always)]
    pub fn propose(&mut self, model: &FlatModel) {
        self.work += 10;
        if model.movable.is_empty() {
            return;
        }
        let mut dice = Dice(self.rng.random());
        if dice.one_in(4) && !self.broken.is_empty() {
            let row = self.broken.draw(&mut self.rng);
            self.repair(model, row);
        } else {
            let var = model.movable[below(&mut self.rng, model.movable.len())];
            match self.permutation_of(model, var) {
                Some(permutation) if dice.one_in(4) => {
                    self.rearrange_segment(model, permutation, &mut dice);
                }
                _ => self.perturb(model, var),
            }
        }
        self.propagate(model);
        for _ in 0..MOST_REPAIRS {
            if dice.one_in(4) {
                break;
            }
            let Some(row) = self.worsened_row(model) else { break };
            self.repair(model, row);
            self.propagate(model);
        }
    }

    #[inline(always)]
    fn permutation_of(&self, model: &FlatModel, var: u32) -> Option<Permutation> {
        match model.roles[var as usize] {
            Role::Option { choice, .. } | Role::Selector { choice } => {
                model.choices[choice as usize].permutation
            }
            Role::Fixed(_) | Role::Free | Role::Defined { .. } => None,
        }
    }

    /// Gives a variable some other value. A clear bit of a choice is set.
    #[inline(always)]
    pub fn perturb(&mut self, model: &FlatModel, var: u32) {
        match model.roles[var as usize] {
            Role::Free => self.nudge(model, var),
            Role::Option { choice, option } if self.values[var as usize] == 0.0 => {
                self.choose(model, choice, option);
            }
            Role::Option { choice, .. } | Role::Selector { choice } => {
                let count = model.choices[choice as usize].options.count();
                let shift = 1 + below(&mut self.rng, count - 1);
                let option = (self.chosen[choice as usize] as usize + shift) % count;
                self.choose(model, choice, option as u32);
            }
            Role::Fixed(_) | Role::Defined { .. } => {}
        }
    }

    /// Flips a bit or spin, or moves a number by a step of any order of magnitude.
    #[inline(always)]
    fn nudge(&mut self, model: &FlatModel, var: u32) {
        let value = self.values[var as usize];
        let domain = model.domains[var as usize];
        if domain.has_two_values() {
            let flipped = if value == domain.lower { domain.upper } else { domain.lower };
            return self.set(model, var, flipped);
        }
        let unit = domain.step.unwrap_or(0.0).max(1.0);
        let largest = (domain.upper - domain.lower).min(REACH_FACTOR * (value.abs() + 1.0) * unit);
        let smallest = domain.step.unwrap_or(FINEST_MOVE * largest);
        let size = smallest * libm::pow(largest / smallest, self.rng.random());
        let is_up = value <= domain.lower || (value < domain.upper && self.rng.random());
        self.place(model, var, if is_up { value + size } else { value - size });
    }

    /// Sets a free variable to its allowed value that is nearest to `value`.
    pub fn place(&mut self, model: &FlatModel, var: u32, value: f64) {
        self.work += 40;
        let domain = model.domains[var as usize];
        let is_bounded = (domain.upper - domain.lower).is_finite();
        if value.abs() < if is_bounded { LARGEST_VALUE } else { LARGEST_UNBOUNDED_VALUE } {
            self.set(model, var, domain.nearest(value));
        }
    }

    /// Gives a choice an option. In a permutation, the item that had it takes the other's slot.
    pub fn choose(&mut self, model: &FlatModel, choice: u32, option: u32) {
        let old_option = self.chosen[choice as usize];
        let displaced = match model.choices[choice as usize].permutation {
            Some(permutation) => self.holders[(permutation.first_slot + option) as usize],
            None => NONE,
        };
        self.assign(model, choice, option);
        if displaced != NONE {
            self.assign(model, displaced, old_option);
        }
    }

    /// Reverses a segment of a permutation, or moves its first or last entry to the other end. For
    /// a tour these are 2-opt and Or-opt.
    fn rearrange_segment(&mut self, model: &FlatModel, permutation: Permutation, dice: &mut Dice) {
        let sequence = if dice.one_in(2) { Sequence::SlotsByItem } else { Sequence::ItemsBySlot };
        let size = match sequence {
            Sequence::SlotsByItem => permutation.items as usize,
            Sequence::ItemsBySlot => permutation.slots as usize,
        };
        // Short segments are cheaper and more often accepted, so they are more likely.
        let longest = below(&mut self.rng, size.min(LONGEST_SEGMENT - 2)) + 1;
        let length = (below(&mut self.rng, longest) + 3).min(size);
        let first = below(&mut self.rng, size);
        let place = |offset: usize| ((first + offset) % size) as u32;

        let mut entries = [NONE; LONGEST_SEGMENT];
        let entries = &mut entries[..length];
        for (offset, entry) in entries.iter_mut().enumerate() {
            *entry = match sequence {
                Sequence::SlotsByItem => {
                    self.chosen[(permutation.first_choice + place(offset)) as usize]
                }
                Sequence::ItemsBySlot => {
                    self.holders[(permutation.first_slot + place(offset)) as usize]
                }
            };
        }
        if dice.one_in(2) {
            entries.reverse();
        } else if dice.one_in(2) {
            entries.rotate_left(1);
        } else {
            entries.rotate_right(1);
        }
        for (offset, &entry) in entries.iter().enumerate() {
            match sequence {
                Sequence::SlotsByItem => {
                    self.assign(model, permutation.first_choice + place(offset), entry);
                }
                Sequence::ItemsBySlot if entry != NONE => self.assign(model, entry, place(offset)),
                Sequence::ItemsBySlot => {}
            }
        }
    }
}
