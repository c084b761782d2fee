//! The functions that make one value of many, and work on variables too.

use super::arguments::Arguments;
use super::catalogue::{Builtin, OnVariables};
use crate::lang::error::Result;
use crate::lang::evaluate::{Evaluator, Sum};
use crate::lang::parse::syntax::{Call, Comprehension, Expr, ExprKind, Operator};
use crate::lang::value::Value;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin { signature: "sum(items)", on_variables: OnVariables::Direct, run: sum },
    Builtin { signature: "prod(items)", on_variables: OnVariables::Direct, run: prod },
    Builtin {
        signature: "any(items)",
        on_variables: OnVariables::Direct,
        run: |this, call| this.any(call.only()?.members()?, call.text),
    },
    Builtin {
        signature: "all(items)",
        on_variables: OnVariables::Direct,
        run: |this, call| this.all(call.only()?.members()?, call.text),
    },
];

/// The generator of `sum(… for …)`.
pub fn generator_of_sum<'e, 'a>(call: &'e Call<'a>) -> Option<&'e Comprehension<'a>> {
    match (call.function, &call.arguments[..]) {
        ("sum", [Expr { kind: ExprKind::Comprehension(generator), .. }]) => Some(generator),
        _ => None,
    }
}

pub fn summed_generator<'e, 'a>(expr: &'e Expr<'a>) -> Option<&'e Comprehension<'a>> {
    if let ExprKind::Call(call) = &expr.kind { generator_of_sum(call) } else { None }
}

impl<'a> Evaluator<'a> {
    /// A generator is added up as it runs, without being stored.
    pub(super) fn sum_of_generator(&mut self, generator: &Comprehension<'a>) -> Result<Value> {
        if self.open_clauses == 0
            && let Some(sum) = self.factored_sum(generator)?
        {
            return Ok(sum);
        }
        let Comprehension { element, clauses } = generator;
        let mut sum = Sum::default();
        self.repeat(clauses, &mut |this, _| {
            this.evaluate_as(element, |this, value| this.add_to(&mut sum, value, element.text))
        })?;
        Ok(sum.finish())
    }
}

fn sum(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let mut sum = Sum::default();
    // Adding up a dictionary's keys, as Python would, is never what a modeller means.
    for value in call.only()?.values()? {
        evaluator.add_to(&mut sum, value, call.text)?;
    }
    Ok(sum.finish())
}

fn prod(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let mut product = Value::Number(1.0);
    for factor in call.only()?.members()? {
        product = evaluator.apply(product, Operator::Multiply, factor, call.text)?;
    }
    Ok(product)
}
