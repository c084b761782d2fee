//! Circuits in the vendors' languages.

use serde::{Deserialize, Serialize};

use super::{Circuit, Gate, iqm};

/// A language for circuits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// OpenQASM 2, with the register `c`.
    Qasm2,
    /// OpenQASM 3, with the register `c`.
    Qasm3,
    /// IonQ's JSON.
    Ionq,
    /// Quil, with the register `ro`.
    Quil,
    /// IQM's JSON of `prx` and `cz`, as if every two qubits were coupled.
    Iqm,
}

impl Circuit {
    /// The circuit as text. Qubit k is measured into bit k.
    pub fn export(&self, dialect: Dialect) -> String {
        match dialect {
            Dialect::Qasm2 => self.to_qasm2(),
            Dialect::Qasm3 => self.to_qasm3(),
            Dialect::Quil => self.to_quil(),
            Dialect::Ionq => self.to_ionq(),
            Dialect::Iqm => self.to_iqm(),
        }
    }

    /// Each gate in one language's spelling. No language is given a ZZ gate, only CX.
    fn spelled<T, C: FromIterator<T>>(&self, spell: fn(&Gate) -> T) -> C {
        self.with_cx_only().gates().iter().map(spell).collect()
    }

    fn to_qasm2(&self) -> String {
        let qubits = self.qubits();
        let gates: String = self.spelled(qasm);
        format!(
            "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[{qubits}];\ncreg c[{qubits}];\n{gates}measure q -> c;\n"
        )
    }

    fn to_qasm3(&self) -> String {
        let qubits = self.qubits();
        let gates: String = self.spelled(qasm);
        format!(
            "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[{qubits}] q;\nbit[{qubits}] c;\n{gates}c = measure q;\n"
        )
    }

    fn to_quil(&self) -> String {
        let qubits = self.qubits();
        let gates: String = self.spelled(quil);
        let measurements: String =
            (0..qubits).map(|qubit| format!("MEASURE {qubit} ro[{qubit}]\n")).collect();
        format!("DECLARE ro BIT[{qubits}]\n{gates}{measurements}")
    }

    fn to_ionq(&self) -> String {
        json_line(&IonqCircuit { qubits: self.qubits(), circuit: self.spelled(ionq) })
    }

    fn to_iqm(&self) -> String {
        let names: Vec<String> = (1..=self.qubits()).map(|number| format!("QB{number}")).collect();
        let measured: Vec<usize> = (0..self.qubits()).collect();
        json_line(&iqm::translate(self, &names, &measured, &|_, _| true))
    }
}

fn json_line(circuit: &impl Serialize) -> String {
    serde_json::to_string(circuit).expect("a circuit has only strings, numbers and lists") + "\n"
}

fn qasm(gate: &Gate) -> String {
    match *gate {
        Gate::H(qubit) => format!("h q[{qubit}];\n"),
        Gate::Rx(qubit, angle) => format!("rx({angle}) q[{qubit}];\n"),
        Gate::Rz(qubit, angle) => format!("rz({angle}) q[{qubit}];\n"),
        Gate::Cx(a, b) => format!("cx q[{a}],q[{b}];\n"),
        Gate::Rzz(..) => unreachable!("it was spelled with CX"),
    }
}

fn quil(gate: &Gate) -> String {
    match *gate {
        Gate::H(qubit) => format!("H {qubit}\n"),
        Gate::Rx(qubit, angle) => format!("RX({angle}) {qubit}\n"),
        Gate::Rz(qubit, angle) => format!("RZ({angle}) {qubit}\n"),
        Gate::Cx(a, b) => format!("CNOT {a} {b}\n"),
        Gate::Rzz(..) => unreachable!("it was spelled with CX"),
    }
}

#[derive(Serialize)]
struct IonqCircuit {
    qubits: usize,
    circuit: Vec<IonqGate>,
}

#[derive(Serialize)]
#[serde(tag = "gate", rename_all = "lowercase")]
enum IonqGate {
    H { target: usize },
    Rx { target: usize, rotation: f64 },
    Rz { target: usize, rotation: f64 },
    Cnot { control: usize, target: usize },
}

fn ionq(gate: &Gate) -> IonqGate {
    match *gate {
        Gate::H(target) => IonqGate::H { target },
        Gate::Rx(target, rotation) => IonqGate::Rx { target, rotation },
        Gate::Rz(target, rotation) => IonqGate::Rz { target, rotation },
        Gate::Cx(control, target) => IonqGate::Cnot { control, target },
        Gate::Rzz(..) => unreachable!("it was spelled with CX"),
    }
}
