//! Tables as spreadsheets and scripts save them: any separator, decimal commas, titles, padding.
//!
//! Cells are slices of the text, so that an error can point at one; that is why no CSV library
//! does the splitting.

use std::borrow::Cow;

use super::Diagnostic;

/// The lines that are looked at to choose the separator and the margin.
const SAMPLE: usize = 40;

pub(crate) struct Table<'a> {
    text: &'a str,
    /// From the header, or else the first row, on.
    body: &'a str,
    /// `None` is any run of blanks.
    pub separator: Option<char>,
    /// Empty columns on the left.
    margin: usize,
    has_decimal_commas: bool,
}

#[derive(Clone)]
pub(crate) struct Row<'a> {
    line: &'a str,
    /// Trimmed and unquoted, without the empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
    /// How many cells there were, with those.
    pub written: usize,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut table = Self {
            text,
            body: text.trim_start_matches(['\r', '\n']),
            separator: None,
            margin: 0,
            has_decimal_commas: false,
        };
        let (first, rest) = table.body.split_once('\n').unwrap_or((table.body, ""));
        match first.trim_end_matches('\r').trim_matches('"').split_at_checked(4) {
            Some((key, mark)) if key.eq_ignore_ascii_case("sep=") => {
                (table.body, table.separator) = (rest, mark.chars().next());
            }
            _ => table.separator = table.likeliest_separator(),
        }
        table.has_decimal_commas = matches!(table.separator, Some(';' | '\t'))
            && text
                .as_bytes()
                .windows(3)
                .any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
        // Titles are the lines at the top that hold one text where the rows below hold more.
        let sample: Vec<Row> = table.rows().take(SAMPLE).collect();
        let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
        let width = sample.last().map_or(0, filled);
        let is_title = |(row, next): (&Row, &Row)| {
            let is_words = row
                .cells
                .iter()
                .find(|cell| !cell.is_empty())
                .is_some_and(|cell| table.number(cell).is_none());
            let is_lone = filled(row) == 1
                && width > 1
                && (width > 2 || !row.cells[0].is_empty() || next.cells[0].is_empty());
            let is_prose =
                table.separator.is_none() && filled(row) != width && filled(row) + 1 != width;
            is_words && (is_lone || is_prose)
        };
        let titles =
            sample.iter().zip(sample.iter().skip(1)).take_while(|&pair| is_title(pair)).count();
        let margin = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        table.margin = sample[titles..].iter().map(margin).min().unwrap_or(0);
        if let Some(first) = sample.get(titles) {
            table.body = &text[first.line.as_ptr().addr() - text.as_ptr().addr()..];
        }
        table
    }

    /// The first of tab, semicolon and comma that half of the first lines have outside quotes.
    fn likeliest_separator(&self) -> Option<char> {
        let lines: Vec<&str> =
            self.body.lines().filter(|line| !is_blank(line)).take(SAMPLE).collect();
        let has = |line: &str, mark: char| {
            line.trim_end_matches(' ').split('"').step_by(2).any(|part| part.contains(mark))
        };
        let is_aligned = lines.iter().any(|line| line.trim().contains("\t\t"))
            && lines.iter().all(|line| line.starts_with('\t'));
        ['\t', ';', ',', '|'].into_iter().filter(|&mark| mark != '\t' || !is_aligned).find(
            |&mark| {
                let is_in = |line: &&&str| has(if mark == '\t' { line.trim() } else { line }, mark);
                lines.last().is_some_and(|line| is_in(&line))
                    || 2 * lines.iter().filter(is_in).count() >= lines.len().max(1)
            },
        )
    }

    /// The rows that hold anything. A line that starts with `# ` is a comment.
    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let (mut rest, separator, margin) = (self.body, self.separator, self.margin);
        let rows = std::iter::from_fn(move || {
            let line = rest.split_inclusive('\n').next()?;
            let mut cells = Vec::new();
            match separator {
                _ if is_blank(line) => rest = &rest[line.len()..],
                Some(mark) => while split_cell(&mut rest, mark, &mut cells) {},
                None => {
                    cells.extend(
                        line.split_ascii_whitespace().map(|word| word.trim_matches('"').into()),
                    );
                    rest = &rest[line.len()..];
                }
            }
            let written = cells.len().saturating_sub(margin);
            cells.truncate(
                cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            );
            let empty = cells.iter().take(margin).take_while(|cell| cell.is_empty()).count();
            cells.drain(..empty);
            Some(Row { line: line.trim_end_matches(['\r', '\n']), cells, written })
        });
        rows.filter(|row| !row.cells.is_empty())
    }

    /// A cell's number, NaN and infinity included. A comma is a decimal mark. What might as well
    /// be a thousand is no number: `1,000` except between semicolons, and `1.000` beside `1,5`.
    pub fn number(&self, cell: &str) -> Option<f64> {
        let may_group = |mark: char| {
            let parts = cell.trim_start_matches('-').split_once(mark);
            parts.is_some_and(|(whole, rest)| {
                rest.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0"
            })
        };
        match cell.parse() {
            Ok(_) if self.has_decimal_commas && may_group('.') => None,
            Ok(number) => Some(number),
            Err(_) if self.separator != Some(';') && may_group(',') => None,
            Err(_) => cell.replacen(',', ".", 1).parse().ok(),
        }
    }

    pub fn error(&self, row: &Row, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at_slice(self.text, row.line)
    }

    /// The finite number in a cell.
    pub fn finite(&self, row: &Row, column: usize) -> Result<f64, Diagnostic> {
        let cell = &row.cells[column];
        self.number(cell).filter(|number| number.is_finite()).ok_or_else(|| {
            let found = if cell.is_empty() {
                "an empty cell".into()
            } else {
                format!("`{}`", super::shown(cell))
            };
            let place = if let Cow::Borrowed(slice) = cell { slice } else { row.line };
            let error = Diagnostic::new(format!("expected a finite number, found {found}"))
                .at_slice(self.text, place);
            if cell.contains(['.', ',']) {
                error.with_hint("save it without marks between the thousands")
            } else {
                error
            }
        })
    }
}

/// Spreadsheet errors such as `#N/A` are cells, not comments.
fn is_blank(line: &str) -> bool {
    let is_error = |rest: &str| {
        ["N/A", "NUM!", "REF!", "DIV/", "VALUE!", "NAME?", ",", ";", "\t"]
            .iter()
            .any(|code| rest.starts_with(code))
    };
    line.trim().is_empty()
        || line.trim_start().strip_prefix('#').is_some_and(|rest| !is_error(rest))
}

/// Takes one cell off the text, and returns whether its row goes on.
fn split_cell<'a>(rest: &mut &'a str, mark: char, cells: &mut Vec<Cow<'a, str>>) -> bool {
    let mut from = 0;
    if let Some(inner) = rest.trim_start_matches(' ').strip_prefix('"') {
        // A quote ends the cell unless it is doubled.
        let mut quotes = inner.match_indices('"').map(|(place, _)| place).peekable();
        while let Some(place) = quotes.next() {
            if quotes.next_if_eq(&(place + 1)).is_none() {
                from = rest.len() - inner.len() + place;
                break;
            }
        }
    }
    let end = rest[from..].find([mark, '\n']).map_or(rest.len(), |length| from + length);
    let (cell, goes_on) = (rest[..end].trim(), rest[end..].starts_with(mark));
    cells.push(match cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')) {
        Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
        Some(inner) => inner.trim().into(),
        None => cell.into(),
    });
    *rest = &rest[(end + if goes_on { mark.len_utf8() } else { 1 }).min(rest.len())..];
    goes_on
}

/// A text as a cell of a CSV file. One that a spreadsheet would run as a formula gets a leading
/// apostrophe.
pub(crate) fn cell(text: &str) -> String {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '|', '"', '#', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
