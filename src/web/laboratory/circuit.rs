//! The diagram of a circuit: a wire for each qubit, with each gate as far left as it can go.

use crate::quantum::circuit::{Circuit, Gate};
use crate::web::canvas::Canvas;
use crate::web::messages::{Drawing, LegendEntry};

const MOST_QUBITS: usize = 24;
const MOST_GATES: usize = 600;

// Sizes in pixels.
const FIRST_WIRE: f64 = 14.0;
const WIRE_SPACING: f64 = 26.0;
const LEFT_MARGIN: f64 = 26.0;
const RIGHT_MARGIN: f64 = 8.0;
const BOX_WIDTH: f64 = 24.0;
const BOX_HEIGHT: f64 = 20.0;
const DOT_RADIUS: f64 = 4.0;
const GATE_GAP: f64 = 4.0;

// The classes of the style sheet.
const WIRE: &str = "edge";
const COUPLING_LINE: &str = "route";
const COUPLING_DOT: &str = "cell c0";
const SINGLE_GATE: &str = "cell c4";
const MIXER_GATE: &str = "cell c1";

fn wire_height(qubit: usize) -> f64 {
    FIRST_WIRE + WIRE_SPACING * qubit as f64
}

/// `None` for a circuit that is too large to read.
pub(super) fn draw(circuit: &Circuit) -> Option<Drawing> {
    if circuit.qubits() > MOST_QUBITS || circuit.gates().len() > MOST_GATES {
        return None;
    }
    let mut canvas = Canvas::default();
    canvas.reserve_layer(WIRE);
    // Where the free part of each wire begins.
    let mut free_from = vec![LEFT_MARGIN; circuit.qubits()];
    for &gate in circuit.gates() {
        let [first, second] = gate.qubits();
        let width = GATE_GAP + if first == second { BOX_WIDTH } else { 2.0 * DOT_RADIUS };
        let crossed = &mut free_from[first.min(second)..=first.max(second)];
        let left = crossed.iter().copied().fold(LEFT_MARGIN, f64::max);
        crossed.fill(left + width);
        add_gate(&mut canvas, gate, left + width / 2.0);
    }
    let width = free_from.into_iter().fold(LEFT_MARGIN, f64::max) + RIGHT_MARGIN;
    for qubit in 0..circuit.qubits() {
        let y = wire_height(qubit);
        canvas.line(WIRE, [LEFT_MARGIN - GATE_GAP, y], [width, y]);
        canvas.caption("", [10.0, y], qubit.to_string());
    }
    canvas.legend.push(LegendEntry { class: "c0".into(), meaning: "a ZZ rotation".into() });
    let height = wire_height(circuit.qubits()) - WIRE_SPACING + FIRST_WIRE;
    Some(canvas.finish("The circuit", width, height))
}

fn add_gate(canvas: &mut Canvas, gate: Gate, x: f64) {
    let [y, other_y] = gate.qubits().map(wire_height);
    let (class, name) = match gate {
        Gate::H(_) => (SINGLE_GATE, "H"),
        Gate::Rz(..) => (SINGLE_GATE, "Rz"),
        Gate::Rx(..) => (MIXER_GATE, "Rx"),
        Gate::Rzz(..) | Gate::Cx(..) => {
            canvas.line(COUPLING_LINE, [x, y], [x, other_y]);
            canvas.disc(COUPLING_DOT, [x, y], DOT_RADIUS);
            canvas.disc(COUPLING_DOT, [x, other_y], DOT_RADIUS);
            return;
        }
    };
    canvas.rectangle(class, [x - BOX_WIDTH / 2.0, y - BOX_HEIGHT / 2.0], BOX_WIDTH, BOX_HEIGHT);
    canvas.caption("on", [x, y], name.to_owned());
}
