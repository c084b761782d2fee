//! What surrounds a table's rows: titles above them, comments among them, and empty columns.

use super::Row;
use super::numbers::looks_numeric;
use super::row::usual_width;

/// The starts of a spreadsheet's error values, which are cells and not comments.
const ERROR_VALUES: [&str; 7] = ["#N/A", "#NUM!", "#REF!", "#DIV/", "#VALUE!", "#NAME?", "#NULL!"];

/// The frame of a table, as its first rows show it.
#[derive(Clone, Default)]
pub(super) struct Frame {
    /// The rows above the header or first row: titles and comments.
    pub rows_above: usize,
    /// The columns with nothing in them, in ascending order.
    empty_columns: Vec<usize>,
    /// The usual number of cells in a row.
    width: usize,
    starts_with_numbers: bool,
    is_split_at_blanks: bool,
}

/// What a line that starts with `#` is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hashed {
    Comment,
    /// A comment that has the shape of a row, such as `#0 1 5` among numbers.
    RowLikeComment,
    /// A row whose first cell is something like `#10 screws`.
    Row,
}

impl Frame {
    pub fn of(sample: &[Row], is_split_at_blanks: bool) -> Self {
        let plain: Vec<Row> =
            sample.iter().filter(|row| !row.starts_with_hash()).cloned().collect();
        // The last rows are the least likely to be titles.
        let lower_half = &plain[plain.len() / 2..];
        let mut frame = Self {
            width: usual_width(if plain.is_empty() { sample } else { lower_half }),
            starts_with_numbers: plain.last().is_some_and(|row| looks_numeric(row.cell(0))),
            is_split_at_blanks,
            ..Self::default()
        };
        let filled_width = lower_half.iter().map(|row| row.filled().count()).max().unwrap_or(0);
        while frame.is_above(&sample[frame.rows_above..], filled_width) {
            frame.rows_above += 1;
        }
        let body: Vec<&Row> =
            sample[frame.rows_above..].iter().filter(|row| !frame.is_comment(row)).collect();
        let is_empty = |column: &usize| body.iter().all(|row| row.cell(*column).is_empty());
        frame.empty_columns = (0..frame.width).filter(is_empty).collect();
        frame
    }

    /// Whether the first of `rows` is a comment or a title, and so no part of the table.
    fn is_above(&self, rows: &[Row], filled_width: usize) -> bool {
        match rows {
            [row, ..] if self.is_comment(row) => true,
            [row, next, ..] if row.starts_with_hash() => {
                row.cell(0) != "#" && is_header_above(row, next)
            }
            [row, next, ..] => self.is_title(row, next, filled_width) || is_preamble(rows),
            _ => false,
        }
    }

    /// A title is one text where the rows below hold more. Between blanks, it is a sentence that
    /// does not have the length of a header.
    fn is_title(&self, row: &Row, next: &Row, filled_width: usize) -> bool {
        let filled = row.filled().count();
        if row.filled().next().is_some_and(looks_numeric) {
            return false;
        }
        // `,name` above `0,Ada` is the header of one column beside an index.
        let is_indexed_header =
            filled_width == 2 && row.cell(0).is_empty() && !next.cell(0).is_empty();
        let is_lone = filled == 1 && filled_width > 1 && !is_indexed_header;
        let is_sentence = self.is_split_at_blanks
            && filled_width > 1
            && filled != filled_width
            && filled + 1 != filled_width
            && (looks_numeric(next.cell(0)) || !row.filled().skip(1).all(looks_numeric));
        // `offset = 2` and `Offset: 2` may happen to be as long as a row.
        let is_statement = self.is_split_at_blanks
            && (row.filled().any(|cell| cell == "=")
                || (row.cell(0).ends_with(':') && looks_numeric(next.cell(0))));
        is_lone || is_sentence || is_statement
    }

    pub fn is_comment(&self, row: &Row) -> bool {
        row.starts_with_hash() && self.classify(row) != Hashed::Row
    }

    /// Tells what a row that starts with `#` is.
    pub fn classify(&self, row: &Row) -> Hashed {
        let first = row.cell(0);
        let is_number_sign = first == "#" && !self.is_split_at_blanks && row.cells.len() > 1;
        if is_number_sign || ERROR_VALUES.iter().any(|error| first.starts_with(error)) {
            return Hashed::Row;
        }
        let is_attached = first.chars().nth(1).is_some_and(char::is_alphanumeric);
        let has_row_width = (row.cells.len()..=row.written).contains(&self.width);
        if !is_attached || !has_row_width {
            return Hashed::Comment;
        }
        if self.starts_with_numbers {
            let is_numbered = first.strip_prefix('#').is_some_and(looks_numeric);
            return if is_numbered { Hashed::RowLikeComment } else { Hashed::Comment };
        }
        let is_weighted = self.width > 2 && looks_numeric(row.cell(self.width - 1));
        if !self.is_split_at_blanks || is_weighted || row.cell(1).starts_with('#') {
            Hashed::Row
        } else {
            Hashed::RowLikeComment
        }
    }

    /// Removes the empty columns from a row. A cell that is filled after all stays.
    pub fn trim(&self, row: &mut Row) {
        for &column in self.empty_columns.iter().rev() {
            if row.cells.get(column).is_some_and(|cell| cell.is_empty()) {
                row.cells.remove(column);
                row.written -= 1;
            }
        }
    }
}

/// Whether `row` holds only names, one for each cell of `next`, which has a number.
pub(super) fn is_header_above(row: &Row, next: &Row) -> bool {
    row.cells.len() == next.cells.len()
        && !row.filled().any(looks_numeric)
        && next.filled().any(looks_numeric)
}

/// Whether the rows start with a few such as `Author,Ada`, which an empty row sets apart from a
/// wider table.
fn is_preamble(rows: &[Row]) -> bool {
    let Some(length) = rows.iter().skip(1).position(|row| row.follows_gap) else { return false };
    let (above, below) = rows.split_at(length + 1);
    let is_remark = |row: &Row| {
        // A header may be one cell shorter than its rows, but holds no number.
        let least_gap = if looks_numeric(row.cell(1)) { 1 } else { 2 };
        let is_narrow =
            row.filled().count() <= 2 && row.cells.len() + least_gap <= usual_width(below);
        let is_labelled = row.cell(0).ends_with(':');
        (is_narrow || is_labelled) && !row.cell(0).is_empty() && !looks_numeric(row.cell(0))
    };
    above.iter().all(is_remark)
}
