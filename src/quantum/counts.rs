//! Measured bitstrings, and what a table of every state's cost says about a distribution.

use std::collections::BTreeMap;

use annealab_kernels::amplitudes::tabulate;
use annealab_kernels::order::sort_by;
use annealab_kernels::random;
use rand::Rng;

use crate::model::{Bqm, Vartype};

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
        entries
            .into_iter()
            .filter(|entry| entry.1 > 0)
            .for_each(|(bits, count)| *counts.entry(bits).or_default() += count);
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
        let mut rng = random(seed, 0);
        // The least of k uniform numbers is drawn directly, so they come in order and need no memory.
        let mut after =
            |last: f64, left: u64| 1.0 - (1.0 - last) * libm::pow(rng.random(), 1.0 / left as f64);
        let (mut next, mut left, mut below, mut found, mut likeliest) =
            (after(0.0, shots), shots, 0.0, Vec::new(), (0.0, 0));
        for (index, probability) in probabilities.into_iter().enumerate() {
            let before = left;
            below += probability;
            while left > 0 && next < below {
                left -= 1;
                next = after(next, left.max(1));
            }
            found.extend((before > left).then(|| (bits_of(index, qubits), before - left)));
            likeliest = if probability > likeliest.0 { (probability, index) } else { likeliest };
        }
        found.into_iter().chain([(bits_of(likeliest.1, qubits), left)]).collect()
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
        sort_by(&mut ranked, |entry| entry.1);
        ranked
    }

    /// The mean cost of the cheapest share of the shots, and of one at least. A share of 1 is the mean.
    pub fn cvar(&self, cost: &Bqm, share: f64) -> f64 {
        let kept = ((share * self.shots() as f64) as u64).max(1).min(self.shots());
        let mut left = kept;
        let parts = self.ranked(cost).into_iter().map(|(_, energy, count)| {
            let taken = count.min(left);
            left -= taken;
            energy * taken as f64
        });
        parts.sum::<f64>() / kept as f64
    }

    /// Each state after up to `steps` flips, each the one that lowers the cost most.
    pub fn descended(&self, cost: &Bqm, steps: usize) -> Self {
        let qubo = cost.to_vartype(Vartype::Binary);
        let descend = |(bits, count): (&[bool], u64)| {
            let mut bits = bits.to_vec();
            for _ in 0..steps {
                let mut fields = qubo.linear().to_vec();
                for pair in qubo.couplings() {
                    fields[pair.u as usize] += pair.bias * f64::from(bits[pair.v as usize]);
                    fields[pair.v as usize] += pair.bias * f64::from(bits[pair.u as usize]);
                }
                let change = |var: &usize| if bits[*var] { -fields[*var] } else { fields[*var] };
                let Some(best) = (0..bits.len())
                    .filter(|var| change(var) < 0.0)
                    .min_by(|a, b| change(a).total_cmp(&change(b)))
                else {
                    break;
                };
                bits[best] ^= true;
            }
            (bits, count)
        };
        self.iter().map(descend).collect()
    }
}

/// The cost of every state.
pub(crate) struct Spectrum(pub Vec<f64>);

impl Spectrum {
    pub fn new(cost: &Bqm) -> Self {
        let qubo = cost.to_vartype(Vartype::Binary);
        let matrix = qubo.to_matrix().expect("a state vector has few qubits");
        Self(tabulate(qubo.len(), qubo.offset(), &|i, j| matrix[i][j]))
    }

    /// Of xᵀQx for a symmetric Q.
    pub fn of_matrix(q: &[Vec<f64>]) -> Self {
        Self(tabulate(q.len(), 0.0, &|i, j| if i == j { q[i][i] } else { 2.0 * q[i][j] }))
    }

    pub fn bounds(&self) -> (f64, f64) {
        self.0
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), &cost| (low.min(cost), high.max(cost)))
    }

    /// The highest cost that is the least but for rounding.
    pub fn ground(&self) -> f64 {
        let (low, high) = self.bounds();
        low + 1e-13 * (high.abs() + low.abs())
    }

    pub fn ground_probability(&self, probabilities: impl Iterator<Item = f64>) -> f64 {
        let ground = self.ground();
        probabilities.zip(&self.0).filter(|(_, cost)| **cost <= ground).map(|pair| pair.0).sum()
    }
}
