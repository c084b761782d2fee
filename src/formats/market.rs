//! Matrix Market. A symmetric file holds one triangle, which is mirrored.

use super::content::matrix::Matrix;
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::Limit;
use crate::text::Diagnostic;

const BANNER: &str = "%%MatrixMarket";

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// Every value, column by column.
    Array,
    /// `row column value` lines.
    Coordinate,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    SkewSymmetric,
}

pub(super) fn is_matrix_market(source: Source) -> bool {
    let start = source.text.trim_start().get(..BANNER.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

pub(super) fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let banner = source.lines().next().unwrap_or_default();
    let [_, _, layout, field, symmetry] =
        source.words(banner, "%%MatrixMarket matrix layout field symmetry")?;
    let layout =
        source.keyword(layout, &[("coordinate", Layout::Coordinate), ("array", Layout::Array)])?;
    // A pattern lists places and no values.
    let is_pattern = layout == Layout::Coordinate && field.eq_ignore_ascii_case("pattern");
    if !is_pattern {
        source.keyword(field, &[("real", ()), ("integer", ()), ("double", ())])?;
    }
    let symmetries = [
        ("general", Symmetry::General),
        ("symmetric", Symmetry::Symmetric),
        ("skew-symmetric", Symmetry::SkewSymmetric),
    ];
    let file = File { source, symmetry: source.keyword(symmetry, &symmetries)? };

    let mut lines = source.lines().filter(|line| !line.starts_with('%'));
    let header = lines.next().ok_or_else(|| source.cut_short("the matrix's size"))?;
    let matrix = match layout {
        Layout::Array => file.read_array(header, lines)?,
        Layout::Coordinate => file.read_coordinates(header, lines, is_pattern)?,
    };
    matrix.reading("Matrix Market matrix", options)
}

struct File<'a> {
    source: Source<'a>,
    symmetry: Symmetry,
}

impl<'a> File<'a> {
    fn zeros(&self, rows: &str, columns: &str) -> Result<Matrix, Diagnostic> {
        let row_count = self.source.size(rows, "the number of rows", Limit::VARIABLES)?;
        let column_count = self.source.size(columns, "the number of columns", Limit::VARIABLES)?;
        Matrix::new(row_count, column_count)
            .map_err(|error| error.at_slice(self.source.text, columns))
    }

    fn add(
        &self,
        matrix: &mut Matrix,
        row: usize,
        column: usize,
        value: f64,
    ) -> Result<(), Diagnostic> {
        matrix.add(row, column, value)?;
        match self.symmetry {
            _ if row == column => Ok(()),
            Symmetry::General => Ok(()),
            Symmetry::Symmetric => matrix.add(column, row, value),
            Symmetry::SkewSymmetric => matrix.add(column, row, -value),
        }
    }

    fn read_array(
        &self,
        header: &'a str,
        lines: impl Iterator<Item = &'a str>,
    ) -> Result<Matrix, Diagnostic> {
        let source = self.source;
        let [rows, columns] = source.words(header, "rows columns")?;
        let mut matrix = self.zeros(rows, columns)?;
        let size = matrix.labels.len();
        let mut words = lines.flat_map(str::split_ascii_whitespace);
        for column in 0..size {
            let first_row = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric => column,
                Symmetry::SkewSymmetric => column + 1,
            };
            for row in first_row..size {
                let word = words.next().ok_or_else(|| source.cut_short("another number"))?;
                self.add(&mut matrix, row, column, source.number(word)?)?;
            }
        }
        source.check_end(words)?;
        Ok(matrix)
    }

    fn read_coordinates(
        &self,
        header: &'a str,
        mut lines: impl Iterator<Item = &'a str>,
        is_pattern: bool,
    ) -> Result<Matrix, Diagnostic> {
        let source = self.source;
        let [rows, columns, count] = source.words(header, "rows columns entries")?;
        let mut matrix = self.zeros(rows, columns)?;
        let size = matrix.labels.len();
        let count = source.size(count, "the number of entries", Limit::TERMS)?;
        let mut found = 0;
        for line in lines.by_ref().take(count) {
            let [row, column, value] = if is_pattern {
                source.words(line, "row column").map(|[row, column]| [row, column, "1"])?
            } else {
                source.words(line, "row column value")?
            };
            let row = source.index(row, "row", size)?;
            let column = source.index(column, "column", size)?;
            self.add(&mut matrix, row, column, source.number(value)?)?;
            found += 1;
        }
        source.check_count(header, count, found, "entries")?;
        source.check_end(lines)?;
        Ok(matrix)
    }
}
