//! What stands between square brackets: a list, or the rows of a matrix.

use super::literal::{Literal, Value};
use super::parser::Parser;
use crate::text::Diagnostic;

/// What stood between two items of a list.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Comma,
    Blank,
    /// A semicolon, or a line end with no comma.
    RowEnd,
}

impl<'a> Parser<'a> {
    /// A list with commas, or with blanks as NumPy prints it. MATLAB and Julia end each row of a
    /// matrix with a semicolon or a line end.
    pub(super) fn list(&mut self) -> Result<Value<'a>, Diagnostic> {
        self.list_depth += 1;
        let mut items = Vec::new();
        let mut row_ends = Vec::new();
        let mut has_semicolons = false;
        let mut usual_gap = None;
        while !self.eat("]") {
            items.push(self.literal()?);
            let before = self.rest;
            let has_line_end = self.skip();
            let is_spaced = before.len() > self.rest.len();
            let gap = if self.eat(",") {
                Gap::Comma
            } else if self.eat(";") {
                has_semicolons = true;
                Gap::RowEnd
            } else if self.rest.starts_with(']') {
                continue;
            } else if has_line_end {
                Gap::RowEnd
            } else {
                Gap::Blank
            };
            // `1 - 2` is a difference, and `1 -2` two numbers.
            let is_difference = self.rest.starts_with("- ") || self.rest.starts_with("+ ");
            let is_arithmetic =
                gap != Gap::Comma && is_difference || gap == Gap::Blank && !is_spaced;
            if is_arithmetic || (gap != Gap::RowEnd && *usual_gap.get_or_insert(gap) != gap) {
                return Err(self.expected("`,` or `]`"));
            }
            if gap == Gap::RowEnd {
                row_ends.push(items.len());
            }
        }
        self.list_depth -= 1;
        if row_ends.last() != Some(&items.len()) {
            row_ends.push(items.len());
        }
        // NumPy wraps a long row over several lines, which makes no square.
        let is_square = self.list_depth == 0 && row_ends.len() > 1 && row_ends[0] == row_ends.len();
        let is_matrix =
            has_semicolons || is_square || (row_ends.len() > 1 && usual_gap == Some(Gap::Comma));
        let is_column = row_ends.len() == items.len();
        if !is_matrix || is_column || items.iter().any(Literal::is_collection) {
            return Ok(Value::List(items));
        }
        Ok(Value::List(into_rows(items, &row_ends)))
    }
}

/// Cuts items into rows at these positions.
pub(super) fn into_rows<'a>(items: Vec<Literal<'a>>, row_ends: &[usize]) -> Vec<Literal<'a>> {
    let mut items = items.into_iter();
    let mut rows = Vec::new();
    let mut start = 0;
    for &end in row_ends {
        let row: Vec<Literal> = items.by_ref().take(end - start).collect();
        if let Some(first) = row.first() {
            rows.push(Literal { text: first.text, value: Value::List(row) });
        }
        start = end;
    }
    rows
}
