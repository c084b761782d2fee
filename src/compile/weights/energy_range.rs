//! Bounds on an energy over all states of its bits.
//!
//! The bits fall into *components* that share no term. A small one is enumerated. In a large one,
//! a product of d bits is at most their mean, so each bit answers for a d-th of its terms.

use crate::model::{Polynomial, Term};

/// Components of at most this many bits are enumerated.
const SMALL: usize = 14;
/// The states that may be tried in all.
const MOST_STATES: usize = 1 << 18;

/// The least and the most that some terms add to the energy.
#[derive(Clone, Copy, Default)]
struct Extent {
    low: f64,
    high: f64,
}

/// A value that the energy is never below, and one that it is never above.
pub(super) fn energy_range(energy: &Polynomial, bit_count: usize) -> (f64, f64) {
    let components = Components::new(energy, bit_count);
    let mut tables = components.empty_tables();
    let mut shares = vec![Extent::default(); bit_count];
    for term in energy.variable_terms() {
        let table = &mut tables[components.of_bit[term.vars()[0].index()]];
        if table.is_empty() {
            share_out(term, &mut shares);
        } else {
            let subset: usize =
                term.vars().iter().map(|bit| 1 << components.place[bit.index()]).sum();
            table[subset] += term.coefficient;
        }
    }
    let mut least = energy.constant();
    let mut most = energy.constant();
    for extent in tables.into_iter().map(enumerate).chain(shares) {
        least += extent.low.min(0.0);
        most += extent.high.max(0.0);
    }
    (least, most)
}

/// Adds a term to what each of its bits can add by being set.
fn share_out(term: &Term, shares: &mut [Extent]) {
    let share = term.coefficient / term.vars().len() as f64;
    let is_certain = term.vars().len() == 1;
    for bit in term.vars() {
        let extent = &mut shares[bit.index()];
        extent.low += if is_certain { share } else { share.min(0.0) };
        extent.high += if is_certain { share } else { share.max(0.0) };
    }
}

/// The extremes of a component, given the coefficient of each subset of its bits.
fn enumerate(mut table: Vec<f64>) -> Extent {
    // Summing over subsets turns coefficients into energies.
    for mask in (0..SMALL).map(|place| 1 << place) {
        for state in (0..table.len()).filter(|state| state & mask != 0) {
            table[state] += table[state ^ mask];
        }
    }
    Extent {
        low: table.iter().copied().fold(0.0, f64::min),
        high: table.iter().copied().fold(0.0, f64::max),
    }
}

/// The connected components. Each goes by the index of one of its bits.
struct Components {
    of_bit: Vec<usize>,
    /// Each bit's position within its component.
    place: Vec<usize>,
    sizes: Vec<usize>,
}

impl Components {
    /// Joins the bits of each term, by union-find.
    fn new(energy: &Polynomial, bit_count: usize) -> Self {
        let mut parents: Vec<usize> = (0..bit_count).collect();
        for pair in energy.terms().iter().flat_map(|term| term.vars().windows(2)) {
            let first = root(&mut parents, pair[0].index());
            let second = root(&mut parents, pair[1].index());
            parents[first] = second;
        }
        let of_bit: Vec<usize> = (0..bit_count).map(|bit| root(&mut parents, bit)).collect();
        let mut sizes = vec![0; bit_count];
        let mut place = Vec::with_capacity(bit_count);
        for &component in &of_bit {
            place.push(sizes[component]);
            sizes[component] += 1;
        }
        Self { of_bit, place, sizes }
    }

    /// A zero for each state of each component that will be enumerated, and nothing for the others.
    fn empty_tables(&self) -> Vec<Vec<f64>> {
        let mut states_left = MOST_STATES;
        let mut tables = vec![Vec::new(); self.sizes.len()];
        for (table, &size) in tables.iter_mut().zip(&self.sizes) {
            if (2..=SMALL).contains(&size) && 1 << size <= states_left {
                states_left -= 1 << size;
                table.resize(1 << size, 0.0);
            }
        }
        tables
    }
}

fn root(parents: &mut [usize], mut bit: usize) -> usize {
    while parents[bit] != bit {
        parents[bit] = parents[parents[bit]];
        bit = parents[bit];
    }
    bit
}
