//! An Ising model as flat neighbour lists, and descent on it in f64.

use crate::order::sort_by;
use std::ops::Range;

use rand::Rng;

use crate::Random;

/// `Σ h·s + Σ J·s·s` with each coupling listed under both its spins.
///
/// Spins are renumbered by degree. Neighbour loops of equal length then follow each other,
/// which the processor predicts; on sparse graphs a mispredicted loop costs more than its work.
pub struct Ising {
    /// The position that it was given at, for each spin.
    pub origins: Vec<u32>,
    pub fields: Vec<f64>,
    /// Spin i's entries in `neighbours` and `couplings` are `starts[i]..starts[i + 1]`.
    pub starts: Vec<u32>,
    pub neighbours: Vec<u32>,
    pub couplings: Vec<f64>,
    /// The size of the largest bias, or 1 if all are zero.
    pub largest: f64,
}

impl Ising {
    /// From each spin's field, and each coupled pair once.
    pub fn new(fields: &[f64], pairs: &[(u32, u32, f64)]) -> Self {
        let mut degrees = vec![0_u32; fields.len()];
        for &(u, v, _) in pairs {
            degrees[u as usize] += 1;
            degrees[v as usize] += 1;
        }
        let mut origins: Vec<u32> = (0..fields.len() as u32).collect();
        sort_by(&mut origins, |&origin| degrees[origin as usize] as f64);

        let (mut spins, mut starts) = (vec![0_u32; fields.len()], vec![0]);
        for (spin, &origin) in origins.iter().enumerate() {
            spins[origin as usize] = spin as u32;
            starts.push(starts[spin] + degrees[origin as usize]);
        }
        let entries = 2 * pairs.len();
        let (mut neighbours, mut couplings) = (vec![0; entries], vec![0.0; entries]);
        let mut free = starts.clone();
        for &(u, v, bias) in pairs {
            let (u, v) = (spins[u as usize], spins[v as usize]);
            for (spin, neighbour) in [(u, v), (v, u)] {
                let entry = free[spin as usize] as usize;
                (neighbours[entry], couplings[entry]) = (neighbour, bias);
                free[spin as usize] += 1;
            }
        }
        let sizes = couplings.iter().chain(fields).map(|bias: &f64| bias.abs());
        let largest = Some(sizes.fold(0.0, f64::max)).filter(|&size| size > 0.0).unwrap_or(1.0);
        let fields = origins.iter().map(|&origin| fields[origin as usize]).collect();
        Self { origins, fields, starts, neighbours, couplings, largest }
    }

    pub fn len(&self) -> usize {
        self.fields.len()
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    #[inline(always)]
    pub fn entries(&self, spin: usize) -> Range<usize> {
        self.starts[spin] as usize..self.starts[spin + 1] as usize
    }

    /// The largest local field that a spin can ever feel.
    pub fn reach(&self, spin: usize) -> f64 {
        let couplings = self.couplings[self.entries(spin)].iter();
        couplings.fold(self.fields[spin].abs(), |reach, coupling| reach + coupling.abs())
    }

    /// The work of one sweep: spins plus neighbour entries.
    pub fn sweep_cost(&self) -> u64 {
        (self.len() + self.neighbours.len()) as u64 + 16
    }

    pub fn random_state(&self, rng: &mut Random) -> Vec<bool> {
        (0..self.len()).map(|_| rng.random()).collect()
    }

    /// The state in which each original position has the given value.
    pub fn adopt(&self, is_up: impl Fn(usize) -> bool) -> Vec<bool> {
        self.origins.iter().map(|&origin| is_up(origin as usize)).collect()
    }

    #[inline]
    pub fn field(&self, state: &[bool], spin: usize) -> f64 {
        let entries = self.entries(spin);
        let pairs = self.neighbours[entries.clone()].iter().zip(&self.couplings[entries]);
        pairs.fold(self.fields[spin], |field, (&other, bias)| {
            field + bias * sign(state[other as usize])
        })
    }

    pub fn energy(&self, state: &[bool]) -> f64 {
        (0..self.len())
            .map(|spin| sign(state[spin]) * (self.field(state, spin) + self.fields[spin]) / 2.0)
            .sum()
    }

    /// The sets of spins that couplings connect.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; self.len()];
        let component = |first: usize| {
            let (mut spins, mut next) = (
                Vec::from_iter((!std::mem::replace(&mut is_seen[first], true)).then_some(first)),
                0,
            );
            while let Some(&spin) = spins.get(next) {
                let neighbours =
                    self.neighbours[self.entries(spin)].iter().map(|&other| other as usize);
                spins.extend(
                    neighbours.filter(|&other| !std::mem::replace(&mut is_seen[other], true)),
                );
                next += 1;
            }
            (!spins.is_empty()).then_some(spins)
        };
        (0..self.len()).filter_map(component).collect()
    }

    /// The change in energy from flipping a spin; 0 where it is no more than rounding.
    pub fn flip_cost(&self, state: &[bool], spin: usize) -> f64 {
        let sign = |spin: usize| sign(state[spin]);
        let (mut field, mut size) = (self.fields[spin], self.fields[spin].abs());
        for entry in self.entries(spin) {
            field += self.couplings[entry] * sign(self.neighbours[entry] as usize);
            size += self.couplings[entry].abs();
        }
        if field.abs() <= 1e-14 * size { 0.0 } else { -2.0 * sign(spin) * field }
    }

    /// Flips spins in turn while that lowers the energy.
    pub fn descend(&self, state: &mut [bool]) {
        // Descent ends within a few dozen sweeps, but can be made to take exponentially many.
        for _ in 0..MOST_DESCENT_SWEEPS {
            let mut is_minimum = true;
            for spin in 0..self.len() {
                if self.flip_cost(state, spin) < 0.0 {
                    state[spin] ^= true;
                    is_minimum = false;
                }
            }
            if is_minimum {
                break;
            }
        }
    }

    /// A state in the original order.
    pub fn restore(&self, state: &[bool]) -> Vec<bool> {
        let mut bits = vec![false; self.len()];
        self.origins.iter().zip(state).for_each(|(&origin, &up)| bits[origin as usize] = up);
        bits
    }
}

pub const MOST_DESCENT_SWEEPS: usize = 200;

#[inline(always)]
fn sign(is_up: bool) -> f64 {
    2.0 * f64::from(is_up) - 1.0
}
