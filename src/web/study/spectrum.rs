//! The *spectrum* of a small QUBO: the energy of every state of its base bits.
//!
//! A state's number has a 1 in place i if bit i is set.

use super::numbers::power_of_ten_below;
use super::states::{Judge, State, StateKind};
use crate::model::{Polynomial, Term};
use crate::text::{counted, rounded};
use crate::web::canvas::Canvas;
use crate::web::geometry::Extent;
use crate::web::messages::{Drawing, LegendEntry};
use crate::web::wording::{signed, with_separators};

/// The model has to judge every state, so a larger QUBO would not keep up with typing.
pub(super) const MOST_BITS: usize = 16;

/// The lanes from the top, each with its class and its name.
const LANES: [(StateKind, &str, &str); 3] = [
    (StateKind::Feasible, "c2", "feasible"),
    (StateKind::Infeasible, "c5", "infeasible"),
    (StateKind::Misspelled, "c8", "with wrong extra bits"),
];
/// The bars of a lane, and the marks on its axis after the first.
const COLUMNS: usize = 100;
const TICKS: u32 = 4;
/// The axis magnifies its low end by at most this much.
const MOST_MAGNIFICATION: f64 = 100_000.0;

// Sizes in the drawing's units.
const COLUMN_WIDTH: f64 = 4.0;
const BAR_WIDTH: f64 = 3.0;
const SIDE_MARGIN: f64 = 36.0;
const LANE_HEIGHT: f64 = 44.0;
const SHORTEST_BAR: f64 = 10.0;
const TALLEST_BAR: f64 = 38.0;
const TEXT_HEIGHT: f64 = 18.0;
const TICK_LENGTH: f64 = 4.0;

/// The sum of some terms at every state: each term is put at its own set of bits, and then added
/// to every larger set, one bit at a time.
fn values<'a>(terms: impl Iterator<Item = &'a Term>, bits: usize) -> Vec<f64> {
    let mut values = vec![0.0; 1 << bits];
    for term in terms {
        let number: usize = term.vars().iter().map(|bit| 1 << bit.index()).sum();
        values[number] += term.coefficient;
    }
    for bit in 0..bits {
        for half_and_half in values.chunks_exact_mut(2 << bit) {
            let (without, with) = half_and_half.split_at_mut(1 << bit);
            for (value, lesser) in with.iter_mut().zip(without) {
                *value += *lesser;
            }
        }
    }
    values
}

fn state_of(number: usize, bits: usize) -> Vec<bool> {
    (0..bits).map(|bit| number >> bit & 1 == 1).collect()
}

/// The kind of every state, which no weight changes.
pub(super) fn kinds(judge: Judge) -> Vec<StateKind> {
    let bits = judge.breakdown.origins.len();
    let penalties = values(judge.penalties().flat_map(Polynomial::terms), bits);
    let kind = |(number, penalty)| judge.kind_given(&state_of(number, bits), penalty != 0.0);
    penalties.into_iter().enumerate().map(kind).collect()
}

pub(super) struct Spectrum<'a> {
    bits: usize,
    energies: Vec<f64>,
    kinds: &'a [StateKind],
    extent: Extent,
    /// Energies up to this count as the lowest. Sums in another order differ in their last places.
    ground: f64,
}

impl<'a> Spectrum<'a> {
    pub fn new(energy: &Polynomial, kinds: &'a [StateKind]) -> Self {
        let bits = kinds.len().ilog2() as usize;
        let energies = values(energy.terms().iter(), bits);
        let extent = Extent::of(energies.iter().copied());
        let rounding = bits as f64 * f64::EPSILON * extent.low.abs().max(extent.high.abs());
        Self { bits, energies, kinds, extent, ground: extent.low + rounding }
    }

    pub fn lowest(&self) -> State {
        let tied = (0..self.energies.len()).filter(|&number| self.energies[number] <= self.ground);
        let number = tied.min_by_key(|&number| self.kinds[number]).unwrap_or(0);
        State { bits: state_of(number, self.bits), energy: self.energies[number] }
    }

    pub fn least_feasible(&self) -> Option<f64> {
        self.energies_of(StateKind::Feasible).reduce(f64::min)
    }

    fn energies_of(&self, wanted: StateKind) -> impl Iterator<Item = f64> {
        let states = self.energies.iter().zip(self.kinds);
        states.filter(move |(_, kind)| **kind == wanted).map(|(energy, _)| *energy)
    }

    /// Penalties reach far above the answers, so with them the axis is logarithmic from the first
    /// gap on.
    fn axis(&self) -> EnergyAxis {
        let length = self.extent.length().max(f64::MIN_POSITIVE);
        let is_penalised = self.kinds.iter().any(|&kind| kind != StateKind::Feasible);
        let above = self.energies.iter().filter(|&&energy| energy > self.ground);
        let gap = above.fold(length, |gap, energy| gap.min(energy - self.extent.low));
        let magnification = (length / gap).min(MOST_MAGNIFICATION);
        EnergyAxis {
            low: self.extent.low,
            length,
            stretch: is_penalised.then_some(magnification),
            is_whole: self.energies.iter().all(|energy| energy.fract() == 0.0),
        }
    }

    /// A lane for each kind of state. A bar's height follows the logarithm of its states' count.
    /// `all_bits` counts the QUBO's product bits too.
    pub fn draw(&self, all_bits: usize) -> Drawing {
        let axis = self.axis();
        let mut lanes = Vec::new();
        for (kind, class, name) in LANES {
            let mut counts = vec![0; COLUMNS + 1];
            for energy in self.energies_of(kind) {
                counts[axis.column_of(energy)] += 1;
            }
            if counts.iter().any(|&count| count > 0) {
                lanes.push((class, name, counts));
            }
        }
        let most = lanes.iter().flat_map(|(_, _, counts)| counts).fold(2, |a, &b| b.max(a));

        let mut canvas = Canvas::default();
        let mut floor = TEXT_HEIGHT;
        for (class, name, counts) in lanes {
            floor += LANE_HEIGHT;
            canvas.line("edge", [x_of(0) - BAR_WIDTH, floor], [x_of(COLUMNS) + BAR_WIDTH, floor]);
            for (column, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
                let share = (count as f64).ln() / (most as f64).ln();
                let height = SHORTEST_BAR + share * (TALLEST_BAR - SHORTEST_BAR);
                let corner = [x_of(column) - BAR_WIDTH / 2.0, floor - height];
                canvas.rectangle(&format!("cell {class}"), corner, BAR_WIDTH, height);
            }
            let meaning = with_separators(&format!("{} {name}", counts.iter().sum::<usize>()));
            canvas.legend.push(LegendEntry { class: class.to_owned(), meaning });
        }
        canvas.line("edge same", [x_of(0), TEXT_HEIGHT], [x_of(0), floor]);
        canvas.caption("", [x_of(0), TEXT_HEIGHT / 2.0], "lowest".to_owned());
        axis.draw(&mut canvas, floor);
        if axis.stretch.is_some() {
            let middle = [x_of(COLUMNS / 2), TEXT_HEIGHT / 2.0];
            canvas.caption("", middle, "energy, on a logarithmic scale".to_owned());
        }
        let states = counted(self.energies.len(), "state");
        let title = if all_bits > self.bits {
            format!("All {states} of the {} bits that are no products", self.bits)
        } else {
            format!("All {states}, by energy")
        };
        canvas.finish(
            &with_separators(&title),
            x_of(COLUMNS) + SIDE_MARGIN,
            floor + TICK_LENGTH + TEXT_HEIGHT,
        )
    }
}

fn x_of(column: usize) -> f64 {
    SIDE_MARGIN + COLUMN_WIDTH * column as f64
}

struct EnergyAxis {
    low: f64,
    length: f64,
    /// How much its low end is magnified, if it is logarithmic.
    stretch: Option<f64>,
    /// Whether every energy is a whole number.
    is_whole: bool,
}

impl EnergyAxis {
    fn column_of(&self, energy: f64) -> usize {
        let mut along = (energy - self.low) / self.length;
        if let Some(stretch) = self.stretch {
            along = (stretch * along).ln_1p() / stretch.ln_1p();
        }
        ((along * COLUMNS as f64).round() as usize).min(COLUMNS)
    }

    /// A round energy a little below the one at this part of the axis.
    fn round_energy_at(&self, mut along: f64) -> f64 {
        if let Some(stretch) = self.stretch {
            along = (along * stretch.ln_1p()).exp_m1() / stretch;
        }
        let rise = along * self.length;
        let mut step = power_of_ten_below(rise / 3.0);
        if self.is_whole {
            step = step.max(1.0);
        }
        rounded(((self.low + rise) / step).floor() * step)
    }

    fn draw(&self, canvas: &mut Canvas, floor: f64) {
        let mut energies = vec![self.low];
        if self.length > f64::MIN_POSITIVE {
            let marks = (1..=TICKS).map(|tick| f64::from(tick) / f64::from(TICKS));
            energies.extend(marks.map(|along| self.round_energy_at(along)));
        }
        energies.dedup();
        for energy in energies {
            let x = x_of(self.column_of(energy));
            canvas.line("edge", [x, floor], [x, floor + TICK_LENGTH]);
            canvas.caption("", [x, floor + TICK_LENGTH + TEXT_HEIGHT / 2.0], signed(energy));
        }
    }
}
