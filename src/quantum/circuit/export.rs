//! Circuits in the vendors' languages.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Circuit, Gate, native};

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
        let (qubits, Self { gates, .. }) = (self.qubits, self.with_cx_only());
        let lines = |line: fn(&Gate) -> String| gates.iter().map(line).collect::<String>();
        match dialect {
            Dialect::Qasm2 => format!(
                "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[{qubits}];\ncreg c[{qubits}];\n{}measure q -> c;\n",
                lines(qasm)
            ),
            Dialect::Qasm3 => format!(
                "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[{qubits}] q;\nbit[{qubits}] c;\n{}c = measure q;\n",
                lines(qasm)
            ),
            Dialect::Quil => {
                let measured: String =
                    (0..qubits).map(|qubit| format!("MEASURE {qubit} ro[{qubit}]\n")).collect();
                format!("DECLARE ro BIT[{qubits}]\n{}{measured}", lines(quil))
            }
            Dialect::Ionq => {
                json!({"qubits": qubits, "circuit": gates.iter().map(ionq).collect::<Value>()})
                    .to_string()
                    + "\n"
            }
            Dialect::Iqm => {
                let names: Vec<String> = (1..=qubits).map(|number| format!("QB{number}")).collect();
                native::instructions(self, &names, &Vec::from_iter(0..qubits), &|_, _| true)
                    .to_string()
                    + "\n"
            }
        }
    }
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

fn ionq(gate: &Gate) -> Value {
    match *gate {
        Gate::H(qubit) => json!({"gate": "h", "target": qubit}),
        Gate::Rx(qubit, angle) => json!({"gate": "rx", "target": qubit, "rotation": angle}),
        Gate::Rz(qubit, angle) => json!({"gate": "rz", "target": qubit, "rotation": angle}),
        Gate::Cx(a, b) => json!({"gate": "cnot", "control": a, "target": b}),
        Gate::Rzz(..) => unreachable!("it was spelled with CX"),
    }
}
