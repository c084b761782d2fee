//! A matrix as the consoles of MATLAB, Octave, Julia and R display it.
//!
//! ```text
//! Q =                   2×2 Matrix{Int64}:         [,1] [,2]
//!    1.0e+03 *           -5   2               [1,]   -5    2
//!    -1.2525   0.5010     2  -3               [2,]    2   -3
//!     0.5010  -0.7515
//! ```
//!
//! A wide matrix comes in blocks of columns, one below the other.

use super::statements::without_prompt;
use crate::formats::content::matrix::Matrix;
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::Limit;
use crate::text::Diagnostic;

/// The lines that show whether text is such a display.
const OPENING_LINES: usize = 3;

enum Line<'a> {
    /// The matrix's name, or its size and type.
    Title,
    /// A factor on every number.
    Scale(&'a str),
    /// `Columns 1 through 8`, or R's `[,1] [,2]`.
    BlockHeading,
    Numbers(&'a str),
}

fn classify(line: &str) -> Line<'_> {
    let is_name =
        |text: &str| !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_julias =
        line.ends_with(':') && line.contains('×') && line.starts_with(|c: char| c.is_ascii_digit());
    if is_julias || line.strip_suffix('=').is_some_and(|name| is_name(name.trim_end())) {
        Line::Title
    } else if let Some(factor) = line.strip_suffix('*') {
        Line::Scale(factor.trim_end())
    } else if line.starts_with("Column") || line.starts_with("[,") {
        Line::BlockHeading
    } else {
        // R starts each row with `[1,]`.
        Line::Numbers(
            line.strip_prefix('[')
                .and_then(|rest| rest.split_once(",]"))
                .map_or(line, |(_, numbers)| numbers),
        )
    }
}

/// The lines without those that were typed at a prompt.
fn lines(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| without_prompt(line).len() == line.len())
}

pub fn is_printed_matrix(source: Source) -> bool {
    let start: Vec<&str> = lines(source).take(OPENING_LINES).collect();
    let starts_with_number =
        |text: &str| text.split_whitespace().next().is_some_and(|word| entry(word).is_some());
    let kinds: Vec<Line> = start.iter().map(|line| classify(line)).collect();
    match kinds[..] {
        [Line::Title, Line::Numbers(numbers), ..] => {
            starts_with_number(numbers) && !numbers.contains(['*', ','])
        }
        [Line::Title, Line::Scale(_) | Line::BlockHeading, ..] => true,
        [Line::Scale(factor), Line::Numbers(_) | Line::BlockHeading, ..] => {
            factor.parse::<f64>().is_ok()
        }
        [Line::BlockHeading, Line::Numbers(numbers), ..] => {
            (start[0].starts_with("[,") || start[0].contains(" through "))
                && starts_with_number(numbers)
        }
        _ => false,
    }
}

/// Julia shows a zero that is not stored as a dot.
fn entry(word: &str) -> Option<f64> {
    if word == "⋅" { Some(0.0) } else { word.parse().ok() }
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut rows: Vec<Vec<f64>> = Vec::new();
    let mut first_lines = Vec::new();
    let mut next_row = 0;
    let mut scale = None;
    let mut count = 0;
    let mut title = "";
    for line in lines(source) {
        match classify(line) {
            Line::Title | Line::Scale(_) if !rows.is_empty() => {
                return Err(source
                    .error(line, "this starts a second matrix")
                    .with_hint("paste one problem at a time"));
            }
            Line::Title => title = line,
            Line::Scale(factor) => scale = Some(source.number(factor)?),
            Line::BlockHeading => next_row = 0,
            Line::Numbers(numbers) => {
                if next_row == rows.len() {
                    rows.push(Vec::new());
                    first_lines.push(line);
                }
                for word in numbers.split_whitespace() {
                    let value = entry(word).filter(|value| value.is_finite());
                    rows[next_row]
                        .push(value.ok_or_else(|| source.expected(word, "a finite number"))?);
                    count += 1;
                }
                Limit::TERMS.check(count)?;
                next_row += 1;
            }
        }
    }
    let size = rows.len();
    if title.contains('×') && !title.starts_with(&format!("{size}×{size} ")) {
        return Err(
            source.error(title, format!("expected a square matrix of the {size} rows below"))
        );
    }
    let mut matrix = Matrix::new(size, size)?;
    for (u, (row, line)) in rows.iter().zip(first_lines).enumerate() {
        if row.len() != size {
            let message = format!(
                "expected a square matrix of {size} rows, but this row has {} numbers",
                row.len()
            );
            return Err(source.error(line, message));
        }
        for (v, value) in row.iter().enumerate() {
            // Rounding removes the noise of the multiplication, as in 1000 × 0.5010.
            matrix.add(u, v, scale.map_or(*value, |scale| crate::text::rounded(scale * value)))?;
        }
    }
    let mut reading = matrix.reading("matrix", options)?;
    if scale.is_some() {
        reading.warn(
            "A display with a common factor shows few digits, so the entries may be rounded.",
        );
    }
    Ok(reading)
}
