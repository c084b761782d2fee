//! The options that the user has chosen, as the npm package's `solve` takes them.
//!
//! A value stays as it was given, even a wrong one: a half-typed setting has to survive a reload.
//! The engine refuses it by name when it is used.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::run::project::OptionName;

/// Cheap to clone. Each change returns new options.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Map<String, Value>", into = "Map<String, Value>")]
pub(crate) struct Options(Rc<Map<String, Value>>);

impl From<Map<String, Value>> for Options {
    fn from(map: Map<String, Value>) -> Self {
        Self(Rc::new(map))
    }
}

impl From<Options> for Map<String, Value> {
    fn from(options: Options) -> Self {
        Rc::unwrap_or_clone(options.0)
    }
}

impl Options {
    /// The options that say how to read a file.
    pub const READING: [OptionName; 6] = [
        OptionName::Format,
        OptionName::Sense,
        OptionName::Vartype,
        OptionName::Instance,
        OptionName::As,
        OptionName::Tolerance,
    ];
    /// A model's parameters and data. Each is a group: an object with an entry for each name.
    pub const INPUTS: [OptionName; 2] = [OptionName::Set, OptionName::Data];
    /// The options that change a model's QUBO.
    pub const COMPILING: [OptionName; 2] = [OptionName::Penalty, OptionName::Unbalanced];

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// An option's value. A group with no entries counts as absent.
    pub fn get(&self, name: OptionName) -> Option<&Value> {
        let value = self.0.get(&name.to_string())?;
        let is_empty_group = value.as_object().is_some_and(Map::is_empty);
        (!is_empty_group).then_some(value)
    }

    pub fn text(&self, name: OptionName) -> Option<&str> {
        self.get(name)?.as_str()
    }

    pub fn has(&self, name: OptionName) -> bool {
        self.get(name).is_some()
    }

    pub fn has_any(&self, names: &[OptionName]) -> bool {
        names.iter().any(|&name| self.has(name))
    }

    /// The entries of a group.
    pub fn entries(&self, group: OptionName) -> impl Iterator<Item = (&String, &Value)> {
        self.get(group).and_then(Value::as_object).into_iter().flatten()
    }

    pub fn entry(&self, group: OptionName, key: &str) -> Option<&Value> {
        self.get(group)?.get(key)
    }

    pub fn iter(&self) -> impl Iterator<Item = (OptionName, &Value)> {
        self.0.iter().filter_map(|(name, value)| Some((OptionName::parse(name)?, value)))
    }

    pub fn agree_on(&self, other: &Self, names: &[OptionName]) -> bool {
        names.iter().all(|&name| self.get(name) == other.get(name))
    }

    /// Whether both make the same model of one input.
    pub fn give_same_model(&self, other: &Self) -> bool {
        self.agree_on(other, &Self::READING) && self.agree_on(other, &Self::INPUTS)
    }

    /// Sets an option. Null removes it.
    pub fn with(mut self, name: OptionName, value: impl Into<Value>) -> Self {
        set_or_remove(Rc::make_mut(&mut self.0), name.to_string(), value.into());
        self
    }

    /// Sets an option that has no value yet.
    pub fn with_default(self, name: OptionName, value: impl Into<Value>) -> Self {
        if self.has(name) { self } else { self.with(name, value) }
    }

    /// Sets one entry of a group. Null removes it.
    pub fn with_entry(self, group: OptionName, key: &str, value: impl Into<Value>) -> Self {
        let mut entries = self.get(group).and_then(Value::as_object).cloned().unwrap_or_default();
        set_or_remove(&mut entries, key.to_owned(), value.into());
        self.with(group, (!entries.is_empty()).then_some(entries))
    }

    /// Sets every option that `other` has.
    pub fn with_all(mut self, other: &Self) -> Self {
        for (name, value) in other.iter() {
            self = self.with(name, value.clone());
        }
        self
    }

    pub fn without(mut self, names: &[OptionName]) -> Self {
        for &name in names {
            self = self.with(name, Value::Null);
        }
        self
    }

    pub fn only(&self, names: &[OptionName]) -> Self {
        let kept = self.iter().filter(|(name, _)| names.contains(name));
        kept.map(|(name, value)| (name.to_string(), value.clone())).collect::<Map<_, _>>().into()
    }
}

fn set_or_remove(map: &mut Map<String, Value>, key: String, value: Value) {
    if value.is_null() {
        map.shift_remove(&key);
    } else {
        map.insert(key, value);
    }
}
