//! A square matrix as a table, one row to a line, with or without a header and an index column.

use super::source::{Source, label};
use super::square::Square;
use super::{ReadOptions, Reading};
use crate::model::Limit;
use crate::text::table::{self, Row, Table};
use crate::text::{Diagnostic, workbook};

/// Whether one of the first rows ends in a number.
pub(super) fn recognise(text: Source) -> bool {
    let table = Table::new(text.text);
    table
        .rows()
        .take(3)
        .any(|row| row.cells.last().is_some_and(|cell| table.number(cell).is_some()))
}

pub(super) fn read_workbook(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let sheets = workbook::sheets(bytes)?;
    Reading::one_of(sheets.len(), options, |sheet| {
        read_table(&Table::of_sheet(&sheets[sheet]), options)
    })
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    read_table(&Table::new(text.text), options)
}

fn read_table(table: &Table, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    // The first cell of each row, which is all that the layout depends on beside the top rows.
    let mut firsts: Vec<String> = table
        .rows()
        .map(|row| row.cells[0].to_string())
        .take(Limit::VARIABLES.most as usize + 3)
        .collect();
    let mut rows = table.rows().peekable();
    let is_size = |row: &Row| {
        let size = (firsts.len() - 1).to_string();
        firsts.len() > 1 + row.cells.len()
            && row.cells.len() <= 2
            && row.cells.iter().all(|cell| *cell == size)
    };
    if rows.next_if(is_size).is_some() {
        firsts.remove(0);
    }
    let top = rows.next().ok_or_else(|| Diagnostic::new("the table is empty"))?;
    let width = rows.peek().unwrap_or(&top).cells.len();
    let top_cells: Vec<String> = top.cells.iter().map(ToString::to_string).collect();
    let Layout { header, has_index } = Layout::new(table, &top_cells, &firsts, width);

    let size = header.map_or(top_cells.len() - usize::from(has_index), <[_]>::len);
    let mut square = Square::new(size, size)?;
    let index = &firsts[usize::from(header.is_some())..];
    let mut columns: Vec<usize> = (0..size).collect();
    if let Some(names) = header.or(has_index.then_some(index)).filter(|names| names.len() == size) {
        // Rows and columns that name the same things in another order are matched by name.
        let rows: rustc_hash::FxHashMap<&String, usize> =
            index.iter().zip(0..size).filter(|_| has_index).collect();
        let matched: Option<Vec<usize>> =
            names.iter().map(|name| rows.get(name).copied()).collect();
        columns = matched.unwrap_or(columns);
        let mut seen = rustc_hash::FxHashSet::default();
        for (name, &column) in names.iter().zip(&columns) {
            if !seen.insert(name) {
                return Err(table.error(&top, format!("two variables are called `{name}`")));
            }
            square.labels[column] = label(
                name.strip_prefix('\'')
                    .filter(|rest| table::cell(rest).contains(name.as_str()))
                    .unwrap_or(name),
            );
        }
    }
    let (mut count, mut last) = (0, top.clone());
    for row in header.is_none().then_some(top).into_iter().chain(rows) {
        let found = row.cells.len() - usize::from(has_index);
        if found != size {
            let hole = if found < size && row.written > row.cells.len() {
                " and an empty cell"
            } else {
                ""
            };
            return Err(table.error(
                &row,
                format!("expected {size} numbers as in the first row, found {found}{hole}"),
            ));
        }
        if count == size {
            return Err(table.error(
                &row,
                format!("expected a square matrix, but this is row {} of {size} columns", size + 1),
            ));
        }
        for (place, &column) in columns.iter().enumerate() {
            square.add(count, column, table.finite(&row, place + usize::from(has_index))?)?;
        }
        (count, last) = (count + 1, row);
    }
    if count < size {
        let message = format!("expected a square matrix of {size} rows, but it ends after {count}");
        return Err(table.error(&last, message).with_hint("the file may be cut short"));
    }
    let is_guess = header.map_or(has_index, |names| !has_index && is_counting(names))
        && table.number(&top_cells[0]).is_some();
    Ok(square
        .interpret("matrix", options)?
        .warn_if(is_guess, "The first row or column only counts up, and was taken for labels."))
}

struct Layout<'a> {
    header: Option<&'a [String]>,
    has_index: bool,
}

impl<'a> Layout<'a> {
    /// Numbers count as labels only where the matrix is square without them and they count up,
    /// or are the same along both sides.
    fn new(table: &Table, top: &'a [String], firsts: &[String], width: usize) -> Self {
        let is_name = |cell: &String| !cell.is_empty() && table.number(cell).is_none();
        let are_names = |cells: &[String]| !cells.is_empty() && cells.iter().all(is_name);
        let (below, beside) = (&firsts[1..], &top[1..]);
        let sides = [below, beside].map(|side| {
            let mut counts = rustc_hash::FxHashMap::<&str, u32>::default();
            side.iter().for_each(|name| *counts.entry(name).or_default() += 1);
            counts
        });
        let has_corner = (top[0].is_empty() || is_name(&top[0])) && !below.is_empty();
        let is_mirrored = has_corner && sides[0] == sides[1];
        let is_pandas = has_corner
            && top[0].is_empty()
            && (are_names(beside) || is_counting(beside) && are_names(below));
        let has_named_corner = are_names(top)
            && (are_names(below) || is_counting(below) && below.len() + 1 == top.len());
        let (header, has_index) = if width == top.len() + 1 && (are_names(top) || top == below) {
            (Some(top), true)
        } else if is_mirrored || is_pandas || has_named_corner {
            (Some(beside), true)
        } else if are_names(top) || is_counting(top) && below.len() == top.len() {
            (Some(top), false)
        } else {
            (
                None,
                top.len() > 1
                    && (are_names(firsts) || is_counting(firsts) && firsts.len() + 1 == top.len()),
            )
        };
        Self { header, has_index }
    }
}

/// Whether the cells are 0, 1, 2, … or 1, 2, 3, …, and too many for that to be chance.
fn is_counting(cells: &[String]) -> bool {
    let counts_from =
        |first: usize| cells.iter().zip(first..).all(|(cell, number)| *cell == number.to_string());
    (cells.len() > 1 && counts_from(0)) || (cells.len() > 2 && counts_from(1))
}
