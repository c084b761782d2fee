//! A square matrix as a table, with or without its size, a header and an index column. One whole
//! triangle may be left blank.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::matrix_labels::{Labelling, counts_up};
use super::named_columns::{self, NamedColumns};
use crate::formats::content::ProblemKind;
use crate::formats::content::matrix::Matrix;
use crate::formats::detect::Fit;
use crate::formats::source::label;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit};
use crate::text::table::{self, Row, Table};
use crate::text::{Diagnostic, shown};

/// Only a table with up to this many rows can be both a square matrix and a list of pairs or points.
const MOST_AMBIGUOUS_ROWS: usize = 6;

/// In a smaller matrix, a blank triangle is a single missing number.
const SMALLEST_TRIANGLE: usize = 3;

pub fn fit(table: &Table, options: &ReadOptions) -> Fit {
    let is_numeric = |row: Row| {
        let is_number = |cell: &&str| table.number(cell).is_some();
        is_number(&row.cell(row.cells.len() - 1)) || row.filled().filter(is_number).nth(1).is_some()
    };
    if small_matrix(table, options).is_some() {
        Fit::Usual
    } else if table.rows().take(3).any(is_numeric) {
        Fit::Start
    } else {
        Fit::No
    }
}

/// The table as a matrix, if it is one and is small enough to be something else too.
pub(super) fn small_matrix(table: &Table, options: &ReadOptions) -> Option<Matrix> {
    if table.rows().nth(MOST_AMBIGUOUS_ROWS).is_some() {
        return None;
    }
    parse(table, options).ok().map(|(matrix, _warnings)| matrix)
}

pub fn read(table: &Table, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let (matrix, warnings) = match parse(table, options) {
        Ok(parsed) => parsed,
        Err(error) => return among_columns(named_columns::parse(table).ok_or(error)?, options),
    };
    let mut reading = matrix.reading("matrix", options)?;
    reading.warnings.extend(warnings.into_iter().map(str::to_owned));
    Ok(reading)
}

fn among_columns(
    NamedColumns { matrix, remarks }: NamedColumns,
    options: &ReadOptions,
) -> Result<Reading, Diagnostic> {
    let mut reading = matrix.reading("matrix", options)?;
    if let Some(name) = remarks.first() {
        reading.warn(format!("Columns of text, such as `{}`, were left out.", shown(name)));
    }
    Ok(reading)
}

/// The first cell and the length of each row, on which the layout depends.
struct Margins {
    left: Vec<String>,
    lengths: Vec<usize>,
}

impl Margins {
    fn of(table: &Table) -> Self {
        let mut margins = Self { left: Vec::new(), lengths: Vec::new() };
        let mut rows = table.rows();
        let mut row = Row::default();
        let mut longest = 0;
        // Beyond its width, a size and a header, one more row shows that a table is not square.
        while margins.left.len() < longest + MOST_AMBIGUOUS_ROWS && rows.read(&mut row) {
            margins.left.push(row.cell(0).to_owned());
            margins.lengths.push(row.cells.len());
            longest = longest.max(row.cells.len()).min(Limit::VARIABLES.most as usize);
        }
        margins
    }
}

fn parse(table: &Table, options: &ReadOptions) -> Result<(Matrix, Vec<&'static str>), Diagnostic> {
    let Margins { mut left, mut lengths } = Margins::of(table);
    let mut rows = table.rows().peekable();
    if rows.next_if(|row| is_size_line(row, left.len())).is_some() {
        left.remove(0);
        lengths.remove(0);
    }
    let top = rows.peek().cloned().ok_or_else(|| Diagnostic::new("the table is empty"))?;
    let top_cells: Vec<String> = top.cells.iter().map(ToString::to_string).collect();
    let grows = |lengths: &[usize]| lengths.windows(2).all(|pair| pair[1] == pair[0] + 1);
    let width = match lengths[..] {
        [_, _, .., last] if grows(&lengths[1..]) => last,
        [_, second, ..] => second,
        _ => top_cells.len(),
    };
    let Labelling { header, has_index } = Labelling::of(table, &top_cells, &left, width);
    let first_column = usize::from(has_index);
    let first_row = usize::from(header.is_some());
    let size = match header {
        Some(names) => names.len(),
        None if lengths.len() >= SMALLEST_TRIANGLE && grows(&lengths) => width - first_column,
        None => top_cells.len() - first_column,
    };

    let mut matrix = Matrix::new(size, size)?;
    let row_names = has_index.then_some(&left[first_row..]);
    let columns = name_variables(&mut matrix, header, row_names)
        .map_err(|name| table.error(&top, format!("two variables are called `{name}`")))?;
    let lengths_of_upper_triangle = (1..=size).rev().map(|count| count + first_column);
    let is_flush_left = size >= SMALLEST_TRIANGLE
        && lengths[first_row..].iter().copied().eq(lengths_of_upper_triangle);
    let mut body = Body {
        table,
        matrix,
        columns,
        first_column,
        is_flush_left,
        may_lack_diagonal: ProblemKind::is_other_than_qubo(options),
        blank_parts: BlankParts::default(),
    };
    body.read(rows.skip(first_row), top)?;

    let mut warnings = Vec::new();
    let has_counting_labels = header.map_or(has_index, |names| !has_index && counts_up(names));
    if has_counting_labels && table.number(&top_cells[0]).is_some() {
        warnings.push("The first row or column only counts up, and was taken for labels.");
    }
    if body.blank_parts.has_triangle() && !ProblemKind::is_other_than_qubo(options) {
        warnings.push(
            "One triangle of the matrix is blank, and was read as zeros. If it stands for the \
             mirror image of the other, fill it in.",
        );
    }
    Ok((body.matrix, warnings))
}

/// Whether the row gives the size of the matrix below it, once or twice.
fn is_size_line(row: &Row, row_count: usize) -> bool {
    let size = (row_count - 1).to_string();
    row.cells.len() <= 2 && row_count > 1 + row.cells.len() && row.filled().all(|cell| cell == size)
}

/// Gives the variables their names, and returns the variable of each column. Rows and columns that
/// name the same things in another order are matched by name. Fails with a name that is repeated.
fn name_variables<'a>(
    matrix: &mut Matrix,
    header: Option<&'a [String]>,
    row_names: Option<&'a [String]>,
) -> Result<Vec<usize>, &'a str> {
    let size = matrix.labels.len();
    let in_order = || (0..size).collect();
    let Some(names) = header.or(row_names).filter(|names| names.len() == size) else {
        return Ok(in_order());
    };
    let row_of: FxHashMap<&String, usize> = row_names.into_iter().flatten().zip(0..size).collect();
    let matched: Option<Vec<usize>> = names.iter().map(|name| row_of.get(name).copied()).collect();
    let columns = matched.unwrap_or_else(in_order);
    let mut seen = FxHashSet::default();
    for (name, &variable) in names.iter().zip(&columns) {
        if !seen.insert(name) {
            return Err(name);
        }
        matrix.labels[variable] = variable_label(name);
    }
    Ok(columns)
}

/// Undoes the apostrophe that keeps a name such as `=x` from being a formula.
fn variable_label(name: &str) -> Label {
    let unguarded = name.strip_prefix('\'').filter(|rest| table::cell(rest).contains(name));
    label(unguarded.unwrap_or(name))
}

/// Whether each part of the matrix is blank, once its first cell has been seen.
#[derive(Default)]
struct BlankParts {
    above: Option<bool>,
    diagonal: Option<bool>,
    below: Option<bool>,
}

impl BlankParts {
    /// Records a cell, and returns whether it is like the earlier ones of its part.
    fn agrees(&mut self, row: usize, column: usize, is_blank: bool) -> bool {
        let part = match row.cmp(&column) {
            Ordering::Less => &mut self.above,
            Ordering::Equal => &mut self.diagonal,
            Ordering::Greater => &mut self.below,
        };
        *part.get_or_insert(is_blank) == is_blank
            && !(self.above == Some(true) && self.below == Some(true))
    }

    fn has_triangle(&self) -> bool {
        self.above == Some(true) || self.below == Some(true)
    }
}

/// The numbers of the matrix, below any header.
struct Body<'t, 'a> {
    table: &'t Table<'a>,
    matrix: Matrix,
    /// The variable of each column.
    columns: Vec<usize>,
    /// The first cell of a row that is not its name.
    first_column: usize,
    /// Whether the rows are those of the upper triangle, each starting at its diagonal.
    is_flush_left: bool,
    may_lack_diagonal: bool,
    blank_parts: BlankParts,
}

impl<'a> Body<'_, 'a> {
    fn read(
        &mut self,
        rows: impl Iterator<Item = Row<'a>>,
        top: Row<'a>,
    ) -> Result<(), Diagnostic> {
        let size = self.columns.len();
        let mut first_blank = None;
        let mut last = top;
        let mut count = 0;
        for row in rows {
            if row.cells.len() > size + self.first_column {
                return Err(self.wrong_length(&row));
            }
            if count == size {
                let message = format!(
                    "expected a square matrix, but this is row {} of {size} columns",
                    size + 1
                );
                return Err(self.table.error(&row, message));
            }
            self.read_row(&row, count, &mut first_blank)?;
            count += 1;
            last = row;
        }
        if count < size {
            let message =
                format!("expected a square matrix of {size} rows, but it ends after {count}");
            return Err(self.table.error(&last, message).with_hint("the file may be cut short"));
        }
        Ok(())
    }

    /// `first_blank` keeps the error to give if a blank part turns out to have numbers after all.
    fn read_row(
        &mut self,
        row: &Row,
        position: usize,
        first_blank: &mut Option<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let size = self.columns.len();
        let skipped = if self.is_flush_left { position } else { 0 };
        for column in 0..size {
            let place = (column + self.first_column).saturating_sub(skipped);
            let is_blank = column < skipped || matches!(row.cell(place), "" | "-" | "–" | "—");
            let agrees = self.blank_parts.agrees(position, column, is_blank);
            if is_blank {
                let is_allowed = if position == column {
                    self.may_lack_diagonal
                } else {
                    size >= SMALLEST_TRIANGLE
                };
                if !is_allowed || !agrees {
                    return Err(self.hole(row, place));
                }
                if first_blank.is_none() {
                    // Blank cells take time but no room in the file.
                    Limit::TERMS.check((size as u64).pow(2) / 2)?;
                    *first_blank = Some(self.hole(row, place));
                }
            } else if !agrees {
                return Err(first_blank.take().unwrap_or_else(|| self.wrong_length(row)));
            } else {
                self.matrix.add(position, self.columns[column], self.table.finite(row, place)?)?;
            }
        }
        Ok(())
    }

    fn hole(&self, row: &Row, place: usize) -> Diagnostic {
        if place < row.cells.len() {
            self.table.expected(row, place, "a finite number")
        } else {
            self.wrong_length(row)
        }
    }

    fn wrong_length(&self, row: &Row) -> Diagnostic {
        let size = self.columns.len();
        let found = row.cells.len() - self.first_column;
        let hole =
            if found < size && row.written > row.cells.len() { " and an empty cell" } else { "" };
        self.table
            .error(row, format!("expected {size} numbers as in the first row, found {found}{hole}"))
    }
}
