//! Working on arrays: item by item, along an axis, and the matrix product.

use std::rc::Rc;

use super::expressions::finite;
use super::{Evaluator, Sum};
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::Operator;
use crate::lang::value::{Dictionary, DictionaryKind, Keys, Layout, Pairing, Value, pair_axes};
use crate::model::Limit;

fn array(layout: Layout, values: Vec<Value>) -> Value {
    Dictionary { kind: DictionaryKind::Array, layout, values }.into()
}

impl<'a> Evaluator<'a> {
    /// The array of an operation's result for each item of a collection.
    pub fn map_items(
        &mut self,
        items: &Value,
        operation: &mut dyn FnMut(&mut Self, Value) -> Result<Value>,
    ) -> Result<Value> {
        let items = items.to_array()?;
        self.spend(items.values.len() as u64)?;
        let results = items.values.iter().map(|item| finite(operation(self, item.clone())?));
        Ok(array(items.layout.clone(), results.collect::<Result<_>>()?))
    }

    /// The array of an operation's result for each pair of items. A single value pairs with all.
    pub fn pair_items(
        &mut self,
        left: &Value,
        right: &Value,
        operation: &mut dyn FnMut(&mut Self, Value, Value) -> Result<Value>,
    ) -> Result<Value> {
        match (left.count(), right.count()) {
            (None, None) => return operation(self, left.clone(), right.clone()),
            (Some(_), None) => {
                return self
                    .map_items(left, &mut |this, item| operation(this, item, right.clone()));
            }
            (None, Some(_)) => {
                return self
                    .map_items(right, &mut |this, item| operation(this, left.clone(), item));
            }
            (Some(_), Some(_)) => {}
        }
        let left = left.to_array()?;
        let right = right.to_array()?;
        let pairing = Pairing::of(&left, &right)?;
        self.spend(pairing.left.len() as u64)?;
        let mut results = Vec::with_capacity(pairing.left.len());
        for (&a, &b) in pairing.left.iter().zip(&pairing.right) {
            results.push(finite(operation(
                self,
                left.values[a].clone(),
                right.values[b].clone(),
            )?)?);
        }
        Ok(array(pairing.layout, results))
    }

    /// Makes one value of the items along one or more axes, for each combination of the other indices.
    pub fn reduce_axis(
        &mut self,
        items: &Value,
        axis: &Value,
        reduce: &mut dyn FnMut(&mut Self, Vec<Value>) -> Result<Value>,
    ) -> Result<Value> {
        let items = items.to_array()?;
        let axes = items.axes() as i64;
        let mut reduced = Vec::new();
        for axis in if axis.count().is_some() { axis.items()? } else { vec![axis.clone()] } {
            let axis = axis.whole()?;
            if !(-axes..axes).contains(&axis) {
                return Err(Error::new(format!("there is no axis {axis}"))
                    .hint(format!("this has {axes}, counted from 0")));
            }
            reduced.push(axis.rem_euclid(axes) as usize);
        }
        let kept: Vec<usize> = (0..items.axes()).filter(|axis| !reduced.contains(axis)).collect();
        if kept.is_empty() || axes == 1 {
            return reduce(self, items.values.clone());
        }
        let mut others = Keys::default();
        let mut groups = Vec::<Vec<Value>>::new();
        for (key, value) in items.keys().zip(&items.values) {
            let parts: Vec<Value> = kept.iter().map(|&axis| key.item(axis as u64)).collect();
            let group = others.insert(Value::tuple(&parts))?;
            groups.resize_with(others.len(), Vec::new);
            groups[group].push(value.clone());
        }
        let layout = match &items.layout {
            Layout::Grid(all) if !groups.is_empty() => {
                Layout::Grid(kept.iter().map(|&axis| all[axis].clone()).collect())
            }
            _ => Layout::of(Rc::new(others), kept.len()),
        };
        Ok(array(
            layout,
            groups.into_iter().map(|group| reduce(self, group)).collect::<Result<_>>()?,
        ))
    }

    /// `left @ right`, of vectors and matrices.
    pub fn matrix_product(&mut self, left: &Value, right: &Value, text: &str) -> Result<Value> {
        let left = left.to_array()?;
        let right = right.to_array()?;
        let (Some((inner, rows @ ([] | [_]))), Some((other_inner, columns @ ([] | [_])))) =
            (left.grid()?.split_last(), right.grid()?.split_first())
        else {
            return Err(Error::new(
                "`@` multiplies vectors and matrices, which have one or two axes",
            ));
        };
        let Some(partners) = pair_axes(inner, other_inner) else {
            return Err(Error::new(format!(
                "cannot multiply {} items by {}",
                left.shape(),
                right.shape()
            ))
            .hint(
                "the last indices on the left must be the first ones on the right; `.T` transposes",
            ));
        };
        let height = rows.first().map_or(1, |rows| rows.len());
        let width = columns.first().map_or(1, |columns| columns.len());
        let cells = height as u64 * width as u64;
        Limit::TERMS.check(cells)?;
        self.spend(cells.saturating_mul(partners.len() as u64))?;
        let mut results = Vec::new();
        for row in 0..height {
            for column in 0..width {
                let mut sum = Sum::default();
                for (place, partner) in partners.iter().enumerate() {
                    let a = left.values[row * inner.len() + place].clone();
                    let b = right.values[partner * width + column].clone();
                    let product = self.apply(a, Operator::Multiply, b, text)?;
                    self.add_to(&mut sum, product, text)?;
                }
                results.push(sum.finish());
            }
        }
        if rows.is_empty() && columns.is_empty() {
            return Ok(results.remove(0));
        }
        Ok(array(Layout::Grid(rows.iter().chain(columns).cloned().collect()), results))
    }
}
