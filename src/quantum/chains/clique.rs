//! A clique embedding: chains of which every two are coupled, so that any graph fits.
//!
//! Each chain is an L: a vertical run up from its corner, and a horizontal run to the right. With
//! the corners along a falling diagonal, every chain's horizontal run crosses the vertical runs
//! of all that come after it. A line with a missing qubit or coupler is passed over.

use super::Chip;
use super::topology::Axis;

/// A whole chip's pattern repeats every 24 lines or fewer. So every even offset is tried within the
/// first period and the chip's rim, and beyond that one in each period, to avoid missing qubits.
const PERIOD: u32 = 24;
const RIM: u32 = 2;

/// The chains with the fewest qubits that this layout has for a clique, wherever on the chip that is.
pub(super) fn clique(chip: &Chip, size: usize) -> Option<Vec<Vec<u32>>> {
    let room = chip.lines.count().checked_sub(size as u32)?;
    let offsets: Vec<u32> = (0..=room)
        .step_by(2)
        .filter(|&offset| offset < PERIOD + RIM || offset % PERIOD == 0)
        .collect();
    let mut triangles = Vec::new();
    for &left in &offsets {
        for &top in &offsets {
            for is_mirrored in [false, true] {
                triangles.push(Triangle { chip, left, top, is_mirrored });
            }
        }
    }
    let cliques = triangles.iter().filter_map(|triangle| triangle.chains(size));
    cliques.min_by_key(|chains| chains.iter().map(Vec::len).sum::<usize>())
}

/// Where on the chip the first corner is.
struct Triangle<'a> {
    chip: &'a Chip,
    left: u32,
    top: u32,
    /// Whether rows are counted from the chip's other edge.
    is_mirrored: bool,
}

/// One chain. Both its runs start at its corner.
struct Ell {
    row: u32,
    vertical: Vec<u32>,
    horizontal: Vec<u32>,
}

impl Triangle<'_> {
    fn chains(&self, size: usize) -> Option<Vec<Vec<u32>>> {
        // The right edge moves out until enough unbroken lines lie within it.
        let mut right = self.left + size.max(1) as u32 - 1;
        while right < self.chip.lines.count() {
            let ells = self.ells_up_to(right, size);
            if ells.len() == size {
                return Some(
                    ells.into_iter().map(|ell| [ell.vertical, ell.horizontal].concat()).collect(),
                );
            }
            right += (size - ells.len()) as u32;
        }
        None
    }

    /// Up to `size` chains whose horizontal runs end at the column `right`.
    fn ells_up_to(&self, right: u32, size: usize) -> Vec<Ell> {
        let lines = self.chip.lines.count();
        let mut ells: Vec<Ell> = Vec::new();
        let mut column = self.left;
        let mut depth = self.top;
        while ells.len() < size && column <= right && depth < lines {
            let row = if self.is_mirrored { lines - 1 - depth } else { depth };
            let Some(horizontal) = self.run(Axis::Horizontal, row, column, right) else {
                depth += 1;
                continue;
            };
            let top_row = ells.first().map_or(row, |first| first.row);
            if let Some(vertical) = self.run(Axis::Vertical, column, row, top_row)
                && self.chip.couples(vertical[0], horizontal[0])
                && ells.iter().all(|earlier| self.meets(column, &vertical, earlier))
            {
                ells.push(Ell { row, vertical, horizontal });
                depth += 1;
            }
            column += 1;
        }
        ells
    }

    /// Whether a vertical run has a working coupler where it crosses an earlier chain.
    fn meets(&self, column: u32, vertical: &[u32], earlier: &Ell) -> bool {
        let pieces = &self.chip.lines.along(Axis::Vertical)[column as usize];
        let Some(own) = pieces.iter().find(|piece| piece.span.contains(&earlier.row)) else {
            return false;
        };
        vertical.contains(&own.qubit)
            && earlier.horizontal.iter().any(|&theirs| self.chip.couples(own.qubit, theirs))
    }

    /// The qubits on a line from the crossing line `from` to the crossing line `to`, if they are
    /// all coupled in a row.
    fn run(&self, axis: Axis, line: u32, from: u32, to: u32) -> Option<Vec<u32>> {
        let pieces = self.chip.lines.along(axis).get(line as usize)?;
        let piece_at =
            |crossing: u32| pieces.iter().position(|piece| piece.span.contains(&crossing));
        let first = piece_at(from)?;
        let last = piece_at(to)?;
        let mut qubits: Vec<u32> =
            pieces[first.min(last)..=first.max(last)].iter().map(|piece| piece.qubit).collect();
        if first > last {
            qubits.reverse();
        }
        qubits.windows(2).all(|pair| self.chip.couples(pair[0], pair[1])).then_some(qubits)
    }
}
