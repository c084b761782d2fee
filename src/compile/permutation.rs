//! The weight of one-hot rows and columns that make a permutation, as in TSP and QAP.
//!
//! Let a state's squared violations add up to P. Clearing k ≤ P bits leaves at most one in each
//! row and column, and never raises the penalty. With m rows then empty, 2m ≤ P, and setting m
//! bits completes a permutation. If clearing a bit costs at most D and setting one at most U, the
//! repair costs at most P·(D + U/2). For a tour, that makes the longest distance enough.

use super::bits::Penalty;
use super::weights::{DOWN, Flip};
use crate::model::{Permutation, Polynomial};

/// The penalties of each permutation whose bits are in no other rule, and their threshold.
pub(super) fn thresholds(
    energy: &Polynomial,
    penalties: &[Penalty],
    flips: &[Flip],
) -> Vec<(Vec<usize>, f64)> {
    let one_hot = |penalty: &Penalty| {
        let (row, _) = penalty.row.as_ref()?;
        let bits = row.body.clone().between(row.lower, row.upper).one_hot()?;
        bits.iter().all(|&bit| flips[bit].harms == [2, 2]).then_some(bits)
    };
    let groups: Vec<Vec<usize>> =
        penalties.iter().map(|penalty| one_hot(penalty).unwrap_or_default()).collect();
    let permutations = Permutation::find(&groups, flips.len());
    if permutations.is_empty() {
        return Vec::new();
    }
    let setting = setting_costs(energy, &permutations, flips.len());
    let threshold = |permutation: Permutation| {
        let dearest = |cost: &dyn Fn(usize) -> f64| {
            permutation.bits.iter().map(|&bit| cost(bit)).fold(0.0, f64::max)
        };
        let threshold = dearest(&|bit| flips[bit].cost[DOWN]) + dearest(&|bit| setting[bit]) / 2.0;
        (permutation.groups, threshold)
    };
    permutations.into_iter().map(threshold).collect()
}

/// The most that setting each bit costs while its own row and column are empty, and every other
/// row and column has at most one bit set.
fn setting_costs(energy: &Polynomial, permutations: &[Permutation], bits: usize) -> Vec<f64> {
    // Each bit's permutation, its row and column, and where its part of `dearest` starts.
    let (mut places, mut total) = (vec![None; bits], 0);
    for (index, Permutation { size, bits, .. }) in permutations.iter().enumerate() {
        for (cell, &bit) in bits.iter().enumerate() {
            places[bit] = Some((index, [cell / size, cell % size], total..total + size));
            total += size;
        }
    }
    let by_lines = |axis: usize| {
        let (mut costs, mut dearest) = (vec![0.0; bits], vec![0.0_f64; total]);
        for term in
            energy.terms().iter().filter(|term| term.coefficient > 0.0 || term.vars().len() == 1)
        {
            if let [u, v] = *term.vars()
                && let (Some(u), Some(v)) = (&places[u.index()], &places[v.index()])
                && u.0 == v.0
            {
                for (own, other) in [(u, v), (v, u)] {
                    if own.1[0] != other.1[0] && own.1[1] != other.1[1] {
                        let slot = &mut dearest[own.2.start + other.1[axis]];
                        *slot = slot.max(term.coefficient);
                    }
                }
            } else {
                term.vars().iter().for_each(|bit| costs[bit.index()] += term.coefficient);
            }
        }
        for (cost, place) in costs.iter_mut().zip(&places) {
            *cost += place.as_ref().map_or(0.0, |place| dearest[place.2.clone()].iter().sum());
        }
        costs
    };
    by_lines(0).into_iter().zip(by_lines(1)).map(|(rows, columns)| rows.min(columns)).collect()
}
