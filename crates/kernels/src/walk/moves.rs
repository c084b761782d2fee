//! Choosing a move: one change, and then a short chain of changes that mend what it broke.

use rand::Rng;

use super::state::Walk;
use super::tables::{NONE, Purpose, Tables};
use crate::below;

/// The longest chain of mending changes.
const CHAIN: usize = 4;
/// The entries of a row that are looked at to find one that helps.
const LOOKS: usize = 48;

impl Walk {
    #[inline(always)]
    pub fn propose(&mut self, tables: &Tables) {
        self.work += 10;
        if tables.free.is_empty() {
            return;
        }
        // Each use takes its own bits of one random word.
        let mut dice: u32 = self.rng.random();
        if !self.broken.is_empty() && dice & 3 == 0 {
            let row = self.broken[below(&mut self.rng, self.broken.len())];
            self.mend(tables, row);
        } else {
            let var = tables.free[below(&mut self.rng, tables.free.len())];
            match tables.groups.owners[var as usize] {
                [NONE, _] => self.nudge(tables, var),
                [row, column] if column != NONE && dice & 28 == 0 => {
                    self.reverse(tables, if dice & 32 == 0 { row } else { column });
                }
                _ => self.toggle(tables, var),
            }
        }
        self.decide_indicators(tables);
        dice >>= 8;
        for _ in 0..CHAIN {
            let Some(row) = (dice & 3 != 0).then(|| self.worsened(tables)).flatten() else { break };
            self.mend(tables, row);
            self.decide_indicators(tables);
            dice >>= 2;
        }
    }

    /// One of the hard rows that the move in hand has made worse.
    #[inline(always)]
    fn worsened(&mut self, tables: &Tables) -> Option<u32> {
        let (early, late) = self.touched.split_at(below(&mut self.rng, self.touched.len()));
        self.work += self.touched.len() as u64;
        let worse = late.iter().chain(early).find(|&&(index, old)| {
            let row = &tables.rows[index as usize];
            row.violation(self.activities[index as usize]) > row.violation(old)
                && matches!(row.purpose, Purpose::Hard)
        });
        worse.map(|entry| entry.0)
    }

    /// Moves one of a broken row's variables to where the row holds, or as near as it can go.
    fn mend(&mut self, tables: &Tables, index: u32) {
        let (row, activity) = (&tables.rows[index as usize], self.activities[index as usize]);
        let wanted = if activity < row.lower { row.lower } else { row.upper };
        for _ in 0..LOOKS.min(2 * row.entries.len()) {
            self.work += 3;
            let (var, slope) = row.entries[below(&mut self.rng, row.entries.len())];
            let slope = if slope.is_nan() { self.slope(tables, index, var) } else { slope };
            let (value, domain) = (self.values[var as usize], tables.domains[var as usize]);
            let (distance, (lower, upper)) =
                ((wanted - activity) / slope, (domain.lower, domain.upper));
            let can_help =
                row.is_negated || if distance > 0.0 { value < upper } else { value > lower };
            if slope == 0.0 || !can_help || self.changes.iter().any(|change| change.0 == var) {
                continue;
            }
            return match domain.step {
                _ if tables.groups.owners[var as usize][0] != NONE => self.toggle(tables, var),
                _ if row.is_negated || domain.has_two_values() => self.nudge(tables, var),
                Some(step) => self.place(
                    tables,
                    var,
                    value + (distance / step).abs().ceil().copysign(distance) * step,
                ),
                // Aiming a little inside leaves room for rounding.
                None => {
                    let inside = ((row.upper - row.lower) / 2.0)
                        .min(1e-13 * (1.0 / row.scale + wanted.abs()));
                    self.place(
                        tables,
                        var,
                        value + distance + (inside / slope.abs()).copysign(distance),
                    );
                }
            };
        }
    }

    /// The derivative of a row that has products.
    fn slope(&mut self, tables: &Tables, row: u32, var: u32) -> f64 {
        let (column, products) =
            (tables.columns.get(var as usize), tables.products_of.get(var as usize));
        let mut slope =
            column.binary_search_by_key(&row, |entry| entry.0).map_or(0.0, |found| column[found].1);
        let first = products.partition_point(|&product| tables.products[product as usize].0 < row);
        let terms = products[first..].iter().map(|&product| &tables.products[product as usize]);
        for (_, term) in terms.take_while(|product| product.0 == row) {
            for skipped in (0..term.vars.len()).filter(|&factor| term.vars[factor] == var) {
                let others = term.vars.iter().enumerate().filter(|(factor, _)| *factor != skipped);
                slope += others.fold(term.coefficient, |product, (_, other)| {
                    product * self.values[*other as usize]
                });
            }
        }
        self.work += 16;
        slope
    }

    /// Flips a bit or spin, or moves a number by a step of any order of magnitude.
    #[inline(always)]
    fn nudge(&mut self, tables: &Tables, var: u32) {
        let (value, domain) = (self.values[var as usize], tables.domains[var as usize]);
        let (lower, upper) = (domain.lower, domain.upper);
        if domain.has_two_values() {
            return self.set(tables, var, if value == lower { upper } else { lower });
        }
        let reach =
            (upper - lower).min(16.0 * (value.abs() + 1.0) * domain.step.unwrap_or(0.0).max(1.0));
        let least = domain.step.unwrap_or(1e-7 * reach);
        let size = least * libm::pow(reach / least, self.rng.random());
        let is_up = value <= lower || (value < upper && self.rng.random());
        self.place(tables, var, if is_up { value + size } else { value - size });
    }

    fn place(&mut self, tables: &Tables, var: u32, value: f64) {
        self.work += 40;
        // Far out, rounding would hide a broken row; further still, whole numbers are not exact.
        let domain = &tables.domains[var as usize];
        if value.abs() < if (domain.upper - domain.lower).is_finite() { 1e15 } else { 4e9 } {
            self.set(tables, var, domain.nearest(value));
        }
    }

    /// Sets a bit of a group, or if it is set, another.
    fn toggle(&mut self, tables: &Tables, var: u32) {
        let members = &tables.groups.members[tables.groups.owners[var as usize][0] as usize];
        if self.values[var as usize] == 0.0 {
            self.choose(tables, var);
        } else if members.len() > 1 {
            let other = members[below(&mut self.rng, members.len() - 1)];
            self.choose(tables, if other == var { members[members.len() - 1] } else { other });
        }
    }

    /// Sets a clear bit of a group. In a permutation, two rows exchange their columns.
    fn choose(&mut self, tables: &Tables, var: u32) {
        let (groups, [row, column]) = (&tables.groups, tables.groups.owners[var as usize]);
        let beside = self.chosen[row as usize];
        let mut flips = [(beside, 0.0), (var, 1.0), (NONE, 0.0), (NONE, 1.0)];
        if column != NONE {
            let above = self.chosen[column as usize];
            let freed = groups.owners[beside as usize][1] - groups.first_parallel[column as usize];
            (flips[2].0, flips[3].0) =
                (above, groups.members[groups.owners[above as usize][0] as usize][freed as usize]);
        }
        flips
            .into_iter()
            .filter(|flip| flip.0 != NONE)
            .for_each(|(bit, value)| self.set(tables, bit, value));
    }

    /// Reverses a run of a permutation's rows or columns from this one on: 2-opt, for a tour.
    fn reverse(&mut self, tables: &Tables, line: u32) {
        let groups = &tables.groups;
        let (first, size) =
            (groups.first_parallel[line as usize], groups.members[line as usize].len() as u32);
        let longest = below(&mut self.rng, size.min(40) as usize) + 1;
        let length = (below(&mut self.rng, longest) as u32 + 4).min(size);
        for pair in 0..length / 2 {
            let [near, far] = [pair, length - 1 - pair]
                .map(|offset| (first + (line - first + offset) % size) as usize);
            let place = groups.members[far].iter().position(|&bit| bit == self.chosen[far]);
            self.choose(tables, groups.members[near][place.unwrap_or_default()]);
        }
    }
}
