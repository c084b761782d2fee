//! Bounds on an energy over all states of its bits.

use crate::model::{Polynomial, Term};

/// Independent parts of at most this many bits are enumerated.
const SMALL: usize = 14;
/// The states that may be tried in all.
const MOST_STATES: usize = 1 << 18;

/// A value that the energy is never below, and one that it is never above.
pub(super) fn range(energy: &Polynomial, bits: usize) -> (f64, f64) {
    let mut parents: Vec<usize> = (0..bits).collect();
    let root = |parents: &mut [usize], mut bit: usize| {
        while parents[bit] != bit {
            parents[bit] = parents[parents[bit]];
            bit = parents[bit];
        }
        bit
    };
    for pair in energy.terms().iter().flat_map(|term| term.vars().windows(2)) {
        let (u, v) = (root(&mut parents, pair[0].index()), root(&mut parents, pair[1].index()));
        parents[u] = v;
    }
    // Each bit's part, and its place within it.
    let mut sizes = vec![0; bits];
    let place = |bit| {
        let part = root(&mut parents, bit);
        sizes[part] += 1;
        (part, sizes[part] - 1)
    };
    let places: Vec<(usize, usize)> = (0..bits).map(place).collect();
    let mut budget = MOST_STATES;
    let table = |&size: &usize| match size {
        2..=SMALL if budget >> size > 0 => {
            budget -= 1 << size;
            vec![0.0; 1 << size]
        }
        _ => Vec::new(),
    };
    let mut tables: Vec<Vec<f64>> = sizes.iter().map(table).collect();

    // A product of d bits is at most their mean, so each bit answers for a d-th of its terms.
    let mut shares = vec![(0.0, 0.0); bits];
    for term in energy.terms().iter().filter(|term| !term.vars().is_empty()) {
        let (Term { coefficient, .. }, vars) = (term, term.vars());
        let table = &mut tables[places[vars[0].index()].0];
        if !table.is_empty() {
            table[vars.iter().map(|bit| 1 << places[bit.index()].1).sum::<usize>()] += coefficient;
            continue;
        }
        let share = coefficient / vars.len() as f64;
        for bit in vars {
            let (low, high) = &mut shares[bit.index()];
            *low += if vars.len() == 1 { share } else { share.min(0.0) };
            *high += if vars.len() == 1 { share } else { share.max(0.0) };
        }
    }
    let extremes = tables.into_iter().map(|mut table| {
        // Summing over subsets turns coefficients into energies.
        for bit in (0..SMALL).map(|bit| 1 << bit) {
            for state in (0..table.len()).filter(|state| state & bit != 0) {
                table[state] += table[state ^ bit];
            }
        }
        table.into_iter().fold((0.0, 0.0), |(low, high), value| (value.min(low), value.max(high)))
    });
    (extremes.chain(shares))
        .fold((energy.constant(), energy.constant()), |(least, most), (low, high)| {
            (least + low.min(0.0), most + high.max(0.0))
        })
}
