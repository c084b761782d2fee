//! Measured bitstrings: drawing them from a state, and their statistics.

use std::collections::BTreeMap;

use annealab_kernels::order::sort_by;
use annealab_kernels::{Random, random};
use rand::Rng;

use crate::model::{Bqm, Vartype};

/// The state with this index, among the states of `width` qubits.
pub(crate) fn bits_of(index: usize, width: usize) -> Vec<bool> {
    (0..width).rev().map(|bit| index >> bit & 1 == 1).collect()
}

pub(crate) fn bitstring(bits: &[bool]) -> String {
    bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}

/// How often each state was measured.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counts(BTreeMap<Vec<bool>, u64>);

/// Equal states are merged.
impl FromIterator<(Vec<bool>, u64)> for Counts {
    fn from_iter<I: IntoIterator<Item = (Vec<bool>, u64)>>(entries: I) -> Self {
        let mut counts = BTreeMap::new();
        for (bits, count) in entries {
            if count > 0 {
                *counts.entry(bits).or_default() += count;
            }
        }
        Self(counts)
    }
}

impl Counts {
    /// Seeded shots from the probabilities of all states of so many qubits.
    pub fn draw(
        probabilities: impl IntoIterator<Item = f64>,
        qubits: usize,
        shots: u64,
        seed: u64,
    ) -> Self {
        // Each shot is a uniform number, which falls to the state whose stretch of the cumulative
        // probability holds it. The numbers are drawn in ascending order, so none need be stored.
        let mut rng = random(seed, 0);
        let mut shots_left = shots;
        let mut next_shot = least_uniform(0.0, shots_left, &mut rng);
        let mut cumulative = 0.0;
        let mut counts = Vec::new();
        let mut likeliest = 0;
        let mut highest_probability = 0.0;
        for (index, probability) in probabilities.into_iter().enumerate() {
            cumulative += probability;
            let mut hits = 0;
            while shots_left > 0 && next_shot < cumulative {
                hits += 1;
                shots_left -= 1;
                next_shot = least_uniform(next_shot, shots_left.max(1), &mut rng);
            }
            if hits > 0 {
                counts.push((bits_of(index, qubits), hits));
            }
            if probability > highest_probability {
                highest_probability = probability;
                likeliest = index;
            }
        }
        // Rounding may leave the probabilities' sum just short of the last shots.
        counts.push((bits_of(likeliest, qubits), shots_left));
        counts.into_iter().collect()
    }

    /// Each state with its count.
    pub fn iter(&self) -> impl Iterator<Item = (&[bool], u64)> {
        self.0.iter().map(|(bits, &count)| (&bits[..], count))
    }

    /// The total of the counts.
    pub fn shots(&self) -> u64 {
        self.0.values().sum()
    }

    /// Each state with its cost and count, the cheapest first.
    pub fn ranked(&self, cost: &Bqm) -> Vec<(&[bool], f64, u64)> {
        let mut ranked: Vec<_> =
            self.iter().map(|(bits, count)| (bits, cost.energy(bits), count)).collect();
        sort_by(&mut ranked, |&(_, cost, _)| cost);
        ranked
    }

    /// The conditional value at risk: the mean cost of the cheapest `share` of the shots, and of one
    /// shot at least. A share of 1 gives the plain mean.
    pub fn cvar(&self, cost: &Bqm, share: f64) -> f64 {
        let kept = ((share * self.shots() as f64) as u64).max(1).min(self.shots());
        let mut left = kept;
        let mut total = 0.0;
        for (_, energy, count) in self.ranked(cost) {
            let taken = count.min(left);
            left -= taken;
            total += energy * taken as f64;
        }
        total / kept as f64
    }

    /// Each state after up to `steps` flips, each the one that lowers the cost most.
    pub fn descended(&self, cost: &Bqm, steps: usize) -> Self {
        let qubo = cost.to_vartype(Vartype::Binary);
        let descend = |(bits, count): (&[bool], u64)| {
            let mut bits = bits.to_vec();
            for _ in 0..steps {
                let Some(var) = steepest_flip(&qubo, &bits) else { break };
                bits[var] = !bits[var];
            }
            (bits, count)
        };
        self.iter().map(descend).collect()
    }
}

/// The least of `count` numbers that are uniform between `floor` and 1.
fn least_uniform(floor: f64, count: u64, rng: &mut Random) -> f64 {
    1.0 - (1.0 - floor) * libm::pow(rng.random(), 1.0 / count as f64)
}

/// The variable whose flip lowers a QUBO's cost most, if any does.
fn steepest_flip(qubo: &Bqm, bits: &[bool]) -> Option<usize> {
    let mut fields = qubo.linear().to_vec();
    for pair in qubo.couplings() {
        fields[pair.u as usize] += pair.bias * f64::from(bits[pair.v as usize]);
        fields[pair.v as usize] += pair.bias * f64::from(bits[pair.u as usize]);
    }
    let change = |var: usize| if bits[var] { -fields[var] } else { fields[var] };
    let downhill = (0..bits.len()).filter(|&var| change(var) < 0.0);
    downhill.min_by(|&a, &b| change(a).total_cmp(&change(b)))
}
