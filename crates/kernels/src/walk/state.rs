//! A point with its cached sums, on which a move is tried and then kept or undone.

use std::sync::Arc;

use rand::Rng;

use super::tables::{NONE, Purpose, Range, Row, Tables};
use crate::{Random, below};

pub(super) struct Walk {
    pub tables: Arc<Tables>,
    pub rng: Random,
    pub values: Vec<f64>,
    pub activities: Vec<f64>,
    /// The bit that is set in each group.
    pub chosen: Vec<u32>,
    pub weights: Vec<f64>,
    /// The broken hard rows, and each row's place among them.
    pub broken: Vec<u32>,
    places: Vec<u32>,
    /// The slope of the objective's linear and coupling terms along each variable.
    fields: Vec<f64>,
    /// The summed violation, and the energy with the price of soft rows.
    standing: (f64, f64),
    /// The move in hand: variables and rows with their values before it, and the objective's change.
    pub changes: Vec<(u32, f64, f64)>,
    pub touched: Vec<(u32, f64)>,
    is_touched: Vec<bool>,
    undecided: Vec<u32>,
    gain: f64,
    pub best: Vec<f64>,
    best_standing: (f64, f64),
    /// The variables that changed since `best` was copied, unless they were too many to list.
    strayed: Vec<u32>,
    pub work: u64,
}

impl Walk {
    pub fn new(tables: Arc<Tables>, mut rng: Random, start: Option<&[f64]>) -> Self {
        let values = start.map_or_else(|| random_point(&tables, &mut rng), <[f64]>::to_vec);
        let (rows, groups) = (tables.rows.len(), &tables.groups.members);
        let (changes, touched, undecided, strayed, broken) = Default::default();
        let mut this = Self {
            chosen: groups
                .iter()
                .map(|bits| {
                    bits.iter().copied().find(|&bit| values[bit as usize] == 1.0).unwrap_or(NONE)
                })
                .collect(),
            activities: vec![0.0; rows],
            weights: vec![0.0; rows],
            places: vec![NONE; rows],
            is_touched: vec![false; rows],
            fields: Vec::new(),
            best: Vec::new(),
            standing: (0.0, 0.0),
            best_standing: (0.0, 0.0),
            gain: 0.0,
            work: 0,
            tables,
            rng,
            values,
            changes,
            touched,
            undecided,
            strayed,
            broken,
        };
        if start.is_some() && !this.keeps_structure() {
            return Self::new(this.tables, this.rng, None);
        }
        this.refresh();
        this.undecided.extend((0..rows as u32).rev());
        let tables = Arc::clone(&this.tables);
        this.decide_indicators(&tables);
        this.keep(&tables);
        this.refresh();
        (this.best, this.best_standing) = (this.values.clone(), this.standing);
        this
    }

    fn keeps_structure(&self) -> bool {
        let total =
            |bits: &Vec<u32>| bits.iter().map(|&bit| self.values[bit as usize]).sum::<f64>();
        self.tables.groups.members.iter().all(|bits| total(bits) == 1.0)
            && self
                .tables
                .fixed
                .iter()
                .zip(&self.values)
                .all(|(fixed, value)| fixed.is_none_or(|fixed| fixed == *value))
    }

    /// Recomputes every cached sum, so that rounding errors do not pile up.
    pub fn refresh(&mut self) {
        let (tables, mut energy) = (Arc::clone(&self.tables), 0.0);
        self.fields.clone_from(&tables.linear);
        self.activities.fill(0.0);
        for (var, &value) in self.values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            tables
                .couplings
                .get(var)
                .iter()
                .for_each(|&(other, bias)| self.fields[other as usize] += bias * value);
            tables
                .columns
                .get(var)
                .iter()
                .for_each(|&(row, slope)| self.activities[row as usize] += slope * value);
        }
        for (row, term) in &tables.products {
            *self.activities.get_mut(*row as usize).unwrap_or(&mut energy) += term
                .vars
                .iter()
                .fold(term.coefficient, |product, &var| product * self.values[var as usize]);
        }
        let halves = self.fields.iter().zip(&tables.linear).zip(&self.values);
        self.standing = (
            0.0,
            energy
                + halves
                    .map(|((field, linear), value)| (field + linear) / 2.0 * value)
                    .sum::<f64>(),
        );
        for (index, row) in tables.rows.iter().enumerate() {
            self.account(index, row, 0.0);
        }
    }

    /// Tries one move by the Metropolis rule.
    #[inline]
    pub fn step(&mut self, temperature: f64) {
        // SAFETY: the tables are never changed, and the `Arc` in `self` outlives this call. Cloning
        // it for each move would have threads fight over its count.
        let tables = unsafe { &*Arc::as_ptr(&self.tables) };
        self.propose(tables);
        let cost = self.cost(tables);
        let is_accepted = cost <= 0.0
            || (cost < 16.0 * temperature
                && self.rng.random::<f64>() < libm::exp(-cost / temperature));
        if is_accepted { self.keep(tables) } else { self.undo(tables) }
    }

    /// What a random move would change the objective by. It is not made.
    pub fn probe(&mut self) -> f64 {
        let tables = Arc::clone(&self.tables);
        self.propose(&tables);
        let cost = self.cost(&tables);
        self.undo(&tables);
        cost
    }

    /// Changes a variable as part of the move in hand.
    #[inline(always)]
    pub fn set(&mut self, tables: &Tables, var: u32, value: f64) {
        let (index, old) = (var as usize, self.values[var as usize]);
        let (step, mut slope) = (value - old, self.fields[index]);
        if !tables.couplings.get(index).is_empty() {
            slope += self
                .changes
                .iter()
                .map(|&(other, _, step)| step * tables.coupling(index, other))
                .sum::<f64>();
            self.work += 2 * self.changes.len() as u64;
        }
        self.gain += step * slope;
        self.changes.push((var, old, step));
        let (column, products) = (tables.columns.get(index), tables.products_of.get(index));
        self.work += 10 + 4 * column.len() as u64 + 8 * products.len() as u64;
        for &(row, coefficient) in column {
            self.touch(tables, row, coefficient * step);
        }
        for (row, term) in products.iter().map(|&product| &tables.products[product as usize]) {
            let (mut before, mut after) = (term.coefficient, term.coefficient);
            for factor in term.vars.iter().map(|&factor| factor as usize) {
                before *= self.values[factor];
                after *= if factor == index { value } else { self.values[factor] };
            }
            if *row == NONE {
                self.gain += after - before;
            } else if after != before {
                self.touch(tables, *row, after - before);
            }
        }
        self.values[index] = value;
        self.note_choice(tables, var);
    }

    #[inline(always)]
    fn note_choice(&mut self, tables: &Tables, var: u32) {
        for group in tables.groups.owners[var as usize] {
            if group != NONE && self.values[var as usize] == 1.0 {
                self.chosen[group as usize] = var;
            }
        }
    }

    #[inline(always)]
    fn touch(&mut self, tables: &Tables, row: u32, change: f64) {
        let index = row as usize;
        if !std::mem::replace(&mut self.is_touched[index], true) {
            self.touched.push((row, self.activities[index]));
        }
        self.activities[index] += change;
        if matches!(tables.rows[index].purpose, Purpose::Defines(_)) {
            self.undecided.push(row);
        }
    }

    /// Brings the indicators in line with their rows. Each depends only on earlier variables.
    #[inline(always)]
    pub fn decide_indicators(&mut self, tables: &Tables) {
        while let Some(index) = self.undecided.pop() {
            let row = &tables.rows[index as usize];
            let truth = f64::from(row.violation(self.activities[index as usize]) == 0.0);
            if let Purpose::Defines(var) = row.purpose
                && self.values[var as usize] != truth
            {
                self.set_indicator(tables, var, truth);
            }
        }
    }

    #[inline(never)]
    fn set_indicator(&mut self, tables: &Tables, var: u32, truth: f64) {
        self.set(tables, var, truth);
    }

    /// The change in energy and weighted violation that the move in hand makes.
    #[inline(always)]
    fn cost(&self, tables: &Tables) -> f64 {
        let mut cost = self.gain;
        for &(index, old) in &self.touched {
            let row = &tables.rows[index as usize];
            let (before, after) =
                (row.violation(old), row.violation(self.activities[index as usize]));
            cost += match row.purpose {
                _ if before == after => continue,
                // However slight, a violation costs a tenth of a usual one.
                Purpose::Hard => {
                    let broken = f64::from(after > 0.0) - f64::from(before > 0.0);
                    let scale = if row.is_negated { 1.0 } else { row.scale };
                    self.weights[index as usize] * ((after - before) * scale + 0.1 * broken)
                }
                Purpose::Soft(strength) => strength.price(after) - strength.price(before),
                Purpose::Defines(_) => 0.0,
            };
        }
        cost
    }

    #[inline(always)]
    fn undo(&mut self, tables: &Tables) {
        while let Some((var, old, _)) = self.changes.pop() {
            self.values[var as usize] = old;
            self.note_choice(tables, var);
        }
        for (row, old) in self.touched.drain(..) {
            (self.activities[row as usize], self.is_touched[row as usize]) = (old, false);
        }
        self.gain = 0.0;
    }

    fn keep(&mut self, tables: &Tables) {
        for (var, _, step) in self.changes.drain(..) {
            let couplings = tables.couplings.get(var as usize);
            couplings.iter().for_each(|&(other, bias)| self.fields[other as usize] += bias * step);
            self.work += couplings.len() as u64;
            if self.strayed.len() < self.values.len() {
                self.strayed.push(var);
            }
        }
        self.standing.1 += std::mem::take(&mut self.gain);
        while let Some((index, old)) = self.touched.pop() {
            let row = &tables.rows[index as usize];
            self.is_touched[index as usize] = false;
            self.account(index as usize, row, row.violation(old));
        }
        self.standing.0 =
            if self.broken.is_empty() { 0.0 } else { self.standing.0.max(f64::MIN_POSITIVE) };
        if self.standing < self.best_standing && !self.best.is_empty() {
            if self.strayed.len() == self.values.len() {
                self.best.copy_from_slice(&self.values);
            }
            self.strayed
                .drain(..)
                .for_each(|var| self.best[var as usize] = self.values[var as usize]);
            self.best_standing = self.standing;
        }
    }

    /// Records a row's violation, in place of the one that `standing` had for it.
    #[inline(always)]
    fn account(&mut self, index: usize, row: &Row, before: f64) {
        let after = row.violation(self.activities[index]);
        match (row.purpose, self.places[index]) {
            (Purpose::Soft(strength), _) => {
                return self.standing.1 += strength.price(after) - strength.price(before);
            }
            (Purpose::Defines(_), _) => return,
            (Purpose::Hard, NONE) if after > 0.0 => {
                self.places[index] = self.broken.len() as u32;
                self.broken.push(index as u32);
            }
            (Purpose::Hard, place) if after == 0.0 && place != NONE => {
                self.places[self.broken[self.broken.len() - 1] as usize] = place;
                self.broken.swap_remove(place as usize);
                self.places[index] = NONE;
            }
            (Purpose::Hard, _) => {}
        }
        self.standing.0 += after - before;
    }
}

/// A point that keeps the groups. Variables with few values are random, and the others near 0.
fn random_point(tables: &Tables, rng: &mut Random) -> Vec<f64> {
    let value = |(index, range): (usize, &Range)| match (tables.fixed[index], range.step) {
        (Some(value), _) => value,
        _ if tables.groups.owners[index][0] != NONE => 0.0,
        (_, Some(step)) if range.upper - range.lower < 64.0 * step => {
            range.nearest(range.lower + (range.upper - range.lower) * rng.random::<f64>())
        }
        _ => range.nearest(0.0),
    };
    let mut values: Vec<f64> = tables.domains.iter().enumerate().map(value).collect();
    let mut is_served = vec![false; tables.groups.members.len()];
    for (group, members) in tables.groups.members.iter().enumerate() {
        let crossing = |bit: u32| tables.groups.owners[bit as usize][1] as usize;
        let open: Vec<u32> = members
            .iter()
            .copied()
            .filter(|&bit| is_served.get(crossing(bit)) != Some(&true))
            .collect();
        if !is_served[group] {
            let bit = open[below(rng, open.len())];
            values[bit as usize] = 1.0;
            is_served.get_mut(crossing(bit)).into_iter().for_each(|served| *served = true);
        }
    }
    values
}
