//! Slices: `items[1:]` as in Python, and `x[:, day]` as in NumPy.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Dictionary, DictionaryKind, Keys, Layout, Span, Value, is_array, is_same_key};
use crate::lang::error::{Error, Result};
use crate::model::Limit;

/// What a subscript takes along one axis.
pub enum Pick {
    Index(Value),
    Span(Span),
}

impl Value {
    /// `self[start:stop:step]`. An indexed name gives its values in a row, whatever its axes.
    pub fn slice(&self, span: Span) -> Result<Self> {
        if let Self::Text(_) = self {
            let characters = Self::from(self.items()?).slice(span)?.items()?;
            let text = characters.iter().map(Self::label).map(|label| Ok(label?.to_string()));
            return Ok(text.collect::<Result<String>>()?.as_str().into());
        }
        let positions = positions(span, self.len()?)?;
        let Self::Dictionary(entries) = self else {
            return Ok(Self::List(positions.map(|position| self.item(position as u64)).collect()));
        };
        if matches!(entries.kind, DictionaryKind::Array)
            && matches!(entries.layout, Layout::Grid(_))
        {
            return entries.select(&[Pick::Span(span)]);
        }
        if let Some(axis) = entries.only_axis() {
            check_is_clear(axis, span)?;
        }
        let values: Vec<Self> =
            positions.map(|position| entries.values[position].clone()).collect();
        Ok(if is_array(self) && values.iter().any(Self::is_variable) {
            Dictionary::row_of(DictionaryKind::Slice, values).into()
        } else {
            values.into()
        })
    }

    /// `self[a, b]` where some of the subscripts are slices. The result is an array.
    pub fn select(&self, picks: &[Pick]) -> Result<Self> {
        if let Self::Dictionary(entries) = self
            && (entries.axes() > 1 || entries.has_tuple_keys())
        {
            return entries.select(picks);
        }
        // In nested collections, each subscript takes one level.
        match picks {
            [] => Ok(self.clone()),
            [Pick::Index(index), rest @ ..] => {
                self.lookup(std::slice::from_ref(index))?.select(rest)
            }
            [Pick::Span(span), rest @ ..] => {
                let (axis, items) = self.outermost()?;
                let (axis, positions) = along(&axis, *span)?;
                let values = positions.into_iter().map(|position| items[position].select(rest));
                let values = values.collect::<Result<_>>()?;
                let rows =
                    Dictionary { kind: DictionaryKind::Plain, layout: Layout::of(axis, 1), values };
                Ok(Self::from(rows).to_array()?.to_kind(DictionaryKind::Array).into())
            }
        }
    }
}

fn positions(span: Span, len: u64) -> Result<impl Iterator<Item = usize>> {
    let taken = span.positions(len)?;
    Limit::TERMS.check(taken.len)?;
    Ok((0..taken.len).map(move |count| taken.nth(count) as usize))
}

/// Refuses a slice that might be meant by index as well as by position.
fn check_is_clear(axis: &Keys, span: Span) -> Result<()> {
    let is_misplaced =
        |(key, position): (Value, i64)| key.as_whole().is_some_and(|key| key != position);
    if !span.is_whole() && matches!(axis, Keys::Listed(_)) && axis.iter().zip(0..).any(is_misplaced)
    {
        return Err(Error::new("these indices do not count from 0, so a slice is unclear").hint(
            "list the items, as in `[x[i] for i in range(a, b)]`, or slice `values(x)` by position",
        ));
    }
    Ok(())
}

/// The keys of what a slice leaves of an axis, and their positions in it.
fn along(axis: &Rc<Keys>, span: Span) -> Result<(Rc<Keys>, Vec<usize>)> {
    check_is_clear(axis, span)?;
    let positions: Vec<usize> = positions(span, axis.len() as u64)?.collect();
    let keys =
        if span.is_whole() { axis.clone() } else { Rc::new(Keys::Counting(positions.len())) };
    Ok((keys, positions))
}

impl Dictionary {
    fn select(&self, picks: &[Pick]) -> Result<Value> {
        match &self.layout {
            Layout::Grid(axes) if picks.len() <= axes.len() => self.select_in_grid(axes, picks),
            _ => self.select_tuples(picks),
        }
    }

    fn select_in_grid(&self, axes: &[Rc<Keys>], picks: &[Pick]) -> Result<Value> {
        let mut kept_axes = SmallVec::new();
        let mut cells = vec![0];
        for (place, axis) in axes.iter().enumerate() {
            let positions = match picks.get(place).unwrap_or(&Pick::Span(Span::WHOLE)) {
                Pick::Index(index) => {
                    vec![self.position_along(axis, index).ok_or_else(|| self.missing(index))?]
                }
                Pick::Span(span) => {
                    let (keys, positions) = along(axis, *span)?;
                    kept_axes.push(keys);
                    positions
                }
            };
            let within =
                |cell: usize| positions.iter().map(move |position| cell * axis.len() + position);
            cells = cells.into_iter().flat_map(within).collect();
        }
        let values = cells.into_iter().map(|cell| self.values[cell].clone()).collect();
        Ok(Self { kind: DictionaryKind::Array, layout: Layout::Grid(kept_axes), values }.into())
    }

    /// The entries whose tuples have the picked parts, as `flow[u, :]` of the arcs that leave `u`.
    fn select_tuples(&self, picks: &[Pick]) -> Result<Value> {
        if picks.iter().any(|pick| matches!(pick, Pick::Span(span) if !span.is_whole())) {
            return Err(Error::new("these indices have gaps, so only `:` can slice them")
                .hint("list the items instead: `[x[i, j] for j in … if …]`"));
        }
        let mut pairs = Vec::new();
        'entries: for (key, value) in self.keys().zip(&self.values) {
            let parts = key
                .unpacked(picks.len())
                .map_err(|_| Error::new("this needs one subscript for each index"))?;
            let mut kept = Vec::new();
            for (pick, part) in picks.iter().zip(parts) {
                match pick {
                    Pick::Span(_) => kept.push(part),
                    Pick::Index(index) if is_same_key(index, &part) => {}
                    Pick::Index(_) => continue 'entries,
                }
            }
            pairs.push((Value::tuple(&kept), value.clone()));
        }
        let axes = picks.iter().filter(|pick| matches!(pick, Pick::Span(_))).count();
        Ok(Self::from_pairs(DictionaryKind::Array, axes, pairs)?.into())
    }
}
