//! Values under keys: dictionaries, names that were declared with indices, arrays and tables.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::{Keys, Table, Value};
use crate::lang::error::Result;

#[derive(Clone)]
pub struct Dictionary {
    pub kind: DictionaryKind,
    pub layout: Layout,
    /// One for each key, in the layout's order.
    pub values: Vec<Value>,
}

/// The kinds differ in what a loop over them gives, and in what arithmetic does.
#[derive(Clone)]
pub enum DictionaryKind {
    /// Python's `dict`. A loop gives its keys.
    Plain,
    /// A name that was declared with indices, such as `x[rows, columns]`. A loop gives its keys,
    /// and arithmetic works item by item.
    Indexed,
    /// NumPy's array. A loop gives its values or rows, and arithmetic works item by item.
    Array,
    /// A row of variables, such as `x[1:]`. It is an array, but `+` may join it to another.
    Slice,
    /// A list of rows, which can also be looked up by a row's or a column's name.
    Table(Rc<Table>),
    /// A table's row, with the header's fields as keys. As a key itself, it stands for its name.
    Row { name: Value },
}

/// Which keys there are. Each index of a name is called an *axis*; a plain dictionary has one.
#[derive(Clone)]
pub enum Layout {
    /// Every combination of the keys along each axis, with the last axis changing fastest.
    Grid(SmallVec<[Rc<Keys>; 2]>),
    /// Only these tuples, each with one part for each of two or more axes.
    Sparse { tuples: Rc<Keys>, axes: usize },
}

impl Layout {
    /// Keys that each have a part for each of this many axes.
    pub fn of(keys: Rc<Keys>, axes: usize) -> Self {
        if axes == 1 { Self::Grid(smallvec![keys]) } else { Self::Sparse { tuples: keys, axes } }
    }
}

impl Dictionary {
    /// From keys and their values. As in Python, a repeated key keeps its last value.
    pub fn from_pairs(
        kind: DictionaryKind,
        axes: usize,
        pairs: impl IntoIterator<Item = (Value, Value)>,
    ) -> Result<Self> {
        let mut keys = Keys::default();
        let mut values = Vec::new();
        for (key, value) in pairs {
            match values.get_mut(keys.insert(key)?) {
                Some(earlier) => *earlier = value,
                None => values.push(value),
            }
        }
        Ok(Self { kind, layout: Layout::of(Rc::new(keys), axes), values })
    }

    pub fn plain(pairs: impl IntoIterator<Item = (Value, Value)>) -> Result<Self> {
        Self::from_pairs(DictionaryKind::Plain, 1, pairs)
    }

    /// An array whose positions are its keys.
    pub fn row_of(kind: DictionaryKind, values: Vec<Value>) -> Self {
        Self { kind, layout: Layout::of(Rc::new(Keys::Counting(values.len())), 1), values }
    }

    /// Whether a loop over it gives keys.
    pub fn gives_keys(&self) -> bool {
        matches!(
            self.kind,
            DictionaryKind::Plain | DictionaryKind::Indexed | DictionaryKind::Row { .. }
        )
    }

    /// How many items a loop over it gives.
    pub fn item_count(&self) -> usize {
        match &self.layout {
            Layout::Grid(axes) if !self.gives_keys() => axes[0].len(),
            _ => self.values.len(),
        }
    }

    /// The item that a loop over it gives at a position.
    pub fn item(&self, position: usize) -> Value {
        match &self.layout {
            _ if self.gives_keys() => self.key(position),
            Layout::Grid(axes) if axes.len() > 1 => self.part(&axes[1..], position).into(),
            _ => self.values[position].clone(),
        }
    }

    /// Of the equal parts of a grid that have these last axes, the one at a position.
    pub(super) fn part(&self, axes: &[Rc<Keys>], position: usize) -> Self {
        let len: usize = axes.iter().map(|axis| axis.len()).product();
        let values = self.values[position * len..][..len].to_vec();
        Self { kind: self.kind.clone(), layout: Layout::Grid(axes.into()), values }
    }

    /// What it stands for as a key: a row for its name, and a record for its first field.
    pub fn name(&self) -> Option<&Value> {
        match (&self.kind, self.values.first()) {
            (DictionaryKind::Row { name }, _) => Some(name),
            (DictionaryKind::Plain, first @ Some(Value::Text(_) | Value::Number(_))) => first,
            _ => None,
        }
    }

    /// How many indices lead to a value.
    pub fn axes(&self) -> usize {
        match &self.layout {
            Layout::Grid(axes) => axes.len(),
            Layout::Sparse { axes, .. } => *axes,
        }
    }

    /// The keys, if there is just one axis.
    pub fn only_axis(&self) -> Option<&Rc<Keys>> {
        match &self.layout {
            Layout::Grid(axes) if axes.len() == 1 => Some(&axes[0]),
            _ => None,
        }
    }

    /// The key of the value at a position: a tuple, if there are several axes.
    pub fn key(&self, position: usize) -> Value {
        match &self.layout {
            Layout::Sparse { tuples, .. } => tuples.get(position),
            Layout::Grid(axes) => {
                let mut parts = SmallVec::<[Value; 3]>::new();
                let mut rest = position;
                for axis in axes.iter().rev() {
                    parts.push(axis.get(rest % axis.len()));
                    rest /= axis.len();
                }
                parts.reverse();
                Value::tuple(&parts)
            }
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = Value> {
        (0..self.values.len()).map(|position| self.key(position))
    }

    /// The value under exactly these indices, which may also come as one tuple.
    #[inline]
    pub fn get(&self, indices: &[Value]) -> Option<&Value> {
        self.values.get(self.position(indices)?)
    }

    #[inline]
    pub fn position(&self, indices: &[Value]) -> Option<usize> {
        Some(match (&self.layout, indices) {
            (Layout::Grid(axes), _) if axes.len() == indices.len() => {
                let mut position = 0;
                for (axis, index) in axes.iter().zip(indices) {
                    position = position * axis.len() + axis.position(index)?;
                }
                position
            }
            (Layout::Grid(axes), _) if axes.len() == 1 => axes[0].position_of_parts(indices)?,
            (Layout::Grid(axes), [Value::List(parts)]) if axes.len() == parts.len() => {
                return self.position(parts);
            }
            (Layout::Grid(_), _) => return None,
            (Layout::Sparse { tuples, .. }, _) => tuples.position_of_parts(indices)?,
        })
    }

    /// The value under a key, or under the one text that reads like it.
    pub fn get_alike(&self, key: &Value) -> Option<&Value> {
        match self.only_axis() {
            Some(keys) => self.values.get(keys.position_of_alike(key)?),
            None => self.get(std::slice::from_ref(key)),
        }
    }
}
