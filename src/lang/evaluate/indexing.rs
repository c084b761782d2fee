//! Evaluating indices, fields and slices.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Evaluator;
use super::gathering::is_several;
use crate::lang::error::Result;
use crate::lang::parse::syntax::{Expr, ExprKind, Slice};
use crate::lang::value::{Layout, Pick, Span, Value};
use crate::model::Limit;

/// A collection, and the indices that are yet to be looked up in it.
struct Pending {
    base: Value,
    indices: SmallVec<[Value; 3]>,
}

impl Pending {
    fn done(base: Value) -> Self {
        Self { base, indices: SmallVec::new() }
    }

    /// Whether to wait for the next brackets. An array waits until it has all its indices, so
    /// `x[i][j]` is `x[i, j]` and takes no row. A tuple may be all of them, and a text `T`.
    fn wants_more(&self) -> bool {
        let Value::Dictionary(entries) = &self.base else { return false };
        match &self.indices[..] {
            [.., Value::List(_)] => false,
            [Value::Text(name)] if matches!(&**name, "T" | "shape" | "values") => false,
            indices => indices.len() < entries.axes(),
        }
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn index(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let pending = self.follow(expr)?;
        self.resolve(pending, expr.text)
    }

    /// Goes through a run of brackets from the left, and looks up as much as it can.
    fn follow(&mut self, expr: &Expr<'a>) -> Result<Pending> {
        let ExprKind::Index { base, keys } = &expr.kind else {
            return self.evaluate(expr).map(Pending::done);
        };
        if keys.iter().any(|key| matches!(key.kind, ExprKind::Slice(_))) {
            return self
                .sliced(expr, base, keys)
                .map(Pending::done)
                .map_err(|error| error.at(expr.text));
        }
        let mut pending = self.follow(base)?;
        // In `x[i].size` the field is that of the row, and no further index of `x`.
        if let [Expr { text: "T" | "shape" | "size", kind: ExprKind::Text(_) }] = &keys[..] {
            pending = Pending::done(self.resolve(pending, base.text)?);
        }
        for key in keys {
            pending.indices.push(self.evaluate(key)?);
        }
        let Pending { base, indices } = &pending;
        if indices.len() == keys.len()
            && indices.iter().zip(keys).any(|(index, key)| is_several(base, index, key))
        {
            return self
                .gather(base, indices, keys, expr.text)
                .map(Pending::done)
                .map_err(|error| error.at(expr.text));
        }
        if pending.wants_more() {
            return Ok(pending);
        }
        self.resolve(pending, expr.text).map(Pending::done).map_err(|error| error.at(expr.text))
    }

    fn sliced(&mut self, expr: &Expr<'a>, base: &Expr<'a>, keys: &[Expr<'a>]) -> Result<Value> {
        let whole = self.evaluate(base)?;
        Limit::NESTING.check(keys.len())?;
        let mut picks = Vec::new();
        for key in keys {
            picks.push(match &key.kind {
                ExprKind::Slice(slice) => Pick::Span(self.span(slice)?),
                _ => Pick::Index(
                    self.evaluate_as(key, |_, index| index.check_key().map(|()| index))?,
                ),
            });
        }
        let taken = match picks[..] {
            [Pick::Span(span)] => {
                if whole.as_indexed().is_some_and(|entries| entries.axes() > 1) {
                    let Expr { text, .. } = expr;
                    self.warn(text, || format!("`{text}` counts single cells, row after row. For whole rows, add a `, :` before the bracket."));
                }
                whole.slice(span)?
            }
            _ => whole.select(&picks)?,
        };
        self.spend_on_part(&whole, &taken)?;
        Ok(taken)
    }

    fn span(&mut self, slice: &Slice<'a>) -> Result<Span> {
        let position = |value: &Value| {
            value.whole().map_err(|error| match value.is_variable() {
                true => error.hint("filter instead: `sum(w[i] for i in range(n) if i < k)`"),
                false => error,
            })
        };
        Ok(Span {
            start: self.evaluate_optional(slice.start.as_ref(), position)?,
            stop: self.evaluate_optional(slice.stop.as_ref(), position)?,
            step: self.evaluate_optional(slice.step.as_ref(), position)?,
        })
    }

    fn resolve(&mut self, Pending { base, indices }: Pending, text: &str) -> Result<Value> {
        if indices.is_empty() {
            return Ok(base);
        }
        let found = self.look_up(&base, &indices, text)?;
        let is_new = matches!(&found, Value::Dictionary(part) if Rc::strong_count(part) == 1);
        if is_new || matches!((&base, &indices[0]), (Value::List(_), Value::Text(_))) {
            self.spend_on_part(&base, &found)?;
        }
        Ok(found)
    }

    /// Taking part of a collection costs a step for each value that is looked at.
    fn spend_on_part(&mut self, whole: &Value, part: &Value) -> Result<()> {
        self.spend(match (whole, part) {
            (Value::Dictionary(entries), _) if matches!(entries.layout, Layout::Sparse { .. }) => {
                entries.values.len() as u64
            }
            _ => part.size(),
        })
    }

    /// A variable among the indices gives a choice, with the entry for each of its cases.
    pub fn look_up(&mut self, base: &Value, indices: &[Value], text: &str) -> Result<Value> {
        if !matches!(base, Value::Choice(_)) && !indices.iter().any(Value::has_variables) {
            return base.lookup(indices);
        }
        Limit::NESTING.check(indices.len())?;
        let mut operands = SmallVec::<[Value; 3]>::new();
        operands.push(base.clone());
        // The parts of a tuple are looked up as they would be without its brackets.
        let indices = match indices {
            [Value::List(parts)] if parts.len() > 1 && parts.iter().any(Value::is_variable) => {
                parts
            }
            _ => indices,
        };
        for index in indices {
            operands.push(self.as_choice(index.clone(), text)?);
        }
        self.by_cases("index", &operands, &mut |this, operands| {
            let (base, indices) = (&operands[0], &operands[1..]);
            // An outcome may itself be a variable, as in `table[x[k]]`.
            if operands.iter().any(Value::is_variable) {
                this.look_up(base, indices, text)
            } else {
                base.lookup(indices)
            }
        })
    }
}
