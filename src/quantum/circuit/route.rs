//! Routing: adding swaps to a circuit, so that each two-qubit gate acts across a coupler.
//!
//! A *qubit* here is one of the circuit's, and a *place* is one of the machine's.

use annealab_kernels::order::sort_by;

use super::placement::Machine;
use super::{Circuit, Gate, iqm};
use crate::text::Diagnostic;

/// Several first placements are tried: at most so many, and fewer once their gates add up to the budget.
const MOST_PLACEMENTS: usize = 8;
const GATE_BUDGET: usize = 4000;

/// A circuit on a machine's qubits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Routed {
    /// It has only single-qubit gates and CX on couplers.
    pub circuit: Circuit,
    /// The machine's qubit on which each of the original ones ends.
    pub places: Vec<usize>,
}

impl Routed {
    /// IQM's form, measured in the original order. The couplers are as the machine lists them.
    pub fn to_iqm(&self, names: &[String], couplers: &[[usize; 2]]) -> serde_json::Value {
        let is_calibrated = |a, b| couplers.contains(&[a, b]);
        serde_json::json!(iqm::translate(&self.circuit, names, &self.places, &is_calibrated))
    }
}

impl Circuit {
    /// The circuit on a machine with so many qubits and these couplers. Of several routings, it is
    /// the one with the fewest two-qubit gates.
    pub fn route(&self, qubits: usize, couplers: &[[usize; 2]]) -> Result<Routed, Diagnostic> {
        let machine = Machine::new(qubits, couplers);
        let placements = (GATE_BUDGET / self.gates().len().max(1)).clamp(1, MOST_PLACEMENTS);
        let routings = machine.centres(self.qubits()).into_iter().take(placements).map(|centre| {
            let mut router = Router {
                machine: &machine,
                places: machine.place(self, centre),
                gates: Vec::new(),
            };
            // ZZ gates commute, so those in a row may be played in any order.
            for commuting in
                self.gates().chunk_by(|a, b| matches!((a, b), (Gate::Rzz(..), Gate::Rzz(..))))
            {
                router.play(commuting.to_vec());
            }
            Routed {
                circuit: Self::new(qubits, router.gates).with_cx_only(),
                places: router.places,
            }
        });
        routings.min_by_key(|routed| routed.circuit.two_qubit_gates()).ok_or_else(|| {
            Diagnostic::new(format!(
                "the circuit has {} qubits, and at most {} of the machine's are connected",
                self.qubits(),
                machine.largest_part()
            ))
        })
    }
}

struct Router<'a> {
    machine: &'a Machine<'a>,
    /// Where each qubit is now.
    places: Vec<usize>,
    /// The gates played so far, on places.
    gates: Vec<Gate>,
}

/// Where the qubit at `place` is after a swap across a coupler.
fn after_swap(place: usize, [x, y]: [usize; 2]) -> usize {
    if place == x {
        y
    } else if place == y {
        x
    } else {
        place
    }
}

impl Router<'_> {
    /// Plays gates that commute, each as soon as its qubits are neighbours.
    fn play(&mut self, mut waiting: Vec<Gate>) {
        loop {
            let ready = waiting.extract_if(.., |gate| self.distance(gate) <= 1);
            let mut ready: Vec<Gate> = ready.map(|gate| gate.moved_to(&self.places)).collect();
            match self.best_swap(&waiting) {
                Some(coupler) => self.play_and_swap(ready, coupler),
                None => return self.gates.append(&mut ready),
            }
        }
    }

    /// The distance between a gate's qubits.
    fn distance(&self, gate: &Gate) -> usize {
        let [a, b] = gate.qubits().map(|qubit| self.places[qubit]);
        self.machine.distance(a, b)
    }

    fn distance_after_swap(&self, gate: &Gate, coupler: [usize; 2]) -> usize {
        let [a, b] = gate.qubits().map(|qubit| after_swap(self.places[qubit], coupler));
        self.machine.distance(a, b)
    }

    /// A swap that brings the nearest waiting pair nearer, which makes sure that routing ends. Among
    /// those, it leaves the least distance over all waiting pairs.
    fn best_swap(&self, waiting: &[Gate]) -> Option<[usize; 2]> {
        let nearest = waiting.iter().map(|gate| self.distance(gate)).min()?;
        let distances_after =
            |coupler| waiting.iter().map(move |gate| self.distance_after_swap(gate, coupler));
        let couplers = self.machine.couplers.iter().copied();
        let helpful =
            couplers.filter(|&coupler| distances_after(coupler).any(|distance| distance < nearest));
        helpful.min_by_key(|&coupler| distances_after(coupler).sum::<usize>())
    }

    fn play_and_swap(&mut self, mut ready: Vec<Gate>, coupler: [usize; 2]) {
        // A gate on the same coupler goes last, where one of its CXs cancels one of the swap's.
        let [x, y] = coupler;
        let is_on_coupler = |gate: &Gate| gate.qubits() == [x, y] || gate.qubits() == [y, x];
        sort_by(&mut ready, |gate| is_on_coupler(gate).into());
        let [a, b] = match ready.last() {
            Some(last) if is_on_coupler(last) => last.qubits(),
            _ => coupler,
        };
        self.gates.extend(ready);
        self.gates.extend([Gate::Cx(a, b), Gate::Cx(b, a), Gate::Cx(a, b)]);
        for place in &mut self.places {
            *place = after_swap(*place, coupler);
        }
    }
}
