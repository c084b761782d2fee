//! IQM's native gates: `prx`, a turn about an axis in the XY plane, and `cz`.
//!
//! All that happens to a qubit between two CZs is one `prx` and a turn about Z. That turn commutes
//! with CZ and does not show in a measurement, so it is carried along and never played.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use num_complex::Complex64;
use serde_json::{Value, json};

use super::{Circuit, Gate};

/// The first column of a matrix of SU(2).
type Turn = [Complex64; 2];

const HADAMARD: Turn = [Complex64::new(0.0, -FRAC_1_SQRT_2); 2];

fn about_z(angle: f64) -> Turn {
    [Complex64::cis(-angle / 2.0), Complex64::ZERO]
}

fn then([a, b]: Turn, [c, d]: Turn) -> Turn {
    [c * a - d.conj() * b, d * a + c.conj() * b]
}

/// One circuit as the service takes it. `is_listed` says which way round a CZ is calibrated.
pub(super) fn instructions(
    circuit: &Circuit,
    names: &[String],
    measured: &[usize],
    is_listed: &dyn Fn(usize, usize) -> bool,
) -> Value {
    let (mut pending, mut played) = (vec![about_z(0.0); circuit.qubits], Vec::new());
    let play = |turn: &mut Turn, qubit: usize| {
        let (angle, carried) =
            (2.0 * libm::atan2(turn[1].norm(), turn[0].norm()), -2.0 * turn[0].arg());
        let phase = turn[1].arg() - carried / 2.0 + FRAC_PI_2;
        *turn = about_z(carried);
        (angle > 1e-12).then(|| json!({"name": "prx", "locus": [names[qubit]], "args": {"angle": angle, "phase": phase}}))
    };
    for gate in circuit.with_cx_only().gates {
        let [control, target] = gate.qubits();
        let turn = match gate {
            Gate::Rx(_, angle) => {
                [libm::cos(angle / 2.0).into(), -Complex64::I * libm::sin(angle / 2.0)]
            }
            Gate::Rz(_, angle) => about_z(angle),
            _ => HADAMARD,
        };
        pending[target] = then(pending[target], turn);
        if control != target {
            played.extend(
                [control, target].into_iter().filter_map(|qubit| play(&mut pending[qubit], qubit)),
            );
            let locus =
                if is_listed(control, target) { [control, target] } else { [target, control] };
            played
                .push(json!({"name": "cz", "locus": locus.map(|qubit| &names[qubit]), "args": {}}));
            pending[target] = then(pending[target], HADAMARD);
        }
    }
    played.extend(measured.iter().filter_map(|&qubit| play(&mut pending[qubit], qubit)));
    played.push(json!({"name": "measure", "locus": Vec::from_iter(measured.iter().map(|&qubit| &names[qubit])), "args": {"key": "m"}}));
    json!({"name": "annealab", "instructions": played})
}
