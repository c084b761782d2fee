//! Repairing a broken row by changing one of its variables.
//!
//! Where that variable is defined, the repair goes on in the rows that define it, down to a
//! variable that can move.

use super::definitions::{Function, Rows};
use super::model::{FlatModel, Options, Purpose, Role};
use super::state::State;
use crate::below;
use crate::tolerance;

/// The entries of a row that are looked at to find one that helps.
const MOST_LOOKS: usize = 48;
/// The definitions that one repair passes through.
const MOST_DEPTH: u32 = 8;

/// What a repair wants of a row or a variable.
#[derive(Clone, Copy)]
enum Goal {
    /// To reach this value, or to pass it by as little as possible.
    Reach(f64),
    /// To have any other value.
    Change,
}

impl State {
    /// One of the hard rows that the move in hand has made worse.
    #[inline(always)]
    pub fn worsened_row(&mut self, model: &FlatModel) -> Option<u32> {
        self.work += self.touched.len() as u64;
        let (early, late) = self.touched.split_at(below(&mut self.rng, self.touched.len()));
        let worsened = late.iter().chain(early).find(|touched| {
            let row = &model.rows[touched.row as usize];
            let violation = row.violation(self.activities[touched.row as usize]);
            violation > row.violation(touched.old_activity) && row.purpose == Purpose::Hard
        });
        worsened.map(|touched| touched.row)
    }

    /// Moves one of a broken row's variables to where the row holds, or as near as it can go.
    pub fn repair(&mut self, model: &FlatModel, row: u32) {
        let goal = self.goal_of_opposite_truth(model, row);
        self.steer_row(model, row, goal, 0);
    }

    /// The goal that takes a row's activity across its nearest limit, inwards or outwards.
    fn goal_of_opposite_truth(&self, model: &FlatModel, index: u32) -> Goal {
        let row = &model.rows[index as usize];
        let activity = self.activities[index as usize];
        // Aiming a little beyond the limit leaves room for rounding.
        let margin = |limit: f64| tolerance::REPAIR_MARGIN * (1.0 / row.scale + limit.abs());
        let half_width = (row.upper - row.lower) / 2.0;
        if activity < row.lower {
            Goal::Reach(row.lower + margin(row.lower).min(half_width))
        } else if activity > row.upper {
            Goal::Reach(row.upper - margin(row.upper).min(half_width))
        } else if row.lower == f64::NEG_INFINITY {
            Goal::Reach(row.upper + margin(row.upper))
        } else if row.upper == f64::INFINITY {
            Goal::Reach(row.lower - margin(row.lower))
        } else {
            Goal::Change
        }
    }

    fn steer_row(&mut self, model: &FlatModel, row: u32, goal: Goal, depth: u32) {
        let entries = &model.rows[row as usize].entries;
        for _ in 0..MOST_LOOKS.min(2 * entries.len()) {
            self.work += 3;
            let (var, coefficient) = entries[below(&mut self.rng, entries.len())];
            let slope =
                if coefficient.is_nan() { self.slope(model, row, var) } else { coefficient };
            let value = self.values[var as usize];
            let domain = model.domains[var as usize];
            let (goal, can_help) = match goal {
                Goal::Reach(wanted) => {
                    let distance = (wanted - self.activities[row as usize]) / slope;
                    let has_room =
                        if distance > 0.0 { value < domain.upper } else { value > domain.lower };
                    (Goal::Reach(value + distance), has_room)
                }
                Goal::Change => (Goal::Change, true),
            };
            if slope != 0.0 && can_help && !self.would_undo(model, var) {
                return self.steer_variable(model, var, goal, depth);
            }
        }
    }

    /// Whether moving this variable would take back a part of the move in hand.
    fn would_undo(&self, model: &FlatModel, var: u32) -> bool {
        !matches!(model.roles[var as usize], Role::Defined { .. })
            && self.changes.iter().any(|change| change.var == var)
    }

    fn steer_variable(&mut self, model: &FlatModel, var: u32, goal: Goal, depth: u32) {
        let value = self.values[var as usize];
        let domain = model.domains[var as usize];
        match (model.roles[var as usize], goal) {
            (Role::Defined { definition }, _) if depth < MOST_DEPTH => {
                let function = &model.definitions[definition as usize].function;
                self.steer_definition(model, function, value, goal, depth + 1);
            }
            (Role::Free, Goal::Reach(wanted)) if !domain.has_two_values() => {
                let distance = wanted - value;
                let whole_distance = match domain.step {
                    Some(step) => {
                        let steps =
                            ((distance / step).abs() - tolerance::GRID_STEP).ceil().max(1.0);
                        steps.copysign(distance) * step
                    }
                    None => distance,
                };
                self.place(model, var, value + whole_distance);
            }
            (Role::Selector { choice }, Goal::Reach(wanted)) => {
                if let Options::Values { values, .. } = &model.choices[choice as usize].options {
                    let option = self.option_beyond(values, value, wanted);
                    self.choose(model, choice, option as u32);
                }
            }
            _ => self.perturb(model, var),
        }
    }

    /// A random one of some ascending values that is at or beyond `wanted`, as seen from `value`.
    fn option_beyond(&mut self, values: &[f64], value: f64, wanted: f64) -> usize {
        let last = values.len() - 1;
        if wanted > value {
            let first = values.partition_point(|&other| other < wanted - 0.5).min(last);
            first + below(&mut self.rng, values.len() - first)
        } else {
            below(&mut self.rng, values.partition_point(|&other| other < wanted + 0.5))
        }
    }

    fn steer_definition(
        &mut self,
        model: &FlatModel,
        function: &Function,
        value: f64,
        goal: Goal,
        depth: u32,
    ) {
        let (row, goal) = match (function, goal) {
            (&Function::Indicator(row), _) => (row, self.goal_of_opposite_truth(model, row)),
            (&Function::Abs(row), Goal::Reach(wanted)) => {
                (row, Goal::Reach(wanted.copysign(self.activities[row as usize])))
            }
            (&Function::Identity(row) | &Function::Abs(row), _) => (row, goal),
            (Function::Max(rows), Goal::Reach(wanted)) if wanted < value => {
                (self.find_row(rows, |activity| activity > wanted), goal)
            }
            (Function::Min(rows), Goal::Reach(wanted)) if wanted > value => {
                (self.find_row(rows, |activity| activity < wanted), goal)
            }
            (Function::Max(rows) | Function::Min(rows), _) => (self.find_row(rows, |_| true), goal),
            (Function::Lookup { axes, .. }, _) => {
                (axes[below(&mut self.rng, axes.len())].row, Goal::Change)
            }
            (Function::Repeats(rows), _) => (self.repeated_row(rows), Goal::Change),
            (Function::Overlap { starts, .. }, _) => self.separation(starts),
        };
        self.steer_row(model, row, goal, depth);
    }

    /// A row whose activity passes a test, looking from a random place on; else any row.
    fn find_row(&mut self, rows: &Rows, test: impl Fn(f64) -> bool) -> u32 {
        self.work += rows.len() as u64;
        let first = rows.start + below(&mut self.rng, rows.len()) as u32;
        let mut in_turn = (first..rows.end).chain(rows.start..first);
        in_turn.find(|&row| test(self.activities[row as usize])).unwrap_or(first)
    }

    /// A row that has the same activity as another, if a few looks find one; else any row.
    fn repeated_row(&mut self, rows: &Rows) -> u32 {
        let mut position = 0;
        for _ in 0..MOST_LOOKS.min(rows.len()) {
            self.work += rows.len() as u64;
            position = below(&mut self.rng, rows.len());
            let values = self.activities_of(rows);
            if values.iter().filter(|&&value| value == values[position]).count() > 1 {
                break;
            }
        }
        rows.start + position as u32
    }

    /// The start of an interval that overlaps another, and the nearest place where it would not.
    fn separation(&mut self, starts: &Rows) -> (u32, Goal) {
        for _ in 0..MOST_LOOKS.min(starts.len()) {
            self.work += 4 * starts.len() as u64;
            let position = below(&mut self.rng, starts.len());
            let moved = self.interval(starts, position);
            let others = (0..starts.len()).filter(|&other| other != position);
            let mut intervals = others.map(|other| self.interval(starts, other));
            if let Some(other) = intervals.find(|&other| moved.overlap(other) > 0.0) {
                let is_later = moved.start + moved.end() >= other.start + other.end();
                let start = if is_later { other.end() } else { other.start - moved.length };
                return (starts.start + position as u32, Goal::Reach(start));
            }
        }
        (self.find_row(starts, |_| true), Goal::Change)
    }

    /// The derivative of a row that has products.
    fn slope(&mut self, model: &FlatModel, row: u32, var: u32) -> f64 {
        self.work += 16;
        let column = model.columns.get(var as usize);
        let mut slope = match column.binary_search_by_key(&row, |&(row, _)| row) {
            Ok(position) => column[position].1,
            Err(_) => 0.0,
        };
        let row_of = |position: u32| model.products[position as usize].0;
        let positions = model.products_of.get(var as usize);
        let first = positions.partition_point(|&position| row_of(position) < row);
        for &position in positions[first..].iter().take_while(|&&position| row_of(position) == row)
        {
            let (_, product) = &model.products[position as usize];
            let power = product.vars.iter().filter(|&&factor| factor == var).count();
            let mut derivative = product.coefficient * power as f64;
            let mut is_skipped = false;
            for &factor in &product.vars {
                if factor == var && !is_skipped {
                    is_skipped = true;
                } else {
                    derivative *= self.values[factor as usize];
                }
            }
            slope += derivative;
        }
        slope
    }
}
