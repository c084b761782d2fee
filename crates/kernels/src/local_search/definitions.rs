//! Variables that are functions of rows, and keeping them up to date.
//!
//! A changed row queues the definitions that read it. Evaluating one may change further rows, and
//! since no variable depends on itself, the queue runs dry. The two functions over all pairs of
//! their arguments are not evaluated afresh: each change of an argument adds its own difference.

use std::ops::Range;

use super::model::FlatModel;
use super::state::State;
use crate::tolerance;

pub(super) struct Definition {
    pub var: u32,
    pub function: Function,
}

/// Consecutive rows.
pub type Rows = Range<u32>;

/// The result is brought into the variable's domain: `Max` rounds up, and `Min` down.
pub enum Function {
    /// 1 if the row is within its limits, and otherwise 0.
    Indicator(u32),
    Identity(u32),
    Abs(u32),
    Max(Rows),
    Min(Rows),
    /// An entry of a table that is stored row by row.
    Lookup {
        table: usize,
        axes: Vec<Axis>,
    },
    /// How many rows repeat the activity of an earlier one.
    Repeats(Rows),
    /// The summed overlap of every pair of half-open intervals. The lengths follow the starts.
    Overlap {
        starts: Rows,
        lengths: Rows,
    },
}

/// One dimension of a table.
pub struct Axis {
    /// The row whose activity is the position along the axis.
    pub row: u32,
    pub length: usize,
    /// Empty, unless any number of these bits may be set. Then the entries at all set bits are
    /// summed, and `row` only tells when to look again.
    pub loose_bits: Vec<u32>,
}

impl Function {
    pub(super) fn rows(&self) -> Vec<u32> {
        match self {
            Self::Indicator(row) | Self::Identity(row) | Self::Abs(row) => vec![*row],
            Self::Max(rows) | Self::Min(rows) | Self::Repeats(rows) => rows.clone().collect(),
            Self::Lookup { axes, .. } => axes.iter().map(|axis| axis.row).collect(),
            Self::Overlap { starts, lengths } => (starts.start..lengths.end).collect(),
        }
    }
}

/// A half-open interval.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub start: f64,
    pub length: f64,
}

impl Interval {
    pub fn end(self) -> f64 {
        self.start + self.length
    }

    #[inline(always)]
    pub fn overlap(self, other: Self) -> f64 {
        (self.end().min(other.end()) - self.start.max(other.start)).max(0.0)
    }
}

impl State {
    pub fn activities_of(&self, rows: &Rows) -> &[f64] {
        &self.activities[rows.start as usize..rows.end as usize]
    }

    #[inline(always)]
    pub fn interval(&self, starts: &Rows, position: usize) -> Interval {
        let row = starts.start as usize + position;
        Interval { start: self.activities[row], length: self.activities[row + starts.len()] }
    }

    /// Queues the definitions that read a row, whose activity has just changed from `old`.
    #[inline(never)]
    pub fn notify_readers(&mut self, model: &FlatModel, row: u32, old: f64) {
        let new = self.activities[row as usize];
        for &position in model.readers.get(row as usize) {
            let Definition { var, function } = &model.definitions[position as usize];
            let value = self.values[*var as usize];
            self.work += 6;
            match function {
                Function::Max(_)
                    if new <= value && model.domains[*var as usize].is_below(old, value) =>
                {
                    continue;
                }
                Function::Repeats(rows) => {
                    self.pending_changes[position as usize] += self.repeats_change(rows, old, new);
                }
                Function::Overlap { starts, .. } => {
                    self.pending_changes[position as usize] +=
                        self.overlap_change(starts, row, old);
                }
                _ => {}
            }
            self.enqueue(position);
        }
    }

    #[inline(always)]
    pub fn enqueue(&mut self, definition: u32) {
        if !self.is_queued[definition as usize] {
            self.is_queued[definition as usize] = true;
            self.queue.push_back(definition);
        }
    }

    /// Brings every queued definition up to date, as part of the move in hand.
    #[inline(always)]
    pub fn propagate(&mut self, model: &FlatModel) {
        while let Some(position) = self.queue.pop_front() {
            self.update_definition(model, position as usize);
        }
    }

    #[inline(never)]
    pub fn update_definition(&mut self, model: &FlatModel, position: usize) {
        self.is_queued[position] = false;
        let Definition { var, function } = &model.definitions[position];
        let old = self.values[*var as usize];
        let new = match function {
            Function::Repeats(_) | Function::Overlap { .. } => {
                let total = old + std::mem::take(&mut self.pending_changes[position]);
                if total < tolerance::CANCELLED_OVERLAP * old { 0.0 } else { total }
            }
            Function::Max(rows) | Function::Min(rows) => {
                self.work += rows.len() as u64;
                self.evaluate(model, position)
            }
            _ => self.evaluate(model, position),
        };
        self.work += 10;
        if new != old {
            self.set(model, *var, new);
        }
    }

    /// A definition's value, computed afresh from the activities.
    pub fn evaluate(&self, model: &FlatModel, position: usize) -> f64 {
        let Definition { var, function } = &model.definitions[position];
        let domain = model.domains[*var as usize];
        let activity = |row: &u32| self.activities[*row as usize];
        match function {
            Function::Indicator(row) => {
                f64::from(model.rows[*row as usize].violation(activity(row)) == 0.0)
            }
            Function::Identity(row) => activity(row).max(domain.lower).min(domain.upper),
            Function::Abs(row) => activity(row).abs(),
            Function::Max(rows) => {
                let greatest =
                    self.activities_of(rows).iter().copied().fold(domain.lower, f64::max);
                domain.on_grid(greatest, |steps| (steps - tolerance::GRID_STEP).ceil())
            }
            Function::Min(rows) => {
                let least = self.activities_of(rows).iter().copied().fold(domain.upper, f64::min);
                domain.on_grid(least, |steps| (steps + tolerance::GRID_STEP).floor())
            }
            Function::Lookup { table, axes } => self.look_up(&model.tables[*table], axes, 0),
            Function::Repeats(rows) => {
                let values = self.activities_of(rows);
                let is_repeat = |&position: &usize| values[..position].contains(&values[position]);
                (0..values.len()).filter(is_repeat).count() as f64
            }
            Function::Overlap { starts, .. } => {
                let mut total = 0.0;
                for first in 0..starts.len() {
                    for second in 0..first {
                        total +=
                            self.interval(starts, first).overlap(self.interval(starts, second));
                    }
                }
                total
            }
        }
    }

    /// The entry along the remaining axes, where `offset` counts the positions on the earlier ones.
    fn look_up(&self, table: &[f64], axes: &[Axis], mut offset: usize) -> f64 {
        for (done, axis) in axes.iter().enumerate() {
            offset *= axis.length;
            if !axis.loose_bits.is_empty() {
                let set =
                    (0..axis.length).filter(|&k| self.values[axis.loose_bits[k] as usize] == 1.0);
                return set.map(|k| self.look_up(table, &axes[done + 1..], offset + k)).sum();
            }
            // In the middle of a move the position may be off the axis.
            let position = (self.activities[axis.row as usize] + 0.5) as usize;
            offset += position.min(axis.length - 1);
        }
        table[offset]
    }

    /// The change in the number of repeats, when one of the rows has gone from `old` to `new`.
    fn repeats_change(&mut self, rows: &Rows, old: f64, new: f64) -> f64 {
        if old == new {
            return 0.0;
        }
        self.work += rows.len() as u64;
        let count = |wanted: f64| self.activities_of(rows).iter().filter(|&&v| v == wanted).count();
        f64::from(count(new) > 1) - f64::from(count(old) > 0)
    }

    /// The change in the overlap, when the activity of `row` has changed from `old`.
    fn overlap_change(&mut self, starts: &Rows, row: u32, old: f64) -> f64 {
        self.work += 4 * starts.len() as u64;
        let moved = (row - starts.start) as usize % starts.len();
        let after = self.interval(starts, moved);
        let before = if starts.contains(&row) {
            Interval { start: old, ..after }
        } else {
            Interval { length: old, ..after }
        };
        let others = (0..starts.len()).filter(|&other| other != moved);
        let intervals = others.map(|other| self.interval(starts, other));
        intervals.map(|other| after.overlap(other) - before.overlap(other)).sum()
    }
}
