//! Matrix Market. A symmetric file holds one triangle, which is mirrored.

use super::source::Source;
use super::square::Square;
use super::{ReadOptions, Reading};
use crate::model::Limit;
use crate::text::Diagnostic;

pub(super) fn recognise(text: Source) -> bool {
    text.text
        .trim_start()
        .get(..14)
        .is_some_and(|banner| banner.eq_ignore_ascii_case("%%MatrixMarket"))
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let banner = text.lines().next().unwrap_or_default();
    let [_, _, layout, field, symmetry] =
        text.words(banner, "%%MatrixMarket matrix layout field symmetry")?;
    let is_array = text.one_of(layout, &["coordinate", "array"])? == 1;
    let is_pattern = text
        .one_of(field, &["real", "integer", "double", "pattern"][..4 - usize::from(is_array)])?
        == 3;
    let mirror =
        [0.0, 1.0, -1.0][text.one_of(symmetry, &["general", "symmetric", "skew-symmetric"])?];

    let mut lines = text.lines().filter(|line| !line.starts_with('%'));
    let header = lines.next().ok_or_else(|| text.cut_short("the matrix's size"))?;
    let [rows, columns, count] = if is_array {
        text.words(header, "rows columns").map(|[rows, columns]| [rows, columns, "0"])?
    } else {
        text.words(header, "rows columns entries")?
    };
    let size = text.size(rows, "the number of rows", Limit::VARIABLES)?;
    let columns = text.size(columns, "the number of columns", Limit::VARIABLES)?;
    let mut square =
        Square::new(size, columns).map_err(|error| error.at_slice(text.text, header))?;
    let mut add = |row, column, value: f64| {
        square.add(row, column, value).and_then(|()| {
            square.add(column, row, if row == column { 0.0 } else { mirror * value })
        })
    };
    if is_array {
        let mut words = lines.flat_map(str::split_ascii_whitespace);
        for column in 0..size {
            for row in if mirror == 0.0 { 0 } else { column + usize::from(mirror < 0.0) }..size {
                add(
                    row,
                    column,
                    text.number(words.next().ok_or_else(|| text.cut_short("another number"))?)?,
                )?;
            }
        }
        text.check_end(words)?;
    } else {
        let (count, mut found) = (text.size(count, "the number of entries", Limit::TERMS)?, 0);
        for line in lines.by_ref().take(count) {
            let [row, column, value] = if is_pattern {
                text.words(line, "row column").map(|[row, column]| [row, column, "1"])?
            } else {
                text.words(line, "row column value")?
            };
            add(
                text.index(row, "row", size)?,
                text.index(column, "column", size)?,
                text.number(value)?,
            )?;
            found += 1;
        }
        text.check_count(header, count, found, "entries")?;
        text.check_end(lines)?;
    }
    square.interpret("Matrix Market matrix", options)
}
