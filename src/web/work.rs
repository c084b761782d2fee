//! A problem with its options, and the answer to it.

use std::rc::Rc;

use js_sys::Uint8Array;
use serde_json::{Map, Value, json};
use wasm_bindgen::JsValue;
use yew::AttrValue;

use crate::run::Report;

/// The options of the npm package's `solve`.
pub(super) type Options = Map<String, Value>;

/// The options that change the problem rather than the run: five for reading, then a model's inputs.
pub(super) const READING: [&str; 7] =
    ["format", "sense", "vartype", "instance", "as", "set", "data"];

/// An option's value. A group with no entries counts as absent.
pub(super) fn given<'a>(options: &'a Options, name: &str) -> Option<&'a Value> {
    options.get(name).filter(|value| value.as_object().is_none_or(|entries| !entries.is_empty()))
}

#[derive(Clone, PartialEq)]
pub(super) enum Problem {
    Text(AttrValue),
    /// Not text, or too large to edit.
    File {
        name: AttrValue,
        bytes: JsValue,
    },
}

#[derive(Clone, PartialEq)]
pub(super) struct Work {
    pub problem: Problem,
    pub options: Rc<Options>,
}

impl Work {
    /// A file if it has a name, and otherwise text.
    pub fn opened(name: Option<String>, bytes: Uint8Array, options: Options) -> Self {
        let problem = match name {
            Some(name) => Problem::File { name: name.into(), bytes: bytes.into() },
            None => Problem::Text(String::from_utf8_lossy(&bytes.to_vec()).into_owned().into()),
        };
        Self { problem, options: options.into() }
    }

    pub fn with(&self, change: impl FnOnce(&mut Options)) -> Self {
        let mut work = self.clone();
        change(Rc::make_mut(&mut work.options));
        work
    }

    /// Sets an option, or one entry of `set` or `data`. Null removes it.
    pub fn with_option(&self, group: Option<&str>, name: &str, value: Value) -> Self {
        self.with(|options| {
            let target = match group.map(|group| options.entry(group).or_insert_with(|| json!({})))
            {
                Some(Value::Object(entries)) => entries,
                _ => options,
            };
            if value.is_null() {
                target.shift_remove(name)
            } else {
                target.insert(name.to_owned(), value)
            };
        })
    }

    /// The work with another text, without the options that were chosen for what the edit replaced.
    pub fn edited(&self, text: String) -> Self {
        let old = if let Problem::Text(old) = &self.problem { old.as_str() } else { "" };
        let start = old.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
        let end = old.bytes().rev().zip(text.bytes().rev()).take_while(|(a, b)| a == b).count();
        let line = |text: &str, name: &str| {
            let declares = |line: &&str| {
                line.split([' ', '=']).filter(|word| !word.is_empty()).take(2).eq(["param", name])
            };
            text.lines().find(declares).map(str::to_owned)
        };
        let work = self.with(|options| {
            if 2 * (start + end) < old.len() {
                options.retain(|name, _| !READING[..5].contains(&name.as_str()));
            }
            if let Some(Value::Object(set)) = options.get_mut("set") {
                set.retain(|name, _| line(old, name) == line(&text, name));
            }
        });
        Self { problem: Problem::Text(text.into()), ..work }
    }

    pub fn is_same_problem(&self, other: &Self) -> bool {
        self.problem == other.problem
            && READING
                .iter()
                .chain(&["penalty", "unbalanced"])
                .all(|name| given(&self.options, name) == given(&other.options, name))
    }

    pub fn file_name(&self) -> Option<String> {
        if let Problem::File { name, .. } = &self.problem { Some(name.to_string()) } else { None }
    }
}

/// A finished run.
pub(super) struct Answer {
    pub work: Work,
    /// Without its assignment, which a worker shows a page at a time from `samples`.
    pub report: Report,
    pub samples: Uint8Array,
    /// The whole report, as JSON.
    pub json: JsValue,
}

impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Answer {
    /// The work with the seed and steps that repeat this run.
    pub fn repeatable(&self) -> Work {
        self.work.with(|options| {
            options.extend([
                ("seed".into(), json!(self.report.seed)),
                ("steps".into(), json!(self.report.steps)),
            ]);
            options.shift_remove("time");
        })
    }
}
