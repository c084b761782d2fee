//! A quick way through what long loops mostly hold: names under plain indices, and arithmetic on
//! numbers. It copies nothing and reports nothing; where it gives up, the full evaluation follows.

use super::Evaluator;
use super::arithmetic::compute;
use crate::lang::parse::syntax::{Expr, ExprKind};
use crate::lang::value::Value;

impl<'a> Evaluator<'a> {
    /// The stored value that a name, perhaps with indices, stands for.
    #[inline]
    pub(super) fn stored(&self, expr: &Expr<'a>) -> Option<&Value> {
        match &expr.kind {
            ExprKind::Name => self.names.find(expr.text),
            ExprKind::Index { base, keys } => self.stored_entry(base, keys),
            _ => None,
        }
    }

    fn stored_entry(&self, base: &Expr<'a>, keys: &[Expr<'a>]) -> Option<&Value> {
        match (self.stored(base)?, keys) {
            (Value::List(items), [key]) => {
                let position = Value::Number(self.plain_number(key)?).as_whole()?;
                items.get(usize::try_from(position).ok()?)
            }
            (Value::Dictionary(entries), [key]) => entries.get(&[self.plain_key(key)?]),
            (Value::Dictionary(entries), [row, column]) => {
                entries.get(&[self.plain_key(row)?, self.plain_key(column)?])
            }
            _ => None,
        }
    }

    fn plain_key(&self, expr: &Expr<'a>) -> Option<Value> {
        match &expr.kind {
            ExprKind::Text(text) => Some(Value::Text(text.clone())),
            ExprKind::Name => self.names.find(expr.text).cloned(),
            _ => self.plain_number(expr).map(Value::Number),
        }
    }

    /// The value of arithmetic on finite numbers.
    pub(super) fn plain_number(&self, expr: &Expr<'a>) -> Option<f64> {
        match &expr.kind {
            ExprKind::Number(number) => Some(*number),
            ExprKind::Arithmetic(chain) => {
                let mut result = self.plain_number(&chain.first)?;
                for (operator, operand) in &chain.rest {
                    result = compute(result, *operator, self.plain_number(operand)?).ok()?;
                }
                result.is_finite().then_some(result)
            }
            _ => match self.stored(expr)? {
                Value::Number(number) => Some(*number),
                _ => None,
            },
        }
    }
}
