//! Whether a matrix's first row and first column are labels or numbers of the matrix.
//!
//! Numbers count as labels only where the matrix is square without them, and they count up or are
//! the same along both sides.

use rustc_hash::FxHashMap;

use crate::text::table::Table;

pub(super) struct Labelling<'a> {
    /// The names of the columns.
    pub header: Option<&'a [String]>,
    /// Whether each row starts with its name.
    pub has_index: bool,
}

impl<'a> Labelling<'a> {
    /// `top` is the first row, `left` the first column, and `width` the length of the rows below.
    pub fn of(table: &Table, top: &'a [String], left: &[String], width: usize) -> Self {
        let is_name = |cell: &String| {
            !cell.is_empty() && table.number(cell).is_none() && !table.is_unclear(cell)
        };
        let are_names = |cells: &[String]| !cells.is_empty() && cells.iter().all(is_name);
        let corner = &top[0];
        let beside_corner = &top[1..];
        let below_corner = &left[1..];

        // R and printed data frames leave the corner out.
        let lacks_corner = width == top.len() + 1 && (are_names(top) || top == below_corner);
        if lacks_corner {
            return Self { header: Some(top), has_index: true };
        }
        let has_corner = (corner.is_empty() || is_name(corner)) && !below_corner.is_empty();
        let has_equal_sides = has_corner && tally(below_corner) == tally(beside_corner);
        let is_from_pandas = has_corner
            && corner.is_empty()
            && (are_names(beside_corner) || counts_up(beside_corner) && are_names(below_corner));
        let has_numbered_rows =
            counts_up(below_corner) && below_corner.len() == beside_corner.len();
        let has_named_corner = are_names(top) && (are_names(below_corner) || has_numbered_rows);
        if has_equal_sides || is_from_pandas || has_named_corner {
            return Self { header: Some(beside_corner), has_index: true };
        }
        if are_names(top) || (counts_up(top) && below_corner.len() == top.len()) {
            return Self { header: Some(top), has_index: false };
        }
        let is_index = are_names(left) || (counts_up(left) && left.len() + 1 == top.len());
        Self { header: None, has_index: top.len() > 1 && is_index }
    }
}

/// How often each text occurs.
fn tally(cells: &[String]) -> FxHashMap<&str, usize> {
    let mut counts = FxHashMap::default();
    for cell in cells {
        *counts.entry(cell.as_str()).or_default() += 1;
    }
    counts
}

/// Whether the cells are 0, 1, 2, … or 1, 2, 3, …, and too many for that to be chance.
pub(super) fn counts_up(cells: &[String]) -> bool {
    let counts_from =
        |first: usize| cells.iter().zip(first..).all(|(cell, number)| *cell == number.to_string());
    (cells.len() > 1 && counts_from(0)) || (cells.len() > 2 && counts_from(1))
}
