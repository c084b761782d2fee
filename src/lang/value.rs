//! What expressions evaluate to.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::mistake::{Mistake, Outcome};
use crate::model::{Condition, Label, Limit, Polynomial, Term, Var};

/// A dictionary, a row of a table, or an indexed name.
pub(super) struct Entries {
    /// Each key in its hashable form, with the key as written and its value.
    pub map: IndexMap<Label, (Value, Value), FxBuildHasher>,
    /// The indices of an indexed name; the others have none.
    pub axes: usize,
}

impl std::ops::Deref for Entries {
    type Target = IndexMap<Label, (Value, Value), FxBuildHasher>;

    fn deref(&self) -> &Self::Target {
        &self.map
    }
}

/// True and false are the numbers 1 and 0.
#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Text(Rc<str>),
    List(Rc<[Value]>),
    /// The start, step and length of a `range`, which is never stored in full.
    Range(Rc<(f64, f64, u64)>),
    Map(Rc<Entries>),
    /// A single product of variables. Long sums are made of these, so it needs no allocation.
    Product(Term),
    /// Any other polynomial that is not constant.
    Algebra(Rc<Polynomial>),
    /// A discrete variable: each case and its bit.
    Choice(Rc<[(Value, Var)]>),
    /// A statement about variables.
    Test(Rc<Test>),
}

pub(super) struct Test {
    /// It is true when all of these hold.
    pub conditions: Vec<Condition>,
    /// Where it is an `and` of bits, or a single one: those, each a polynomial that is 0 or 1.
    pub bits: Option<Vec<Polynomial>>,
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Self {
        match polynomial.terms() {
            [] => Self::Number(0.0),
            [term] => term.clone().into(),
            _ => Self::Algebra(Rc::new(polynomial)),
        }
    }
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        if term.vars().is_empty() || term.coefficient == 0.0 {
            Self::Number(term.coefficient)
        } else {
            Self::Product(term)
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Number(truth.into())
    }
}

impl Value {
    pub fn map<'a>(pairs: Vec<(Self, Self)>, axes: usize) -> Outcome<'a, Self> {
        let entry = |(key, value): (Self, Self)| Ok((key.key()?, (key, value)));
        let map = pairs.into_iter().map(entry).collect::<Outcome<_>>()?;
        Ok(Self::Map(Rc::new(Entries { map, axes })))
    }

    pub fn axes(&self) -> usize {
        if let Self::Map(entries) = self { entries.axes } else { 0 }
    }

    /// The truth of a value that depends on no variable, as in Python.
    pub fn plain_truth(&self) -> Option<bool> {
        match self {
            Self::Number(number) => Some(*number != 0.0),
            _ => self.len().ok().map(|length| length > 0),
        }
    }

    pub fn is_not<'a>(&self, wanted: &str) -> Mistake<'a> {
        let found = match self {
            Self::Number(number) => format!("the number {number}"),
            Self::Text(text) => format!("the text \"{text}\""),
            Self::List(_) | Self::Range(_) => "a list".into(),
            Self::Map(_) => "something that needs an index".into(),
            Self::Product(_) | Self::Algebra(_) | Self::Choice(_) | Self::Test(_) => {
                "something that depends on a variable".into()
            }
        };
        Mistake::new(format!("expected {wanted}, found {found}"))
    }

    pub fn number<'a>(&self) -> Outcome<'a, f64> {
        if let Self::Number(number) = *self { Ok(number) } else { Err(self.is_not("a number")) }
    }

    pub fn whole<'a>(&self) -> Outcome<'a, i64> {
        match *self {
            Self::Number(number) if number as i64 as f64 == number && number.abs() <= 9e15 => {
                Ok(number as i64)
            }
            _ => Err(self.is_not("a whole number")),
        }
    }

    /// The value as an index: a number, a text, or a short tuple of them.
    pub fn key<'a>(&self) -> Outcome<'a, Label> {
        self.key_within(3)
    }

    pub fn key_within<'a>(&self, depth: u32) -> Outcome<'a, Label> {
        match self {
            Self::Number(number) => {
                Ok(self.whole().map_or_else(|_| number.to_string().into(), Label::Int))
            }
            Self::Text(text) => Ok((**text).into()),
            Self::List(parts) if depth > 0 && parts.len() <= 64 => Ok(Label::Tuple(
                parts.iter().map(|part| part.key_within(depth - 1)).collect::<Outcome<_>>()?,
            )),
            _ => Err(self.is_not("a number, a text or a tuple")),
        }
    }

    pub fn len<'a>(&self) -> Outcome<'a, u64> {
        match self {
            Self::List(items) => Ok(items.len() as u64),
            Self::Range(range) => Ok(range.2),
            Self::Map(entries) => Ok(entries.len() as u64),
            _ => Err(self.is_not("a list")),
        }
    }

    /// Item `position` of something that has that many; of a dictionary, its key.
    pub fn item(&self, position: u64) -> Self {
        match self {
            Self::List(items) => items[position as usize].clone(),
            Self::Range(range) => Self::Number(range.0 + position as f64 * range.1),
            Self::Map(entries) => entries[position as usize].0.clone(),
            other => other.clone(),
        }
    }

    pub fn items<'a>(&self) -> Outcome<'a, Vec<Self>> {
        Limit::TERMS.check(self.len()?)?;
        Ok((0..self.len()?).map(|position| self.item(position)).collect())
    }

    /// The items, but of a dictionary or an indexed name its values.
    pub fn values<'a>(&self) -> Outcome<'a, Vec<Self>> {
        match self {
            Self::Map(entries) => Ok(entries.values().map(|entry| entry.1.clone()).collect()),
            _ => self.items(),
        }
    }

    /// What a function goes through: an indexed name is like an array, and a dictionary is Python's.
    pub fn members<'a>(&self) -> Outcome<'a, Vec<Self>> {
        if self.axes() > 0 { self.values() } else { self.items() }
    }

    pub fn pair<'a>(&self) -> Outcome<'a, [Self; 2]> {
        if self.len().is_ok_and(|length| length == 2) {
            Ok([self.item(0), self.item(1)])
        } else {
            Err(self.is_not("two values, as in [0, 9]"))
        }
    }
}
