//! A chip's graph: its qubits, and the couplers between them.

use super::topology::{Axis, Lines, Piece, Topology};

/// How far a qubit is drawn beyond the first line that it crosses, and short of the one after its last.
const DRAWN_OVERHANG: f64 = 0.3;
const DRAWN_GAP: f64 = 0.7;

/// The qubits and couplers of a chip that work.
#[derive(Clone, Debug)]
pub struct Chip {
    /// The layout, which is empty if the topology is not known.
    pub(super) lines: Lines,
    /// The neighbours of each qubit, ascending; none for one that is missing.
    pub(super) neighbours: Vec<Vec<u32>>,
}

/// One more than the highest of these qubit numbers.
fn count_up_to(qubits: impl Iterator<Item = u32>) -> usize {
    qubits.max().map_or(0, |highest| highest as usize + 1)
}

/// The qubits that are coupled to one piece of a line on a whole chip, ascending.
fn coupled_to(piece: &Piece, axis: Axis, line: u32, lines: &Lines, topology: Topology) -> Vec<u32> {
    let Piece { span, .. } = piece;
    let crossing_lines = &lines.along(axis.crossing())[span.start as usize..span.end as usize];
    let mut coupled: Vec<&Piece> =
        crossing_lines.iter().flatten().filter(|other| other.span.contains(&line)).collect();

    let is_adjacent = |other: &&Piece| other.span.end == span.start || other.span.start == span.end;
    coupled.extend(lines.along(axis)[line as usize].iter().filter(is_adjacent));

    if topology.has_twin_lines() {
        let overlaps = |other: &&Piece| other.span.start < span.end && span.start < other.span.end;
        coupled.extend(lines.along(axis)[line as usize ^ 1].iter().filter(overlaps));
    }
    let mut qubits: Vec<u32> = coupled.iter().map(|other| other.qubit).collect();
    qubits.sort_unstable();
    qubits
}

impl Chip {
    /// A chip with nothing missing.
    pub fn new(topology: Topology) -> Self {
        let lines = topology.lines();
        let mut neighbours =
            vec![Vec::new(); count_up_to(lines.pieces().map(|(_, _, piece)| piece.qubit))];
        for (axis, line, piece) in lines.pieces() {
            neighbours[piece.qubit as usize] = coupled_to(piece, axis, line, &lines, topology);
        }
        Self { lines, neighbours }
    }

    /// A solver's working graph. Without a topology it has no clique embeddings and no picture.
    pub fn working(topology: Option<Topology>, couplers: &[[u32; 2]]) -> Self {
        let lines = topology.map(Topology::lines).unwrap_or_default();
        let laid_out = lines.pieces().map(|(_, _, piece)| piece.qubit);
        let size = count_up_to(laid_out.chain(couplers.as_flattened().iter().copied()));
        let mut neighbours = vec![Vec::new(); size];
        for &[a, b] in couplers.iter().filter(|[a, b]| a != b) {
            neighbours[a as usize].push(b);
            neighbours[b as usize].push(a);
        }
        for list in &mut neighbours {
            list.sort_unstable();
        }
        Self { lines, neighbours }
    }

    /// A qubit near the middle of the chip, or 0 if its layout is not known.
    pub(super) fn middle_qubit(&self) -> u32 {
        let lines = self.lines.along(Axis::Vertical);
        let piece = lines.get(lines.len() / 2).and_then(|line| line.get(line.len() / 2));
        piece.map_or(0, |piece| piece.qubit)
    }

    /// Each coupler once, with its lower qubit first, in ascending order.
    pub fn couplers(&self) -> impl Iterator<Item = [u32; 2]> {
        (0..).zip(&self.neighbours).flat_map(|(qubit, neighbours)| {
            neighbours.iter().filter(move |&&other| other > qubit).map(move |&other| [qubit, other])
        })
    }

    /// Each qubit with the two ends of its line in the plane, where parallel lines are 1 apart.
    pub fn segments(&self) -> impl Iterator<Item = (u32, [[f64; 2]; 2])> {
        self.lines.pieces().map(|(axis, line, Piece { qubit, span })| {
            let point = |along: f64| match axis {
                Axis::Vertical => [f64::from(line), along],
                Axis::Horizontal => [along, f64::from(line)],
            };
            (
                *qubit,
                [
                    point(f64::from(span.start) - DRAWN_OVERHANG),
                    point(f64::from(span.end) - DRAWN_GAP),
                ],
            )
        })
    }

    /// Whether a working coupler joins two qubits.
    pub fn couples(&self, a: u32, b: u32) -> bool {
        self.neighbours
            .get(a as usize)
            .is_some_and(|neighbours| neighbours.binary_search(&b).is_ok())
    }
}
