//! The kinds of [`Value`], and reading a value as a number or as a collection.

use std::rc::Rc;

use super::{Choice, Dictionary, DictionaryKind, Keys, Range, is_array};
use crate::lang::error::{Error, Result};
use crate::model::{Condition, Limit, Polynomial, Term};

/// Beyond this size, an `f64` no longer holds every whole number.
const LARGEST_WHOLE: f64 = 9e15;

/// The text that stands for `None` and for JSON's null, and so is refused as a number.
pub const NONE: &str = "null";

/// A value is *plain* if it depends on no variable. True and false are the numbers 1 and 0.
#[derive(Clone)]
pub enum Value {
    Number(f64),
    Text(Rc<str>),
    List(Rc<[Value]>),
    Range(Rc<Range>),
    Set(Rc<Keys>),
    /// Also an indexed name, an array, a table or its row.
    Dictionary(Rc<Dictionary>),
    /// A list with a filter on variables, which decide what is in it.
    Filtered(Rc<[Guarded]>),
    /// A single product of variables. Long sums are made of these, so it needs no allocation.
    Term(Term),
    /// Any other polynomial that is not constant.
    Polynomial(Rc<Polynomial>),
    Choice(Rc<Choice>),
    Test(Rc<Test>),
}

/// An item that is in its list only when the guard is true.
#[derive(Clone)]
pub struct Guarded {
    /// A test, or plain truth.
    pub guard: Value,
    pub item: Value,
}

/// A statement about variables, which is true at some points and false at others.
pub struct Test {
    /// It is true when all of these hold.
    pub conditions: Vec<Condition>,
    /// Where it is an `and` of bits, or a single one: those, each a polynomial that is 0 or 1.
    pub bits: Option<Vec<Polynomial>>,
}

impl Test {
    /// The statement that a polynomial, which is always 0 or 1, is 1.
    pub fn of_bit(bit: Polynomial) -> Self {
        Self { conditions: vec![bit.clone().equals(1.0)], bits: Some(vec![bit]) }
    }
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Self {
        match polynomial.terms() {
            [] => Self::Number(0.0),
            [term] => term.clone().into(),
            _ => Self::Polynomial(Rc::new(polynomial)),
        }
    }
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        if term.vars().is_empty() || term.coefficient == 0.0 {
            Self::Number(term.coefficient)
        } else {
            Self::Term(term)
        }
    }
}

impl From<Condition> for Value {
    fn from(condition: Condition) -> Self {
        if condition.body.degree() == 0 {
            return condition.holds(&[]).into();
        }
        Self::Test(Rc::new(Test { conditions: vec![condition], bits: None }))
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Number(truth.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Self {
        Self::List(items.into())
    }
}

impl From<Keys> for Value {
    fn from(keys: Keys) -> Self {
        Self::Set(Rc::new(keys))
    }
}

impl From<Dictionary> for Value {
    fn from(dictionary: Dictionary) -> Self {
        Self::Dictionary(Rc::new(dictionary))
    }
}

impl Value {
    /// The statement that a polynomial, which is always 0 or 1, is 1.
    pub fn is_set(bit: Polynomial) -> Self {
        if bit.degree() == 0 { bit.into() } else { Self::Test(Rc::new(Test::of_bit(bit))) }
    }

    /// Several indices as one key.
    pub fn tuple(indices: &[Self]) -> Self {
        match indices {
            [only] => only.clone(),
            _ => Self::List(indices.into()),
        }
    }

    /// Whether it is a single value that depends on a variable.
    pub fn is_variable(&self) -> bool {
        matches!(self, Self::Term(_) | Self::Polynomial(_) | Self::Choice(_) | Self::Test(_))
    }

    /// Whether it can stand for a number.
    pub fn is_numeric(&self) -> bool {
        match self {
            Self::Number(_) | Self::Term(_) | Self::Polynomial(_) | Self::Test(_) => true,
            Self::Choice(choice) => choice.is_numeric(),
            Self::Text(_) | Self::List(_) | Self::Range(_) | Self::Set(_) => false,
            Self::Dictionary(_) | Self::Filtered(_) => false,
        }
    }

    /// Whether it is or holds a variable. Of nested collections, only the first is looked into.
    pub fn has_variables(&self) -> bool {
        let mut value = self;
        loop {
            let items: &[Self] = match value {
                Self::List(items) => items,
                Self::Dictionary(entries) => &entries.values,
                Self::Filtered(_) => return true,
                single => return single.is_variable(),
            };
            match items.first() {
                _ if items.iter().any(Self::is_variable) => return true,
                Some(first) => value = first,
                None => return false,
            }
        }
    }

    /// Whether it is a row of items that `+` joins to another, as it does Python's lists.
    pub fn is_sequence(&self) -> bool {
        match self {
            Self::List(_) | Self::Range(_) | Self::Set(_) => true,
            Self::Dictionary(entries) => {
                matches!(entries.kind, DictionaryKind::Slice | DictionaryKind::Table(_))
            }
            _ => false,
        }
    }

    /// The entries, if it is a name that was declared with indices.
    pub fn as_indexed(&self) -> Option<&Dictionary> {
        match self {
            Self::Dictionary(entries) if matches!(entries.kind, DictionaryKind::Indexed) => {
                Some(entries)
            }
            _ => None,
        }
    }

    /// The error that something else was `wanted` in the place of this value.
    pub fn is_not(&self, wanted: &str) -> Error {
        let found = match self {
            Self::Number(number) => format!("the number {number}"),
            Self::Text(text) => format!("the text \"{text}\""),
            Self::List(_) | Self::Range(_) => "a list".into(),
            Self::Set(_) => "a set".into(),
            Self::Filtered(_) => "a list whose length depends on variables".into(),
            Self::Dictionary(entries) => match entries.kind {
                DictionaryKind::Plain | DictionaryKind::Indexed => {
                    "something that needs an index".into()
                }
                DictionaryKind::Array | DictionaryKind::Slice => "an array".into(),
                DictionaryKind::Table(_) => "a table".into(),
                DictionaryKind::Row { .. } => "a row of a table".into(),
            },
            Self::Term(_) | Self::Polynomial(_) | Self::Choice(_) | Self::Test(_) => {
                "something that depends on a variable".into()
            }
        };
        let error = Error::new(format!("expected {wanted}, found {found}"));
        match self {
            Self::Text(text) if has_unclear_mark(text) => {
                error.hint("if a mark in it groups thousands, save the table without such marks")
            }
            _ => error,
        }
    }

    /// The truth of a plain value, as in Python.
    pub fn plain_truth(&self) -> Option<bool> {
        match self {
            Self::Number(number) => Some(*number != 0.0),
            Self::Text(text) => Some(!text.is_empty() && **text != *NONE),
            Self::Dictionary(entries) if matches!(entries.kind, DictionaryKind::Array) => None,
            _ => self.count().map(|count| count > 0),
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    pub fn number(&self) -> Result<f64> {
        self.as_number().ok_or_else(|| self.is_not("a number"))
    }

    pub fn as_whole(&self) -> Option<i64> {
        let Self::Number(number) = *self else { return None };
        let whole = number as i64;
        (whole as f64 == number && number.abs() <= LARGEST_WHOLE).then_some(whole)
    }

    pub fn whole(&self) -> Result<i64> {
        self.as_whole().ok_or_else(|| self.is_not("a whole number"))
    }

    /// How many items it has, if it is a collection.
    pub fn count(&self) -> Option<u64> {
        match self {
            Self::List(items) => Some(items.len() as u64),
            Self::Range(range) => Some(range.len),
            Self::Set(keys) => Some(keys.len() as u64),
            Self::Dictionary(entries) => Some(entries.item_count() as u64),
            _ => None,
        }
    }

    /// The work of going through it once.
    pub fn size(&self) -> u64 {
        match self {
            Self::Dictionary(entries) => entries.values.len() as u64,
            Self::Filtered(items) => items.len() as u64,
            _ => self.count().unwrap_or(0),
        }
    }

    pub fn len(&self) -> Result<u64> {
        self.count().ok_or_else(|| self.is_not("a list"))
    }

    /// The item at a position of a collection.
    pub fn item(&self, position: u64) -> Self {
        match self {
            Self::List(items) => items[position as usize].clone(),
            Self::Range(range) => Self::Number(range.nth(position)),
            Self::Set(keys) => keys.get(position as usize),
            Self::Dictionary(entries) => entries.item(position as usize),
            single => single.clone(),
        }
    }

    /// What a loop goes through. A text gives its characters.
    pub fn items(&self) -> Result<Vec<Self>> {
        if let Self::Text(text) = self {
            return Ok(text
                .chars()
                .map(|character| character.to_string().as_str().into())
                .collect());
        }
        let count = self.len()?;
        Limit::TERMS.check(count)?;
        Ok((0..count).map(|position| self.item(position)).collect())
    }

    /// The items, but of a dictionary or an indexed name its values.
    pub fn values(&self) -> Result<Vec<Self>> {
        match self {
            Self::Dictionary(entries) => Ok(entries.values.clone()),
            _ => self.items(),
        }
    }

    /// What a function goes through: the values of an indexed name, which is like an array, and
    /// the keys of a dictionary, as in Python.
    pub fn members(&self) -> Result<Vec<Self>> {
        if self.as_indexed().is_some() { self.values() } else { self.items() }
    }

    /// The members, but of an array its single values and not its rows.
    pub fn flat_members(&self) -> Result<Vec<Self>> {
        if is_array(self) { self.values() } else { self.items() }
    }

    /// The flat members with their guards, which are true unless the list is filtered.
    pub fn guarded_members(&self) -> Result<Vec<Guarded>> {
        if let Self::Filtered(items) = self {
            return Ok(items.to_vec());
        }
        Ok(self
            .flat_members()?
            .into_iter()
            .map(|item| Guarded { guard: true.into(), item })
            .collect())
    }

    /// The parts that `a, b = value` gives, if there are `count`. A row gives its cells.
    pub fn unpacked(&self, count: usize) -> Result<Vec<Self>> {
        let parts = match self {
            _ if self.count() != Some(count as u64) => None,
            Self::Dictionary(row) if matches!(row.kind, DictionaryKind::Row { .. }) => {
                Some(self.values()?)
            }
            _ => Some(self.items()?),
        };
        parts.ok_or_else(|| match self.count() {
            Some(found) => Error::new(format!("expected {count} values to unpack, found {found}")),
            None => self.is_not(&format!("{count} values to unpack")),
        })
    }

    pub fn pair(&self) -> Result<[Self; 2]> {
        match self.count() {
            Some(2) => Ok([self.item(0), self.item(1)]),
            _ => Err(self.is_not("two values, as in [0, 9]")),
        }
    }
}

/// Whether a text is like `1.250`, which a table leaves unread if it might be either number.
fn has_unclear_mark(text: &str) -> bool {
    text.contains(['.', ','])
        && text.chars().all(|character| matches!(character, '0'..='9' | '.' | ',' | '-'))
}
