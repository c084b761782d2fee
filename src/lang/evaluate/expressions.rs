//! The walk over an expression's tree, which hands each kind of node to its own method.

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Comprehension, Expr, ExprKind};
use crate::lang::value::{Dictionary, Keys, Range, Value};
use crate::model::Limit;

impl<'a> Evaluator<'a> {
    #[inline]
    pub fn evaluate(&mut self, expr: &Expr<'a>) -> Result<Value> {
        // Most of what a loop evaluates is its own counters.
        if let ExprKind::Name = expr.kind
            && let Some(&Value::Number(number)) = self.names.find(expr.text)
        {
            return Ok(Value::Number(number));
        }
        self.evaluate_as(expr, |_, value| match value {
            Value::Number(number) if !number.is_finite() => {
                Err(Error::new("this is not a finite number"))
            }
            value => Ok(value),
        })
    }

    /// Evaluates `expr` and converts its value, pointing at `expr` if either fails.
    pub fn evaluate_as<T>(
        &mut self,
        expr: &Expr<'a>,
        convert: impl FnOnce(&mut Self, Value) -> Result<T>,
    ) -> Result<T> {
        let converted = self.evaluate_node(expr).and_then(|value| convert(self, value));
        converted.map_err(|error| error.at(expr.text))
    }

    /// Evaluates a part that may be left out, and converts its value.
    pub fn evaluate_optional<T>(
        &mut self,
        expr: Option<&Expr<'a>>,
        convert: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<Option<T>> {
        expr.map(|expr| self.evaluate_as(expr, |_, value| convert(&value))).transpose()
    }

    pub fn evaluate_all(&mut self, exprs: &[Expr<'a>]) -> Result<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.evaluate(expr)?);
        }
        Ok(values)
    }

    fn evaluate_node(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let text = expr.text;
        match &expr.kind {
            ExprKind::Number(number) => Ok(Value::Number(*number)),
            ExprKind::Text(text) => Ok(Value::Text(text.clone())),
            ExprKind::Name => {
                self.names.find(text).cloned().ok_or_else(|| self.names.unknown(text))
            }
            ExprKind::List(items) => Ok(self.evaluate_all(items)?.into()),
            ExprKind::Set(items) => self.set(items),
            ExprKind::Dictionary(pairs) => self.dictionary(pairs),
            ExprKind::Comprehension(comprehension) => self.comprehension(comprehension),
            ExprKind::Call(call) => self.call(call, text),
            ExprKind::Index { .. } => self.index(expr),
            ExprKind::Slice(_) => Err(Error::new("a slice must be the only index")),
            ExprKind::Axis(inner) => self.axis(inner),
            ExprKind::Negate(inner) => Ok((-self.polynomial_of(inner)?).into()),
            ExprKind::Not(inner) => {
                self.evaluate_as(inner, |this, value| this.not(value, inner.text))
            }
            ExprKind::Arithmetic(chain) => self.arithmetic(expr, chain),
            ExprKind::Comparison(chain) => self.comparisons(chain),
            ExprKind::Logic(chain) => self.logic(chain, text),
            ExprKind::Conditional(conditional) => self.conditional(conditional),
        }
    }

    fn set(&mut self, items: &Expr<'a>) -> Result<Value> {
        let distinct = Keys::new(self.evaluate(items)?.items()?)?;
        Ok(Value::List(distinct.iter().collect()))
    }

    fn dictionary(&mut self, pairs: &Expr<'a>) -> Result<Value> {
        let pairs = self.evaluate(pairs)?.items()?;
        Ok(Dictionary::plain(pairs.iter().map(|pair| (pair.item(0), pair.item(1))))?.into())
    }

    fn comprehension(&mut self, comprehension: &Comprehension<'a>) -> Result<Value> {
        let mut items = Vec::new();
        self.repeat(&comprehension.clauses, &mut |this, _| {
            items.push(this.evaluate(&comprehension.element)?);
            Ok(Limit::TERMS.check(items.len())?)
        })?;
        Ok(items.into())
    }

    /// The indices along one axis of a declaration, where a number stands for that many.
    fn axis(&mut self, indices: &Expr<'a>) -> Result<Value> {
        match self.evaluate(indices)? {
            count @ Value::Number(_) => Ok(Range::new(0, count.whole()?, 1)?.into()),
            items => Ok(items),
        }
    }
}
