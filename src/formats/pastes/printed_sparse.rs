//! A sparse matrix as SciPy and MATLAB print it, with `(row, column)  value` on each line. A
//! dictionary that was printed line by line looks the same, with `:` or `=>` before each value.

use super::parser::Parser;
use super::statements::without_prompt;
use crate::formats::content::pairs::{Hint, Pairs};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit};
use crate::text::Diagnostic;

/// SciPy's heading takes three lines.
const MOST_HEADING_LINES: usize = 4;

const LONGEST_LINE: usize = 1000;

struct Entry {
    row: Label,
    column: Label,
    value: f64,
}

fn entry(line: &str) -> Option<Entry> {
    if !line.starts_with('(') || line.len() > LONGEST_LINE {
        return None;
    }
    let mut parser = Parser::new(Source::new(line), line);
    let key = parser.literal().ok()?;
    let [row, column] = key.items()? else { return None };
    _ = parser.eat(":") || parser.eat("=>") || parser.eat("->") || parser.eat(",");
    let value = parser.literal().ok()?.number()?;
    parser.eat(",");
    parser.is_done().then_some(Entry { row: row.label()?, column: column.label()?, value })
}

fn is_heading(line: &str) -> bool {
    let is_scipys =
        line.starts_with('<') || line.starts_with("with ") || line.starts_with("Coords");
    let is_titled = line.ends_with(['=', ':']) && !line.starts_with('(');
    is_scipys || is_titled || without_prompt(line).len() < line.len()
}

pub fn is_printed_sparse(source: Source) -> bool {
    let mut lines = source.lines().take(MOST_HEADING_LINES + 1);
    lines.find(|line| !is_heading(line)).is_some_and(|line| entry(line).is_some())
}

/// The word after `before` in the heading, as in `with 8 stored elements and shape (4, 4)`.
fn stated<'a>(heading: &[&'a str], before: &str) -> Option<&'a str> {
    let (_, rest) = heading.iter().find_map(|line| line.split_once(before))?;
    rest.split([' ', ',']).next().filter(|word| word.parse::<u64>().is_ok())
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let heading: Vec<&str> = source.lines().take_while(|line| is_heading(line)).collect();
    let mut pairs = Pairs::new(Hint::Entries);
    let size = stated(&heading, "shape (")
        .map(|size| source.size(size, "a size", Limit::VARIABLES))
        .transpose()?;
    if let Some(size) = size
        && let Some(line) = heading.iter().find(|line| line.contains("shape ("))
        && !line.contains(&format!("({size}, {size})"))
    {
        return Err(source.error(line, "expected a square matrix"));
    }
    for variable in 0..size.unwrap_or(0) {
        pairs.add_label(variable.into())?;
    }
    for line in source.lines().skip(heading.len()) {
        let Entry { row, column, value } = entry(line).ok_or_else(|| {
            let error = source.expected(line, "`(row, column)  value`");
            error.with_hint(
                "a large matrix is printed only in part: save it with `save_npz` or `mmwrite`",
            )
        })?;
        pairs.add(row, column, Some(value))?;
        if size.is_some_and(|size| pairs.labels().len() > size) {
            return Err(source.error(line, "this entry lies outside the matrix's shape"));
        }
    }
    if let Some(count) = stated(&heading, "with ") {
        source.check_count(
            count,
            source.size(count, "a count", Limit::TERMS)?,
            pairs.edges().len(),
            "entries",
        )?;
    }
    if pairs.edges().is_empty() {
        return Err(source.cut_short("an entry"));
    }
    pairs.into_matrix().reading("sparse matrix", options)
}
