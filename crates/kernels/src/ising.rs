//! An Ising model as flat neighbour lists, and descent on it in f64.
//!
//! A *state* has one `bool` for each spin, which is true where the spin is up (+1).

use std::ops::Range;

use rand::Rng;

use crate::Random;
use crate::order::ascending_order;
use crate::tolerance::{RUNNING_COST, SUM_ROUNDING};

/// Descent ends within a few dozen sweeps, but a model can be made on which it takes exponentially many.
pub const MOST_DESCENT_SWEEPS: usize = 200;

/// The work of starting a sweep, in entries of a neighbour list.
const SWEEP_OVERHEAD: u64 = 16;

/// A spin's value: +1 if it is up, and −1 if it is down.
#[inline(always)]
pub(crate) fn sign(is_up: bool) -> f64 {
    2.0 * f64::from(is_up) - 1.0
}

fn largest_size(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}

/// A state with its energy.
#[derive(Clone)]
pub struct Rated {
    pub energy: f64,
    pub state: Vec<bool>,
}

impl Rated {
    pub fn new(ising: &Ising, state: Vec<bool>) -> Self {
        Self { energy: ising.energy(&state), state }
    }

    /// Whether it is lower than another by more than rounding.
    pub(crate) fn is_below(&self, other: &Self) -> bool {
        self.energy < other.energy - RUNNING_COST * other.energy.abs()
    }
}

/// The energy `Σ h·s + Σ J·s·s`, with each coupling listed under both its spins.
///
/// Spins are renumbered by degree. Neighbour loops of equal length then follow each other,
/// which the processor predicts; on sparse graphs a mispredicted loop costs more than its work.
pub struct Ising {
    /// The number that each spin had in the caller's model.
    pub origins: Vec<u32>,
    /// `h`, for each spin.
    pub fields: Vec<f64>,
    /// Spin i's *entries* in `neighbours` and `couplings` are `starts[i]..starts[i + 1]`.
    pub starts: Vec<u32>,
    pub neighbours: Vec<u32>,
    /// `J`, for each entry.
    pub couplings: Vec<f64>,
    /// The size of the largest bias, or 1 if all are zero.
    pub largest: f64,
    /// The size of the largest coupling.
    pub(crate) largest_coupling: f64,
    /// The largest local field that any spin can ever feel.
    pub(crate) largest_reach: f64,
}

impl Ising {
    /// From each spin's field, and each coupled pair once as `(u, v, J)`.
    pub fn new(fields: &[f64], pairs: &[(u32, u32, f64)]) -> Self {
        let mut degrees = vec![0_u32; fields.len()];
        for &(u, v, _) in pairs {
            degrees[u as usize] += 1;
            degrees[v as usize] += 1;
        }
        let origins = ascending_order(degrees.iter().map(|&degree| degree.into()).collect());

        let mut new_numbers = vec![0_u32; fields.len()];
        let mut starts = vec![0];
        for (spin, &origin) in origins.iter().enumerate() {
            new_numbers[origin as usize] = spin as u32;
            starts.push(starts[spin] + degrees[origin as usize]);
        }

        let mut neighbours = vec![0; 2 * pairs.len()];
        let mut couplings = vec![0.0; 2 * pairs.len()];
        let mut next_entries = starts.clone();
        for &(u, v, bias) in pairs {
            let u = new_numbers[u as usize];
            let v = new_numbers[v as usize];
            for (spin, neighbour) in [(u, v), (v, u)] {
                let entry = next_entries[spin as usize] as usize;
                neighbours[entry] = neighbour;
                couplings[entry] = bias;
                next_entries[spin as usize] += 1;
            }
        }

        let largest_coupling = largest_size(pairs.iter().map(|&(_, _, bias)| bias));
        let largest = largest_size(fields.iter().copied()).max(largest_coupling);
        let mut ising = Self {
            fields: origins.iter().map(|&origin| fields[origin as usize]).collect(),
            origins,
            starts,
            neighbours,
            couplings,
            largest: if largest > 0.0 { largest } else { 1.0 },
            largest_coupling,
            largest_reach: 0.0,
        };
        ising.largest_reach = largest_size((0..ising.len()).map(|spin| ising.reach(spin)));
        ising
    }

    /// The number of spins.
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// Where a spin's neighbours and couplings are in the two flat lists.
    #[inline(always)]
    pub fn entries(&self, spin: usize) -> Range<usize> {
        self.starts[spin] as usize..self.starts[spin + 1] as usize
    }

    /// A spin's neighbours, each with its coupling.
    #[inline(always)]
    pub fn links(&self, spin: usize) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.entries(spin);
        let neighbours = self.neighbours[entries.clone()].iter().map(|&other| other as usize);
        neighbours.zip(self.couplings[entries].iter().copied())
    }

    /// The largest local field that a spin can ever feel.
    pub fn reach(&self, spin: usize) -> f64 {
        let couplings = self.couplings[self.entries(spin)].iter();
        couplings.fold(self.fields[spin].abs(), |reach, coupling| reach + coupling.abs())
    }

    /// The work of one sweep: spins plus neighbour entries.
    pub fn sweep_cost(&self) -> u64 {
        (self.len() + self.neighbours.len()) as u64 + SWEEP_OVERHEAD
    }

    pub fn random_state(&self, rng: &mut Random) -> Vec<bool> {
        (0..self.len()).map(|_| rng.random()).collect()
    }

    /// A state from the value of each spin by the caller's numbers. [`Self::restore`] undoes it.
    pub fn adopt(&self, is_up: impl Fn(usize) -> bool) -> Vec<bool> {
        self.origins.iter().map(|&origin| is_up(origin as usize)).collect()
    }

    /// A state in the order of the caller's numbers.
    #[inline(never)]
    pub fn restore(&self, state: &[bool]) -> Vec<bool> {
        let mut restored = vec![false; self.len()];
        for (&origin, &is_up) in self.origins.iter().zip(state) {
            restored[origin as usize] = is_up;
        }
        restored
    }

    /// A spin's *local field*: `h + Σ J·s` over its neighbours.
    #[inline]
    pub fn field(&self, state: &[bool], spin: usize) -> f64 {
        let mut field = self.fields[spin];
        for (neighbour, bias) in self.links(spin) {
            field += bias * sign(state[neighbour]);
        }
        field
    }

    pub fn energy(&self, state: &[bool]) -> f64 {
        // The local fields count each coupling twice. Adding h counts it twice too.
        let share =
            |spin: usize| sign(state[spin]) * (self.field(state, spin) + self.fields[spin]) / 2.0;
        (0..self.len()).map(share).sum()
    }

    /// The sets of spins that couplings connect, each in breadth-first order.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut components = Vec::new();
        let mut is_seen = vec![false; self.len()];
        for first in 0..self.len() {
            if is_seen[first] {
                continue;
            }
            is_seen[first] = true;
            let mut spins = vec![first];
            let mut visited = 0;
            while let Some(&spin) = spins.get(visited) {
                for &neighbour in &self.neighbours[self.entries(spin)] {
                    if !is_seen[neighbour as usize] {
                        is_seen[neighbour as usize] = true;
                        spins.push(neighbour as usize);
                    }
                }
                visited += 1;
            }
            components.push(spins);
        }
        components
    }

    /// The change in energy from flipping a spin; 0 where it is no more than rounding.
    pub fn flip_cost(&self, state: &[bool], spin: usize) -> f64 {
        let mut field = self.fields[spin];
        let mut reach = field.abs();
        for (neighbour, bias) in self.links(spin) {
            field += bias * sign(state[neighbour]);
            reach += bias.abs();
        }
        if field.abs() <= SUM_ROUNDING * reach { 0.0 } else { -2.0 * sign(state[spin]) * field }
    }

    /// Flips spins in turn while that lowers the energy.
    pub fn descend(&self, state: &mut [bool]) {
        let mut fields: Vec<f64> = (0..self.len()).map(|spin| self.field(state, spin)).collect();
        for _ in 0..MOST_DESCENT_SWEEPS {
            let mut is_minimum = true;
            for spin in 0..self.len() {
                // The running field drifts, so a gain is confirmed by a fresh sum.
                if sign(state[spin]) * fields[spin] <= 0.0 || self.flip_cost(state, spin) >= 0.0 {
                    continue;
                }
                state[spin] = !state[spin];
                is_minimum = false;
                let change = 2.0 * sign(state[spin]);
                for (neighbour, bias) in self.links(spin) {
                    fields[neighbour] += change * bias;
                }
            }
            if is_minimum {
                break;
            }
        }
    }

    /// The same for a state in which only the `suspects` may gain by a flip.
    #[inline(never)]
    pub(crate) fn descend_at(&self, state: &mut [bool], mut suspects: Vec<u32>) {
        let mut flips_left = MOST_DESCENT_SWEEPS * self.len();
        let mut is_suspect = vec![false; self.len()];
        for &spin in &suspects {
            is_suspect[spin as usize] = true;
        }
        while let Some(spin) = suspects.pop().map(|spin| spin as usize) {
            is_suspect[spin] = false;
            if flips_left == 0 || self.flip_cost(state, spin) >= 0.0 {
                continue;
            }
            state[spin] = !state[spin];
            flips_left -= 1;
            for (neighbour, bias) in self.links(spin) {
                // A neighbour that the flip has made more content has no new reason to flip.
                let is_opposed = bias * sign(state[spin]) * sign(state[neighbour]) > 0.0;
                if is_opposed && !is_suspect[neighbour] {
                    is_suspect[neighbour] = true;
                    suspects.push(neighbour as u32);
                }
            }
        }
    }
}
