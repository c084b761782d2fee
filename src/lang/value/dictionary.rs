//! Values under keys: dictionaries, and names that were declared with indices.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::{Keys, Value};
use crate::lang::error::Result;

#[derive(Clone)]
pub struct Dictionary {
    pub kind: DictionaryKind,
    pub layout: Layout,
    /// One for each key, in the layout's order.
    pub values: Vec<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DictionaryKind {
    /// Python's `dict`.
    Plain,
    /// A name that was declared with indices, such as `x[rows, columns]`.
    Indexed,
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
        let position = match (&self.layout, indices) {
            (Layout::Grid(axes), _) if axes.len() == indices.len() => {
                let mut position = 0;
                for (axis, index) in axes.iter().zip(indices) {
                    position = position * axis.len() + axis.position(index)?;
                }
                position
            }
            (Layout::Grid(axes), _) if axes.len() == 1 => axes[0].position_of_parts(indices)?,
            (Layout::Grid(axes), [Value::List(parts)]) if axes.len() == parts.len() => {
                return self.get(parts);
            }
            (Layout::Grid(_), _) => return None,
            (Layout::Sparse { tuples, .. }, _) => tuples.position_of_parts(indices)?,
        };
        self.values.get(position)
    }

    /// The value under a key, or under the one text that reads like it.
    pub fn get_alike(&self, key: &Value) -> Option<&Value> {
        match self.only_axis() {
            Some(keys) => self.values.get(keys.position_of_alike(key)?),
            None => self.get(std::slice::from_ref(key)),
        }
    }
}
