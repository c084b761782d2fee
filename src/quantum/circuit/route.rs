//! Placing a circuit's qubits on a machine, and swapping them so that each gate has a coupler.

use annealab_kernels::order::sort_by;

use super::{Circuit, Gate, native};
use crate::text::Diagnostic;

const FAR: usize = usize::MAX / 4;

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
        native::instructions(&self.circuit, names, &self.places, &|a, b| couplers.contains(&[a, b]))
    }
}

struct Router<'a> {
    distances: &'a [Vec<usize>],
    couplers: &'a [[usize; 2]],
    places: Vec<usize>,
    gates: Vec<Gate>,
}

impl Circuit {
    /// The routing with the fewest gates on two qubits, among several first placings.
    pub fn route(&self, qubits: usize, couplers: &[[usize; 2]]) -> Result<Routed, Diagnostic> {
        let mut distances: Vec<Vec<usize>> = (0..qubits)
            .map(|a| (0..qubits).map(|b| if a == b { 0 } else { FAR }).collect())
            .collect();
        couplers.iter().for_each(|&[a, b]| (distances[a][b], distances[b][a]) = (1, 1));
        for (via, a, b) in (0..qubits).flat_map(|via| {
            (0..qubits * qubits).map(move |pair| (via, pair / qubits, pair % qubits))
        }) {
            distances[a][b] = distances[a][b].min(distances[a][via] + distances[via][b]);
        }
        let reach =
            |qubit: usize| distances[qubit].iter().filter(|&&distance| distance < FAR).count();
        let mut middles: Vec<usize> =
            (0..qubits).filter(|&qubit| reach(qubit) >= self.qubits).collect();
        sort_by(&mut middles, |&qubit| {
            distances[qubit].iter().filter(|&&distance| distance < FAR).sum::<usize>() as f64
        });
        let routings =
            middles.into_iter().take((4000 / self.gates.len().max(1)).clamp(1, 8)).map(|middle| {
                let mut router = Router {
                    places: self.place(&distances, middle),
                    distances: &distances,
                    couplers,
                    gates: Vec::new(),
                };
                self.gates
                    .chunk_by(|a, b| matches!((a, b), (Gate::Rzz(..), Gate::Rzz(..))))
                    .for_each(|commuting| router.play(commuting.to_vec()));
                Routed {
                    circuit: Self { qubits, gates: router.gates }.with_cx_only(),
                    places: router.places,
                }
            });
        routings.min_by_key(|routed| routed.circuit.two_qubit_gates()).ok_or_else(|| {
            let most = (0..qubits).map(reach).max().unwrap_or(0);
            Diagnostic::new(format!(
                "the circuit has {} qubits, and at most {most} of the machine's are connected",
                self.qubits
            ))
        })
    }

    /// Next comes the qubit with the most gates to those placed, at the free place nearest to them.
    fn place(&self, distances: &[Vec<usize>], middle: usize) -> Vec<usize> {
        let mut partners = vec![Vec::new(); self.qubits];
        for [a, b] in self.gates.iter().map(|gate| gate.qubits()).filter(|[a, b]| a != b) {
            partners[a].push(b);
            partners[b].push(a);
        }
        let mut places = vec![FAR; self.qubits];
        let placed = |places: &[usize], qubit: usize| {
            Vec::from_iter(
                partners[qubit].iter().map(|&other| places[other]).filter(|&place| place < FAR),
            )
        };
        while let Some(next) = (0..self.qubits)
            .filter(|&qubit| places[qubit] == FAR)
            .max_by_key(|&qubit| (placed(&places, qubit).len(), partners[qubit].len()))
        {
            let (near, free) = (
                placed(&places, next),
                (0..distances.len())
                    .filter(|place| distances[middle][*place] < FAR && !places.contains(place)),
            );
            let cost = |place: &usize| {
                (
                    near.iter().map(|&other| distances[*place][other]).sum::<usize>(),
                    distances[middle][*place],
                )
            };
            places[next] = free.min_by_key(cost).unwrap_or(middle);
        }
        places
    }
}

impl Router<'_> {
    /// Plays gates that commute, in the order in which their qubits meet.
    fn play(&mut self, mut waiting: Vec<Gate>) {
        loop {
            let gap = |gate: &Gate, [x, y]: [usize; 2]| {
                let [a, b] = gate.qubits().map(|qubit| self.places[qubit]).map(|place| {
                    if place == x {
                        y
                    } else if place == y {
                        x
                    } else {
                        place
                    }
                });
                self.distances[a][b]
            };
            let ready: Vec<Gate> = waiting.extract_if(.., |gate| gap(gate, [0; 2]) <= 1).collect();
            // The nearest pair always comes nearer, so this ends; the other pairs break ties.
            let nearest = waiting.iter().map(|gate| gap(gate, [0; 2])).min().unwrap_or(0);
            let helps = |swap: &[usize; 2]| waiting.iter().any(|gate| gap(gate, *swap) < nearest);
            let swap = self
                .couplers
                .iter()
                .copied()
                .filter(helps)
                .min_by_key(|&swap| waiting.iter().map(|gate| gap(gate, swap)).sum::<usize>());
            let placed = ready.into_iter().map(|gate| {
                match (gate, gate.qubits().map(|qubit| self.places[qubit])) {
                    (Gate::H(_), [a, _]) => Gate::H(a),
                    (Gate::Rx(_, angle), [a, _]) => Gate::Rx(a, angle),
                    (Gate::Rz(_, angle), [a, _]) => Gate::Rz(a, angle),
                    (Gate::Rzz(.., angle), [a, b]) => Gate::Rzz(a, b, angle),
                    (Gate::Cx(..), [a, b]) => Gate::Cx(a, b),
                }
            });
            let mut placed: Vec<Gate> = placed.collect();
            let Some([x, y]) = swap else { return self.gates.append(&mut placed) };
            // A swap straight after a gate on the same coupler cancels two CXs.
            let is_there = |gate: &Gate| [[x, y], [y, x]].contains(&gate.qubits());
            sort_by(&mut placed, |gate| is_there(gate).into());
            let [a, b] =
                placed.last().filter(|gate| is_there(gate)).map_or([x, y], |gate| gate.qubits());
            self.gates.extend(placed.into_iter().chain([
                Gate::Cx(a, b),
                Gate::Cx(b, a),
                Gate::Cx(a, b),
            ]));
            self.places
                .iter_mut()
                .filter(|place| [x, y].contains(place))
                .for_each(|place| *place = x + y - *place);
        }
    }
}
