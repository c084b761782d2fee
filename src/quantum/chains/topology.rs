//! The layouts of D-Wave's chips, with qubits numbered as dwave-networkx numbers them.
//!
//! In all three, a qubit is a piece of a vertical or horizontal line. It is coupled to the pieces
//! that it crosses, to the next one on its line, and in Pegasus and Zephyr to those on a twin line.

use std::ops::Range;
use std::str::FromStr;

use crate::text::Diagnostic;

/// The lines on each side of Pegasus that cross nothing, and so have no qubits.
const PEGASUS_RIM: u32 = 2;
/// Where the first qubit of a Pegasus line starts, for each third of a group of twelve lines.
const PEGASUS_VERTICAL_SHIFTS: [u32; 3] = [2, 10, 6];
const PEGASUS_HORIZONTAL_SHIFTS: [u32; 3] = [6, 2, 10];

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

/// Reads `chimera:16`, `pegasus:16` or `zephyr:12`, or another size up to 32.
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

/// The direction of a line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Vertical,
    Horizontal,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::Vertical, Self::Horizontal];

    pub fn crossing(self) -> Self {
        match self {
            Self::Vertical => Self::Horizontal,
            Self::Horizontal => Self::Vertical,
        }
    }
}

/// A qubit as a piece of a line.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub qubit: u32,
    /// The numbers of the crossing lines that it reaches over.
    pub span: Range<u32>,
}

/// Every line of a chip, each as its pieces in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    vertical: Vec<Vec<Piece>>,
    horizontal: Vec<Vec<Piece>>,
}

impl Lines {
    pub fn along(&self, axis: Axis) -> &[Vec<Piece>] {
        match axis {
            Axis::Vertical => &self.vertical,
            Axis::Horizontal => &self.horizontal,
        }
    }

    /// The number of lines in each direction.
    pub fn count(&self) -> u32 {
        self.vertical.len() as u32
    }

    /// Every piece, with its line's direction and number.
    pub fn pieces(&self) -> impl Iterator<Item = (Axis, u32, &Piece)> {
        Axis::BOTH.into_iter().flat_map(move |axis| {
            let lines = (0..).zip(self.along(axis));
            lines
                .flat_map(move |(line, pieces)| pieces.iter().map(move |piece| (axis, line, piece)))
        })
    }
}

/// The parts of a Zephyr qubit's number, named as in dwave-networkx.
struct ZephyrCoordinates {
    /// Its direction.
    u: i64,
    /// Its group of lines.
    w: i64,
    /// Which of two twin lines it is on.
    j: i64,
    /// Its position along the line.
    z: i64,
}

impl ZephyrCoordinates {
    fn of(qubit: u32, size: u32) -> Self {
        let qubit = i64::from(qubit);
        let size = i64::from(size);
        let groups = 2 * size + 1;
        Self {
            u: qubit / (8 * size * groups),
            w: qubit / (8 * size) % groups,
            j: qubit / size % 2,
            z: qubit % size,
        }
    }
}

impl Topology {
    /// From a solver's `topology` property, if it is one of the usual shapes.
    pub(crate) fn described(topology: &serde_json::Value) -> Option<Self> {
        let (size, rest) = topology["shape"].as_array()?.split_first()?;
        // The shape may go on to a second size and a tile size. Only square chips with tiles of 4 are known.
        let is_usual = match rest {
            [] => true,
            [tile] => tile == 4,
            [columns, tile] => columns == size && tile == 4,
            _ => false,
        };
        let family = topology["type"].as_str()?;
        if is_usual { format!("{family}:{size}").parse().ok() } else { None }
    }

    /// Zephyr limits the total coupling in each half of a qubit. This is the half, 0 or 1, in which
    /// its coupler to another qubit is. On other chips it is 0.
    pub(crate) fn coupling_group(self, qubit: u32, other: u32) -> i64 {
        let Self::Zephyr(size) = self else { return 0 };
        let own = ZephyrCoordinates::of(qubit, size);
        let other = ZephyrCoordinates::of(other, size);
        if own.u != other.u {
            // The other qubit crosses this one.
            2 * own.z + own.j + 1 - other.w
        } else if own.j != other.j {
            // It is on the twin line.
            own.z + own.j - other.z
        } else {
            // It is the next on the same line.
            i64::from(other.z < own.z)
        }
    }

    /// Whether lines 2k and 2k + 1 are twins, whose overlapping qubits are coupled.
    pub(super) fn has_twin_lines(self) -> bool {
        match self {
            Self::Chimera(_) => false,
            Self::Pegasus(_) | Self::Zephyr(_) => true,
        }
    }

    fn line_count(self) -> u32 {
        match self {
            Self::Chimera(size) => 4 * size,
            Self::Pegasus(size) => 12 * size,
            Self::Zephyr(size) => 8 * (2 * size + 1),
        }
    }

    fn pieces_per_line(self) -> u32 {
        match self {
            Self::Chimera(size) | Self::Zephyr(size) => size,
            Self::Pegasus(size) => size - 1,
        }
    }

    /// The qubit at a position along a line, if the line has any.
    fn piece(self, axis: Axis, line: u32, position: u32) -> Option<Piece> {
        let is_vertical = axis == Axis::Vertical;
        let piece = |qubit, start, length| Some(Piece { qubit, span: start..start + length });
        // Pegasus and Zephyr number their qubits line by line, the vertical lines first.
        let lines_before = if is_vertical { line } else { self.line_count() + line };
        let by_line = lines_before * self.pieces_per_line() + position;
        match self {
            // Chimera numbers them cell by cell: four vertical qubits, and then four horizontal ones.
            Self::Chimera(size) if is_vertical => {
                piece(8 * (position * size + line / 4) + line % 4, 4 * position, 4)
            }
            Self::Chimera(size) => {
                piece(8 * (line / 4 * size + position) + 4 + line % 4, 4 * position, 4)
            }
            Self::Pegasus(_) if line < PEGASUS_RIM || line >= self.line_count() - PEGASUS_RIM => {
                None
            }
            Self::Pegasus(_) => {
                let shifts =
                    if is_vertical { PEGASUS_VERTICAL_SHIFTS } else { PEGASUS_HORIZONTAL_SHIFTS };
                piece(by_line, 12 * position + shifts[line as usize % 12 / 4], 12)
            }
            Self::Zephyr(_) => piece(by_line, 16 * position + 8 * (line % 2), 16),
        }
    }

    pub(super) fn lines(self) -> Lines {
        let pieces = |axis, line| {
            (0..self.pieces_per_line())
                .filter_map(|position| self.piece(axis, line, position))
                .collect()
        };
        let along = |axis| (0..self.line_count()).map(|line| pieces(axis, line)).collect();
        Lines { vertical: along(Axis::Vertical), horizontal: along(Axis::Horizontal) }
    }
}
