//! Values as keys: numbers, texts, short tuples and sets of them, and rows by their names.

use std::hash::{Hash, Hasher};

use indexmap::{Equivalent, IndexSet};
use rustc_hash::{FxBuildHasher, FxHasher};

use super::{DictionaryKind, Value};
use crate::lang::error::Result;
use crate::model::Label;

/// A key holds tuples at most this deep and this long, which bounds the work of comparing two.
const DEEPEST_TUPLE: u32 = 3;
const LONGEST_TUPLE: usize = 64;

const FEW_KEYS: usize = 8;

impl Value {
    /// Refuses a value that cannot be a key.
    pub fn check_key(&self) -> Result<()> {
        self.check_key_within(DEEPEST_TUPLE)
    }

    fn check_key_within(&self, depth: u32) -> Result<()> {
        match self {
            Self::Number(_) | Self::Text(_) => Ok(()),
            Self::List(parts) if depth > 0 && parts.len() <= LONGEST_TUPLE => {
                parts.iter().try_for_each(|part| part.check_key_within(depth - 1))
            }
            Self::Set(keys) if depth > 0 && keys.len() <= LONGEST_TUPLE => {
                keys.iter().try_for_each(|key| key.check_key_within(depth - 1))
            }
            Self::Dictionary(row) if row.name().is_some() => Ok(()),
            _ => Err(self.is_not("a number, a text or a tuple")),
        }
    }

    /// A key as the model names it.
    pub fn label(&self) -> Result<Label> {
        self.check_key()?;
        Ok(label_of_key(self))
    }
}

/// A row's name, and any other key itself.
fn named(key: &Value) -> &Value {
    match key {
        Value::Dictionary(row) => row.name().unwrap_or(key),
        _ => key,
    }
}

fn label_of_key(key: &Value) -> Label {
    let key = named(key);
    match key {
        Value::Set(keys) => Label::Tuple(keys.iter().map(|key| label_of_key(&key)).collect()),
        Value::Number(number) => {
            key.as_whole().map_or_else(|| number.to_string().into(), Label::Int)
        }
        Value::Text(text) => (**text).into(),
        Value::List(parts) => Label::Tuple(parts.iter().map(label_of_key).collect()),
        _ => Label::Tuple(Vec::new()),
    }
}

/// Whether two values, of which at least one has passed [`Value::check_key`], are the same key.
pub fn is_same_key(a: &Value, b: &Value) -> bool {
    // Records, unlike the rows of a table, may well share their first field.
    if let (Value::Dictionary(a), Value::Dictionary(b)) = (a, b)
        && matches!(a.kind, DictionaryKind::Plain)
    {
        let is_same_field = |(a, b): (&Value, &Value)| a.count().is_some() || is_same_key(a, b);
        return a.values.len() == b.values.len()
            && a.values.iter().zip(&b.values).all(is_same_field);
    }
    match (named(a), named(b)) {
        (Value::Set(a), Value::Set(b)) => a.len() == b.len() && a.is_subset(b),
        (Value::Number(a), Value::Number(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => a == b,
        (Value::List(a), Value::List(b)) => is_same_tuple(a, b),
        _ => false,
    }
}

/// For short texts, comparing bytes in place beats a call.
#[inline]
pub fn is_same_word(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.bytes().zip(b.bytes()).all(|(a, b)| a == b)
}

fn is_same_tuple(a: &[Value], b: &[Value]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same_key(a, b))
}

/// A tuple hashes as its parts do, one after another.
fn hash_key(key: &Value, state: &mut impl Hasher) {
    let key = named(key);
    match key {
        Value::Set(keys) => {
            // A sum is the same in any order.
            let mut sum = 0_u64;
            for key in keys.iter() {
                let mut hasher = FxHasher::default();
                hash_key(&key, &mut hasher);
                sum = sum.wrapping_add(hasher.finish());
            }
            sum.hash(state);
        }
        Value::Number(number) => key.as_whole().unwrap_or(number.to_bits() as i64).hash(state),
        Value::Text(text) => text.hash(state),
        Value::List(parts) => Parts(parts).hash(state),
        _ => {}
    }
}

/// A value that has passed [`Value::check_key`].
#[derive(Clone)]
pub struct Key(Value);

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        hash_key(&self.0, state);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        is_same_key(&self.0, &other.0)
    }
}

impl Eq for Key {}

/// A key, or the parts of a tuple, that is looked up without being copied.
struct Parts<'v>(&'v [Value]);

impl Hash for Parts<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for part in self.0 {
            hash_key(part, state);
        }
    }
}

impl Equivalent<Key> for Parts<'_> {
    fn equivalent(&self, Key(known): &Key) -> bool {
        match (self.0, named(known)) {
            ([only], _) => is_same_key(only, known),
            (parts, Value::List(known)) => is_same_tuple(parts, known),
            _ => false,
        }
    }
}

/// Distinct keys, in the order in which they first came.
#[derive(Clone)]
pub enum Keys {
    /// 0, 1, 2 and so on, this many. Each is its own position.
    Counting(usize),
    Listed(KeySet),
}

#[derive(Clone, Default)]
pub struct KeySet {
    keys: IndexSet<Key, FxBuildHasher>,
    /// Whether some key is not a text, or is one that reads like a number.
    has_other_than_words: bool,
}

impl KeySet {
    fn of(keys: impl IntoIterator<Item = Value>) -> Self {
        let mut set = Self::default();
        for key in keys {
            set.insert(key);
        }
        set
    }

    fn insert(&mut self, key: Value) -> usize {
        self.has_other_than_words = self.has_other_than_words
            || !matches!(named(&key), Value::Text(text) if text.parse::<f64>().is_err());
        let (position, _) = self.keys.insert_full(Key(key));
        position
    }
}

impl Default for Keys {
    fn default() -> Self {
        Self::Counting(0)
    }
}

impl Keys {
    pub fn new(keys: impl IntoIterator<Item = Value>) -> Result<Self> {
        let mut distinct = Self::default();
        for key in keys {
            distinct.insert(key)?;
        }
        Ok(distinct)
    }

    pub fn of_texts<'t>(texts: impl IntoIterator<Item = &'t str>) -> Self {
        Self::Listed(KeySet::of(texts.into_iter().map(Value::from)))
    }

    /// Adds a key unless it is there, and returns its position.
    pub fn insert(&mut self, key: Value) -> Result<usize> {
        key.check_key()?;
        match self {
            Self::Listed(set) => Ok(set.insert(key)),
            Self::Counting(len) => match key.as_whole() {
                Some(whole) if (0..=*len as i64).contains(&whole) => {
                    *len = (*len).max(whole as usize + 1);
                    Ok(whole as usize)
                }
                _ => {
                    *self = Self::Listed(KeySet::of(self.iter()));
                    self.insert(key)
                }
            },
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Counting(len) => *len,
            Self::Listed(KeySet { keys, .. }) => keys.len(),
        }
    }

    pub fn get(&self, position: usize) -> Value {
        match self {
            Self::Counting(_) => Value::Number(position as f64),
            Self::Listed(KeySet { keys, .. }) => keys[position].0.clone(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Value> {
        (0..self.len()).map(|position| self.get(position))
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.iter().all(|key| other.position(&key).is_some())
    }

    /// Whether no key is a number or reads like one, so that a number can only mean a position.
    pub fn are_words(&self) -> bool {
        matches!(self, Self::Listed(set) if !set.has_other_than_words)
    }

    /// Where exactly this key is.
    #[inline]
    pub fn position(&self, key: &Value) -> Option<usize> {
        match self {
            Self::Counting(len) => {
                usize::try_from(key.as_whole()?).ok().filter(|whole| whole < len)
            }
            // Looking through the few fields of a row is quicker than hashing.
            Self::Listed(KeySet { keys, .. })
                if keys.len() <= FEW_KEYS && matches!(key, Value::Text(_)) =>
            {
                keys.iter().position(|Key(known)| match (named(known), key) {
                    (Value::Text(a), Value::Text(b)) => is_same_word(a, b),
                    _ => false,
                })
            }
            Self::Listed(_) => self.position_of_parts(std::slice::from_ref(key)),
        }
    }

    /// Where the tuple of these parts is. A single part is the key itself.
    pub fn position_of_parts(&self, parts: &[Value]) -> Option<usize> {
        match (self, parts) {
            (Self::Counting(_), [only]) => self.position(only),
            (Self::Listed(KeySet { keys, .. }), _)
                if parts.iter().all(|part| part.check_key().is_ok()) =>
            {
                keys.get_index_of(&Parts(parts))
            }
            _ => None,
        }
    }

    /// Where this key is. A set and a tuple with the same items in the same order are alike.
    pub fn position_of_tuple(&self, key: &Value) -> Option<usize> {
        if key.count().is_some() { self.position_of_alike(key) } else { self.position(key) }
    }

    /// Where this key is, or else the one text that reads like it: a column that is headed
    /// `Weight` answers to `weight`, and JSON's key "3" to 3.
    pub fn position_of_alike(&self, key: &Value) -> Option<usize> {
        self.position(key).or_else(|| {
            let Self::Listed(KeySet { keys, .. }) = self else { return None };
            if matches!(key, Value::Number(_)) && self.are_words() {
return None;
}
let label = key.label().ok()?;
            if let Label::Tuple(_) = label {
                // A set answers to the tuple of its items as they were written.
                let has_sets = matches!(key, Value::Set(_)) || matches!(keys.first()?.0, Value::Set(_));
                let is_alike = |Key(known): &Key| label_of_key(known) == label;
                return if has_sets { keys.iter().position(is_alike) } else { None };
            }
            let written = label.to_string();
            self.position(&written.as_str().into()).or_else(|| {
                let lowered = written.to_lowercase();
                let is_alike = |position: &usize| {
                    matches!(&keys[*position].0, Value::Text(text) if text.to_lowercase() == lowered)
                };
                let mut alike = (0..keys.len()).filter(is_alike);
                alike.next().filter(|_| alike.next().is_none())
            })
        })
    }
}
