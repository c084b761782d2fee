//! Evaluating a chain of arithmetic operators, and deciding what they do to the lists in it.

use super::collections::is_slice;
use super::expressions::finite;
use super::{Evaluator, Sum, compute};
use crate::lang::error::Result;
use crate::lang::parse::syntax::{Chain, Expr, ExprKind, Operator};
use crate::lang::value::{Value, is_array};

/// With more operands than this, a sum is sorted once at its end and not after each addition.
const LONG_SUM: usize = 8;

/// How lists are read. Where Python's reading would make the whole expression a mistake, NumPy's
/// is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lists {
    /// `+` joins them.
    AsInPython,
    /// Slices of variables add item by item, as in `x[1:] + x[:-1] <= 1`.
    SlicesAsArrays,
    /// A number scales them too, as in `2 * gain @ x`.
    AsArrays,
}

impl<'a> Evaluator<'a> {
    /// Evaluates an operand, and reads the lists in its own arithmetic as given.
    #[inline]
    pub(super) fn operand(&mut self, expr: &Expr<'a>, lists: Lists) -> Result<Value> {
        match &expr.kind {
            ExprKind::Arithmetic(chain) => self
                .arithmetic(expr, chain, lists)
                .and_then(finite)
                .map_err(|error| error.at(expr.text)),
            _ => self.evaluate(expr),
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        expr: &Expr<'a>,
        chain: &Chain<'a, Operator>,
        mut lists: Lists,
    ) -> Result<Value> {
        let text = expr.text;
        let (first_operator, _) = chain.rest[0];
        if let Some(vector) = squared_norm(chain) {
            let vector = self.operand(vector, Lists::AsArrays)?;
            let squares =
                self.apply_item_by_item(&vector, Operator::Power, &Value::Number(2.0), text)?;
            return self.total(&squares, text);
        }
        if first_operator == Operator::Power
            && let Some(value) = self.formula(expr)?
        {
            return Ok(value);
        }
        for (operator, _) in &chain.rest {
            lists = lists.max(match operator {
                Operator::Add | Operator::Union | Operator::Intersection => Lists::AsInPython,
                Operator::MatrixProduct => Lists::AsArrays,
                _ => Lists::SlicesAsArrays,
            });
        }
        let mut left = self.operand(&chain.first, lists)?;
        let is_sum = matches!(first_operator, Operator::Add | Operator::Subtract);
        if is_sum && chain.rest.len() > LONG_SUM && left.is_numeric() {
            return self.long_sum(left, &chain.rest, text);
        }
        for (place, (operator, operand)) in chain.rest.iter().enumerate() {
            let right = self.operand(operand, lists)?;
            if let (Value::Number(a), Value::Number(b)) = (&mut left, &right) {
                *a = compute(*a, *operator, *b).map_err(|error| error.at(operand.text))?;
                continue;
            }
            let is_plain_arithmetic = left.count().is_none() && right.count().is_none();
            let result = if !is_plain_arithmetic
                && self.is_item_by_item(&left, *operator, &right, lists, &chain.rest[place + 1..])
            {
                self.apply_item_by_item(&left, *operator, &right, text)
            } else {
                self.apply(left, *operator, right, text)
            };
            left = result.map_err(|error| error.at(operand.text))?;
        }
        Ok(left)
    }

    /// Whether the surroundings show that an operator which Python has for lists is NumPy's.
    fn is_item_by_item(
        &self,
        left: &Value,
        operator: Operator,
        right: &Value,
        lists: Lists,
        later: &[(Operator, Expr<'a>)],
    ) -> bool {
        match (left, operator, right) {
            (Value::Set(_), ..) | (.., Value::Set(_)) => false,
            (_, Operator::Add | Operator::Subtract, _) if lists == Lists::AsArrays => {
                left.count() == right.count()
            }
            (_, Operator::Add, _) => {
                lists == Lists::SlicesAsArrays && (is_slice(left) || is_slice(right))
            }
            (Value::List(items), Operator::Multiply, Value::Number(_))
            | (Value::Number(_), Operator::Multiply, Value::List(items)) => {
                let meets_array =
                    later.iter().any(|(_, operand)| self.stored(operand).is_some_and(is_array));
                items.len() > 1 && (lists == Lists::AsArrays || meets_array)
            }
            _ => false,
        }
    }

    fn long_sum(
        &mut self,
        first: Value,
        rest: &[(Operator, Expr<'a>)],
        text: &str,
    ) -> Result<Value> {
        let mut sum = Sum::default();
        self.add_to(&mut sum, first, text)?;
        for (operator, operand) in rest {
            let sign = if *operator == Operator::Subtract { -1.0 } else { 1.0 };
            sum.add_terms(self.polynomial_of(operand)? * sign)?;
        }
        Ok(sum.finish())
    }
}

/// The `v` of `np.linalg.norm(v) ** 2`, which is a polynomial though the norm itself is none.
fn squared_norm<'e, 'a>(chain: &'e Chain<'a, Operator>) -> Option<&'e Expr<'a>> {
    match (&chain.first.kind, &chain.rest[..]) {
        (ExprKind::Call(call), [(Operator::Power, Expr { kind: ExprKind::Number(2.0), .. })])
            if call.function == "norm" && call.is_builtin && call.operands().count() == 1 =>
        {
            call.arguments.first()
        }
        _ => None,
    }
}
