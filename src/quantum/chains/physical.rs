//! A problem on a chip's own qubits.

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
    /// The same problem with the spins of some qubits, ascending, reversed.
    pub fn reversed(&self, qubits: &[u32]) -> Self {
        let sign = |qubit: &u32| if qubits.binary_search(qubit).is_ok() { -1.0 } else { 1.0 };
        let mut reversed = self.clone();
        reversed.fields.iter_mut().for_each(|(qubit, field)| *field = sign(qubit) * *field + 0.0);
        reversed.couplings.iter_mut().for_each(|([a, b], coupling)| *coupling *= sign(a) * sign(b));
        reversed
    }

    /// Divides every coefficient.
    pub fn divide(&mut self, factor: f64) {
        self.fields
            .values_mut()
            .chain(self.couplings.values_mut())
            .for_each(|value| *value /= factor);
    }
}

/// The coupling within chains that bears the typical pull of a variable's neighbours: √2 times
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
        let (ising, mut physical) = (bqm.to_vartype(Vartype::Spin), Physical::default());
        let between = |a: &[u32], b: &[u32]| {
            Vec::from_iter(a.iter().flat_map(|&a| {
                b.iter().filter(move |&&b| chip.couples(a, b)).map(move |&b| [a.min(b), a.max(b)])
            }))
        };
        for (chain, field) in self.chains.iter().zip(ising.linear()) {
            physical.fields.extend(chain.iter().map(|&qubit| (qubit, field / chain.len() as f64)));
            physical
                .couplings
                .extend(between(chain, chain).into_iter().map(|ends| (ends, -strength)));
        }
        for pair in ising.couplings() {
            let couplers = between(&self.chains[pair.u as usize], &self.chains[pair.v as usize]);
            physical
                .couplings
                .extend(couplers.iter().map(|&ends| (ends, pair.bias / couplers.len() as f64)));
        }
        physical
    }
}
