//! Values from outside the model: parameters that the user set, tables and JSON.

use serde_json::Value as Json;

use super::lexer::{Kind, statements};
use super::mistake::{Mistake, Outcome};
use super::parser::Parser;
use super::scope::Scope;
use super::value::Value;
use crate::text::table::{Row, Table};
use crate::text::{self, Diagnostic};

impl<'a> Scope<'a> {
    /// The value given for a parameter, if any. A bare word is a text.
    pub fn given(&mut self, name: &'a str) -> Outcome<'a, Option<Value>> {
        let Some(text) = self.inputs.set.get(name) else { return self.data(name) };
        self.used.insert(name);
        let value = match &statements(text)[..] {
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
    Value::Map(std::rc::Rc::new(fields.into_iter().map(entry).collect()))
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
        // An empty cell or NaN stays a text, and is refused wherever a number is needed.
        let cells = row.cells[skipped..].iter().map(|cell| match table.number(cell) {
            Some(number) if number.is_finite() => Value::Number(number),
            _ => Value::Text((**cell).into()),
        });
        Ok(if has_header {
            record(names.iter().map(|name| name.to_string()).zip(cells))
        } else {
            Value::List(cells.collect())
        })
    };
    let body = (!has_header).then(|| first.clone()).into_iter().chain(rows);
    Ok(Value::List(body.map(read).collect::<Result<_, _>>()?))
}
