//! What a name stands for in a few words, which the editor shows.

use crate::lang::outline::Name;
use crate::lang::parse::syntax::Heading;
use crate::lang::parse::words;
use crate::lang::value::{DictionaryKind, Value};
use crate::model::{Domain, Model};
use crate::text::counted;

/// A text or a list of fields is cut to this many characters.
const LONGEST: usize = 60;

pub fn describe(name: &str, value: &Value, model: &Model) -> Name {
    Name { name: name.to_owned(), description: description(value, model), indices: Vec::new() }
}

/// The words for a heading's indices: `i` of `x[i in items]`, or `items` of `x[items]`. There are
/// none unless each index has a word of its own.
pub fn index_names(heading: &Heading) -> Vec<String> {
    let mut names = Vec::new();
    for axis in heading.loops() {
        let is_word = axis.items.text.starts_with(char::is_alphabetic)
            && words(axis.items.text).eq([axis.items.text]);
        let words: Vec<&str> =
            if axis.pattern.is_some() { axis.names().collect() } else { vec![axis.items.text] };
        if (axis.pattern.is_none() && !is_word) || words.iter().any(|word| names.contains(word)) {
            return Vec::new();
        }
        names.extend(words);
    }
    names.into_iter().map(str::to_owned).collect()
}

fn description(value: &Value, model: &Model) -> String {
    match value {
        Value::Number(number) => format!("the number {number}"),
        Value::Text(text) => format!("the text \"{}\"", cut(text)),
        Value::List(items) => match items.first().and_then(Value::count) {
            Some(width) if items.iter().all(|item| item.count() == Some(width)) => {
                format!("a list of {}, each of {width}", counted(items.len(), "item"))
            }
            _ => format!("a list of {}", counted(items.len(), "item")),
        },
        Value::Range(range) => format!("a range of {} from {}", range.len, range.start),
        Value::Set(keys) => format!("a set of {}", counted(keys.len(), "item")),
        Value::Filtered(items) => {
            format!("a list of up to {}, which variables choose", counted(items.len(), "item"))
        }
        Value::Dictionary(entries) => match (&entries.kind, entries.values.first()) {
            (DictionaryKind::Table(table), _) => {
                let fields =
                    table.fields.iter().filter_map(|field| Some(field.label().ok()?.to_string()));
                format!(
                    "a table of {}, with {}",
                    counted(entries.values.len(), "row"),
                    cut(&Vec::from_iter(fields).join(", "))
                )
            }
            (DictionaryKind::Plain | DictionaryKind::Row { .. }, _) | (_, None) => {
                format!("a dictionary of {}", counted(entries.values.len(), "item"))
            }
            (_, Some(first)) => format!("{} of: {}", entries.shape(), kind(first, model)),
        },
        _ => kind(value, model),
    }
}

fn kind(value: &Value, model: &Model) -> String {
    match value {
        Value::Number(_) => "number".to_owned(),
        Value::Text(_) => "text".to_owned(),
        Value::Choice(choice) if choice.cases.is_some() => {
            let what = if choice.bits().is_some() {
                "discrete variable"
            } else {
                "member of a permutation"
            };
            format!("{what}, with {}", counted(choice.outcomes.len(), "case"))
        }
        Value::Term(term) => match *term.vars() {
            [var] if term.coefficient == 1.0 && !model.variables()[var.index()].is_computed() => {
                match model.variables()[var.index()].domain {
                    Domain::Binary => "binary variable".to_owned(),
                    Domain::Spin => "spin variable".to_owned(),
                    Domain::Integer { lower, upper } => {
                        format!("integer variable in [{lower}, {upper}]")
                    }
                    Domain::Real { lower, upper, .. } => {
                        format!("real variable in [{lower}, {upper}]")
                    }
                }
            }
            _ => "expression of variables".to_owned(),
        },
        Value::Polynomial(_) | Value::Choice(_) => "expression of variables".to_owned(),
        Value::Test(_) => "test of variables".to_owned(),
        Value::List(_)
        | Value::Range(_)
        | Value::Set(_)
        | Value::Dictionary(_)
        | Value::Filtered(_) => "collection".to_owned(),
    }
}

fn cut(text: &str) -> String {
    let mut characters = text.chars();
    let start: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
