//! The names of variables and of a discrete variable's cases.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A name as its author wrote it. As in Python, `3` and `"3"` are different labels.
///
/// In JSON a label is a number, a string or a list, which is how dimod writes them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Label {
    /// A whole number, such as a vertex.
    Int(i64),
    /// Any text, such as `plays[Alice,Alpha]`.
    Text(String),
    /// A tuple of labels, such as a grid position.
    Tuple(Vec<Label>),
}

impl Label {
    /// The label as a Python literal, which tells `3` from `'3'`.
    pub fn quoted(&self) -> String {
        match self {
            Self::Int(number) => number.to_string(),
            Self::Text(text) => format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'")),
            Self::Tuple(parts) => tuple(parts.iter().map(Self::quoted)),
        }
    }
}

fn tuple(parts: impl Iterator<Item = String>) -> String {
    match parts.collect::<Vec<_>>().as_slice() {
        [only] => format!("({only},)"),
        parts => format!("({})", parts.join(", ")),
    }
}

/// Shows the label without quotes.
impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Tuple(parts) => tuple(parts.iter().map(Self::to_string)).fmt(f),
        }
    }
}

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Label {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

macro_rules! from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Label {
            fn from(number: $integer) -> Self {
                Self::Int(number as i64)
            }
        }
    )*};
}
from_integer!(i32, i64, u32, usize);

impl<A: Into<Label>, B: Into<Label>> From<(A, B)> for Label {
    fn from((first, second): (A, B)) -> Self {
        Self::Tuple(vec![first.into(), second.into()])
    }
}
