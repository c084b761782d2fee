//! Gates, circuits of them, and the measures of a circuit's size.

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

    /// The same gate with each qubit `q` replaced by `places[q]`.
    pub(super) fn moved_to(self, places: &[usize]) -> Self {
        match self {
            Self::H(qubit) => Self::H(places[qubit]),
            Self::Rx(qubit, angle) => Self::Rx(places[qubit], angle),
            Self::Rz(qubit, angle) => Self::Rz(places[qubit], angle),
            Self::Rzz(a, b, angle) => Self::Rzz(places[a], places[b], angle),
            Self::Cx(a, b) => Self::Cx(places[a], places[b]),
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
    /// A circuit of these gates, in order.
    ///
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
        self.gates.iter().map(|gate| gate.qubits()).filter(|[a, b]| a != b).count()
    }

    /// The earliest step, from 0, at which each gate can run.
    pub(crate) fn steps(&self) -> impl Iterator<Item = usize> {
        let mut free_from = vec![0; self.qubits];
        self.gates.iter().map(move |gate| {
            let [a, b] = gate.qubits();
            let step = free_from[a].max(free_from[b]);
            free_from[a] = step + 1;
            free_from[b] = step + 1;
            step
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
                // Two equal CXs in a row cancel.
                Gate::Cx(..) if gates.last() == Some(&gate) => _ = gates.pop(),
                Gate::H(_) | Gate::Rx(..) | Gate::Rz(..) | Gate::Cx(..) => gates.push(gate),
            }
        }
        Self { qubits: self.qubits, gates }
    }
}
