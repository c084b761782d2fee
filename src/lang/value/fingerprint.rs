//! Keys for caches. Equal fingerprints mean equal values, though equal values may have different
//! fingerprints: a large collection is known only by its address.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::ops::Bound;
use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::Value;
use crate::model::{Axis, Condition, Definition, Polynomial, Relation};

/// A list this short and this shallow is known by its items, so that a literal matches itself.
const SHORT_LIST: usize = 8;
const SHALLOW: u32 = 2;

#[derive(Default)]
pub struct Fingerprint {
    words: SmallVec<[u64; 8]>,
    /// What the addresses among the words point at, so that nothing else can come to lie there.
    kept: Vec<Rc<dyn Any>>,
}

/// Each part starts with its kind, and with its length where that varies.
enum Part {
    Number,
    Text,
    List,
    Range,
    Address,
    Polynomial,
    Bits,
    Choice,
}

impl PartialEq for Fingerprint {
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words
    }
}

impl Eq for Fingerprint {}

impl Hash for Fingerprint {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for word in &self.words {
            // The low half of a small number's bits is all zero, which the hasher copes badly with.
            state.write_u64(word ^ word >> 32);
        }
    }
}

impl Fingerprint {
    pub fn of_values<'v>(values: impl IntoIterator<Item = &'v Value>) -> Self {
        let mut fingerprint = Self::default();
        for value in values {
            fingerprint.value(value);
        }
        fingerprint
    }

    pub fn of_condition(condition: &Condition) -> Self {
        let mut fingerprint = Self::default();
        fingerprint.polynomial(&condition.body);
        match condition.relation {
            Relation::Not(banned) => fingerprint.number(banned),
            Relation::Within(lower, upper) => {
                for bound in [lower, upper] {
                    match bound {
                        Bound::Included(limit) => fingerprint.words.extend([0, limit.to_bits()]),
                        Bound::Excluded(limit) => fingerprint.words.extend([1, limit.to_bits()]),
                        Bound::Unbounded => fingerprint.words.extend([2, 0]),
                    }
                }
            }
        }
        fingerprint
    }

    /// A table is known by its address, so it must outlive the fingerprint. In the model it does.
    pub fn of_definition(definition: &Definition) -> Self {
        let mut fingerprint = Self::default();
        fingerprint.text(match definition {
            Definition::Max(_) => "max",
            Definition::Min(_) => "min",
            Definition::Abs(_) => "abs",
            Definition::Lookup { .. } => "lookup",
            Definition::Repeats(_) => "repeats",
            Definition::Overlap { .. } => "overlap",
        });
        if let Definition::Lookup { table, axes } = definition {
            fingerprint.count(Arc::as_ptr(table).addr());
            for axis in axes {
                fingerprint.axis(axis);
            }
        } else {
            for argument in definition.arguments() {
                fingerprint.polynomial(argument);
            }
        }
        fingerprint
    }

    pub fn count(&mut self, count: usize) {
        self.words.push(count as u64);
    }

    pub fn text(&mut self, text: &str) {
        self.words.extend([Part::Text as u64, text.len() as u64]);
        for chunk in text.as_bytes().chunks(size_of::<u64>()) {
            self.words.push(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    pub fn address<T: Any>(&mut self, shared: &Rc<T>) {
        self.words.extend([Part::Address as u64, Rc::as_ptr(shared).addr() as u64]);
        self.kept.push(shared.clone());
    }

    fn slice_address<T: Any>(&mut self, shared: &Rc<[T]>) {
        self.words.extend([Part::Address as u64, shared.as_ptr().addr() as u64]);
        self.kept.push(Rc::new(shared.clone()));
    }

    pub fn value(&mut self, value: &Value) {
        self.value_within(value, SHALLOW);
    }

    fn value_within(&mut self, value: &Value, depth: u32) {
        match value {
            Value::Number(number) => self.number(*number),
            Value::Text(text) => self.text(text),
            Value::List(items) if depth > 0 && items.len() <= SHORT_LIST => {
                self.words.extend([Part::List as u64, items.len() as u64]);
                for item in items.iter() {
                    self.value_within(item, depth - 1);
                }
            }
            Value::List(items) => self.slice_address(items),
            Value::Range(range) => {
                self.words.extend([
                    Part::Range as u64,
                    range.start as u64,
                    range.step as u64,
                    range.len,
                ]);
            }
            Value::Set(keys) => self.address(keys),
            Value::Dictionary(entries) => self.address(entries),
            Value::Filtered(items) => self.slice_address(items),
            Value::Term(term) => self.polynomial(&vec![term.clone()].into()),
            Value::Polynomial(polynomial) => self.address(polynomial),
            Value::Choice(choice) => {
                self.words.extend([Part::Choice as u64, choice.selectors.len() as u64]);
                self.address(&choice.outcomes);
                for selector in &choice.selectors {
                    self.axis(&selector.axis);
                }
            }
            Value::Test(test) => self.address(test),
        }
    }

    fn number(&mut self, number: f64) {
        self.words.extend([Part::Number as u64, number.to_bits()]);
    }

    fn polynomial(&mut self, polynomial: &Polynomial) {
        self.words.extend([Part::Polynomial as u64, polynomial.terms().len() as u64]);
        for term in polynomial.terms() {
            self.words.extend([term.coefficient.to_bits(), term.vars().len() as u64]);
            self.words.extend(term.vars().iter().map(|var| var.index() as u64));
        }
    }

    fn axis(&mut self, axis: &Axis) {
        match axis {
            Axis::Index(position) => self.polynomial(position),
            Axis::Bits(bits) => {
                self.words.extend([Part::Bits as u64, bits.as_ptr().addr() as u64]);
                self.kept.push(Rc::new(bits.clone()));
            }
        }
    }
}
