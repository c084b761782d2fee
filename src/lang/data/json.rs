//! JSON as nested lists and dictionaries.

use std::rc::Rc;

use serde_json::Value as Json;

use crate::lang::value::{Dictionary, DictionaryKind, Keys, Layout, Value};

pub fn from_json(json: Json) -> Value {
    match json {
        // As a text, null is refused wherever a number is needed.
        Json::Null => "null".into(),
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => Value::Number(number.as_f64().unwrap_or(f64::NAN)),
        Json::String(text) => Value::Text(text.into()),
        Json::Array(items) => Value::List(items.into_iter().map(from_json).collect()),
        Json::Object(fields) => {
            let keys = Keys::of_texts(fields.keys().map(String::as_str));
            let values = fields.into_values().map(from_json).collect();
            let layout = Layout::of(Rc::new(keys), 1);
            Dictionary { kind: DictionaryKind::Plain, layout, values }.into()
        }
    }
}
