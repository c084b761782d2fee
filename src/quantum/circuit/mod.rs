//! Gate circuits: their size, their export, and their routing onto a machine's couplers.

mod export;
mod native;
mod route;

use annealab_kernels::order::sort_by;
pub use export::Dialect;
pub use route::Routed;
use rustc_hash::FxHashMap;

use crate::model::Coupling;

/// A gate, with its qubits and its angle in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Gate {
    /// Hadamard.
    H(usize),
    /// exp(−i·t·X/2).
    Rx(usize, f64),
    /// exp(−i·t·Z/2).
    Rz(usize, f64),
    /// exp(−i·t·ZZ/2).
    Rzz(usize, usize, f64),
    /// Flips the second qubit where the first is 1.
    Cx(usize, usize),
}

impl Gate {
    /// Its qubits; the same one twice if it has only one.
    pub fn qubits(self) -> [usize; 2] {
        match self {
            Self::H(qubit) | Self::Rx(qubit, _) | Self::Rz(qubit, _) => [qubit; 2],
            Self::Rzz(a, b, _) | Self::Cx(a, b) => [a, b],
        }
    }
}

/// Gates on qubits that start at 0 and are all measured at the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Circuit {
    qubits: usize,
    gates: Vec<Gate>,
}

impl Circuit {
    /// # Panics
    /// If a gate names a qubit beyond the count.
    pub fn new(qubits: usize, gates: Vec<Gate>) -> Self {
        assert!(
            gates.iter().flat_map(|gate| gate.qubits()).all(|qubit| qubit < qubits),
            "a gate names an unknown qubit"
        );
        Self { qubits, gates }
    }

    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The gates, in order.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// The number of gates on two qubits.
    pub fn two_qubit_gates(&self) -> usize {
        self.gates.iter().filter(|gate| gate.qubits()[0] != gate.qubits()[1]).count()
    }

    /// The earliest step, from 0, at which each gate can run.
    pub(crate) fn steps(&self) -> impl Iterator<Item = usize> {
        self.gates.iter().scan(vec![0; self.qubits], |free, gate| {
            let [a, b] = gate.qubits();
            let step = free[a].max(free[b]);
            (free[a], free[b]) = (step + 1, step + 1);
            Some(step)
        })
    }

    /// The number of steps, where gates on different qubits run at once.
    pub fn depth(&self) -> usize {
        self.steps().max().map_or(0, |last| last + 1)
    }

    /// The same circuit with CX as its only gate on two qubits.
    pub fn with_cx_only(&self) -> Self {
        let mut gates = Vec::new();
        for &gate in &self.gates {
            match gate {
                Gate::Rzz(a, b, angle) => {
                    gates.extend([Gate::Cx(a, b), Gate::Rz(b, angle), Gate::Cx(a, b)])
                }
                Gate::Cx(..) if gates.last() == Some(&gate) => _ = gates.pop(),
                _ => gates.push(gate),
            }
        }
        Self { qubits: self.qubits, gates }
    }
}

/// Commuting pairs in an order that takes few steps: the better of two greedy edge colourings, of
/// which one takes the busiest pairs first and the other is a round robin.
pub(super) fn in_few_layers(pairs: &[Coupling], qubits: usize) -> Vec<Coupling> {
    let mut degrees = vec![0; qubits];
    pairs.iter().flat_map(|pair| [pair.u, pair.v]).for_each(|qubit| degrees[qubit as usize] += 1);
    let colour = |key: &dyn Fn(usize, usize) -> usize| {
        // A qubit's colours come in words of 64, and `lowest` is its first word with room.
        let (mut order, mut taken, mut lowest) =
            (pairs.to_vec(), FxHashMap::<(usize, usize), u64>::default(), vec![0; qubits]);
        sort_by(&mut order, |pair| key(pair.u as usize, pair.v as usize) as f64);
        let paint = |pair: Coupling| {
            let ends = [pair.u as usize, pair.v as usize];
            let used = |word: usize| {
                ends.iter().filter_map(|&end| taken.get(&(end, word))).fold(0, |all, one| all | one)
            };
            let mut word = lowest[ends[0]].max(lowest[ends[1]]);
            while used(word) == u64::MAX {
                word += 1;
            }
            let bit = u64::trailing_ones(used(word));
            for end in ends {
                *taken.entry((end, word)).or_default() |= 1 << bit;
                while taken.get(&(end, lowest[end])) == Some(&u64::MAX) {
                    lowest[end] += 1;
                }
            }
            (64 * word + bit as usize, pair)
        };
        let mut painted: Vec<_> = order.into_iter().map(paint).collect();
        sort_by(&mut painted, |entry| entry.0 as f64);
        painted
    };
    // With an even count, the last qubit meets the one that the round would leave out.
    let rounds = (qubits.max(1) - 1) | 1;
    let both = [
        colour(&|u, v| 2 * qubits - degrees[u] - degrees[v]),
        colour(&|u, v| (u + if v == rounds { u } else { v }) % rounds),
    ];
    let best = both.into_iter().min_by_key(|painted| painted.last().map(|entry| entry.0));
    best.into_iter().flatten().map(|entry| entry.1).collect()
}
