//! Evaluating indices, fields and slices.

use smallvec::SmallVec;

use super::{Evaluator, Sum};
use crate::lang::error::Result;
use crate::lang::parse::syntax::{Comparator, Expr, ExprKind, Operator, Slice};
use crate::lang::value::{Layout, Range, Span, Value};
use crate::model::Limit;

/// A collection, and the indices that are yet to be looked up in it.
struct Pending {
    base: Value,
    indices: SmallVec<[Value; 3]>,
}

impl Pending {
    /// Whether to wait for the next brackets. An indexed name waits until it has all its indices,
    /// so `x[i][j]` is `x[i, j]`, and so does a table that is looked up by a variable.
    fn wants_more(&self) -> bool {
        match (self.base.as_indexed(), &self.indices[..]) {
            (_, [Value::List(_)]) => false,
            (Some(entries), indices) => indices.len() < entries.axes(),
            (None, indices) => indices.iter().any(Value::is_variable),
        }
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

    /// A variable as an index gives a sum: for each of its cases, whether it takes that case
    /// times the entry there.
    fn look_up(&mut self, base: &Value, indices: &[Value], text: &str) -> Result<Value> {
        let Some(place) = indices.iter().position(Value::is_variable) else {
            return base.lookup(indices);
        };
        Limit::NESTING.check(indices.len())?;
        let cases = self.cases_of(&indices[place], text)?;
        self.spend(cases.len() as u64)?;
        let mut sum = Sum::default();
        let mut chosen = indices.to_vec();
        for case in cases {
            let is_taken = self.compare(&indices[place], Comparator::Equal, &case, text)?;
            chosen[place] = case;
            let entry = self.look_up(base, &chosen, text)?;
            let share = self.apply(is_taken, Operator::Multiply, entry, text)?;
            self.add_to(&mut sum, share, text)?;
        }
        Ok(sum.finish())
    }

    /// The values that a variable index can take.
    fn cases_of(&mut self, index: &Value, text: &str) -> Result<Vec<Value>> {
        if let Value::Choice(cases) = index {
            return Ok(cases.iter().map(|(case, _)| case.clone()).collect());
        }
        let polynomial = self.polynomial(index.clone(), text)?;
        if !self.model.is_whole(&polynomial) {
            return Err(index.is_not("a whole index"));
        }
        let (least, greatest) = self.model.range(&polynomial);
        let start = Value::Number(least).whole()?;
        Value::from(Range { start, step: 1, len: (greatest - least + 1.0) as u64 }).items()
    }
}
