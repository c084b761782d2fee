//! The functions that make one value of many, and work on variables too.

use super::arguments::Arguments;
use super::catalogue::Builtin;
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Evaluator, Sum};
use crate::lang::parse::syntax::{Comparator, Comprehension, Operator};
use crate::lang::value::Value;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin { signature: "sum(items)", run: sum },
    Builtin { signature: "prod(items)", run: prod },
    Builtin { signature: "min(items)", run: |this, call| extreme(this, call, Comparator::Less) },
    Builtin { signature: "max(items)", run: |this, call| extreme(this, call, Comparator::Greater) },
    Builtin { signature: "abs(x)", run: abs },
    Builtin {
        signature: "any(items)",
        run: |this, call| this.any(call.only()?.members()?, call.text),
    },
    Builtin {
        signature: "all(items)",
        run: |this, call| this.all(call.only()?.members()?, call.text),
    },
];

impl<'a> Evaluator<'a> {
    /// A generator is added up as it runs, without being stored.
    pub(super) fn sum_of_generator(&mut self, generator: &Comprehension<'a>) -> Result<Value> {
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

fn abs(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let x = call.only()?.clone();
    let negated = evaluator.apply(Value::Number(0.0), Operator::Subtract, x.clone(), call.text)?;
    better(evaluator, x, Comparator::Greater, negated, call.text)
}

/// The least or greatest of one collection, or of several arguments.
fn extreme(evaluator: &mut Evaluator, call: &Arguments, beats: Comparator) -> Result<Value> {
    let mut values = match call.values {
        [items] => items.members()?.into_iter(),
        several => Vec::from(several).into_iter(),
    };
    let Some(mut best) = values.next() else {
        return Err(Error::new(format!("`{}` of nothing has no value", call.function.name())));
    };
    for value in values {
        best = better(evaluator, best, beats, value, call.text)?;
    }
    Ok(best)
}

/// Of variables, `max(best, other)` is `best + (other > best) * (other - best)`.
fn better(
    evaluator: &mut Evaluator,
    best: Value,
    beats: Comparator,
    other: Value,
    text: &str,
) -> Result<Value> {
    match evaluator.compare(&other, beats, &best, text)? {
        Value::Number(0.0) => Ok(best),
        Value::Number(_) => Ok(other),
        is_better => {
            let gap = evaluator.apply(other, Operator::Subtract, best.clone(), text)?;
            let gain = evaluator.apply(is_better, Operator::Multiply, gap, text)?;
            evaluator.apply(best, Operator::Add, gain, text)
        }
    }
}
