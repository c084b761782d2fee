//! Looking a collection up by plain indices and fields.

use super::{Dictionary, DictionaryKind, Keys, Layout, Table, Value, is_array, is_same_key};
use crate::lang::error::{Error, Result};

impl Value {
    /// `self[a, b]`, which in nested lists and dictionaries means `self[a][b]`.
    pub fn lookup(&self, indices: &[Self]) -> Result<Self> {
        if let Self::Dictionary(entries) = self {
            if let Some(value) = entries.get(indices) {
                return Ok(value.clone());
            }
            if let Some(value) = entries.find(indices)? {
                return Ok(value);
            }
            if entries.axes() > 1 || entries.has_tuple_keys() {
                return self.at(&Self::tuple(indices));
            }
        }
        match indices {
            [index] => self.at(index),
            _ => indices.iter().try_fold(self.clone(), |value, index| value.at(index)),
        }
    }

    fn at(&self, index: &Self) -> Result<Self> {
        let found = match (self, index) {
            (Self::Dictionary(entries), _) => entries.at(index),
            (Self::List(rows), Self::Text(_) | Self::Dictionary(_)) => {
                Table::of(rows).and_then(|table| table.at(rows, index))
            }
            (Self::Text(_), Self::Number(_)) => return Self::from(self.items()?).at(index),
            _ => None,
        };
        if let Some(value) = found {
            return Ok(value);
        }
        if let Self::Text(name) = index
            && let Some(value) = self.attribute(name)?
        {
            return Ok(value);
        }
        if is_array(index) || (matches!(index, Self::List(_)) && self.is_sequence()) {
            return Err(index
                .is_not("a single index")
                .hint("to take several items, write `[x[i] for i in …]`"));
        }
        match self {
            Self::Dictionary(entries) => Err(entries.missing(index)),
            _ => self.at_position(index),
        }
    }

    fn at_position(&self, index: &Self) -> Result<Self> {
        let len = self.count().ok_or_else(|| self.is_not("something with an index"))? as i64;
        let index = index.as_whole().ok_or_else(|| match index {
            Self::Number(_) => {
                index.is_not("a whole number").hint("to divide and round down, write `//`")
            }
            _ => index
                .is_not("a whole number")
                .hint("a list goes by position: to go by name, write `dict(zip(names, values))`"),
        })?;
        if !(-len..len).contains(&index) {
            return Err(Error::new(format!("the index {index} is out of range"))
                .hint(format!("the list has {len} items, counted from 0")));
        }
        Ok(self.item(index.rem_euclid(len) as u64))
    }

    /// What NumPy's arrays and pandas' tables have under this name.
    fn attribute(&self, name: &str) -> Result<Option<Self>> {
        let table = match self {
            Self::Dictionary(entries) => match &entries.kind {
                DictionaryKind::Table(table) => Some(table),
                DictionaryKind::Plain | DictionaryKind::Row { .. } => return Ok(None),
                DictionaryKind::Indexed | DictionaryKind::Array | DictionaryKind::Slice => None,
            },
            Self::List(_) => None,
            _ => return Ok(None),
        };
        Ok(Some(match (name, table) {
            ("columns", Some(table)) => Self::List(table.fields.iter().collect()),
            ("index", Some(table)) => Self::List(table.names.iter().collect()),
            ("loc" | "iloc" | "at", Some(_)) => self.clone(),
            ("shape", Some(table)) => {
                vec![table.names.len().into(), table.fields.len().into()].into()
            }
            ("shape", None) => {
                Self::List(self.to_array()?.grid()?.iter().map(|axis| axis.len().into()).collect())
            }
            ("size", _) => self.to_array()?.values.len().into(),
            ("values", _) => self.to_array()?.to_kind(DictionaryKind::Array).into(),
            ("T", _) => self.to_array()?.transposed()?.into(),
            _ => return Ok(None),
        }))
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl Dictionary {
    pub fn has_tuple_keys(&self) -> bool {
        !self.values.is_empty() && matches!(self.key(0), Value::List(_) | Value::Set(_))
    }

    /// The value under one key that is not exactly among the keys.
    fn at(&self, index: &Value) -> Option<Value> {
        if let DictionaryKind::Table(table) = &self.kind
            && index.as_whole().is_none()
        {
            return table.at(&self.values, index);
        }
        Some(self.values[self.position_along(self.only_axis()?, index)?].clone())
    }

    /// Where an index is along an axis. A number that is no key may be a position, as in Python.
    pub(super) fn position_along(&self, axis: &Keys, index: &Value) -> Option<usize> {
        if let Some(position) = axis.position_of_alike(index) {
            return Some(position);
        }
        let whole = index.as_whole()?;
        let may_be_position = match self.kind {
            DictionaryKind::Plain => false,
            DictionaryKind::Indexed => whole < 0,
            DictionaryKind::Array | DictionaryKind::Slice => true,
            DictionaryKind::Table(_) | DictionaryKind::Row { .. } => true,
        };
        let len = axis.len() as i64;
        let is_clear = || matches!(axis, Keys::Counting(_)) || axis.are_words();
        (may_be_position && (-len..len).contains(&whole) && is_clear())
            .then(|| whole.rem_euclid(len) as usize)
    }

    /// What there is along several axes under indices that are too few, or not exactly keys.
    fn find(&self, indices: &[Value]) -> Result<Option<Value>> {
        match &self.layout {
            Layout::Grid(axes) if axes.len() > 1 => Ok(self.find_in_grid(axes, indices)),
            Layout::Sparse { tuples, axes } if indices.len() < *axes => {
                let mut pairs = Vec::new();
                for (tuple, value) in tuples.iter().zip(&self.values) {
                    if let Value::List(parts) = tuple
                        && indices.iter().zip(&*parts).all(|(index, part)| is_same_key(index, part))
                    {
                        pairs.push((Value::tuple(&parts[indices.len()..]), value.clone()));
                    }
                }
                let row = Self::from_pairs(self.kind.clone(), axes - indices.len(), pairs)?;
                Ok((!row.values.is_empty()).then(|| row.into()))
            }
            _ => Ok(None),
        }
    }

    fn find_in_grid(&self, axes: &[std::rc::Rc<Keys>], indices: &[Value]) -> Option<Value> {
        let mut rest = indices;
        let mut position = 0;
        for (taken, axis) in axes.iter().enumerate() {
            let Some(index) = rest.first() else {
                return Some(self.part(&axes[taken..], position).into());
            };
            // An axis of tuples may take its parts one by one: `flow[u, v, k]` of `flow[arcs, K]`.
            let (along, width) = match (self.position_along(axis, index), axis.iter().next()?) {
                (Some(along), _) => (along, 1),
                (None, Value::List(parts)) => {
                    (axis.position_of_parts(rest.get(..parts.len())?)?, parts.len())
                }
                (None, _) => return None,
            };
            position = position * axis.len() + along;
            rest = &rest[width..];
        }
        rest.is_empty().then(|| self.values[position].clone())
    }

    /// The error that there is no such key.
    pub(super) fn missing(&self, key: &Value) -> Error {
        let label = match key.label() {
            Ok(label) => label,
            Err(error) => return error,
        };
        let fields = match (&self.kind, key) {
            (DictionaryKind::Table(table), Value::Text(_)) => Some(&table.fields),
            (DictionaryKind::Row { .. }, _) => self.only_axis(),
            _ => None,
        };
        if let Some(fields) = fields {
            return missing_field(fields, &label.to_string());
        }
        let quoted =
            |position| self.key(position).label().map(|label| label.quoted()).unwrap_or_default();
        let hint = match (self.values.len(), key, self.only_axis().map(|axis| &**axis)) {
(_, Value::List(pair), Some(_)) if pair.len() == 2 && self.get(&[pair[1].clone(), pair[0].clone()]).is_some() => {
"only the reverse pair is there: to have both, write `d | {(b, a): v for (a, b), v in d.items()}`".to_owned()
}
            (0, ..) => "there are no indices".to_owned(),
            (_, Value::Dictionary(_), Some(Keys::Counting(_))) => {
                "these go by position: to go by row, declare them over the table, as in `x[rows]`"
                    .to_owned()
            }
            (len, ..) => format!("the indices run from {} to {}", quoted(0), quoted(len - 1)),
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

fn missing_field(fields: &Keys, wrong: &str) -> Error {
    const MOST_LISTED: usize = 12;
    let names: Vec<String> =
        fields.iter().filter_map(|field| Some(field.label().ok()?.to_string())).collect();
    let listed = names[..names.len().min(MOST_LISTED)].join(", ");
    let more = if names.len() > MOST_LISTED { ", …" } else { "" };
    Error::new(format!("the table has nothing called `{wrong}`"))
        .hint(format!("its columns are {listed}{more}"))
        .suggest(wrong, names)
}
