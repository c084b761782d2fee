//! Trying every state of each component of an Ising model.
//!
//! The ten low spins are a table whose least entry, under their present fields, is found with
//! vector instructions. The high spins run through a Gray code, so each block costs one flip.

use std::sync::Arc;

use crate::MOST_OPTIMA;
use crate::ising::Ising;
use crate::{STEP, Search, Step};

const HALF: usize = 5;
const LOW: usize = 2 * HALF;
const ROW: usize = 1 << HALF;

pub struct Enumeration {
    ising: Arc<Ising>,
    /// The parts that wait, and the one in hand.
    parts: Vec<Vec<usize>>,
    part: Option<Part>,
    state: Vec<bool>,
    /// The states that tie with the best, if all optima are wanted.
    ties: Option<Vec<u64>>,
    is_complete: bool,
}

struct Part {
    spins: Vec<usize>,
    /// The couplings among its spins, and their fields, padded to at least [`LOW`].
    matrix: Vec<Vec<f64>>,
    fields: Vec<f64>,
    /// The energy among the low spins; infinite where a padding spin is up.
    table: Vec<[f64; ROW]>,
    blocks: u64,
    next: u64,
    least: f64,
    rounding: f64,
}

fn sign(state: u64, spin: usize) -> f64 {
    if state >> spin & 1 == 1 { 1.0 } else { -1.0 }
}

impl Enumeration {
    /// `None` if some part has more than `most` spins. For all optima, the model is one part.
    pub fn new(ising: &Arc<Ising>, most: usize, wants_all: bool) -> Option<Self> {
        let parts = if wants_all { vec![(0..ising.len()).collect()] } else { ising.components() };
        let states: f64 = parts.iter().map(|part| libm::exp2(part.len() as f64)).sum();
        let (ising, state) = (Arc::clone(ising), vec![false; ising.len()]);
        (states <= libm::exp2(most as f64)).then(|| Self {
            ising,
            parts,
            part: None,
            state,
            ties: wants_all.then(Vec::new),
            is_complete: false,
        })
    }

    fn open(&self, spins: Vec<usize>) -> Part {
        let (ising, size) = (&self.ising, spins.len().max(LOW));
        let (mut matrix, mut fields) = (vec![vec![0.0; size]; size], vec![0.0; size]);
        for (u, &spin) in spins.iter().enumerate() {
            fields[u] = ising.fields[spin];
            for entry in ising.entries(spin) {
                let v = spins.iter().position(|&other| other == ising.neighbours[entry] as usize);
                v.into_iter().for_each(|v| matrix[u][v] = ising.couplings[entry]);
            }
        }
        let energy = |state: u64| match state >> spins.len() {
            0 => (0..LOW)
                .flat_map(|u| (0..u).map(move |v| (u, v)))
                .map(|(u, v)| matrix[u][v] * sign(state, u) * sign(state, v))
                .sum(),
            _ => f64::INFINITY,
        };
        // Without fields, every state has a mirror image.
        let is_even = self.ties.is_none() && size > LOW && fields.iter().all(|&field| field == 0.0);
        Part {
            table: (0..ROW)
                .map(|row| std::array::from_fn(|column| energy((row * ROW + column) as u64)))
                .collect(),
            rounding: 1e-14 * spins.iter().map(|&spin| ising.reach(spin)).sum::<f64>(),
            blocks: 1 << (size - LOW - usize::from(is_even)),
            next: 0,
            least: f64::INFINITY,
            spins,
            matrix,
            fields,
        }
    }

    /// Tries up to 256 blocks. Their sums start afresh, so rounding errors do not pile up.
    #[inline(always)]
    fn scan(&mut self, part: &mut Part) {
        let (size, mut high) = (part.fields.len(), (part.next ^ part.next >> 1) << LOW);
        let from_high = |u: usize| {
            part.fields[u] + (LOW..size).map(|v| part.matrix[u][v] * sign(high, v)).sum::<f64>()
        };
        let mut felt: Vec<f64> = (0..size).map(from_high).collect();
        let mut base: f64 =
            (LOW..size).map(|u| (felt[u] + part.fields[u]) / 2.0 * sign(high, u)).sum();
        for block in part.next..(part.next + 256).min(part.blocks) {
            if block > part.next {
                let spin = LOW + block.trailing_zeros() as usize;
                high ^= 1 << spin;
                base += 2.0 * sign(high, spin) * felt[spin];
                felt.iter_mut()
                    .zip(&part.matrix[spin])
                    .for_each(|(field, bias)| *field += 2.0 * sign(high, spin) * bias);
            }
            let [columns, rows] = [&felt[..HALF], &felt[HALF..LOW]].map(|fields| {
                let mut sums = [-fields.iter().sum::<f64>(); ROW];
                for (spin, field) in fields.iter().enumerate() {
                    (0..1 << spin)
                        .for_each(|state| sums[state + (1 << spin)] = sums[state] + 2.0 * field);
                }
                sums
            });
            let mut least = [f64::INFINITY; ROW];
            for (energies, row) in part.table.iter().zip(rows) {
                for (least, energy) in least.iter_mut().zip(energies) {
                    *least = if energy + row < *least { energy + row } else { *least };
                }
            }
            let lowest =
                least.iter().zip(columns).fold(f64::INFINITY, |lowest, (least, column)| {
                    if least + column < lowest { least + column } else { lowest }
                });
            let wants_ties = self.ties.as_ref().is_some_and(|ties| ties.len() <= MOST_OPTIMA);
            if lowest + base < part.least + if wants_ties { part.rounding } else { 0.0 } {
                for low in 0..ROW * ROW {
                    let energy = part.table[low / ROW][low % ROW]
                        + rows[low / ROW]
                        + columns[low % ROW]
                        + base;
                    self.consider(part, high | low as u64, energy);
                }
            } else if wants_ties && part.rounding == 0.0 {
                (0..ROW * ROW).for_each(|low| {
                    self.consider(part, high | low as u64, part.table[low / ROW][low % ROW])
                });
            }
        }
        part.next = (part.next + 256).min(part.blocks);
    }

    fn consider(&mut self, part: &mut Part, state: u64, energy: f64) {
        if let Some(ties) = &mut self.ties {
            if energy < part.least - part.rounding {
                ties.clear();
            }
            ties.extend(
                (energy <= part.least + part.rounding && ties.len() <= MOST_OPTIMA)
                    .then_some(state),
            );
        }
        if energy < part.least {
            part.least = energy;
            part.spins
                .iter()
                .enumerate()
                .for_each(|(place, &spin)| self.state[spin] = state >> place & 1 == 1);
        }
    }
}

impl Search<Vec<bool>> for Enumeration {
    fn advance(&mut self) -> Step {
        let mut work = 0;
        while work < STEP {
            let Some(mut part) =
                self.part.take().or_else(|| self.parts.pop().map(|spins| self.open(spins)))
            else {
                self.is_complete = true;
                return Step::Ended;
            };
            work += 50_000 + 500 * part.blocks.min(256);
            crate::simd::widest(
                #[inline(always)]
                || self.scan(&mut part),
            );
            self.part = (part.next < part.blocks).then_some(part);
        }
        Step::Going
    }

    fn states(&self) -> Vec<Vec<bool>> {
        let ties = self.ties.iter().flatten().filter(|_| self.is_complete);
        let ties =
            ties.map(|state| (0..self.state.len()).map(|spin| state >> spin & 1 == 1).collect());
        [self.state.clone()].into_iter().chain(ties.filter(|state| *state != self.state)).collect()
    }
}
