//! Finding a table's separator: the one that cuts its first lines most evenly, and into numbers.

use super::Row;
use super::numbers::looks_numeric;
use super::row::usual_width;
use super::split::Splitter;

/// In the order of preference where two do equally well.
const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

/// The separator that a first line such as `sep=;` names, and the text below that line.
pub(super) fn declared(text: &str) -> Option<(char, &str)> {
    let (first, below) = text.split_once('\n').unwrap_or((text, ""));
    let (key, value) = first.trim_end_matches('\r').trim_matches('"').split_at_checked(4)?;
    let mark = value.chars().next().filter(|mark| mark.is_ascii_punctuation() || *mark == '\t')?;
    key.eq_ignore_ascii_case("sep=").then_some((mark, below))
}

/// The separator of a table that starts with `sample`; `None` is any run of blanks.
pub(super) fn likeliest(sample: &str) -> Option<char> {
    let mut best: Option<(char, f64)> = None;
    for mark in SEPARATORS.into_iter().filter(|&mark| sample.contains(mark)) {
        let rows = split(sample, Some(mark));
        let score = score(&rows);
        if is_widespread(&rows) && best.is_none_or(|(_, highest)| score > highest) {
            best = Some((mark, score));
        }
    }
    let (mark, highest) = best?;

    // Names have blanks in them, so blanks only compete where they leave nothing but numbers.
    let words = split(sample, None);
    let is_numeric = words.last().is_some_and(|row| row.filled().all(looks_numeric));
    if is_numeric && is_widespread(&words) && score(&words) > highest { None } else { Some(mark) }
}

/// The rows of the sample. Those that start with `#` count only if there are no others.
fn split(sample: &str, separator: Option<char>) -> Vec<Row<'_>> {
    let mut splitter = Splitter::new(sample, separator);
    let mut rows = Vec::new();
    let mut row = Row::default();
    while splitter.read(&mut row) {
        rows.push(row.clone());
    }
    if !rows.iter().all(Row::starts_with_hash) {
        rows.retain(|row| !row.starts_with_hash());
    }
    rows
}

/// A tab at the end of a line is only white space, and so is one that indents it.
fn is_divided(row: &Row) -> bool {
    row.filled().count() > 1 || (row.written > 1 && !row.line.contains('\t'))
}

/// Whether half of the rows are divided, or the last one is, below several lines of titles.
fn is_widespread(rows: &[Row]) -> bool {
    let divided = rows.iter().filter(|row| is_divided(row)).count();
    2 * divided >= rows.len().max(1) || rows.last().is_some_and(is_divided)
}

/// The sum of three shares: rows that are divided, rows of the usual width, and text that is in
/// numbers. The last goes by length, so that `a;b;1,5` is not cut at its comma.
fn score(rows: &[Row]) -> f64 {
    let share = |count: usize, total: usize| count as f64 / total.max(1) as f64;
    let width = usual_width(rows);
    let divided = rows.iter().filter(|row| row.written > 1).count();
    let regular = rows.iter().filter(|row| width > 1 && row.cells.len() == width).count();
    let numbers = rows.iter().flat_map(Row::filled).filter(|cell| looks_numeric(cell));
    let length = rows.iter().map(|row| row.line.len()).sum();
    share(divided, rows.len())
        + share(regular, rows.len())
        + share(numbers.map(str::len).sum(), length)
}
