//! The graphs of D-Wave's chips, numbered as dwave-networkx numbers them.
//!
//! In all three, a qubit is a piece of a vertical or horizontal line. It is coupled to the pieces
//! that it crosses, to the next one on its line, and in Pegasus and Zephyr to those on a twin line.

use std::ops::Range;
use std::str::FromStr;

use crate::text::Diagnostic;

/// A family of chips, and a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topology {
    /// The 2000Q, at size 16.
    Chimera(u32),
    /// Advantage, at size 16.
    Pegasus(u32),
    /// Advantage2, at size 12.
    Zephyr(u32),
}

/// Reads `chimera:16`, `pegasus:16` or `zephyr:12`, of any size from 2 to 32.
impl FromStr for Topology {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let lower = text.to_ascii_lowercase();
        match lower.split_once(':').map(|(family, size)| (family, size.trim().parse())) {
            Some(("chimera", Ok(size @ 1..=32))) => Ok(Self::Chimera(size)),
            Some(("pegasus", Ok(size @ 2..=32))) => Ok(Self::Pegasus(size)),
            Some(("zephyr", Ok(size @ 1..=32))) => Ok(Self::Zephyr(size)),
            _ => Err(Diagnostic::new(format!("there is no chip `{text}`"))
                .with_hint("write chimera:16, pegasus:16 or zephyr:12, or another size up to 32")),
        }
    }
}

/// A qubit as a piece of a line, and the crossing lines that it spans.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub qubit: u32,
    pub span: Range<u32>,
}

impl Topology {
    /// From a solver's `topology` property, if it is one of the usual shapes.
    pub(crate) fn described(topology: &serde_json::Value) -> Option<Self> {
        let (shape, size) = (topology["shape"].as_array()?, &topology["shape"][0]);
        let is_usual =
            shape.len() == 1 || shape[1..] == [4] || shape[1..] == [size.clone(), 4.into()];
        format!("{}:{size}", topology["type"].as_str()?).parse().ok().filter(|_| is_usual)
    }

    /// Which of its two groups a Zephyr qubit's coupler is in; 0 on other chips.
    pub(crate) fn coupling_group(self, qubit: u32, other: u32) -> i64 {
        let Self::Zephyr(size) = self else { return 0 };
        let (size, place) = (i64::from(size), |qubit: u32| i64::from(qubit));
        let [[u, _, j, z], [their_u, their_w, their_j, their_z]] =
            [qubit, other].map(place).map(|qubit| {
                [
                    qubit / (8 * size * (2 * size + 1)),
                    qubit / (8 * size) % (2 * size + 1),
                    qubit / size % 2,
                    qubit % size,
                ]
            });
        match (u == their_u, j == their_j) {
            (false, _) => 2 * z + j + 1 - their_w,
            (true, false) => z + j - their_z,
            (true, true) => i64::from(their_z < z),
        }
    }

    /// The vertical lines and the horizontal ones, each as its pieces in order.
    fn lines(self) -> [Vec<Vec<Piece>>; 2] {
        let (count, pieces) = match self {
            Self::Chimera(size) => (4 * size, size),
            Self::Pegasus(size) => (12 * size, size - 1),
            Self::Zephyr(size) => (8 * (2 * size + 1), size),
        };
        let piece = |axis: u32, line: u32, z: u32| {
            let (qubit, start, length) = match self {
                Self::Chimera(size) => {
                    let cell = if axis == 0 { z * size + line / 4 } else { line / 4 * size + z };
                    (8 * cell + 4 * axis + line % 4, 4 * z, 4)
                }
                // The two outermost lines on each side cross nothing.
                Self::Pegasus(_) if !(2..count - 2).contains(&line) => return None,
                Self::Pegasus(_) => (
                    (axis * count + line) * pieces + z,
                    12 * z + [[2, 10, 6], [6, 2, 10]][axis as usize][line as usize % 12 / 4],
                    12,
                ),
                Self::Zephyr(_) => {
                    ((axis * count + line) * pieces + z, 16 * z + 8 * (line % 2), 16)
                }
            };
            Some(Piece { qubit, span: start..start + length })
        };
        [0, 1].map(|axis| {
            (0..count)
                .map(|line| (0..pieces).filter_map(|z| piece(axis, line, z)).collect())
                .collect()
        })
    }
}

/// The qubits and couplers of a chip that work.
#[derive(Clone, Debug)]
pub struct Chip {
    pub(super) lines: [Vec<Vec<Piece>>; 2],
    /// The neighbours of each qubit, ascending; none for one that is missing.
    pub(super) neighbours: Vec<Vec<u32>>,
}

impl Chip {
    /// A chip with nothing missing.
    pub fn new(topology: Topology) -> Self {
        let lines = topology.lines();
        let size = lines
            .iter()
            .flatten()
            .flatten()
            .map(|piece| piece.qubit as usize + 1)
            .max()
            .unwrap_or(0);
        let mut neighbours = vec![Vec::new(); size];
        for (axis, (line, pieces)) in [0, 1]
            .into_iter()
            .flat_map(|axis| (0..).zip(&lines[axis]).map(move |entry| (axis, entry)))
        {
            for (z, Piece { qubit, span }) in pieces.iter().enumerate() {
                let crossed = span
                    .clone()
                    .flat_map(|other| &lines[1 - axis][other as usize])
                    .filter(|other| other.span.contains(&line));
                let along =
                    [z.wrapping_sub(1), z + 1].into_iter().filter_map(|next| pieces.get(next));
                let has_twin = !matches!(topology, Topology::Chimera(_));
                let twins = lines[axis][line as usize ^ 1].iter().filter(|other| {
                    has_twin && other.span.start < span.end && span.start < other.span.end
                });
                neighbours[*qubit as usize] =
                    crossed.chain(along).chain(twins).map(|other| other.qubit).collect();
                neighbours[*qubit as usize].sort_unstable();
            }
        }
        Self { lines, neighbours }
    }

    /// A solver's working graph. Without a topology it has no clique embeddings and no picture.
    pub fn working(topology: Option<Topology>, couplers: &[[u32; 2]]) -> Self {
        let Self { lines, mut neighbours } =
            topology.map_or(Self { lines: Default::default(), neighbours: Vec::new() }, Self::new);
        neighbours = vec![
            Vec::new();
            couplers
                .as_flattened()
                .iter()
                .fold(neighbours.len(), |size, &qubit| size.max(qubit as usize + 1))
        ];
        for &[a, b] in couplers.iter().filter(|[a, b]| a != b) {
            neighbours[a as usize].push(b);
            neighbours[b as usize].push(a);
        }
        neighbours.iter_mut().for_each(|around| around.sort_unstable());
        Self { lines, neighbours }
    }

    /// Each coupler once, with its lower qubit first, in ascending order.
    pub fn couplers(&self) -> impl Iterator<Item = [u32; 2]> {
        (0..).zip(&self.neighbours).flat_map(|(qubit, neighbours)| {
            neighbours.iter().filter(move |&&other| other > qubit).map(move |&other| [qubit, other])
        })
    }

    /// Each qubit with the two ends of its line in the plane, where parallel lines are 1 apart.
    pub fn segments(&self) -> impl Iterator<Item = (u32, [[f64; 2]; 2])> {
        let lines = (0..2).flat_map(|axis| {
            (0..).zip(&self.lines[axis]).map(move |(line, pieces)| (axis, f64::from(line), pieces))
        });
        lines.flat_map(|(axis, line, pieces)| {
            pieces.iter().map(move |piece| {
                let ends = [f64::from(piece.span.start) - 0.3, f64::from(piece.span.end) - 0.7];
                (piece.qubit, ends.map(|end| if axis == 0 { [line, end] } else { [end, line] }))
            })
        })
    }

    /// Whether a working coupler joins two qubits.
    pub fn couples(&self, a: u32, b: u32) -> bool {
        self.neighbours
            .get(a as usize)
            .is_some_and(|neighbours| neighbours.binary_search(&b).is_ok())
    }
}
