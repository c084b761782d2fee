//! Evaluating indices, fields and slices.

use smallvec::SmallVec;

use super::Evaluator;
use crate::lang::error::Result;
use crate::lang::parse::syntax::{Expr, ExprKind, Slice};
use crate::lang::value::{Layout, Span, Value};
use crate::model::Limit;

/// A collection, and the indices that are yet to be looked up in it.
struct Pending {
    base: Value,
    indices: SmallVec<[Value; 3]>,
}

impl Pending {
    /// Whether to wait for the next brackets. An indexed name waits until it has all its indices,
    /// so `x[i][j]` is `x[i, j]` and takes no row.
    fn wants_more(&self) -> bool {
        let is_whole_tuple = matches!(self.indices[..], [Value::List(_)]);
        let axes = self.base.as_indexed().map_or(0, |entries| entries.axes());
        self.indices.len() < axes && !is_whole_tuple
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn index(&mut self, expr: &Expr<'a>) -> Result<Value> {
        if let Some(value) = self.stored(expr) {
            return Ok(value.clone());
        }
        let pending = self.follow(expr)?;
        self.resolve(pending, expr.text)
    }

    /// Goes through a run of brackets from the left, and looks up as much as it can.
    fn follow(&mut self, expr: &Expr<'a>) -> Result<Pending> {
        let done = |base| Pending { base, indices: SmallVec::new() };
        let ExprKind::Index { base, keys } = &expr.kind else {
            return self.evaluate(expr).map(done);
        };
        if let [Expr { kind: ExprKind::Slice(slice), .. }] = &keys[..] {
            let span = self.span(slice)?;
            let taken = self.evaluate(base)?.slice(span).map_err(|error| error.at(expr.text))?;
            self.spend(taken.len()?)?;
            return Ok(done(taken));
        }
        let mut pending = self.follow(base)?;
        for key in keys {
            pending.indices.push(self.evaluate(key)?);
        }
        if pending.wants_more() {
            return Ok(pending);
        }
        self.resolve(pending, expr.text).map(done).map_err(|error| error.at(expr.text))
    }

    fn span(&mut self, slice: &Slice<'a>) -> Result<Span> {
        Ok(Span {
            start: self.evaluate_optional(slice.start.as_ref(), Value::whole)?,
            stop: self.evaluate_optional(slice.stop.as_ref(), Value::whole)?,
            step: self.evaluate_optional(slice.step.as_ref(), Value::whole)?,
        })
    }

    fn resolve(&mut self, Pending { base, indices }: Pending, text: &str) -> Result<Value> {
        if indices.is_empty() {
            return Ok(base);
        }
        let found = self.look_up(&base, &indices, text)?;
        // Taking a row costs a step for each value that is looked at.
        if let Some(entries) = base.as_indexed()
            && indices.len() < entries.axes()
            && found.as_indexed().is_some()
        {
            let is_grid = matches!(entries.layout, Layout::Grid(_));
            self.spend(if is_grid { found.len()? } else { base.len()? })?;
        }
        Ok(found)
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
