//! Which variables each [`Kind`] of neighbourhood holds, and the sub-problem that is left.
//!
//! The *constraint graph* joins each row to the columns in it.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use annealab_kernels::{Random, below};
use rand::Rng;
use rand::seq::SliceRandom;

use super::choice::Kind;
use crate::model::tolerance::proof as tolerance;
use crate::solve::milp::{LinearModel, Subproblem};

/// Beside bits, an integer with more values than this is mostly a quantity that follows from them,
/// such as a load or a flow. It is then left free like a continuous variable.
const MOST_VALUES_OF_DECISION: f64 = 10.0;
const FEWEST_BITS_TO_DECIDE: usize = 10;
/// Reduced costs are multiplied by a random factor up to one more than this, so that cores differ.
const CORE_NOISE: f64 = 1.0;
/// A dive adds up to this much to each value before it ranks them.
const DIVE_NOISE: f64 = 0.3;
/// A broken row's price is drawn from 1 up to this, so that repairs trade one row for another.
const HIGHEST_PRICE: f64 = 4.0;

/// The optimum of the LP relaxation.
pub(super) struct Relaxation {
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
}

pub(super) struct Fixer {
    linear: Arc<LinearModel>,
    /// The columns that may be held.
    decisions: Vec<usize>,
    is_decision: Vec<bool>,
    rows_of_column: Vec<Vec<u32>>,
    pub relaxation: Option<Relaxation>,
}

impl Fixer {
    pub fn new(linear: &Arc<LinearModel>) -> Self {
        let program = &linear.program;
        let width = |column: usize| program.upper[column] - program.lower[column];
        let mut decisions: Vec<usize> = (0..program.column_count())
            .filter(|&column| linear.is_decision(column) && width(column) > 0.0)
            .collect();
        if decisions.iter().filter(|&&column| width(column) == 1.0).count() >= FEWEST_BITS_TO_DECIDE
        {
            decisions.retain(|&column| width(column) < MOST_VALUES_OF_DECISION);
        }
        let mut is_decision = vec![false; program.column_count()];
        for &column in &decisions {
            is_decision[column] = true;
        }
        let mut rows_of_column = vec![Vec::new(); program.column_count()];
        for row in 0..program.row_count() {
            for entry in program.row(row) {
                rows_of_column[entry.column].push(row as u32);
            }
        }
        Self {
            linear: Arc::clone(linear),
            decisions,
            is_decision,
            rows_of_column,
            relaxation: None,
        }
    }

    pub fn has_decisions(&self) -> bool {
        !self.decisions.is_empty()
    }

    /// A neighbourhood of `point`, which gives the first columns their values, that frees `share`
    /// of the kind's variables. `None` if the kind needs the relaxation, and there is none.
    pub fn subproblem(
        &self,
        kind: Kind,
        share: f64,
        point: &[f64],
        rng: &mut Random,
    ) -> Option<Subproblem> {
        let program = &self.linear.program;
        let mut centre = point;
        let mut broken_rows = Vec::new();
        // The variables that the kind may hold, with those that it frees first at the front.
        let ranked = match kind {
            Kind::Rows => {
                let seed = self.decisions[below(rng, self.decisions.len())];
                self.by_distance(&self.rows_of_column[seed], |_| true, rng)
            }
            Kind::NearbyOnes => {
                let ones = self.ones(point);
                let seed = *ones.get(below(rng, ones.len().max(1)))?;
                self.by_distance(&self.rows_of_column[seed], |column| point[column] != 0.0, rng)
            }
            Kind::RandomOnes => {
                let mut ones = self.ones(point);
                ones.shuffle(rng);
                ones
            }
            Kind::Rins => {
                let relaxation = self.relaxation.as_ref()?;
                let agrees = |column: usize| {
                    (relaxation.values[column] - point[column]).abs() < tolerance::LP_ROW
                };
                sorted_by(&self.decisions, |column| f64::from(agrees(column)) + rng.random::<f64>())
            }
            Kind::Core => self.by_reduced_cost(point, rng)?,
            Kind::Rens => {
                centre = &self.relaxation.as_ref()?.values;
                self.by_reduced_cost(centre, rng)?
            }
            Kind::Dive => {
                centre = &self.relaxation.as_ref()?.values;
                sorted_by(&self.ones(centre), |column| {
                    centre[column].abs().min(1.0) + DIVE_NOISE * rng.random::<f64>()
                })
            }
            Kind::Repair => {
                broken_rows = self.broken_rows(point);
                let seed = *broken_rows.get(below(rng, broken_rows.len().max(1)))?;
                let frees_zeros: bool = rng.random();
                self.by_distance(&[seed], |column| !frees_zeros || point[column] != 0.0, rng)
            }
        };
        let free_count = (share * ranked.len() as f64).ceil() as usize;
        let mut fixed = vec![None; program.column_count()];
        for &column in &ranked[free_count..] {
            let value = match kind {
                Kind::Dive if centre[column] > 0.0 => centre[column].round().max(1.0),
                _ => centre[column].round(),
            };
            fixed[column] = Some(value);
        }
        Some(if kind == Kind::Repair {
            let price = |row: usize| {
                broken_rows
                    .binary_search(&(row as u32))
                    .is_ok()
                    .then(|| rng.random_range(1.0..HIGHEST_PRICE))
            };
            Subproblem::elastic(program, |column| fixed[column], price)
        } else {
            Subproblem::neighbourhood(program, |column| fixed[column])
        })
    }

    /// The decisions that are not 0.
    fn ones(&self, values: &[f64]) -> Vec<usize> {
        self.decisions
            .iter()
            .copied()
            .filter(|&column| values[column].abs() > tolerance::LP_ROW)
            .collect()
    }

    /// The rows that a point breaks, among those that have only columns which it gives a value.
    fn broken_rows(&self, point: &[f64]) -> Vec<u32> {
        let program = &self.linear.program;
        let is_broken = |&row: &usize| {
            let terms =
                program.row(row).map(|entry| Some(entry.coefficient * point.get(entry.column)?));
            terms.sum::<Option<f64>>().is_some_and(|activity| {
                activity < program.row_lower[row] - tolerance::LP_ROW
                    || activity > program.row_upper[row] + tolerance::LP_ROW
            })
        };
        (0..program.row_count()).filter(is_broken).map(|row| row as u32).collect()
    }

    /// The decisions by the size of their reduced cost. Those on which `centre` departs from the
    /// relaxation, or is a fraction, come first: holding them would keep what they cost.
    fn by_reduced_cost(&self, centre: &[f64], rng: &mut Random) -> Option<Vec<usize>> {
        let Relaxation { values, reduced_costs } = self.relaxation.as_ref()?;
        Some(sorted_by(&self.decisions, |column| {
            let noise: f64 = rng.random();
            if (values[column] - centre[column].round()).abs() > tolerance::LP_ROW {
                -noise
            } else {
                (reduced_costs[column].abs() + tolerance::LP_ROW) * (1.0 + CORE_NOISE * noise)
            }
        }))
    }

    /// The wanted decisions in the order in which a random walk from some rows reaches them.
    ///
    /// It is Dijkstra's algorithm with random lengths. A row is the longer the more columns it has,
    /// since a short row ties its columns more closely. The walk passes through no decision that
    /// is not wanted.
    fn by_distance(
        &self,
        seeds: &[u32],
        is_wanted: impl Fn(usize) -> bool,
        rng: &mut Random,
    ) -> Vec<usize> {
        let program = &self.linear.program;
        let mut is_queued = vec![false; program.row_count()];
        let mut is_reached = vec![false; program.column_count()];
        let mut queue = BinaryHeap::new();
        let mut order = Vec::new();
        let mut rows = seeds.to_vec();
        let mut distance = 0.0;
        loop {
            for row in rows.drain(..).map(|row| row as usize) {
                if !std::mem::replace(&mut is_queued[row], true) {
                    let length = (program.row(row).len() as f64).sqrt() * rng.random::<f64>();
                    queue.push(Queued { distance: distance + length, row });
                }
            }
            let Some(nearest) = queue.pop() else { break };
            distance = nearest.distance;
            let first_new = order.len();
            for column in program.row(nearest.row).map(|entry| entry.column) {
                let is_barred = self.is_decision[column] && !is_wanted(column);
                if is_barred || std::mem::replace(&mut is_reached[column], true) {
                    continue;
                }
                rows.extend(&self.rows_of_column[column]);
                if self.is_decision[column] {
                    order.push(column);
                }
            }
            order[first_new..].shuffle(rng);
        }
        let first_unreached = order.len();
        order.extend(
            self.decisions.iter().filter(|&&column| !is_reached[column] && is_wanted(column)),
        );
        order[first_unreached..].shuffle(rng);
        order
    }
}

/// Columns in the order of a key that is computed once for each.
fn sorted_by(columns: &[usize], mut key: impl FnMut(usize) -> f64) -> Vec<usize> {
    let mut keyed: Vec<(f64, usize)> =
        columns.iter().map(|&column| (key(column), column)).collect();
    keyed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    keyed.into_iter().map(|(_, column)| column).collect()
}

/// A row in the queue of the walk. The nearest is the greatest, since the heap pops that.
#[derive(PartialEq)]
struct Queued {
    distance: f64,
    row: usize,
}

impl Eq for Queued {}

impl Ord for Queued {
    fn cmp(&self, other: &Self) -> Ordering {
        other.distance.total_cmp(&self.distance)
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
