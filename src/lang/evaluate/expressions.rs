//! The walk over an expression's tree, which hands each kind of node to its own method.

use std::rc::Rc;

use super::Evaluator;
use super::chains::Lists;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Comprehension, Expr, ExprKind};
use crate::lang::value::{Dictionary, Guarded, NONE, Range, Value, is_array};
use crate::model::Limit;

/// The functions that only pass on what they are given, which may be `inf`.
const MAY_GIVE_INFINITY: [&str; 4] = ["float", "get", "min", "max"];

impl<'a> Evaluator<'a> {
    #[inline]
    pub fn evaluate(&mut self, expr: &Expr<'a>) -> Result<Value> {
        // Most of what a loop evaluates is its own counters, and numbers from tables.
        if let Some(value) = self.stored(expr) {
            return Ok(value.clone());
        }
        let value = match &expr.kind {
            ExprKind::Number(number) => return Ok(Value::Number(*number)),
            ExprKind::Arithmetic(_) => self.evaluate_node(expr).and_then(finite),
            ExprKind::Call(call) if !MAY_GIVE_INFINITY.contains(&call.function) => {
                self.evaluate_node(expr).and_then(finite)
            }
            _ => self.evaluate_node(expr),
        };
        value.map_err(|error| error.at(expr.text))
    }

    /// Evaluates `expr` and converts its value, pointing at `expr` if either fails.
    pub fn evaluate_as<T>(
        &mut self,
        expr: &Expr<'a>,
        convert: impl FnOnce(&mut Self, Value) -> Result<T>,
    ) -> Result<T> {
        let value = self.evaluate(expr)?;
        convert(self, value).map_err(|error| error.at(expr.text))
    }

    /// Evaluates a part that may be left out, and converts its value.
    pub fn evaluate_optional<T>(
        &mut self,
        expr: Option<&Expr<'a>>,
        convert: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<Option<T>> {
        expr.map(|expr| self.evaluate_as(expr, |_, value| convert(&value))).transpose()
    }

    /// The items of a list or the arguments of a call, with each `*items` spread out.
    pub fn evaluate_all(&mut self, exprs: &[Expr<'a>]) -> Result<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            match &expr.kind {
                ExprKind::Starred(items) => values.extend(self.spread(items)?),
                _ => values.push(self.evaluate(expr)?),
            }
            Limit::TERMS.check(values.len())?;
        }
        Ok(values)
    }

    pub fn spread(&mut self, items: &Expr<'a>) -> Result<Vec<Value>> {
        self.evaluate_as(items, |this, items| {
            this.spend(items.len()?)?;
            items.members()
        })
    }

    fn evaluate_node(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let text = expr.text;
        match &expr.kind {
            ExprKind::Number(number) => Ok(Value::Number(*number)),
            ExprKind::Text(text) => Ok(Value::Text(text.clone())),
            ExprKind::Formatted(pieces) => self.formatted(pieces),
            ExprKind::Name => self.name(text),
            ExprKind::List(items) => self.list(items),
            ExprKind::Set(items) => {
                self.evaluate_as(items, |this, items| this.distinct(&items, text))
            }
            ExprKind::Dictionary(pairs) => self.dictionary(pairs),
            ExprKind::Comprehension(comprehension) => self.comprehension(comprehension),
            ExprKind::Call(call) => self.call(call, text),
            ExprKind::Index { .. } => self.index(expr),
            ExprKind::Slice(_) | ExprKind::Starred(_) => Err(Error::new("this cannot stand here")),
            ExprKind::Lambda(_) => Err(Error::new("a `lambda` stands only after `key=`")
                .hint("write `let f(a) = …`, or a comprehension")),
            ExprKind::Axis(inner) => self.axis(inner),
            ExprKind::Negate(inner) => {
                self.evaluate_as(inner, |this, value| this.negate(value, inner.text))
            }
            ExprKind::Not(inner) => self.evaluate_as(inner, |this, value| {
                if text.starts_with('~') && is_array(&value) {
                    this.map_items(&value, &mut |this, item| this.not(item, inner.text))
                } else {
                    this.not(value, inner.text)
                }
            }),
            ExprKind::Arithmetic(chain) => self.arithmetic(expr, chain, Lists::AsInPython),
            ExprKind::Comparison(chain) => self.comparisons(expr, chain),
            ExprKind::Logic(chain) => self.logic(chain, text),
            ExprKind::Conditional(conditional) => self.conditional(conditional),
        }
    }

    /// The model's own names come before Python's constants.
    fn name(&self, name: &str) -> Result<Value> {
        match (self.names.find(name), name) {
            (Some(value), _) => Ok(value.clone()),
            _ if self.names.is_expected(name) => Err(self.names.unknown(name)),
            (None, "pi") => Ok(Value::Number(std::f64::consts::PI)),
            (None, "inf") => Ok(Value::Number(f64::INFINITY)),
            (None, "None") => Ok(NONE.into()),
            (None, _) => Err(self.names.unknown(name)),
        }
    }

    fn list(&mut self, items: &[Expr<'a>]) -> Result<Value> {
        // Loops make many pairs, which can go straight to their place.
        if let [first, second] = items
            && !items.iter().any(|item| matches!(item.kind, ExprKind::Starred(_)))
        {
            return Ok(Value::List(Rc::new([self.evaluate(first)?, self.evaluate(second)?])));
        }
        Ok(self.evaluate_all(items)?.into())
    }

    pub(super) fn negate(&mut self, value: Value, text: &str) -> Result<Value> {
        match value {
            Value::Number(number) => Ok(Value::Number(0.0 - number)),
            _ if value.count().is_some() => self
                .nested(|this| this.map_items(&value, &mut |this, item| this.negate(item, text))),
            _ => Ok((-self.polynomial(value, text)?).into()),
        }
    }

    fn dictionary(&mut self, pairs: &Expr<'a>) -> Result<Value> {
        let pairs = self.evaluate(pairs)?.items()?;
        Ok(Dictionary::plain(pairs.iter().map(|pair| (pair.item(0), pair.item(1))))?.into())
    }

    /// A list, or a filtered one if variables decide whether some item is in it.
    fn comprehension(&mut self, comprehension: &Comprehension<'a>) -> Result<Value> {
        let Comprehension { element, clauses } = comprehension;
        let mut items = Vec::new();
        let mut guards = Vec::new();
        self.repeat_guarded(clauses, &mut |this, pass| {
            if !pass.guards.is_empty() {
                guards.resize(items.len(), true.into());
                guards.push(this.all(pass.guards.clone(), element.text)?);
            }
            items.push(this.evaluate(element)?);
            Ok(Limit::TERMS.check(items.len())?)
        })?;
        if guards.is_empty() {
            return Ok(items.into());
        }
        guards.resize(items.len(), true.into());
        Ok(Value::Filtered(
            guards.into_iter().zip(items).map(|(guard, item)| Guarded { guard, item }).collect(),
        ))
    }

    /// The indices along one axis of a declaration, where a number stands for that many.
    fn axis(&mut self, indices: &Expr<'a>) -> Result<Value> {
        match self.evaluate(indices)? {
            count @ Value::Number(_) => Ok(Range::new(0, count.whole()?, 1)?.into()),
            items => Ok(items),
        }
    }
}

/// Infinity may be written, as a bound, but nothing may work out to it.
#[inline]
pub(super) fn finite(value: Value) -> Result<Value> {
    match value {
        Value::Number(number) if !number.is_finite() => {
            Err(Error::new("this is not a finite number"))
        }
        value => Ok(value),
    }
}
