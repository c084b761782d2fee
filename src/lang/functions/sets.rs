//! Sets, and their methods.

use super::arguments::Arguments;
use super::catalogue::{Builtin, direct};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::Operator;
use crate::lang::value::{Keys, Value};

pub const FUNCTIONS: &[Builtin] = &[
    direct(
        "set(items)",
        "The distinct items. Of variables, the values that they take.",
        |this, call| match call.values() {
            [] => Ok(Keys::default().into()),
            _ => this.distinct(call.only()?, call.text),
        },
    ),
    direct("union(a, b)", "The items that are in any: `a | b`.", |this, call| {
        fold(this, call, Operator::Union)
    }),
    direct("intersection(a, b)", "The items that are in all: `a & b`.", |this, call| {
        fold(this, call, Operator::Intersection)
    }),
    direct("difference(a, b)", "The items that are only in the first: `a - b`.", |this, call| {
        fold(this, call, Operator::Subtract)
    }),
    direct("issubset(a, b)", "Whether all of a is in b: `a <= b`.", |this, call| {
        let [a, b] = call.exactly()?;
        is_empty(this, a, Operator::Subtract, b)
    }),
    direct("issuperset(a, b)", "Whether all of b is in a: `a >= b`.", |this, call| {
        let [a, b] = call.exactly()?;
        is_empty(this, b, Operator::Subtract, a)
    }),
    direct("isdisjoint(a, b)", "Whether they share no item.", |this, call| {
        let [a, b] = call.exactly()?;
        is_empty(this, a, Operator::Intersection, b)
    }),
];

fn fold(evaluator: &mut Evaluator, call: &Arguments, operator: Operator) -> Result<Value> {
    let (first, rest) = call.values().split_first().ok_or_else(|| call.misuse())?;
    let mut result = evaluator.distinct(first, call.text)?;
    for other in rest {
        result = evaluator.apply_to_sets(&result, operator, other)?;
    }
    Ok(result)
}

fn is_empty(evaluator: &mut Evaluator, a: &Value, operator: Operator, b: &Value) -> Result<Value> {
    Ok((evaluator.apply_to_sets(a, operator, b)?.len()? == 0).into())
}
