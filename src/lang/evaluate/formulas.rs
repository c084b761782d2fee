//! Arithmetic on lookups as one table.
//!
//! In `sqrt((x[a] - x[b])^2 + (y[a] - y[b])^2)`, where `a` and `b` are variables, the argument
//! depends on nothing but their two cases. Worked out for each pair of cases, it gives a table of
//! distances. This is done under powers and functions; elsewhere arithmetic gives polynomials.

use smallvec::SmallVec;

use super::Evaluator;
use super::arithmetic::compute;
use super::cases::selectors_of;
use crate::lang::error::Result;
use crate::lang::functions::is_function_of_numbers;
use crate::lang::parse::syntax::{Expr, ExprKind};
use crate::lang::value::{Outcomes, Value};

/// A table along more axes would be too large.
const MOST_SELECTORS: usize = 2;

type Leaves<'e, 'a> = SmallVec<[&'e Expr<'a>; 8]>;

impl<'a> Evaluator<'a> {
    /// The value of arithmetic on numbers and on lookups by one or two variables, if it is that.
    pub fn formula(&mut self, expr: &Expr<'a>) -> Result<Option<Value>> {
        if let Some(number) = self.plain_number(expr) {
            return Ok(Some(Value::Number(number)));
        }
        let mut leaves = Leaves::new();
        collect_leaves(expr, &mut leaves);
        if leaves.len() < 2 || !leaves.iter().all(|leaf| may_be_lookup(leaf)) {
            return Ok(None);
        }
        // Where this comes to nothing, the leaves are evaluated a second time.
        self.spend(leaves.len() as u64)?;
        let mut operands = SmallVec::<[Value; 8]>::new();
        let mut are_all_discrete = true;
        for leaf in leaves {
            let value = self.evaluate(leaf)?;
            match &value {
                Value::Number(_) => {}
                Value::Choice(choice) if matches!(*choice.outcomes, Outcomes::Numbers(_)) => {
                    are_all_discrete &= choice.bits().is_some();
                }
                _ => return Ok(None),
            }
            operands.push(value);
        }
        let selectors = selectors_of(&operands).len();
        if selectors == 0 {
            let number = work_out(expr, &mut operands.iter()).ok();
            return Ok(number.filter(|number| number.is_finite()).map(Value::Number));
        }
        // Discrete variables are linear in their bits, and need no table.
        if selectors > MOST_SELECTORS || are_all_discrete {
            return Ok(None);
        }
        let table = self.by_cases(expr.text, &operands, &mut |_, numbers| {
            work_out(expr, &mut numbers.iter()).map(Value::Number)
        });
        table.map(Some)
    }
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
