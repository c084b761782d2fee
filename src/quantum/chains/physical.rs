//! The physical problem: a model spread over its chains, as a chip is given it.

use std::collections::BTreeMap;

use super::{Chip, Embedding};
use crate::model::{Bqm, Vartype};

/// An Ising model by qubit numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Physical {
    /// h of each qubit in use.
    pub fields: BTreeMap<u32, f64>,
    /// J of each coupler in use, with its lower qubit first.
    pub couplings: BTreeMap<[u32; 2], f64>,
}

impl Physical {
    /// A spin-reversal transform: the same problem with up and down exchanged on some qubits, which
    /// must be given in ascending order.
    pub fn reversed(&self, qubits: &[u32]) -> Self {
        let sign = |qubit: &u32| if qubits.binary_search(qubit).is_ok() { -1.0 } else { 1.0 };
        let mut reversed = self.clone();
        for (qubit, field) in &mut reversed.fields {
            // Adding zero turns −0 into 0.
            *field = sign(qubit) * *field + 0.0;
        }
        for ([a, b], coupling) in &mut reversed.couplings {
            *coupling *= sign(a) * sign(b);
        }
        reversed
    }

    /// Divides every coefficient.
    pub fn divide(&mut self, factor: f64) {
        for coefficient in self.fields.values_mut().chain(self.couplings.values_mut()) {
            *coefficient /= factor;
        }
    }
}

/// A coupling within chains that withstands the typical pull of a variable's neighbours: √2 times
/// the root mean square of J, times the root of the mean degree.
pub fn chain_strength(bqm: &Bqm) -> f64 {
    let squares: f64 =
        bqm.to_vartype(Vartype::Spin).couplings().iter().map(|pair| pair.bias * pair.bias).sum();
    if squares > 0.0 { 2.0 * (squares / bqm.len() as f64).sqrt() } else { 1.0 }
}

impl Embedding {
    /// Shares each field among its chain and each coupling among its couplers, and ties the chains.
    ///
    /// # Panics
    /// If the model has more variables than there are chains.
    pub fn spread(&self, bqm: &Bqm, chip: &Chip, strength: f64) -> Physical {
        let ising = bqm.to_vartype(Vartype::Spin);
        let chains = self.chains();
        let mut physical = Physical::default();
        for (chain, field) in chains.iter().zip(ising.linear()) {
            for &qubit in chain {
                physical.fields.insert(qubit, field / chain.len() as f64);
            }
            for coupler in couplers_between(chip, chain, chain) {
                physical.couplings.insert(coupler, -strength);
            }
        }
        for pair in ising.couplings() {
            let couplers =
                couplers_between(chip, &chains[pair.u as usize], &chains[pair.v as usize]);
            for &coupler in &couplers {
                physical.couplings.insert(coupler, pair.bias / couplers.len() as f64);
            }
        }
        physical
    }
}

/// The couplers from one chain to another, each with its lower qubit first.
fn couplers_between(chip: &Chip, first: &[u32], second: &[u32]) -> Vec<[u32; 2]> {
    let mut couplers = Vec::new();
    for &a in first {
        for &b in second {
            if chip.couples(a, b) {
                couplers.push([a.min(b), a.max(b)]);
            }
        }
    }
    couplers
}
