//! Arithmetic on lookups as one table.
//!
//! In `sqrt((x[a] - x[b])^2 + (y[a] - y[b])^2)`, where `a` and `b` are variables, the argument
//! depends on nothing but their two cases. Worked out for each pair of cases, it gives a table of
//! distances. This is done under powers and functions; elsewhere arithmetic gives polynomials.

use smallvec::SmallVec;

use super::Evaluator;
use super::arithmetic::compute;
use super::cases::selectors_of;
use super::expressions::finite;
use crate::lang::error::Result;
use crate::lang::functions::is_function_of_numbers;
use crate::lang::parse::syntax::{Expr, ExprKind};
use crate::lang::value::{Outcomes, Value};

/// A table along more axes would be too large.
const MOST_SELECTORS: usize = 2;

/// Longer arithmetic is a sum of many variables, and no formula.
const MOST_LEAVES: usize = 64;

type Leaves<'e, 'a> = SmallVec<[&'e Expr<'a>; 8]>;

impl<'a> Evaluator<'a> {
    /// The value of arithmetic that may be a formula, as a table if it is one. `None` leaves the
    /// expression to be evaluated as usual.
    pub fn formula(&mut self, expr: &Expr<'a>) -> Result<Option<Value>> {
        if let Some(number) = self.plain_number(expr) {
            return Ok(Some(Value::Number(number)));
        }
        let mut leaves = Leaves::new();
        collect_leaves(expr, &mut leaves);
        if !(2..=MOST_LEAVES).contains(&leaves.len())
            || !leaves.iter().all(|leaf| may_be_lookup(leaf))
        {
            return Ok(None);
        }
        self.spend(leaves.len() as u64)?;
        let mut operands = SmallVec::<[Value; 8]>::new();
        for leaf in leaves {
            let value = self.evaluate(leaf)?;
            // What an operator does to a collection depends on what stands around it.
            if !value.is_numeric() {
                return Ok(None);
            }
            operands.push(value);
        }
        if !is_worth_a_table(&operands) {
            return self
                .apply_to_leaves(expr, &mut operands.into_iter())
                .and_then(finite)
                .map(Some);
        }
        let table = self.by_cases(expr.text, &operands, &mut |_, numbers| {
            work_out(expr, &mut numbers.iter()).map(Value::Number)
        });
        table.map(Some)
    }

    /// The usual value of an expression's arithmetic, given that of each leaf.
    fn apply_to_leaves(
        &mut self,
        expr: &Expr<'a>,
        leaves: &mut dyn Iterator<Item = Value>,
    ) -> Result<Value> {
        match &expr.kind {
            ExprKind::Negate(inner) => {
                let value = self.apply_to_leaves(inner, leaves)?;
                self.negate(value, inner.text)
            }
            ExprKind::Arithmetic(chain) => {
                let mut left = self.apply_to_leaves(&chain.first, leaves)?;
                for (operator, operand) in &chain.rest {
                    let right = self.apply_to_leaves(operand, leaves)?;
                    left = self
                        .apply(left, *operator, right, expr.text)
                        .map_err(|error| error.at(operand.text))?;
                }
                Ok(left)
            }
            _ => Ok(leaves.next().unwrap_or(Value::Number(f64::NAN))),
        }
    }
}

/// Whether the operands are numbers and tables of numbers along few axes. Discrete variables alone
/// are linear in their bits, and need no table.
fn is_worth_a_table(operands: &[Value]) -> bool {
    let mut has_lookup = false;
    for operand in operands {
        match operand {
            Value::Number(_) => {}
            Value::Choice(choice) if matches!(*choice.outcomes, Outcomes::Numbers(_)) => {
                has_lookup |= choice.bits().is_none()
            }
            _ => return false,
        }
    }
    has_lookup && selectors_of(operands).len() <= MOST_SELECTORS
}

/// The operands of an expression's arithmetic, from left to right.
fn collect_leaves<'e, 'a>(expr: &'e Expr<'a>, leaves: &mut Leaves<'e, 'a>) {
    match &expr.kind {
        ExprKind::Negate(inner) => collect_leaves(inner, leaves),
        ExprKind::Arithmetic(chain) => {
            for operand in chain.operands() {
                collect_leaves(operand, leaves);
            }
        }
        _ => leaves.push(expr),
    }
}

fn may_be_lookup(leaf: &Expr) -> bool {
    match &leaf.kind {
        ExprKind::Number(_) | ExprKind::Name | ExprKind::Index { .. } => true,
        ExprKind::Call(call) => is_function_of_numbers(call.function),
        _ => false,
    }
}

/// The value of an expression's arithmetic, given that of each leaf.
fn work_out(expr: &Expr, leaves: &mut std::slice::Iter<Value>) -> Result<f64> {
    match &expr.kind {
        ExprKind::Negate(inner) => Ok(-work_out(inner, leaves)?),
        ExprKind::Arithmetic(chain) => {
            let mut result = work_out(&chain.first, leaves)?;
            for (operator, operand) in &chain.rest {
                result = compute(result, *operator, work_out(operand, leaves)?)?;
            }
            Ok(result)
        }
        _ => leaves.next().map_or(Ok(f64::NAN), Value::number),
    }
}
