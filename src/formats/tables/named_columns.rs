//! A matrix among other columns, as spreadsheets have it: with its rows' names in any column, or
//! with remarks beside it. The header tells which columns belong to it.

use rustc_hash::FxHashMap;

use crate::formats::content::matrix::Matrix;
use crate::formats::source::label;
use crate::text::table::{Row, Table};

pub(super) struct NamedColumns {
    pub matrix: Matrix,
    /// The names of the columns of text that are no part of it.
    pub remarks: Vec<String>,
}

/// The matrix of the columns that hold numbers, if there are as many of them as there are rows.
pub(super) fn parse(table: &Table) -> Option<NamedColumns> {
    let mut rows = table.rows();
    let header =
        rows.next().filter(|header| header.filled().all(|name| table.number(name).is_none()))?;
    let width = header.cells.len();
    let rows: Vec<Row> = rows.take(width).collect();
    let has_numbers =
        |column: &usize| rows.iter().any(|row| table.number(row.cell(*column)).is_some());
    let (numeric, text): (Vec<usize>, Vec<usize>) = (0..width).partition(has_numbers);
    let variables: FxHashMap<&str, usize> =
        numeric.iter().map(|&column| header.cell(column)).zip(0..).collect();
    let size = rows.len();
    if size < 2 || text.is_empty() || numeric.len() != size || variables.len() != size {
        return None;
    }
    if rows.iter().any(|row| row.cells.len() > width) {
        return None;
    }
    // The rows go in the order of the columns, unless some column gives their names.
    let variables_in = |column: usize| -> Option<Vec<usize>> {
        rows.iter().map(|row| variables.get(row.cell(column)).copied()).collect()
    };
    let index = text.iter().find_map(|&column| Some((column, variables_in(column)?)));
    let index_column = index.as_ref().map(|&(column, _)| column);
    let row_variables = index.map_or_else(|| (0..size).collect(), |(_, variables)| variables);
    let mut sorted = row_variables.clone();
    sorted.sort_unstable();
    if !sorted.into_iter().eq(0..size) || (index_column.is_none() && text[0] == 0) {
        return None;
    }

    let labels = numeric.iter().map(|&column| label(header.cell(column))).collect();
    let mut matrix = Matrix { labels, entries: Vec::new() };
    for (row, u) in rows.iter().zip(row_variables) {
        for (v, &column) in numeric.iter().enumerate() {
            matrix.add(u, v, table.number(row.cell(column))?).ok()?;
        }
    }
    let remarks = text.into_iter().filter(|&column| Some(column) != index_column);
    Some(NamedColumns {
        matrix,
        remarks: remarks.map(|column| header.cell(column).to_owned()).collect(),
    })
}
