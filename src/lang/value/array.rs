//! Collections as arrays, and how the items of two arrays pair up.
//!
//! Two axes pair by key where they have the same keys, and by position where one just counts. As
//! in NumPy, the last axes pair first, and a missing axis or one of length 1 is repeated.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Dictionary, DictionaryKind, Keys, Layout, Value};
use crate::lang::error::{Error, Result};
use crate::model::Limit;

const MOST_AXES: usize = 8;

/// Whether arithmetic and comparisons work on it item by item.
pub fn is_array(value: &Value) -> bool {
    matches!(value, Value::Dictionary(entries)
        if matches!(entries.kind, DictionaryKind::Indexed | DictionaryKind::Array | DictionaryKind::Slice))
}

impl Value {
    /// The collection as an array, with an axis for each level of nesting.
    pub fn to_array(&self) -> Result<Rc<Dictionary>> {
        self.to_array_within(MOST_AXES)
    }

    fn to_array_within(&self, most_axes: usize) -> Result<Rc<Dictionary>> {
        if let Self::Dictionary(entries) = self
            && is_array(self)
        {
            return Ok(entries.clone());
        }
        let (axis, items) = self.outermost()?;
        let array =
            |layout, values| Rc::new(Dictionary { kind: DictionaryKind::Array, layout, values });
        let Some(first) = items.first().filter(|first| first.count().is_some()) else {
            return Ok(array(Layout::of(axis, 1), items));
        };
        if most_axes == 1 {
            return Err(Error::new(format!("an array has at most {MOST_AXES} axes")));
        }
        let first = first.to_array_within(most_axes - 1)?;
        Limit::TERMS.check((items.len() as u64).saturating_mul(first.values.len() as u64))?;
        let mut values = Vec::new();
        for item in &items {
            let row = item.to_array_within(most_axes - 1)?;
            if row.axes() != first.axes() || row.values.len() != first.values.len() {
                return Err(Error::new("the rows of an array must be equally long"));
            }
            values.extend(
                Pairing::of(&first, &row)?.right.into_iter().map(|cell| row.values[cell].clone()),
            );
        }
        let axes = std::iter::once(axis).chain(first.grid()?.iter().cloned()).collect();
        Ok(array(Layout::Grid(axes), values))
    }

    /// The keys and the values of a collection's outermost level. A row leaves out its name.
    pub(super) fn outermost(&self) -> Result<(Rc<Keys>, Vec<Self>)> {
        let Self::Dictionary(entries) = self else {
            let count = self.len()?;
            return Ok((Rc::new(Keys::Counting(count as usize)), self.items()?));
        };
        let keys = entries.only_axis().ok_or_else(|| self.is_not("a list"))?;
        Ok(match (&entries.kind, &entries.values[..]) {
            (DictionaryKind::Table(table), rows) => (table.axis(), rows.to_vec()),
            (DictionaryKind::Row { .. }, [Self::Text(_), cells @ ..]) => {
                (Rc::new(Keys::new(keys.iter().skip(1))?), cells.to_vec())
            }
            (_, values) => (keys.clone(), values.to_vec()),
        })
    }
}

impl Dictionary {
    pub fn to_kind(&self, kind: DictionaryKind) -> Self {
        Self { kind, ..self.clone() }
    }

    /// The keys along each axis, unless some combinations of them are left out.
    pub fn grid(&self) -> Result<&[Rc<Keys>]> {
        match &self.layout {
            Layout::Grid(axes) => Ok(axes),
            Layout::Sparse { .. } => {
                Err(Error::new("these indices have gaps, so they make no full array")
                    .hint("write it with `sum(… for …)`"))
            }
        }
    }

    /// The lengths of its axes, as in `3×4`.
    pub fn shape(&self) -> String {
        match &self.layout {
            Layout::Grid(axes) => {
                Vec::from_iter(axes.iter().map(|axis| axis.len().to_string())).join("×")
            }
            Layout::Sparse { .. } => self.values.len().to_string(),
        }
    }

    pub fn transposed(&self) -> Result<Self> {
        let [rows, columns] = match self.grid()? {
            [_] => return Ok(self.to_kind(DictionaryKind::Array)),
            [rows, columns] => [rows.clone(), columns.clone()],
            _ => return Err(Error::new("only an array of one or two axes can be transposed")),
        };
        let column = |first: usize| self.values.iter().skip(first).step_by(columns.len()).cloned();
        let values = (0..columns.len()).flat_map(column).collect();
        Ok(Self {
            kind: DictionaryKind::Array,
            layout: Layout::Grid([columns, rows].into()),
            values,
        })
    }
}

/// Which items of two arrays go together.
pub struct Pairing {
    /// The keys of the pairs.
    pub layout: Layout,
    /// For each pair, the position of its item in the left array, and that in the right one.
    pub left: Vec<usize>,
    pub right: Vec<usize>,
}

impl Pairing {
    pub fn of(left: &Dictionary, right: &Dictionary) -> Result<Self> {
        let pairing = match (&left.layout, &right.layout) {
            (Layout::Grid(a), Layout::Grid(b))
                if !(left.has_tuple_keys() && right.has_tuple_keys() && a.len() != b.len()) =>
            {
                Self::of_grids(a, b)?
            }
            _ => Self::by_whole_keys(left, right),
        };
        pairing.ok_or_else(|| mismatch(left, right))
    }

    fn of_grids(left: &[Rc<Keys>], right: &[Rc<Keys>]) -> Result<Option<Self>> {
        let single = Rc::new(Keys::Counting(1));
        let mut axes = SmallVec::new();
        let mut left_cells = vec![0];
        let mut right_cells = vec![0];
        for from_end in (1..=left.len().max(right.len())).rev() {
            let axis_of = |axes: &[Rc<Keys>]| {
                axes.len().checked_sub(from_end).map_or(&single, |place| &axes[place]).clone()
            };
            let a = axis_of(left);
            let b = axis_of(right);
            let (keys, a_positions, b_positions) = match (&*a, &*b, pair_axes(&a, &b)) {
                (Keys::Counting(_), _, Some(positions)) => (&b, positions.clone(), positions),
                (_, _, Some(positions)) => (&a, (0..a.len()).collect(), positions),
                (Keys::Counting(1), ..) => (&b, vec![0; b.len()], (0..b.len()).collect()),
                (_, Keys::Counting(1), _) => (&a, (0..a.len()).collect(), vec![0; a.len()]),
                _ => return Ok(None),
            };
            Limit::TERMS.check((left_cells.len() as u64).saturating_mul(keys.len() as u64))?;
            left_cells = deeper(&left_cells, a.len(), &a_positions);
            right_cells = deeper(&right_cells, b.len(), &b_positions);
            axes.push(keys.clone());
        }
        Ok(Some(Self { layout: Layout::Grid(axes), left: left_cells, right: right_cells }))
    }

    fn by_whole_keys(left: &Dictionary, right: &Dictionary) -> Option<Self> {
        let len = left.values.len();
        let positions = left.keys().map(|key| right.position(&[key])).collect::<Option<_>>()?;
        (len == right.values.len()).then(|| Self {
            layout: left.layout.clone(),
            left: (0..len).collect(),
            right: positions,
        })
    }
}

/// The cells at these positions along one more axis, which is `len` long.
fn deeper(cells: &[usize], len: usize, positions: &[usize]) -> Vec<usize> {
    cells
        .iter()
        .flat_map(|cell| positions.iter().map(move |position| cell * len + position))
        .collect()
}

/// For each key of one axis, the position along another that goes with it, if the two match.
pub fn pair_axes(a: &Keys, b: &Keys) -> Option<Vec<usize>> {
    if a.len() != b.len() {
        return None;
    }
    match (a, b) {
        (Keys::Listed(_), Keys::Listed(_)) => a.iter().map(|key| b.position(&key)).collect(),
        // Of the keys 2, 0, 1 beside a list, nobody can tell whether key or position is meant.
        (listed @ Keys::Listed(_), counting) | (counting, listed @ Keys::Listed(_))
            if listed.is_subset(counting) =>
        {
            None
        }
        _ => Some((0..a.len()).collect()),
    }
}

fn mismatch(left: &Dictionary, right: &Dictionary) -> Error {
    if left.shape() == right.shape() {
        return Error::new("these two have different indices").hint(
            "to pair them by position, write `values(…)` around each; else write `sum(… for …)`",
        );
    }
    Error::new(format!(
        "these two do not match: one has {} items and the other {}",
        left.shape(),
        right.shape()
    ))
}
