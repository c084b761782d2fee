//! What expressions evaluate to.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use indexmap::{Equivalent, IndexMap};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::mistake::{Mistake, Outcome};
use crate::model::{Condition, Label, Limit, Polynomial, Term, Var};

/// Each key in its hashable form, with the key as written and its value.
pub(super) type Entries = IndexMap<Label, (Value, Value), FxBuildHasher>;

/// True and false are the numbers 1 and 0.
#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Text(Rc<str>),
    List(Rc<[Value]>),
    /// The start, step and length of a `range`, which is never stored in full.
    Range(Rc<(f64, f64, u64)>),
    /// A dictionary, a row of a table, or an indexed variable.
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

/// A tuple that is looked up without being allocated.
struct Parts<'a>(&'a [Label]);

impl Hash for Parts<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(&Label::Tuple(Vec::new())).hash(state);
        self.0.hash(state);
    }
}

impl Equivalent<Label> for Parts<'_> {
    fn equivalent(&self, key: &Label) -> bool {
        matches!(key, Label::Tuple(parts) if parts == self.0)
    }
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
    pub fn map<'a>(pairs: impl IntoIterator<Item = (Self, Self)>) -> Outcome<'a, Self> {
        let entry = |(key, value): (Self, Self)| Ok((key.key()?, (key, value)));
        Ok(Self::Map(Rc::new(pairs.into_iter().map(entry).collect::<Outcome<_>>()?)))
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

    fn key_within<'a>(&self, depth: u32) -> Outcome<'a, Label> {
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

    pub fn pair<'a>(&self) -> Outcome<'a, [Self; 2]> {
        if self.len().is_ok_and(|length| length == 2) {
            Ok([self.item(0), self.item(1)])
        } else {
            Err(self.is_not("two values, as in [0, 9]"))
        }
    }

    /// `self[a, b]`, which in nested lists and dictionaries means `self[a][b]`.
    pub fn lookup<'a>(&self, keys: &[Self]) -> Outcome<'a, Self> {
        if let (Self::Map(entries), [_, _, ..]) = (self, keys)
            && matches!(entries.keys().next(), Some(Label::Tuple(_)))
        {
            let mut parts = SmallVec::<[Label; 3]>::new();
            for key in keys {
                parts.push(match *key {
                    Self::Number(number) if f64::from(number as i32) == number => {
                        Label::Int(number as i64)
                    }
                    _ => key.key_within(2)?,
                });
            }
            return entries
                .get(&Parts(&parts))
                .map_or_else(|| self.at(&Self::List(keys.into())), |entry| Ok(entry.1.clone()));
        }
        match keys {
            [key] => self.at(key),
            _ => keys.iter().try_fold(self.clone(), |value, key| value.at(key)),
        }
    }

    /// `self[start:stop:step]`, as in Python.
    pub fn slice<'a>(&self, [start, stop, step]: [Option<i64>; 3]) -> Outcome<'a, Self> {
        let (length, step) = (self.len()? as i64, step.unwrap_or(1));
        if step == 0 {
            return Err(Mistake::new("the step of a slice cannot be 0"));
        }
        let (first, last) = if step > 0 { (0, length) } else { (length - 1, -1) };
        let place = |index: i64| {
            (if index < 0 { index + length } else { index }).clamp(first.min(last), first.max(last))
        };
        let (start, stop) = (start.map_or(first, place), stop.map_or(last, place));
        let count = (((stop - start) * step.signum()).max(0) as u64).div_ceil(step.unsigned_abs());
        Limit::TERMS.check(count)?;
        let positions = (0..count as i64).map(|taken| (start + taken * step) as u64);
        Ok(Self::List(match self {
            Self::Map(entries) => {
                positions.map(|position| entries[position as usize].1.clone()).collect()
            }
            _ => positions.map(|position| self.item(position)).collect(),
        }))
    }

    fn at<'a>(&self, key: &Self) -> Outcome<'a, Self> {
        if let Self::Map(entries) = self {
            let key = key.key()?;
            // A column that is headed `Weight` answers to `weight`, and JSON's key "3" to 3.
            let loosely = || {
                let wanted = key.to_string().to_lowercase();
                let is_alike = |known: &Label| matches!(known, Label::Text(text) if text.to_lowercase() == wanted);
                let mut alike =
                    entries.iter().filter(|entry| is_alike(entry.0)).map(|entry| entry.1);
                alike.next().filter(|_| alike.next().is_none())
            };
            let exact = entries.get(&key).or_else(|| entries.get(&Label::Text(key.to_string())));
            return exact.or_else(loosely).map(|entry| entry.1.clone()).ok_or_else(|| {
                let ends = entries.first().zip(entries.last());
                let hint = ends.map_or("there are no indices".into(), |(first, last)| {
                    format!("the indices run from {} to {}", first.0.quoted(), last.0.quoted())
                });
                let mistake =
                    Mistake::new(format!("the index {} is out of range", key.quoted())).hint(hint);
                if let Label::Text(text) = &key {
                    mistake.suggest(text, entries.keys())
                } else {
                    mistake
                }
            });
        }
        let (length, index) = (self.len()? as i64, key.whole()?);
        if !(-length..length).contains(&index) {
            let mistake = Mistake::new(format!("the index {index} is out of range"));
            return Err(mistake.hint(format!("the list has {length} items, counted from 0")));
        }
        Ok(self.item(index.rem_euclid(length) as u64))
    }
}
