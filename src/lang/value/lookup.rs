//! Looking a collection up by plain indices and slices.

use super::{Dictionary, Layout, Span, Value, is_same_key};
use crate::lang::error::{Error, Result};
use crate::model::Limit;

impl Value {
    /// `self[a, b]`, which in nested lists and dictionaries means `self[a][b]`.
    pub fn lookup(&self, indices: &[Self]) -> Result<Self> {
        if let Self::Dictionary(entries) = self {
            if let Some(value) = entries.get(indices) {
                return Ok(value.clone());
            }
            if let Some(row) = entries.row(indices)? {
                return Ok(row.into());
            }
            if matches!(entries.keys().next(), Some(Self::List(_))) {
                return self.at(&Self::tuple(indices));
            }
        }
        match indices {
            [index] => self.at(index),
            _ => indices.iter().try_fold(self.clone(), |value, index| value.at(index)),
        }
    }

    fn at(&self, index: &Self) -> Result<Self> {
        if let Self::Dictionary(entries) = self {
            return entries.get_alike(index).cloned().ok_or_else(|| entries.missing(index));
        }
        let len = self.len()? as i64;
        let index = index.whole()?;
        if !(-len..len).contains(&index) {
            return Err(Error::new(format!("the index {index} is out of range"))
                .hint(format!("the list has {len} items, counted from 0")));
        }
        Ok(self.item(index.rem_euclid(len) as u64))
    }

    /// `self[start:stop:step]`, as in Python.
    pub fn slice(&self, span: Span) -> Result<Self> {
        let taken = span.positions(self.len()?)?;
        Limit::TERMS.check(taken.len)?;
        let positions = (0..taken.len).map(|count| taken.nth(count) as u64);
        let Self::Dictionary(entries) = self else {
            return Ok(Self::List(positions.map(|position| self.item(position)).collect()));
        };
        let is_misplaced =
            |(key, position): (Self, i64)| key.as_whole().is_some_and(|key| key != position);
        if entries.keys().zip(0..).any(is_misplaced) {
            return Err(Error::new("these indices do not count from 0, so a slice is unclear")
                .hint("to slice by position, write `values(x)[a:b]`"));
        }
        Ok(Self::List(
            positions.map(|position| entries.values[position as usize].clone()).collect(),
        ))
    }
}

impl Dictionary {
    /// What there is under the first few indices, if these are too few and there is anything.
    fn row(&self, first: &[Value]) -> Result<Option<Self>> {
        if first.len() >= self.axes() {
            return Ok(None);
        }
        let row = match &self.layout {
            Layout::Grid(axes) => {
                let (given, open) = axes.split_at(first.len());
                let mut number = 0;
                for (axis, index) in given.iter().zip(first) {
                    let Some(position) = axis.position(index) else { return Ok(None) };
                    number = number * axis.len() + position;
                }
                let len: usize = open.iter().map(|axis| axis.len()).product();
                let values = self.values[number * len..][..len].to_vec();
                Self { kind: self.kind, layout: Layout::Grid(open.into()), values }
            }
            Layout::Sparse { tuples, axes } => {
                let mut pairs = Vec::new();
                for (tuple, value) in tuples.iter().zip(&self.values) {
                    if let Value::List(parts) = tuple
                        && first.iter().zip(&*parts).all(|(index, part)| is_same_key(index, part))
                    {
                        pairs.push((Value::tuple(&parts[first.len()..]), value.clone()));
                    }
                }
                Self::from_pairs(self.kind, axes - first.len(), pairs)?
            }
        };
        Ok(Some(row).filter(|row| !row.values.is_empty()))
    }

    /// The error that there is no such key.
    fn missing(&self, key: &Value) -> Error {
        let label = match key.label() {
            Ok(label) => label,
            Err(error) => return error,
        };
        let quoted =
            |position| self.key(position).label().map(|label| label.quoted()).unwrap_or_default();
        let hint = match self.values.len() {
            0 => "there are no indices".to_owned(),
            len => format!("the indices run from {} to {}", quoted(0), quoted(len - 1)),
        };
        let error = Error::new(format!("the index {} is out of range", label.quoted())).hint(hint);
        match key {
            Value::Text(text) => {
                error.suggest(text, self.keys().filter_map(|key| key.label().ok()))
            }
            _ => error,
        }
    }
}
