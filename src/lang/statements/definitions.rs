//! Giving names to values: `param`, `let`, and the indices that any name may have.

use std::rc::Rc;

use smallvec::SmallVec;

use super::names::describe;
use crate::lang::data::as_dictionary;
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Evaluator, independent_loops};
use crate::lang::outline::{Parameter, member_name};
use crate::lang::parse::syntax::{Clause, Expr, ExprKind, Heading};
use crate::lang::value::{Dictionary, DictionaryKind, Keys, Layout, NONE, Value};
use crate::model::Limit;

/// The name of what a heading has under some indices, such as `plays[Alice,Alpha]`.
pub fn indexed_name(name: &str, indices: &[Value]) -> Result<String> {
    Ok(member_name(name, &Value::List(indices.into()).label()?))
}

impl<'a> Evaluator<'a> {
    /// Gives a free name to the value that `make` returns.
    pub(super) fn define(
        &mut self,
        name: &'a str,
        make: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<()> {
        self.check_outside_loops(name)?;
        self.names.check_free(name)?;
        let value = make(self).map_err(|error| error.at(name))?;
        self.outline.names.push(describe(name, &value, &self.model));
        self.names.define(name, value);
        Ok(())
    }

    /// `let`. Within a loop, the name lasts for one pass.
    pub(super) fn assign(
        &mut self,
        name: &'a str,
        make: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<()> {
        if self.block.items.is_empty() && self.block.guards.is_empty() {
            return self.define(name, make);
        }
        // Python would carry the new value over to the next pass, as in `total = total + x[i]`.
        if self.names.find(name).is_some() {
            return Err(Error::new(format!("`{name}` cannot change within a loop"))
                .at(name)
                .hint("write the whole as `sum(… for …)`, or choose another name"));
        }
        let value = make(self)?;
        self.names.bind_name(name, value);
        Ok(())
    }

    pub(super) fn check_outside_loops(&self, name: &str) -> Result<()> {
        if self.block.items.is_empty() && self.block.guards.is_empty() {
            return Ok(());
        }
        Err(Error::new(format!(
            "`{name}` cannot be declared within a loop, or under a test of variables"
        ))
        .at(name)
        .hint(format!("declare it once with its indices: `{name}[i in items]`")))
    }

    /// The value of a parameter: the one given from outside, or else its default.
    pub(super) fn parameter(
        &mut self,
        name: &'a str,
        default: &Expr<'a>,
        range: Option<&Expr<'a>>,
    ) -> Result<Value> {
        let is_text = matches!(default.kind, ExprKind::Text(_));
        let value = match (self.given(name, is_text)?, &default.kind) {
            (Some(rows), ExprKind::Dictionary(_)) if rows.is_sequence() => {
                as_dictionary(&rows.items()?)?
            }
            (Some(value), _) => value,
            (None, _) => self.evaluate(default)?,
        };
        let range = self.evaluate_optional(range, bounds)?;
        if let Some((low, high)) = range {
            let number = value.number()?;
            if !(low + high).is_finite() {
                return Err(Error::new("the range of a parameter needs both its ends"));
            }
            if !(low..=high).contains(&number) {
                let message = format!("`{name}` is {number}, outside its range of {low} to {high}");
                return Err(Error::new(message));
            }
        }
        let shown = match &value {
            Value::Number(number) => Some(number.to_string()),
            Value::Text(text) => Some(text.to_string()),
            _ => None,
        };
        self.outline.parameters.push(Parameter { name: name.to_owned(), value: shown, range });
        Ok(value)
    }

    /// One value for a plain name, or a value for each combination of its indices.
    pub(super) fn tabulate(
        &mut self,
        heading: &Heading<'a>,
        mut make: impl FnMut(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let clauses = &heading.indices;
        if clauses.is_empty() {
            return make(self, &[]);
        }
        let grid = self.grid(clauses)?;
        let mut keys = Vec::new();
        let mut values = Vec::new();
        self.repeat(clauses, &mut |this, pass| {
            if grid.is_none() {
                keys.push(Value::tuple(&pass.items));
            }
            values.push(make(this, &pass.items)?);
            Ok(Limit::VARIABLES.check(values.len())?)
        })?;
        let kind = DictionaryKind::Indexed;
        if let Some(layout) = grid {
            return Ok(Dictionary { kind, layout, values }.into());
        }
        let axes = heading.loops().count();
        Ok(Dictionary::from_pairs(kind, axes, keys.into_iter().zip(values))?.into())
    }

    /// The layout of indices that are every combination of some distinct keys, if they are.
    fn grid(&mut self, clauses: &[Clause<'a>]) -> Result<Option<Layout>> {
        let loops = independent_loops(clauses);
        if loops.len() < clauses.len() {
            return Ok(None);
        }
        let mut axes = SmallVec::new();
        let mut size = 1_u64;
        for axis in loops {
            let items = self.loop_items(axis)?;
            if items.count().is_none() {
                return Ok(None);
            }
            size = size.saturating_mul(items.len()?);
            Limit::VARIABLES.check(size)?;
            let keys = Keys::new(items.items()?)?;
            if size == 0 || keys.len() as u64 != items.len()? {
                return Ok(None);
            }
            axes.push(Rc::new(keys));
        }
        Ok(Some(Layout::Grid(axes)))
    }
}

/// The two numbers of `[low, high]`, where `None` is no bound.
pub fn bounds(range: &Value) -> Result<(f64, f64)> {
    if !matches!(range, Value::List(_) | Value::Set(_)) {
        return Err(Error::new("expected inclusive bounds, as in [0, 9]"));
    }
    let [low, high] = range.pair().map_err(|error| {
        error.hint("to list the allowed values, put them in braces: `{1, 5, 10}`")
    })?;
    let bound = |value: &Value, absent: f64| match value {
        Value::Text(text) if **text == *NONE => Ok(absent),
        _ if value.count().is_some() => Err(value
            .is_not("a number")
            .hint("name the index to give each its own: `k[i in items] in [0, most[i]]`")),
        _ if value.is_variable() => {
            Err(value.is_not("a plain number").hint("give plain bounds, and `require` the rest"))
        }
        _ => value.number(),
    };
    Ok((bound(&low, f64::NEG_INFINITY)?, bound(&high, f64::INFINITY)?))
}
