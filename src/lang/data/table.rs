//! A table as a list of rows.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::lang::error::{self, Error};
use crate::lang::value::{Dictionary, DictionaryKind, Keys, Layout, Value};
use crate::text::Diagnostic;
use crate::text::table::{Row, Table};

/// Rows by their header's names, or plain lists where the first row is all numbers.
pub fn from_table(text: &str) -> Result<Value, Diagnostic> {
    let table = Table::new(text);
    let mut rows = table.rows();
    let first = rows.next().ok_or_else(|| Diagnostic::new("it is empty"))?;
    if first.cells.iter().any(|cell| table.number(cell).is_none()) {
        return records(&table, &first, rows);
    }
    let mut lists = Vec::new();
    for row in std::iter::once(first.clone()).chain(rows) {
        let row = padded(&table, &first, row)?;
        lists.push(Value::List(row.cells.iter().map(|cell| cell_value(&table, cell)).collect()));
    }
    Ok(lists.into())
}

/// The rows under a header. A matrix with the same names along both sides is a dictionary of them.
fn records<'t>(
    table: &Table<'t>,
    header: &Row<'t>,
    rows: impl Iterator<Item = Row<'t>>,
) -> Result<Value, Diagnostic> {
    // pandas leaves the name of its index empty. That column holds the rows' labels.
    let first_field = usize::from(header.cells[0].is_empty());
    let names = &header.cells[first_field..];
    let mut seen = FxHashSet::default();
    if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
        return Err(table.error(header, format!("two columns are called `{name}`")));
    }
    let fields = Layout::of(Rc::new(Keys::of_texts(names.iter().map(|name| &**name))), 1);
    let record =
        |values| Dictionary { kind: DictionaryKind::Plain, layout: fields.clone(), values };
    let field = |cell: &str| if is_code(cell) { cell.into() } else { cell_value(table, cell) };
    let mut labels = Vec::new();
    let mut records = Vec::new();
    for row in rows {
        let row = padded(table, header, row)?;
        let (label, cells) = row.cells.split_at(first_field);
        labels.extend_from_slice(label);
        records.push(record(cells.iter().map(|cell| field(cell)).collect()).into());
    }
    let is_matrix = labels == names && names.iter().all(|name| table.number(name).is_none());
    Ok(if is_matrix { record(records).into() } else { records.into() })
}

/// A row with as many cells as the first. Only empty ones at its end may be missing.
fn padded<'t>(table: &Table, first: &Row, mut row: Row<'t>) -> Result<Row<'t>, Diagnostic> {
    let width = first.cells.len();
    let found = row.cells.len();
    if found > width || (found < width && row.written < first.written.min(width)) {
        let message = format!("expected {width} cells as in the first row, found {found}");
        return Err(table.error(&row, message));
    }
    row.cells.resize(width, "".into());
    Ok(row)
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
        let Ok([key, value]) = <[Value; 2]>::try_from(row.values().unwrap_or_default()) else {
            return Err(Error::new(
                "this dictionary needs a table of two columns, or a JSON object",
            ));
        };
        pairs.push((key, value));
    }
    Ok(Dictionary::plain(pairs)?.into())
}
