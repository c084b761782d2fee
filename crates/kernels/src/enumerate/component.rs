//! The scan over one component's states, which is the hot loop.
//!
//! A state is a word with bit i set where the component's spin i is up. A block is laid out as a
//! 32×32 square: five of the low spins choose the column, and the other five the row. The energy of
//! a state is then `table[row][column] + rows[row] + columns[column] + high_energy`, where only the
//! last three depend on the high spins.

use crate::MOST_OPTIMA;
use crate::ising::{self, Ising};
use crate::tolerance::SUM_ROUNDING;

/// The spins that choose a column. As many choose a row.
const SIDE_SPINS: usize = 5;
const SIDE: usize = 1 << SIDE_SPINS;
const LOW_SPINS: usize = 2 * SIDE_SPINS;
const BLOCK_STATES: usize = SIDE * SIDE;

/// The blocks of one scan. Each scan starts its running sums afresh, so rounding cannot pile up.
const BLOCKS_PER_SCAN: u64 = 256;
/// The work, in the units of [`STEP`](crate::STEP), of starting a scan and of each block in it.
const START_WORK: u64 = 50_000;
const BLOCK_WORK: u64 = 500;

#[inline(always)]
pub(super) fn is_up(state: u64, spin: usize) -> bool {
    state >> spin & 1 == 1
}

#[inline(always)]
fn sign(state: u64, spin: usize) -> f64 {
    ising::sign(is_up(state, spin))
}

/// What the scans have found.
pub(super) struct Optima {
    /// A state of the whole model, with each component at the best that is known for it.
    pub best: Vec<bool>,
    /// The states that tie with the best, if all optima are wanted. One more than [`MOST_OPTIMA`]
    /// is kept, which tells the caller that the list is cut short.
    pub ties: Option<Vec<u64>>,
}

pub(super) struct Component {
    /// The model's number for each of its spins.
    spins: Vec<usize>,
    /// The couplings among its spins, and their fields. Both are padded to at least [`LOW_SPINS`].
    matrix: Vec<Vec<f64>>,
    fields: Vec<f64>,
    /// The energy of the couplings among the low spins; infinite where a padding spin is up.
    table: Vec<[f64; SIDE]>,
    blocks: u64,
    next_block: u64,
    least_energy: f64,
    /// Energies this close are a tie.
    rounding: f64,
}

impl Component {
    pub fn new(ising: &Ising, spins: Vec<usize>, wants_all: bool) -> Self {
        let size = spins.len().max(LOW_SPINS);
        let mut matrix = vec![vec![0.0; size]; size];
        let mut fields = vec![0.0; size];
        for (u, &spin) in spins.iter().enumerate() {
            fields[u] = ising.fields[spin];
            for entry in ising.entries(spin) {
                let neighbour = ising.neighbours[entry] as usize;
                if let Some(v) = spins.iter().position(|&other| other == neighbour) {
                    matrix[u][v] = ising.couplings[entry];
                }
            }
        }
        // Without fields, flipping every spin keeps the energy, so the last spin can stay down.
        let is_symmetric = fields.iter().all(|&field| field == 0.0);
        let fixes_last_spin = is_symmetric && !wants_all && size > LOW_SPINS;
        Self {
            table: low_table(&matrix, spins.len()),
            blocks: 1 << (size - LOW_SPINS - usize::from(fixes_last_spin)),
            next_block: 0,
            least_energy: f64::INFINITY,
            rounding: SUM_ROUNDING * spins.iter().map(|&spin| ising.reach(spin)).sum::<f64>(),
            spins,
            matrix,
            fields,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.next_block >= self.blocks
    }

    pub fn scan_work(&self) -> u64 {
        START_WORK + BLOCK_WORK * self.blocks.min(BLOCKS_PER_SCAN)
    }

    /// Tries the next [`BLOCKS_PER_SCAN`] blocks, or those that are left.
    #[inline(always)]
    pub fn scan(&mut self, optima: &mut Optima) {
        let size = self.fields.len();
        let first = self.next_block;
        let end = (first + BLOCKS_PER_SCAN).min(self.blocks);
        let gray_code = first ^ (first >> 1);
        let mut high_state = gray_code << LOW_SPINS;

        // Each spin's own field plus the pull of the high spins, and the energy among those.
        let pull = |u: usize| {
            (LOW_SPINS..size).map(|v| self.matrix[u][v] * sign(high_state, v)).sum::<f64>()
        };
        let mut local_fields: Vec<f64> = (0..size).map(|u| self.fields[u] + pull(u)).collect();
        let mut high_energy: f64 = (LOW_SPINS..size)
            .map(|u| (local_fields[u] + self.fields[u]) / 2.0 * sign(high_state, u))
            .sum();

        for block in first..end {
            if block > first {
                let flipped = LOW_SPINS + block.trailing_zeros() as usize;
                high_state ^= 1 << flipped;
                let change = 2.0 * sign(high_state, flipped);
                high_energy += change * local_fields[flipped];
                for (field, bias) in local_fields.iter_mut().zip(&self.matrix[flipped]) {
                    *field += change * bias;
                }
            }
            self.scan_block(&local_fields, high_state, high_energy, optima);
        }
        self.next_block = end;
    }

    /// Finds a block's least energy, and goes through its states one by one only if that matters.
    #[inline(always)]
    fn scan_block(
        &mut self,
        local_fields: &[f64],
        high_state: u64,
        high_energy: f64,
        optima: &mut Optima,
    ) {
        let columns = field_energies(&local_fields[..SIDE_SPINS]);
        let rows = field_energies(&local_fields[SIDE_SPINS..LOW_SPINS]);
        let least = self.least_in_block(&rows, &columns) + high_energy;

        let wants_ties = optima.ties.as_ref().is_some_and(|ties| ties.len() <= MOST_OPTIMA);
        let margin = if wants_ties { self.rounding } else { 0.0 };
        // With no bias at all there is no margin, and yet every state is a tie.
        let is_all_tied = wants_ties && self.rounding == 0.0;
        if least < self.least_energy + margin || is_all_tied {
            for low_state in 0..BLOCK_STATES {
                let row = low_state / SIDE;
                let column = low_state % SIDE;
                let energy = self.table[row][column] + rows[row] + columns[column] + high_energy;
                self.consider(high_state | low_state as u64, energy, optima);
            }
        }
    }

    /// The comparisons are spelled out because `f64::min`, which must handle NaN, vectorises badly.
    #[inline(always)]
    fn least_in_block(&self, rows: &[f64; SIDE], columns: &[f64; SIDE]) -> f64 {
        let mut least_by_column = [f64::INFINITY; SIDE];
        for (energies, &row) in self.table.iter().zip(rows) {
            for (least, energy) in least_by_column.iter_mut().zip(energies) {
                *least = if energy + row < *least { energy + row } else { *least };
            }
        }
        let mut least = f64::INFINITY;
        for (energy, column) in least_by_column.iter().zip(columns) {
            least = if energy + column < least { energy + column } else { least };
        }
        least
    }

    fn consider(&mut self, state: u64, energy: f64, optima: &mut Optima) {
        if let Some(ties) = &mut optima.ties {
            if energy < self.least_energy - self.rounding {
                ties.clear();
            }
            if energy <= self.least_energy + self.rounding && ties.len() <= MOST_OPTIMA {
                ties.push(state);
            }
        }
        if energy < self.least_energy {
            self.least_energy = energy;
            for (place, &spin) in self.spins.iter().enumerate() {
                optima.best[spin] = is_up(state, place);
            }
        }
    }
}

/// The energy of the couplings among the low spins, for each of their states.
fn low_table(matrix: &[Vec<f64>], real_spins: usize) -> Vec<[f64; SIDE]> {
    let energy = |state: u64| {
        let has_padding_up = state >> real_spins != 0;
        if has_padding_up {
            return f64::INFINITY;
        }
        let pairs = (0..LOW_SPINS).flat_map(|u| (0..u).map(move |v| (u, v)));
        pairs.map(|(u, v)| matrix[u][v] * sign(state, u) * sign(state, v)).sum()
    };
    (0..SIDE)
        .map(|row| std::array::from_fn(|column| energy((row * SIDE + column) as u64)))
        .collect()
}

/// `Σ field·s` for each state of five spins. Each spin doubles the states that are known.
#[inline(always)]
fn field_energies(fields: &[f64]) -> [f64; SIDE] {
    let all_down = -fields.iter().sum::<f64>();
    let mut energies = [all_down; SIDE];
    for (spin, field) in fields.iter().enumerate() {
        for state in 0..1 << spin {
            energies[state + (1 << spin)] = energies[state] + 2.0 * field;
        }
    }
    energies
}
