//! An Ising model as flat neighbour lists, and descent on it in f64.

use std::ops::Range;

use crate::model::{Bqm, Vartype};

/// `Σ h·s + Σ J·s·s` with each coupling listed under both its spins.
///
/// Spins are renumbered by degree. Neighbour loops of equal length then follow each other,
/// which the processor predicts; on sparse graphs a mispredicted loop costs more than its work.
pub(crate) struct Ising {
    /// The position in the [`Bqm`] of each spin.
    pub origins: Vec<u32>,
    pub fields: Vec<f64>,
    /// Spin i's entries in `neighbours` and `couplings` are `starts[i]..starts[i + 1]`.
    pub starts: Vec<u32>,
    pub neighbours: Vec<u32>,
    pub couplings: Vec<f64>,
}

impl Ising {
    pub fn new(bqm: &Bqm) -> Self {
        let bqm = bqm.to_vartype(Vartype::Spin);
        let mut degrees = vec![0_u32; bqm.len()];
        for pair in bqm.couplings() {
            degrees[pair.u as usize] += 1;
            degrees[pair.v as usize] += 1;
        }
        let mut origins: Vec<u32> = (0..bqm.len() as u32).collect();
        origins.sort_by_key(|&origin| degrees[origin as usize]);

        let (mut spins, mut starts) = (vec![0_u32; bqm.len()], vec![0]);
        for (spin, &origin) in origins.iter().enumerate() {
            spins[origin as usize] = spin as u32;
            starts.push(starts[spin] + degrees[origin as usize]);
        }
        let entries = 2 * bqm.couplings().len();
        let (mut neighbours, mut couplings) = (vec![0; entries], vec![0.0; entries]);
        let mut free = starts.clone();
        for pair in bqm.couplings() {
            let (u, v) = (spins[pair.u as usize], spins[pair.v as usize]);
            for (spin, neighbour) in [(u, v), (v, u)] {
                let entry = free[spin as usize] as usize;
                (neighbours[entry], couplings[entry]) = (neighbour, pair.bias);
                free[spin as usize] += 1;
            }
        }
        let fields = origins.iter().map(|&origin| bqm.linear()[origin as usize]).collect();
        Self { origins, fields, starts, neighbours, couplings }
    }

    pub fn len(&self) -> usize {
        self.fields.len()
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

    /// The change in energy from flipping a spin; 0 where it is no more than rounding.
    pub fn flip_cost(&self, state: &[bool], spin: usize) -> f64 {
        let sign = |spin: usize| Vartype::Spin.value(state[spin]);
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

    /// A state in the order of the [`Bqm`].
    pub fn restore(&self, state: &[bool]) -> Vec<bool> {
        let mut bits = vec![false; self.len()];
        self.origins.iter().zip(state).for_each(|(&origin, &up)| bits[origin as usize] = up);
        bits
    }
}

pub(crate) const MOST_DESCENT_SWEEPS: usize = 200;
