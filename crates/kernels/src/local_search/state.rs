//! A point with its cached sums, on which a move is tried and then kept or undone.

use std::collections::VecDeque;

use rand::Rng;

use super::definitions::Function;
use super::model::{FlatModel, Options, Purpose, Role};
use crate::lists::{NONE, SparseSet, shuffled};
use crate::{Random, below};

/// However slight, a violation costs this part of a usual one.
const COST_OF_BREAKING: f64 = 0.1;
/// A variable with fewer values than this starts at a random one, and any other near 0.
const FEW_VALUES: f64 = 64.0;

/// How good a point is. Less violation is better, and then less energy.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) struct Score {
    /// The summed violation of hard rows.
    pub violation: f64,
    /// The energy, with the price of broken soft rows.
    pub energy: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub var: u32,
    old_value: f64,
    difference: f64,
}

#[derive(Clone, Copy)]
pub(super) struct TouchedRow {
    pub row: u32,
    pub old_activity: f64,
}

#[derive(Clone, Copy)]
struct Reassignment {
    choice: u32,
    old_option: u32,
}

pub(super) struct State {
    pub rng: Random,
    pub values: Vec<f64>,
    pub activities: Vec<f64>,
    /// The slope of the energy's linear and coupling terms along each variable. It is not updated
    /// until a move is kept.
    pub fields: Vec<f64>,
    /// The option that each choice takes.
    pub chosen: Vec<u32>,
    /// The choice that is in each slot of a permutation, or [`NONE`].
    pub holders: Vec<u32>,
    pub weights: Vec<f64>,
    pub broken: SparseSet,
    pub score: Score,

    // The move in hand.
    pub changes: Vec<Change>,
    pub touched: Vec<TouchedRow>,
    is_touched: Vec<bool>,
    reassignments: Vec<Reassignment>,
    energy_change: f64,

    // The definitions that are out of date, and what the incremental ones have yet to add.
    pub queue: VecDeque<u32>,
    pub is_queued: Vec<bool>,
    pub pending_changes: Vec<f64>,

    pub best: Vec<f64>,
    pub best_score: Score,
    /// The variables that changed since `best` was copied, unless they were too many to list.
    changed_since_best: Vec<u32>,
    pub work: u64,
}

impl State {
    /// Starts at a random point, or at `start` with whatever breaks a choice drawn afresh.
    pub fn new(model: &FlatModel, rng: Random, start: Option<&[f64]>) -> Self {
        let rows = model.rows.len();
        let mut state = Self {
            rng,
            values: Vec::new(),
            activities: vec![0.0; rows],
            fields: Vec::new(),
            chosen: vec![NONE; model.choices.len()],
            holders: vec![NONE; model.slots],
            weights: vec![0.0; rows],
            broken: SparseSet::new(rows),
            score: Score::default(),
            changes: Vec::new(),
            touched: Vec::new(),
            is_touched: vec![false; rows],
            reassignments: Vec::new(),
            energy_change: 0.0,
            queue: VecDeque::new(),
            is_queued: vec![false; model.definitions.len()],
            pending_changes: vec![0.0; model.definitions.len()],
            best: Vec::new(),
            best_score: Score { violation: f64::NEG_INFINITY, energy: 0.0 },
            changed_since_best: Vec::new(),
            work: 0,
        };
        state.start_values(model, start);
        state.start_choices(model, start);
        state.refresh(model);
        state.best = state.values.clone();
        state.best_score = state.score;
        state.changed_since_best.clear();
        state
    }

    fn start_values(&mut self, model: &FlatModel, start: Option<&[f64]>) {
        for (var, domain) in model.domains.iter().enumerate() {
            let width = domain.upper - domain.lower;
            let has_few_values = domain.step.is_some_and(|step| width < FEW_VALUES * step);
            self.values.push(match (model.roles[var], start) {
                (Role::Fixed(value), _) => value,
                (Role::Option { .. }, _) => 0.0,
                (_, Some(start)) => start[var],
                (Role::Free, None) if has_few_values => {
                    domain.nearest(domain.lower + width * self.rng.random::<f64>())
                }
                (_, None) => domain.nearest(0.0),
            });
        }
    }

    fn start_choices(&mut self, model: &FlatModel, start: Option<&[f64]>) {
        for (position, choice) in (0..).zip(&model.choices) {
            if let Some(option) = start.and_then(|start| choice.options.taken(start))
                && self.is_vacant(model, position, option as u32)
            {
                self.record_option(model, position, option as u32);
            }
        }
        let mut vacant_slots = Vec::new();
        for (position, choice) in (0..).zip(&model.choices) {
            if choice.permutation.is_some_and(|permutation| permutation.first_choice == position) {
                vacant_slots = shuffled(choice.options.count(), &mut self.rng);
                vacant_slots.retain(|&slot| self.is_vacant(model, position, slot));
            }
            if self.chosen[position as usize] == NONE {
                let option = match choice.permutation {
                    Some(_) => vacant_slots.pop().expect("there are no fewer slots than items"),
                    None => below(&mut self.rng, choice.options.count()) as u32,
                };
                self.record_option(model, position, option);
            }
            let option = self.chosen[position as usize] as usize;
            match &choice.options {
                Options::Bits(bits) => self.values[bits[option] as usize] = 1.0,
                Options::Values { var, values } => self.values[*var as usize] = values[option],
            }
        }
    }

    fn is_vacant(&self, model: &FlatModel, choice: u32, option: u32) -> bool {
        let permutation = model.choices[choice as usize].permutation;
        permutation.is_none_or(|of| self.holders[(of.first_slot + option) as usize] == NONE)
    }

    /// Recomputes every cached sum and defined variable, so that rounding errors do not pile up.
    pub fn refresh(&mut self, model: &FlatModel) {
        self.recompute_sums(model);
        if model.definitions.is_empty() {
            return;
        }
        for (position, definition) in model.definitions.iter().enumerate() {
            if matches!(definition.function, Function::Repeats(_) | Function::Overlap { .. }) {
                let stale = self.values[definition.var as usize];
                self.pending_changes[position] = self.evaluate(model, position) - stale;
            }
            self.enqueue(position as u32);
        }
        // Points on the way are not whole, so they must not count as the best.
        while let Some(position) = self.queue.pop_front() {
            self.update_definition(model, position as usize);
            self.commit(model);
        }
        self.recompute_sums(model);
    }

    fn recompute_sums(&mut self, model: &FlatModel) {
        self.fields.clone_from(&model.linear);
        for (activity, row) in self.activities.iter_mut().zip(&model.rows) {
            *activity = row.constant;
        }
        for (var, &value) in self.values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            for &(other, bias) in model.couplings.get(var) {
                self.fields[other as usize] += bias * value;
            }
            for &(row, coefficient) in model.columns.get(var) {
                self.activities[row as usize] += coefficient * value;
            }
        }
        let mut energy = 0.0;
        for (row, product) in &model.products {
            let factors = product.vars.iter().map(|&var| self.values[var as usize]);
            let value = factors.fold(product.coefficient, |value, factor| value * factor);
            match *row {
                NONE => energy += value,
                row => self.activities[row as usize] += value,
            }
        }
        // Each coupling is in two fields, and each linear term in one.
        for (var, &value) in self.values.iter().enumerate() {
            energy += (self.fields[var] + model.linear[var]) / 2.0 * value;
        }
        self.score = Score { violation: 0.0, energy };
        for row in 0..model.rows.len() as u32 {
            self.score_row(model, row, 0.0);
        }
    }

    /// Changes a variable as part of the move in hand.
    #[inline(always)]
    pub fn set(&mut self, model: &FlatModel, var: u32, value: f64) {
        let index = var as usize;
        let old_value = self.values[index];
        let difference = value - old_value;
        let mut slope = self.fields[index];
        if !model.couplings.get(index).is_empty() {
            for change in &self.changes {
                slope += change.difference * model.coupling(index, change.var);
            }
            self.work += 2 * self.changes.len() as u64;
        }
        self.energy_change += difference * slope;
        self.changes.push(Change { var, old_value, difference });

        let column = model.columns.get(index);
        let products = model.products_of.get(index);
        self.work += 10 + 4 * column.len() as u64 + 8 * products.len() as u64;
        for &(row, coefficient) in column {
            self.touch(model, row, coefficient * difference);
        }
        for (row, product) in products.iter().map(|&position| &model.products[position as usize]) {
            let mut before = product.coefficient;
            let mut after = product.coefficient;
            for &factor in &product.vars {
                before *= self.values[factor as usize];
                after *= if factor == var { value } else { self.values[factor as usize] };
            }
            if *row == NONE {
                self.energy_change += after - before;
            } else if after != before {
                self.touch(model, *row, after - before);
            }
        }
        self.values[index] = value;
    }

    /// Gives a choice another option as part of the move in hand. In a permutation, the caller
    /// sees to it that the move ends with every item in a slot of its own.
    pub fn assign(&mut self, model: &FlatModel, choice: u32, option: u32) {
        let old_option = self.chosen[choice as usize];
        if option == old_option {
            return;
        }
        self.reassignments.push(Reassignment { choice, old_option });
        self.record_option(model, choice, option);
        match &model.choices[choice as usize].options {
            Options::Bits(bits) => {
                for (bit, value) in [(bits[old_option as usize], 0.0), (bits[option as usize], 1.0)]
                {
                    self.set(model, bit, value);
                }
            }
            Options::Values { var, values } => self.set(model, *var, values[option as usize]),
        }
    }

    #[inline(always)]
    fn record_option(&mut self, model: &FlatModel, choice: u32, option: u32) {
        let old_option = std::mem::replace(&mut self.chosen[choice as usize], option);
        if let Some(permutation) = model.choices[choice as usize].permutation {
            let holders = &mut self.holders[permutation.first_slot as usize..];
            if old_option != NONE && holders[old_option as usize] == choice {
                holders[old_option as usize] = NONE;
            }
            holders[option as usize] = choice;
        }
    }

    #[inline(always)]
    fn touch(&mut self, model: &FlatModel, row: u32, change: f64) {
        let index = row as usize;
        let old_activity = self.activities[index];
        if !self.is_touched[index] {
            self.is_touched[index] = true;
            self.touched.push(TouchedRow { row, old_activity });
        }
        self.activities[index] = old_activity + change;
        if model.rows[index].is_read {
            self.notify_readers(model, row, old_activity);
        }
    }

    /// The change in energy and weighted violation that the move in hand makes.
    #[inline(always)]
    pub fn move_cost(&self, model: &FlatModel) -> f64 {
        let mut cost = self.energy_change;
        for touched in &self.touched {
            let index = touched.row as usize;
            let row = &model.rows[index];
            let before = row.violation(touched.old_activity);
            let after = row.violation(self.activities[index]);
            if before == after {
                continue;
            }
            match row.purpose {
                Purpose::Hard => {
                    let newly_broken = f64::from(after > 0.0) - f64::from(before > 0.0);
                    let scale = if row.is_negated { 1.0 } else { row.scale };
                    let change = (after - before) * scale + COST_OF_BREAKING * newly_broken;
                    cost += self.weights[index] * change;
                }
                Purpose::Soft(price) => cost += price.of(after) - price.of(before),
                Purpose::Argument => {}
            }
        }
        cost
    }

    #[inline(always)]
    pub fn undo(&mut self, model: &FlatModel) {
        while let Some(change) = self.changes.pop() {
            self.values[change.var as usize] = change.old_value;
        }
        while let Some(Reassignment { choice, old_option }) = self.reassignments.pop() {
            self.record_option(model, choice, old_option);
        }
        for touched in self.touched.drain(..) {
            self.activities[touched.row as usize] = touched.old_activity;
            self.is_touched[touched.row as usize] = false;
        }
        self.energy_change = 0.0;
    }

    /// Keeps the move in hand, and remembers the point if it is the best so far.
    pub fn keep(&mut self, model: &FlatModel) {
        self.commit(model);
        if self.score < self.best_score {
            if self.changed_since_best.len() == self.values.len() {
                self.best.copy_from_slice(&self.values);
            }
            for var in self.changed_since_best.drain(..) {
                self.best[var as usize] = self.values[var as usize];
            }
            self.best_score = self.score;
        }
    }

    fn commit(&mut self, model: &FlatModel) {
        for change in self.changes.drain(..) {
            let couplings = model.couplings.get(change.var as usize);
            for &(other, bias) in couplings {
                self.fields[other as usize] += bias * change.difference;
            }
            self.work += couplings.len() as u64;
            if self.changed_since_best.len() < self.values.len() {
                self.changed_since_best.push(change.var);
            }
        }
        self.reassignments.clear();
        self.score.energy += std::mem::take(&mut self.energy_change);
        while let Some(TouchedRow { row, old_activity }) = self.touched.pop() {
            self.is_touched[row as usize] = false;
            self.score_row(model, row, model.rows[row as usize].violation(old_activity));
        }
        // The running sum drifts, but the set of broken rows is exact.
        self.score.violation =
            if self.broken.is_empty() { 0.0 } else { self.score.violation.max(f64::MIN_POSITIVE) };
    }

    /// Puts a row's violation into the score, in place of the one that it had there.
    #[inline(always)]
    fn score_row(&mut self, model: &FlatModel, row: u32, old_violation: f64) {
        let data = &model.rows[row as usize];
        let violation = data.violation(self.activities[row as usize]);
        match data.purpose {
            Purpose::Hard => {
                self.broken.set(row, violation > 0.0);
                self.score.violation += violation - old_violation;
            }
            Purpose::Soft(price) => {
                self.score.energy += price.of(violation) - price.of(old_violation);
            }
            Purpose::Argument => {}
        }
    }
}
