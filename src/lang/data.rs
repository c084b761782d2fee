//! Values from outside the model: parameters that the user set, tables and JSON.

use serde_json::Value as Json;

use super::lexer::{Kind, statements};
use super::mistake::{Mistake, Outcome};
use super::parser::Parser;
use super::scope::Scope;
use super::value::Value;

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
        let text = text.trim_start_matches('\u{feff}');
        let value = if text.trim_start().starts_with(['{', '[']) {
            serde_json::from_str(text).map_err(|error| error.to_string()).map(from_json)
        } else {
            table(text)
        };
        value.map(Some).map_err(|cause| Mistake::new(format!("in the data \"{name}\": {cause}")))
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
fn table(text: &str) -> Result<Value, String> {
    let first = text.lines().find(|line| !line.trim().is_empty()).ok_or("it is empty")?;
    let separator =
        [b'\t', b';'].into_iter().find(|&mark| first.as_bytes().contains(&mark)).unwrap_or(b',');
    let cell = |text: &str| {
        let number =
            if separator == b';' { text.replace(',', ".").parse() } else { text.parse::<f64>() };
        number
            .ok()
            .filter(|number| number.is_finite())
            .map_or_else(|| Value::Text(text.into()), Value::Number)
    };
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).trim(csv::Trim::All);
    let rows = reader.from_reader(text.as_bytes()).into_records().collect::<Result<Vec<_>, _>>();
    let mut rows = rows.map_err(|error| error.to_string())?;
    rows.retain(|row| row.iter().any(|text| !text.is_empty()));
    Ok(Value::List(match &rows[..] {
        [header, rows @ ..] if header.iter().any(|text| matches!(cell(text), Value::Text(_))) => {
            rows.iter()
                .map(|row| record(header.iter().map(String::from).zip(row.iter().map(cell))))
                .collect()
        }
        rows => rows.iter().map(|row| Value::List(row.iter().map(cell).collect())).collect(),
    }))
}
