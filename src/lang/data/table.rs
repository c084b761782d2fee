//! A table as a list of rows.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::lang::error::{self, Error};
use crate::lang::value::{self, Dictionary, DictionaryKind, Keys, Layout, Value, is_same_key};
use crate::text::Diagnostic;
use crate::text::table::{Row, Table};

/// A first row of 0, 1, 2, … this long is more likely a header than data, whatever is below it.
const LONG_NUMBERING: usize = 4;

/// A table's value, and any doubt about its first row.
pub struct TableValue {
    pub value: Value,
    pub doubt: Option<&'static str>,
}

/// Rows by their header's names, or plain lists where there is no header. `is_field` tells whether
/// the model asks for a field of some name.
pub fn from_table(text: &str, is_field: impl Fn(&str) -> bool) -> Result<TableValue, Diagnostic> {
    let table = Table::new(text);
    let rows: Vec<Row> = table.rows().collect();
    let (first, below) = rows.split_first().ok_or_else(|| Diagnostic::new("it is empty"))?;
    let is_asked_for = |header: &Row| header.cells.iter().any(|name| is_field(name));
    if let Some(header) = table.commented_header().filter(is_asked_for) {
        return Ok(TableValue { value: records(&table, &header, &rows)?, doubt: None });
    }
    let words: Vec<&str> =
        first.cells.iter().map(|cell| &**cell).filter(|cell| !is_number(&table, cell)).collect();
    if words.is_empty() {
        let doubt = "its first row is read as data. If it is a header of column numbers, add `[1:]` after `data(…)`";
        let doubt = is_numbering(&table, first, below.len()).then_some(doubt);
        return Ok(TableValue { value: lists(&table, &rows)?, doubt });
    }
    // In a list of edges such as `a,b`, the names of the first row come again below.
    let ends = |row: &'_ Row| {
        row.cells
            .get(..2)
            .is_some_and(|ends| ends.iter().all(|end| !is_number(&table, end) && !end.is_empty()))
    };
    let may_be_edges = ends(first) && below.iter().all(ends) && !is_asked_for(first);
    let comes_again =
        |word: &&str| below.iter().any(|row| row.cells.iter().any(|cell| cell == word));
    if may_be_edges && words.len() == 2 && words.iter().all(comes_again) {
        let doubt =
            "it is read as having no header, since the names in its first row come again below";
        return Ok(TableValue { value: lists(&table, &rows)?, doubt: Some(doubt) });
    }
    let doubt = "its first row is read as a header, though a name in it comes again below. If it is data, add a header above it";
    let doubt = (may_be_edges && words[..2].iter().any(comes_again)).then_some(doubt);
    Ok(TableValue { value: records(&table, first, below)?, doubt })
}

fn is_number(table: &Table, cell: &str) -> bool {
    table.number(cell).is_some() || table.is_unclear(cell)
}

/// Whether a row counts its columns, and looks like the header of the rows below.
fn is_numbering(table: &Table, row: &Row, rows_below: usize) -> bool {
    let counts_from = |start: usize| {
        row.cells
            .iter()
            .zip(start..)
            .all(|(cell, number)| table.number(cell) == Some(number as f64))
    };
    let width = row.cells.len();
    let is_likely =
        width > 1 && (rows_below == width || (width >= LONG_NUMBERING && rows_below > 0));
    is_likely && (counts_from(0) || counts_from(1))
}

fn lists(table: &Table, rows: &[Row]) -> Result<Value, Diagnostic> {
    let mut lists = Vec::new();
    for row in rows {
        lists.push(Value::List(
            cells(table, &rows[0], row)?.map(|cell| cell_value(table, cell)).collect(),
        ));
    }
    Ok(lists.into())
}

/// The rows under a header. A matrix with the same names along both sides is a dictionary of them.
fn records(table: &Table, header: &Row, rows: &[Row]) -> Result<Value, Diagnostic> {
    // pandas leaves the name of its index empty. That column holds the rows' labels.
    let first_field = usize::from(header.cells[0].is_empty());
    let fields = &header.cells[first_field..];
    let mut seen = FxHashSet::default();
    if let Some(name) = fields.iter().find(|&name| !seen.insert(name)) {
        return Err(table.error(header, format!("two columns are called `{name}`")));
    }
    let layout = Layout::of(Rc::new(Keys::of_texts(fields.iter().map(|name| &**name))), 1);
    let field = |cell: &str| if is_code(cell) { cell.into() } else { cell_value(table, cell) };
    let mut contents = Vec::<Vec<Value>>::new();
    for row in rows {
        contents.push(cells(table, header, row)?.skip(first_field).map(field).collect());
    }
    let labels: Vec<&str> =
        rows.iter().filter(|_| first_field == 1).map(|row| row.cell(0)).collect();
    let has_labels = labels.iter().all(|label| table.number(label).is_none()) && !labels.is_empty();
    let names = row_names(if has_labels { &labels } else { &[] }, &contents);
    let row = |(name, values)| {
        Dictionary { kind: DictionaryKind::Row { name }, layout: layout.clone(), values }.into()
    };
    let rows: Vec<Value> = names.into_iter().zip(contents).map(row).collect();
    if has_labels && labels == fields {
        return Ok(Dictionary { kind: DictionaryKind::Plain, layout, values: rows }.into());
    }
    Ok(match value::Table::of(&rows) {
        Some(names) => Dictionary::row_of(DictionaryKind::Table(Rc::new(names)), rows).into(),
        None => rows.into(),
    })
}

/// The first of these that tells all rows apart: their labels, their first cells, their first two
/// cells, as in a table of routes, or else their positions.
fn row_names(labels: &[&str], rows: &[Vec<Value>]) -> Vec<Value> {
    let first_cells =
        |count: usize| rows.iter().filter_map(|row| row.get(..count)).map(Value::tuple).collect();
    let candidates =
        [labels.iter().map(|&label| label.into()).collect(), first_cells(1), first_cells(2)];
    let are_distinct = |names: &Vec<Value>| {
        Keys::new(names.iter().cloned()).is_ok_and(|keys| keys.len() == rows.len())
    };
    candidates
        .into_iter()
        .find(are_distinct)
        .unwrap_or_else(|| (0..rows.len()).map(Value::from).collect())
}

/// As many cells as the first row has. Only empty ones at the end may be missing.
fn cells<'r>(
    table: &Table,
    first: &Row,
    row: &'r Row,
) -> Result<impl Iterator<Item = &'r str> + use<'r>, Diagnostic> {
    let width = first.cells.len();
    let found = row.cells.len();
    if found > width || (found < width && row.written < first.written.min(width)) {
        let message = format!("expected {width} cells as in the first row, found {found}");
        return Err(table.error(row, message));
    }
    let written: &'r [Cow<'r, str>] = &row.cells;
    Ok(written.iter().map(|cell| &**cell).chain(std::iter::repeat_n("", width - found)))
}

/// An empty cell or NaN stays a text, and is refused wherever a number is needed.
fn cell_value(table: &Table, cell: &str) -> Value {
    match table.number(cell) {
        Some(number) if number.is_finite() => Value::Number(number),
        _ if cell.eq_ignore_ascii_case("true") => true.into(),
        _ if cell.eq_ignore_ascii_case("false") => false.into(),
        _ => cell.into(),
    }
}

/// Digits with a leading zero, such as a postal code.
fn is_code(cell: &str) -> bool {
    cell.len() > 1 && cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// A table of two columns as keys and values. A header that ends in a number is an entry too.
pub fn as_dictionary(rows: &[Value]) -> error::Result<Value> {
    let mut pairs = Vec::new();
    if let Some(Value::Dictionary(first)) = rows.first()
        && let [key, Value::Text(last)] = &Vec::from_iter(first.keys())[..]
        && let Ok(number) = last.replace(',', ".").parse()
    {
        pairs.push((key.clone(), Value::Number(number)));
    }
    for row in rows {
        let mut cells = row.values().unwrap_or_default();
        // A row of one cell may have a label beside it, as pandas writes a series.
        if let (Value::Dictionary(row), 1) = (row, cells.len()) {
            cells
                .splice(..0, row.name().filter(|name| !is_same_key(name, &row.values[0])).cloned());
        }
        let Ok([key, value]) = <[Value; 2]>::try_from(cells) else {
            return Err(Error::new(
                "this dictionary needs a table of two columns, or a JSON object",
            ));
        };
        pairs.push((key, value));
    }
    Ok(Dictionary::plain(pairs)?.into())
}
