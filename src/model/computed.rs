//! The values of indicators and defined variables at a point.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::condition::Measured;
use super::{Axis, Definition, Model, Polynomial, Role, Table, Var, Variable};

/// Computes variables at one point, in the order of the model.
///
/// It remembers which bits of each [`Axis::Bits`] are set, so each point needs a new one.
#[derive(Default)]
pub(super) struct Computer {
    /// The positions of the set bits of all the axes that were scanned, one axis after another.
    set_positions: Vec<usize>,
    /// Each axis's part of `set_positions`, by the address of its list of bits.
    scanned: FxHashMap<*const Var, Range<usize>>,
}

/// The positions that a lookup takes along one axis.
enum Positions {
    One(usize),
    /// This part of [`Computer::set_positions`].
    Set(Range<usize>),
}

impl Computer {
    /// The value that a variable must have, or `None` if it is not computed from others.
    #[inline]
    pub fn value_of(&mut self, model: &Model, variable: &Variable, point: &[f64]) -> Option<f64> {
        if let Role::Indicator(condition) = &variable.role {
            return Some(f64::from(model.holds(condition, point)));
        }
        let definition = variable.definition.as_ref()?;
        Some(self.value(definition, point))
    }

    /// The value of a definition. The point need only hold the variables that it depends on.
    pub fn value(&mut self, definition: &Definition, point: &[f64]) -> f64 {
        let value_of = |argument: &Polynomial| argument.value(point);
        let value = match definition {
            Definition::Max(arguments) => {
                arguments.iter().map(value_of).fold(f64::NEG_INFINITY, f64::max)
            }
            Definition::Min(arguments) => {
                arguments.iter().map(value_of).fold(f64::INFINITY, f64::min)
            }
            Definition::Abs(argument) => value_of(argument).abs(),
            Definition::Lookup { table, axes } => self.look_up(table, axes, point),
            Definition::Repeats(arguments) => repeats(arguments, point),
            Definition::Overlap { starts, lengths } => overlap(starts, lengths, point),
        };
        // Adding zero turns −0 into 0.
        value + 0.0
    }

    fn look_up(&mut self, table: &Table, axes: &[Axis], point: &[f64]) -> f64 {
        let mut positions = SmallVec::<[Positions; 2]>::new();
        for (axis, &size) in axes.iter().zip(table.shape()) {
            positions.push(match axis {
                // Only an illegal value leads outside the table, and the point is judged for that.
                Axis::Index(index) => Positions::One((index.value(point) as usize).min(size - 1)),
                Axis::Bits(bits) => Positions::Set(self.scan(bits, point)),
            });
        }
        self.sum_entries(table.values(), table.shape(), &positions)
    }

    /// Finds the set bits of an axis, unless an earlier lookup has.
    fn scan(&mut self, bits: &[Var], point: &[f64]) -> Range<usize> {
        let set_positions = &mut self.set_positions;
        let part = self.scanned.entry(bits.as_ptr()).or_insert_with(|| {
            let start = set_positions.len();
            set_positions.extend((0..bits.len()).filter(|&at| point[bits[at].index()] != 0.0));
            start..set_positions.len()
        });
        part.clone()
    }

    /// The sum of the entries at every combination of the positions, one from each axis.
    fn sum_entries(&self, entries: &[f64], shape: &[usize], positions: &[Positions]) -> f64 {
        let Some((first, later)) = positions.split_first() else { return entries[0] };
        let stride = entries.len() / shape[0];
        let sum_at = |position: usize| {
            self.sum_entries(&entries[position * stride..][..stride], &shape[1..], later)
        };
        match first {
            Positions::One(position) => sum_at(*position),
            Positions::Set(part) => {
                self.set_positions[part.clone()].iter().copied().map(sum_at).sum()
            }
        }
    }
}

/// Whether `later` exceeds `earlier` by more than rounding could explain.
fn is_gap(earlier: Measured, later: Measured) -> bool {
    later.value - earlier.value > earlier.error + later.error
}

fn repeats(arguments: &[Polynomial], point: &[f64]) -> f64 {
    let mut values: Vec<Measured> =
        arguments.iter().map(|argument| Measured::at(argument, point)).collect();
    values.sort_by(|a, b| a.value.total_cmp(&b.value));
    values.windows(2).filter(|pair| !is_gap(pair[0], pair[1])).count() as f64
}

/// A time at which an interval starts or ends.
struct Event {
    time: Measured,
    /// The change in the number of open intervals: +1 or −1.
    change: f64,
}

/// Sweeps over time. While k intervals are open, k(k − 1)/2 pairs overlap.
fn overlap(starts: &[Polynomial], lengths: &[Polynomial], point: &[f64]) -> f64 {
    let mut events = Vec::with_capacity(2 * starts.len());
    for (start, length) in starts.iter().zip(lengths) {
        let start = Measured::at(start, point);
        let length = Measured::at(length, point);
        if length.value > length.error {
            let end =
                Measured { value: start.value + length.value, error: start.error + length.error };
            events.push(Event { time: start, change: 1.0 });
            events.push(Event { time: end, change: -1.0 });
        }
    }
    events.sort_by(|a, b| a.time.value.total_cmp(&b.time.value));
    let mut open = 0.0;
    let mut total = 0.0;
    for (event, next) in events.iter().zip(events.iter().skip(1)) {
        open += event.change;
        if is_gap(event.time, next.time) {
            total += open * (open - 1.0) / 2.0 * (next.time.value - event.time.value);
        }
    }
    total
}
