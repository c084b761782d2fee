//! IQM's native gates: `prx`, a rotation about an axis in the XY plane, and `cz`.
//!
//! All that happens to a qubit between two CZs is one `prx` and a rotation about Z. That rotation
//! commutes with CZ and does not show in a measurement, so it is carried along and never played.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use num_complex::Complex64;
use serde::Serialize;

use super::{Circuit, Gate};
use crate::model::tolerance::quantum::IDLE_ROTATION;

/// One circuit as the service takes it.
#[derive(Serialize)]
pub(super) struct IqmCircuit<'a> {
    name: &'static str,
    instructions: Vec<Instruction<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "name", rename_all = "lowercase")]
enum Instruction<'a> {
    Prx { locus: [&'a str; 1], args: Prx },
    Cz { locus: [&'a str; 2], args: NoArgs },
    Measure { locus: Vec<&'a str>, args: Measure },
}

/// A rotation by `angle` about the axis at `phase` from X, both in radians.
#[derive(Serialize)]
struct Prx {
    angle: f64,
    phase: f64,
}

#[derive(Serialize)]
struct NoArgs {}

#[derive(Serialize)]
struct Measure {
    /// The name under which the results come back.
    key: &'static str,
}

/// A gate on one qubit, as the first column of its matrix in SU(2). That determines the second.
#[derive(Clone, Copy)]
struct Unitary {
    top: Complex64,
    bottom: Complex64,
}

impl Unitary {
    const HADAMARD: Self = Self {
        top: Complex64::new(0.0, -FRAC_1_SQRT_2),
        bottom: Complex64::new(0.0, -FRAC_1_SQRT_2),
    };

    fn about_x(angle: f64) -> Self {
        Self { top: libm::cos(angle / 2.0).into(), bottom: -Complex64::I * libm::sin(angle / 2.0) }
    }

    fn about_z(angle: f64) -> Self {
        Self { top: Complex64::cis(-angle / 2.0), bottom: Complex64::ZERO }
    }

    /// This gate followed by another.
    fn then(self, next: Self) -> Self {
        Self {
            top: next.top * self.top - next.bottom.conj() * self.bottom,
            bottom: next.bottom * self.top + next.top.conj() * self.bottom,
        }
    }

    /// The same gate as a `prx` followed by a rotation about Z.
    fn split(self) -> (Prx, Self) {
        let z_angle = -2.0 * self.top.arg();
        let prx = Prx {
            angle: 2.0 * libm::atan2(self.bottom.norm(), self.top.norm()),
            phase: self.bottom.arg() - z_angle / 2.0 + FRAC_PI_2,
        };
        (prx, Self::about_z(z_angle))
    }
}

struct Translator<'a> {
    names: &'a [String],
    /// The product of each qubit's gates that have not been played.
    pending: Vec<Unitary>,
    instructions: Vec<Instruction<'a>>,
}

impl Translator<'_> {
    fn defer(&mut self, qubit: usize, gate: Unitary) {
        self.pending[qubit] = self.pending[qubit].then(gate);
    }

    /// Plays what is pending on a qubit, but for its rotation about Z.
    fn flush(&mut self, qubit: usize) {
        let (prx, about_z) = self.pending[qubit].split();
        self.pending[qubit] = about_z;
        if prx.angle > IDLE_ROTATION {
            self.instructions.push(Instruction::Prx { locus: [&self.names[qubit]], args: prx });
        }
    }

    /// CX is CZ between two Hadamards on the target. CZ is symmetric, and is listed as `locus`.
    fn play_cx(&mut self, control: usize, target: usize, locus: [usize; 2]) {
        self.defer(target, Unitary::HADAMARD);
        self.flush(control);
        self.flush(target);
        let names = self.names;
        self.instructions.push(Instruction::Cz {
            locus: locus.map(|qubit| names[qubit].as_str()),
            args: NoArgs {},
        });
        self.defer(target, Unitary::HADAMARD);
    }
}

/// A circuit in native gates. `is_calibrated` says which way round the machine lists a CZ.
pub(super) fn translate<'a>(
    circuit: &Circuit,
    names: &'a [String],
    measured: &[usize],
    is_calibrated: &dyn Fn(usize, usize) -> bool,
) -> IqmCircuit<'a> {
    let pending = vec![Unitary::about_z(0.0); circuit.qubits()];
    let mut translator = Translator { names, pending, instructions: Vec::new() };
    for &gate in circuit.with_cx_only().gates() {
        match gate {
            Gate::H(qubit) => translator.defer(qubit, Unitary::HADAMARD),
            Gate::Rx(qubit, angle) => translator.defer(qubit, Unitary::about_x(angle)),
            Gate::Rz(qubit, angle) => translator.defer(qubit, Unitary::about_z(angle)),
            Gate::Cx(control, target) => {
                let locus = if is_calibrated(control, target) {
                    [control, target]
                } else {
                    [target, control]
                };
                translator.play_cx(control, target, locus);
            }
            Gate::Rzz(..) => unreachable!("it was spelled with CX"),
        }
    }
    for &qubit in measured {
        translator.flush(qubit);
    }
    let locus = measured.iter().map(|&qubit| names[qubit].as_str()).collect();
    translator.instructions.push(Instruction::Measure { locus, args: Measure { key: "m" } });
    IqmCircuit { name: "annealab", instructions: translator.instructions }
}
