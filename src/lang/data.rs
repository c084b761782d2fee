//! Values from outside the model: parameters that the user set, tables and JSON.

use serde_json::Value as Json;

use super::lexer::{Kind, statements};
use super::mistake::{Mistake, Outcome};
use super::parser::Parser;
use super::scope::Scope;
use super::value::{Entries, Value};
use crate::text::table::{Row, Table};
use crate::text::{self, Diagnostic};

impl<'a> Scope<'a> {
    /// The value given for a parameter, if any. A bare word is a text, and so is anything
    /// but a plain number for a parameter that `is_text`.
    pub fn given(&mut self, name: &'a str, is_text: bool) -> Outcome<'a, Option<Value>> {
        let Some(text) = self.inputs.set.get(name) else { return self.data(name) };
        self.used.insert(name);
        if let Some(json) = text.starts_with(['[', '{']).then(|| text::json(text).ok()).flatten() {
            return Ok(Some(from_json(json)));
        }
        let is_text =
            is_text && !text.parse::<f64>().is_ok_and(|number| number.to_string() == *text);
        let value = match &statements(text)[..] {
            _ if is_text && !text.starts_with(['"', '\'', '[']) => {
                Ok(Value::Text(text.as_str().into()))
            }
            [tokens]
                if tokens[0].kind != Kind::Word
                    || ["true", "True", "false", "False"].contains(&text.as_str())
                    || text.contains('(') =>
            {
                let mut parser = Parser::new(text, tokens);
                parser.expression().and_then(|expr| parser.end().and_then(|()| self.eval(&expr)))
            }
            _ => Ok(Value::Text(text.as_str().into())),
        };
        let explain = |mistake: Mistake<'a>| {
            Mistake { at: None, ..mistake }.hint(format!("it was set to `{text}`"))
        };
        value.map(Some).map_err(explain)
    }

    /// The data given under this name, with or without its ending.
    pub fn data(&mut self, name: &str) -> Outcome<'a, Option<Value>> {
        let (data, stem) = (self.inputs.data, name.rsplit_once('.').map_or(name, |parts| parts.0));
        let Some((key, text)) = data.get_key_value(name).or_else(|| data.get_key_value(stem))
        else {
            return Ok(None);
        };
        self.used.insert(key);
        let text = &*text::tidy(text.trim_start_matches('\u{feff}').into());
        let value = if text.trim_start().starts_with(['{', '[']) {
            text::json(text).map(from_json)
        } else {
            table(text)
        };
        value.map(Some).map_err(|cause| {
            let line =
                cause.span.map_or_else(String::new, |span| format!(", line {}", span.start.line));
            Mistake::new(format!("in the data \"{name}\"{line}: {}", cause.message))
        })
    }
}

fn record(fields: impl IntoIterator<Item = (String, Value)>) -> Value {
    let entry =
        |(key, value): (String, Value)| (key.as_str().into(), (Value::Text(key.into()), value));
    Value::Map(Entries { map: fields.into_iter().map(entry).collect(), axes: 0 }.into())
}

fn from_json(json: Json) -> Value {
    match json {
        // As a text, null is refused wherever a number is needed.
        Json::Null => Value::Text("null".into()),
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => Value::Number(number.as_f64().unwrap_or(f64::NAN)),
        Json::String(text) => Value::Text(text.into()),
        Json::Array(items) => Value::List(items.into_iter().map(from_json).collect()),
        Json::Object(fields) => {
            record(fields.into_iter().map(|(key, value)| (key, from_json(value))))
        }
    }
}

/// Rows by their header's names, or plain lists where the first row is all numbers.
fn table(text: &str) -> Result<Value, Diagnostic> {
    let table = Table::new(text);
    let mut rows = table.rows();
    let first = rows.next().ok_or_else(|| Diagnostic::new("it is empty"))?;
    let has_header = first.cells.iter().any(|cell| table.number(cell).is_none());
    // pandas leaves the name of its index empty.
    let skipped = usize::from(has_header && first.cells[0].is_empty());
    let (names, width) = (first.cells[skipped..].to_vec(), first.cells.len());
    if let Some(name) = names
        .iter()
        .enumerate()
        .find_map(|(place, name)| names[..place.min(500)].contains(name).then_some(name))
        .filter(|_| has_header)
    {
        return Err(table.error(&first, format!("two columns are called `{name}`")));
    }
    let mut labels = Vec::new();
    let read = |mut row: Row| {
        if row.cells.len() > width
            || (row.cells.len() < width && row.written < first.written.min(width))
        {
            return Err(table.error(
                &row,
                format!("expected {width} cells as in the first row, found {}", row.cells.len()),
            ));
        }
        row.cells.resize(width, "".into());
        labels.extend(row.cells[..skipped].iter().map(|label| label.to_string()));
        // An empty cell or NaN stays a text, and is refused wherever a number is needed.
        let cells = row.cells[skipped..].iter().map(|cell| match table.number(cell) {
            Some(number) if number.is_finite() && !(has_header && is_code(cell)) => {
                Value::Number(number)
            }
            _ if cell.eq_ignore_ascii_case("true") || cell.eq_ignore_ascii_case("false") => {
                (cell.len() == 4).into()
            }
            _ => Value::Text((**cell).into()),
        });
        Ok(if has_header {
            record(names.iter().map(|name| name.to_string()).zip(cells))
        } else {
            Value::List(cells.collect())
        })
    };
    let body = (!has_header).then(|| first.clone()).into_iter().chain(rows);
    let rows = body.map(read).collect::<Result<Vec<_>, _>>()?;
    let is_matrix = labels.len() == names.len()
        && labels
            .iter()
            .zip(&names)
            .all(|(label, name)| label == name && table.number(name).is_none());
    Ok(if is_matrix { record(labels.into_iter().zip(rows)) } else { Value::List(rows.into()) })
}

/// Digits with a leading zero, such as a postal code.
fn is_code(cell: &str) -> bool {
    cell.len() > 1 && cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// A table of two columns as keys and values. A header that ends in a number is an entry too.
pub(super) fn as_dictionary<'a>(rows: &[Value]) -> Outcome<'a, Value> {
    let mut pairs = Vec::new();
    if let Some(Ok([key, Value::Text(last)])) =
        rows.first().filter(|row| matches!(row, Value::Map(_))).map(Value::pair)
    {
        pairs
            .extend(last.replace(',', ".").parse().ok().map(|number| (key, Value::Number(number))));
    }
    for row in rows {
        let Ok([key, value]) = <[Value; 2]>::try_from(row.values().unwrap_or_default()) else {
            return Err(Mistake::new(
                "this dictionary needs a table of two columns, or a JSON object",
            ));
        };
        pairs.push((key, value));
    }
    Value::map(pairs, 0)
}
