//! The weight of one-hot rows and columns that make a permutation, as in TSP and QAP.
//!
//! Let a state's squared violations add up to P. Clearing k ≤ P bits leaves at most one in each
//! row and column, and never raises the penalty. With m rows then empty, 2m ≤ P, and setting m
//! bits completes a permutation. If clearing a bit costs at most D and setting one at most U, the
//! repair costs at most P·(D + U/2). For a tour, that makes the longest distance enough.

use super::flips::Flips;
use crate::compile::bits::Penalty;
use crate::model::{Permutation, Polynomial};

/// For each permutation whose bits are in no other rule: the positions of its penalties, and their
/// threshold.
pub(super) fn permutation_thresholds(
    energy: &Polynomial,
    penalties: &[Penalty],
    flips: &Flips,
) -> Vec<(Vec<usize>, f64)> {
    let bit_count = flips.down.len();
    let groups: Vec<Vec<usize>> =
        penalties.iter().map(|penalty| one_hot_bits(penalty, flips).unwrap_or_default()).collect();
    let permutations = Permutation::find(&groups, bit_count);
    if permutations.is_empty() {
        return Vec::new();
    }
    let cells = Cells::new(&permutations, bit_count);
    let by_rows = cells.setting_costs(energy, |cell| cell.row);
    let by_columns = cells.setting_costs(energy, |cell| cell.column);
    let mut thresholds = Vec::new();
    for permutation in permutations {
        let mut clearing = 0.0_f64;
        let mut setting = 0.0_f64;
        for bit in permutation.bits {
            clearing = clearing.max(flips.down[bit].cost);
            setting = setting.max(by_rows[bit].min(by_columns[bit]));
        }
        thresholds.push((permutation.groups, clearing + setting / 2.0));
    }
    thresholds
}

/// The bits of a penalty that sets exactly one of them, if each is in just one more equality.
fn one_hot_bits(penalty: &Penalty, flips: &Flips) -> Option<Vec<usize>> {
    let row = penalty.row.as_ref()?;
    let bits = row.body.clone().between(row.lower, row.upper).one_hot()?;
    let is_in_two_rules = |&bit: &usize| flips.down[bit].harms == 2 && flips.up[bit].harms == 2;
    bits.iter().all(is_in_two_rules).then_some(bits)
}

/// A bit's place in a permutation.
#[derive(Clone, Copy)]
struct Cell {
    permutation: usize,
    size: usize,
    row: usize,
    column: usize,
    /// Where its `size` slots start, in a list that has one for each cell and each line.
    first_slot: usize,
}

struct Cells {
    of_bits: Vec<Option<Cell>>,
    slots: usize,
}

impl Cells {
    fn new(permutations: &[Permutation], bit_count: usize) -> Self {
        let mut of_bits = vec![None; bit_count];
        let mut slots = 0;
        for (permutation, &Permutation { size, ref bits, .. }) in permutations.iter().enumerate() {
            for (position, &bit) in bits.iter().enumerate() {
                let row = position / size;
                let column = position % size;
                of_bits[bit] = Some(Cell { permutation, size, row, column, first_slot: slots });
                slots += size;
            }
        }
        Self { of_bits, slots }
    }

    /// The most that setting each bit costs while its own row and column are empty, and every other
    /// *line* has at most one bit set. `line_of` chooses whether lines are rows or columns.
    fn setting_costs(&self, energy: &Polynomial, line_of: impl Fn(Cell) -> usize) -> Vec<f64> {
        let mut costs = vec![0.0; self.of_bits.len()];
        // For each cell and each line, its largest coupling to a bit of that line.
        let mut largest = vec![0.0_f64; self.slots];
        for term in energy.terms() {
            if term.coefficient < 0.0 && term.vars().len() > 1 {
                continue;
            }
            if let [u, v] = *term.vars()
                && let Some(u) = self.of_bits[u.index()]
                && let Some(v) = self.of_bits[v.index()]
                && u.permutation == v.permutation
            {
                if u.row != v.row && u.column != v.column {
                    for slot in [u.first_slot + line_of(v), v.first_slot + line_of(u)] {
                        largest[slot] = largest[slot].max(term.coefficient);
                    }
                }
            } else {
                for bit in term.vars() {
                    costs[bit.index()] += term.coefficient;
                }
            }
        }
        for (cost, cell) in costs.iter_mut().zip(&self.of_bits) {
            if let Some(cell) = cell {
                *cost += largest[cell.first_slot..][..cell.size].iter().sum::<f64>();
            }
        }
        costs
    }
}
