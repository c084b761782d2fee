//! One row of a table.

use std::borrow::Cow;

#[derive(Clone, Default)]
pub(crate) struct Row<'a> {
    /// Trimmed and unquoted, without the empty ones at the end. A cell is a slice of the text
    /// where it can be, so that an error can point at it.
    pub cells: Vec<Cow<'a, str>>,
    /// How many cells there were, with those empty ones.
    pub written: usize,
    /// The line that the row starts on; empty in a workbook.
    pub(super) line: &'a str,
    /// The row's number in a workbook.
    pub(super) sheet_row: Option<usize>,
    /// Whether an empty row comes just before this one.
    pub(super) follows_gap: bool,
}

impl Row<'_> {
    /// The cell in a column, which is empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// Whether the line starts with `#`, as a comment does and as a cell such as `#10` does too.
    pub(super) fn starts_with_hash(&self) -> bool {
        self.line.trim_ascii_start().starts_with('#')
    }
}

/// The number of cells that most of the rows have; the larger one in a tie.
pub(super) fn usual_width(rows: &[Row]) -> usize {
    let widths = || rows.iter().map(|row| row.cells.len());
    let frequency = |width: usize| widths().filter(|&other| other == width).count();
    widths().max_by_key(|&width| (frequency(width), width)).unwrap_or(0)
}
