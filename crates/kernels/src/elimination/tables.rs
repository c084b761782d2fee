//! The dynamic programme over a [`Decomposition`]: tables on the way up, and spins on the way down.
//!
//! A table has an entry for each state of its scope. Bit i of the entry's position is set where
//! the scope's spin i is up.

use std::sync::Arc;

use super::Decomposition;
use crate::ising::{Ising, sign};
use crate::lists::NONE;
use crate::{STEP, Search, Step};

/// The work, in the units of [`STEP`], for each spin and for each entry of its table.
const SPIN_WORK: u64 = 100;
const ENTRY_WORK: u64 = 3;

/// The least energy of the spins that one elimination stands for, by the state of its scope.
#[derive(Clone)]
struct Table {
    turn: usize,
    energies: Vec<f64>,
}

/// An elimination in progress. It ends in the lowest state that leaves the held spins as they are.
pub struct Elimination {
    ising: Arc<Ising>,
    decomposition: Decomposition,
    /// The state that it started from, and in the end the result.
    state: Vec<bool>,
    /// For each turn, the tables whose scope starts with it. They are used up in that turn.
    buckets: Vec<Vec<Table>>,
    /// For each turn so far, whether its spin is best up, by the state of its scope.
    choices: Vec<Vec<bool>>,
}

impl Elimination {
    pub fn new(ising: &Arc<Ising>, decomposition: Decomposition, state: Vec<bool>) -> Self {
        Self {
            ising: Arc::clone(ising),
            buckets: vec![Vec::new(); decomposition.order.len()],
            decomposition,
            state,
            choices: Vec::new(),
        }
    }

    /// Eliminates one spin, and returns the number of entries in its table.
    fn eliminate(&mut self, turn: usize) -> usize {
        // Each pair is the energy with this spin down, and with it up.
        let mut pairs = self.own_energies(turn);
        let scope = self.decomposition.scopes.get(turn);
        for table in std::mem::take(&mut self.buckets[turn]) {
            let (theirs, _) = table.energies.as_chunks::<2>();
            let their_scope = &self.decomposition.scopes.get(table.turn)[1..];
            for (pair, position) in pairs.iter_mut().zip(positions(scope, their_scope)) {
                let [down, up] = theirs[position as usize];
                *pair = [pair[0] + down, pair[1] + up];
            }
        }

        // A tie flips the spin, which lets the state drift along its plateau.
        let was_up = self.state[self.decomposition.order[turn] as usize];
        let is_best_up = |&[down, up]: &[f64; 2]| (up < down) | ((up == down) & !was_up);
        self.choices.push(pairs.iter().map(is_best_up).collect());
        if let Some(&next) = scope.first() {
            let least = |&[down, up]: &[f64; 2]| if up < down { up } else { down };
            let energies = pairs.iter().map(least).collect();
            self.buckets[next as usize].push(Table { turn, energies });
        }
        pairs.len()
    }

    /// The energy of a spin's field and of its couplings to held and later spins, when it is down
    /// and when it is up, for each state of its scope.
    fn own_energies(&self, turn: usize) -> Vec<[f64; 2]> {
        let Decomposition { order, turns, scopes } = &self.decomposition;
        let spin = order[turn] as usize;
        let scope = scopes.get(turn);
        let mut field_if_all_down = self.ising.fields[spin];
        let mut couplings = vec![0.0; scope.len()];
        for (neighbour, coupling) in self.ising.links(spin) {
            if turns[neighbour] == NONE {
                field_if_all_down += coupling * sign(self.state[neighbour]);
            } else if let Ok(bit) = scope.binary_search(&turns[neighbour]) {
                field_if_all_down -= coupling;
                couplings[bit] += coupling;
            }
        }
        let mut pairs = Vec::with_capacity(1 << scope.len());
        pairs.push([-field_if_all_down, field_if_all_down]);
        for coupling in couplings {
            let half = pairs.len();
            pairs.extend_from_within(..);
            for [down, up] in &mut pairs[half..] {
                *down -= 2.0 * coupling;
                *up += 2.0 * coupling;
            }
        }
        pairs
    }

    /// Gives each spin its best value, from the last that was eliminated to the first.
    fn choose_spins(&mut self) {
        let Decomposition { order, scopes, .. } = &self.decomposition;
        for (turn, choices) in self.choices.iter().enumerate().rev() {
            let mut position = 0;
            for (bit, &later) in scopes.get(turn).iter().enumerate() {
                position |= usize::from(self.state[order[later as usize] as usize]) << bit;
            }
            self.state[order[turn] as usize] = choices[position];
        }
    }
}

/// For each state of a scope, the position of the same state in a table over a part of that scope.
fn positions(scope: &[u32], part: &[u32]) -> Vec<u32> {
    let mut positions = Vec::with_capacity(1 << scope.len());
    positions.push(0);
    for turn in scope {
        let stride = part.binary_search(turn).map_or(0, |bit| 1 << bit);
        let half = positions.len();
        positions.extend_from_within(..);
        for position in &mut positions[half..] {
            *position += stride;
        }
    }
    positions
}

impl Search<Vec<bool>> for Elimination {
    fn advance(&mut self) -> Step {
        let mut work = 0;
        for turn in self.choices.len()..self.decomposition.order.len() {
            if work >= STEP {
                return Step::Going;
            }
            work += SPIN_WORK + ENTRY_WORK * self.eliminate(turn) as u64;
        }
        self.choose_spins();
        Step::Ended
    }

    /// Until it ends, that is the state that it started from.
    fn states(&self) -> Vec<Vec<bool>> {
        vec![self.state.clone()]
    }
}
