//! Circuits, their routing and IQM's native form, against a plain gate-by-gate simulator.

use annealab::model::Bqm;
use annealab::quantum::circuit::{Circuit, Gate};
use annealab::quantum::qaoa::{Qaoa, StateVector};
use num_complex::Complex64;
use proptest::prelude::*;
use serde_json::Value;

use crate::{assert_all_near, list, numbers};

/// A state vector with qubit k as bit k of the index.
struct State(Vec<Complex64>);

impl State {
    fn new(qubits: usize) -> Self {
        Self((0..1 << qubits).map(|index| f64::from(index == 0).into()).collect())
    }

    /// Replaces each amplitude, given its index and the amplitudes before the gate.
    fn apply(&mut self, gate: impl Fn(usize, &[Complex64]) -> Complex64) {
        self.0 = (0..self.0.len()).map(|index| gate(index, &self.0)).collect();
    }

    /// A rotation about the axis at `phase` from X, in the XY plane.
    fn rotate(&mut self, qubit: usize, angle: f64, phase: f64) {
        self.apply(|index, old| {
            let off_diagonal = -Complex64::I * Complex64::cis(-z(index, qubit) * phase);
            (angle / 2.0).cos() * old[index]
                + (angle / 2.0).sin() * off_diagonal * old[index ^ 1 << qubit]
        });
    }

    /// The probability of each outcome of these qubits, with the first as its top bit.
    fn measure(&self, qubits: &[usize]) -> Vec<f64> {
        let mut probabilities = vec![0.0; 1 << qubits.len()];
        for (index, amplitude) in self.0.iter().enumerate() {
            let outcome =
                qubits.iter().fold(0, |outcome, qubit| 2 * outcome + (index >> qubit & 1));
            probabilities[outcome] += amplitude.norm_sqr();
        }
        probabilities
    }
}

/// The value of Z on one qubit of a basis state.
fn z(index: usize, qubit: usize) -> f64 {
    if index >> qubit & 1 == 0 { 1.0 } else { -1.0 }
}

fn simulate(circuit: &Circuit) -> State {
    let mut state = State::new(circuit.qubits());
    for &gate in circuit.gates() {
        match gate {
            Gate::H(q) => state.apply(|i, old| (z(i, q) * old[i] + old[i ^ 1 << q]) / 2_f64.sqrt()),
            Gate::Rx(q, angle) => state.rotate(q, angle, 0.0),
            Gate::Rz(q, angle) => {
                state.apply(|i, old| old[i] * Complex64::cis(-angle * z(i, q) / 2.0))
            }
            Gate::Rzz(a, b, angle) => {
                state.apply(|i, old| old[i] * Complex64::cis(-angle * z(i, a) * z(i, b) / 2.0))
            }
            Gate::Cx(control, target) => {
                state.apply(|i, old| old[i ^ (i >> control & 1) << target])
            }
            _ => unimplemented!("{gate:?}"),
        }
    }
    state
}

/// Runs IQM's instructions on qubits that are named by their numbers.
fn run_iqm(circuit: &Value, qubits: usize) -> Vec<f64> {
    let mut state = State::new(qubits);
    for instruction in list(&circuit["instructions"]) {
        let locus: Vec<usize> = list(&instruction["locus"])
            .iter()
            .map(|name| name.as_str().unwrap().parse().unwrap())
            .collect();
        let args = &instruction["args"];
        match instruction["name"].as_str().unwrap() {
            "prx" => state.rotate(locus[0], numbers(&args["angle"]), numbers(&args["phase"])),
            "cz" => {
                assert!(COUPLERS.contains(&[locus[0], locus[1]]), "{locus:?} is not calibrated");
                state.apply(|i, old| old[i] * z(i, locus[0]).max(z(i, locus[1])));
            }
            "measure" => return state.measure(&locus),
            other => panic!("{other} is not a native gate"),
        }
    }
    panic!("nothing is measured");
}

/// A machine in the shape of a T, with its qubit 6 coupled to nothing.
const QUBITS: usize = 7;
const COUPLERS: [[usize; 2]; 5] = [[0, 1], [2, 1], [2, 3], [4, 2], [4, 5]];

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn a_circuit_keeps_its_probabilities_when_routed_and_made_native(
        entries in prop::collection::vec((0..5_i32, 0..5_i32, -2.0..2.0), 1..14),
        angles in prop::collection::vec(-1.0..1.0, 4),
    ) {
        let qaoa = Qaoa::new(&Bqm::qubo(entries, 0.0), 1).unwrap().with_interleaved(&angles).unwrap();
        let expected: Vec<f64> = StateVector::default().probabilities(&qaoa).unwrap().collect();

        let circuit = qaoa.circuit().unwrap();
        let all_qubits = Vec::from_iter(0..circuit.qubits());
        assert_all_near(&simulate(&circuit).measure(&all_qubits), &expected, 1e-12);

        let routed = circuit.route(QUBITS, &COUPLERS).unwrap();
        assert_all_near(&simulate(&routed.circuit).measure(&routed.places), &expected, 1e-12);

        let names: Vec<String> = (0..QUBITS).map(|qubit| qubit.to_string()).collect();
        assert_all_near(&run_iqm(&routed.to_iqm(&names, &COUPLERS), QUBITS), &expected, 1e-10);
    }
}

#[test]
fn a_circuit_wider_than_the_connected_part_is_refused() {
    let refusal = Circuit::new(7, Vec::new()).route(QUBITS, &COUPLERS).unwrap_err();
    assert!(refusal.message.contains("at most 6"), "{refusal}");
}
