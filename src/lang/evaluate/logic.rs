//! Logic. On plain values it gives 0 or 1; on variables, a [`Test`].
//!
//! A test becomes a number through an *indicator*: a bit that the model keeps at 1 exactly when a
//! condition holds. Indicators make the QUBO larger, so they are added only where no small
//! polynomial says the same.

use std::rc::Rc;

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Chain, Conditional, Connective, Expr};
use crate::lang::value::{Test, Value, is_array};
use crate::model::{Algebra, Condition, Polynomial};

/// The `and` of two bits is their product, if that is quadratic and has at most this many terms.
const MOST_TERMS_OF_AND: usize = 4;

impl<'a> Evaluator<'a> {
    /// A truth value as a polynomial that is 0 or 1.
    pub fn truth(&mut self, value: Value, text: &str) -> Result<Polynomial> {
        let not_a_truth =
            || Error::new("expected something true or false").hint("compare it, as in `k >= 1`");
        match value {
            Value::Number(number) => Ok(f64::from(number != 0.0).into()),
            Value::Test(test) => self.truth_of_test(&test, text),
            Value::Term(_) | Value::Polynomial(_) => {
                let polynomial = self.polynomial(value, text)?;
                if self.is_zero_or_one(&polynomial)? { Ok(polynomial) } else { Err(not_a_truth()) }
            }
            Value::Choice(_) => {
                let truths = self.by_cases("truth", &[value], &mut |this, outcome| {
                    Ok(this.truth(outcome[0].clone(), text)?.into())
                })?;
                self.polynomial(truths, text)
            }
            Value::Filtered(items) => {
                let is_filled =
                    self.any(items.iter().map(|item| item.guard.clone()).collect(), text)?;
                self.truth(is_filled, text)
            }
            Value::Dictionary(ref entries) if is_array(&value) => match &entries.values[..] {
                [only] => self.nested(|this| this.truth(only.clone(), text)),
                _ => {
                    Err(value.is_not("something true or false").hint("write `all(…)` or `any(…)`"))
                }
            },
            plain => {
                plain.plain_truth().map(|truth| f64::from(truth).into()).ok_or_else(not_a_truth)
            }
        }
    }

    fn is_zero_or_one(&self, polynomial: &Polynomial) -> Result<bool> {
        if polynomial.vars().iter().all(|var| var.algebra() == Algebra::Bit) {
            // Of polynomials over bits, exactly those that are always 0 or 1 equal their own square.
            return Ok(polynomial.checked_mul(polynomial)? == *polynomial);
        }
        Ok(self.model.is_whole(polynomial) && self.model.range(polynomial) == (0.0, 1.0))
    }

    fn truth_of_test(&mut self, test: &Test, text: &str) -> Result<Polynomial> {
        match test.bits.as_deref() {
            Some([bit]) => return Ok(bit.clone()),
            Some([a, b])
                if a.terms().len() * b.terms().len() <= MOST_TERMS_OF_AND
                    && a.degree() + b.degree() == 2 =>
            {
                return Ok(a * b);
            }
            _ => {}
        }
        let condition = self.single_condition(test, text)?;
        match truth_on_one_bit(&condition) {
            Some(truth) => Ok(truth),
            None => Ok(self.indicator(condition, text)?.into()),
        }
    }

    /// A truth value as a test, even if it is plain.
    pub fn test(&mut self, value: Value, text: &str) -> Result<Rc<Test>> {
        match value {
            Value::Test(test) => Ok(test),
            plain if !plain.is_numeric() && !plain.has_variables() => {
                Err(plain.is_not("something true or false"))
            }
            other => Ok(Rc::new(Test::of_bit(self.truth(other, text)?))),
        }
    }

    /// One condition that holds when all of a test's do.
    pub fn single_condition(&mut self, test: &Test, text: &str) -> Result<Condition> {
        let count_of_true: Polynomial = match (&test.conditions[..], &test.bits) {
            ([only], _) => return Ok(only.clone()),
            (_, Some(bits)) => bits.iter().sum(),
            (conditions, None) => {
                let mut indicators = Vec::new();
                for condition in conditions {
                    indicators.push(self.indicator(condition.clone(), text)?);
                }
                indicators.into_iter().sum()
            }
        };
        Ok(count_of_true.at_least(test.conditions.len() as f64))
    }

    pub fn not(&mut self, value: Value, text: &str) -> Result<Value> {
        match &value {
            Value::Number(number) => Ok((*number == 0.0).into()),
            _ if value.is_sequence() => Ok((value.len()? == 0).into()),
            Value::Test(test) if test.bits.as_ref().is_none_or(|bits| bits.len() > 1) => {
                let condition = self.single_condition(test, text)?;
                Ok(match condition.negated() {
                    Some(negated) => negated.into(),
                    None => Value::is_set(1.0 - self.indicator(condition, text)?),
                })
            }
            _ => Ok(Value::is_set(1.0 - self.truth(value, text)?)),
        }
    }

    pub fn all(&mut self, mut values: Vec<Value>, text: &str) -> Result<Value> {
        if values.iter().any(|value| matches!(value, Value::Number(0.0))) {
            return Ok(false.into());
        }
        values.retain(|value| !matches!(value, Value::Number(_)));
        match &values[..] {
            [] => return Ok(true.into()),
            [only @ Value::Test(_)] => return Ok(only.clone()),
            _ => {}
        }
        let mut whole = Test { conditions: Vec::new(), bits: Some(Vec::new()) };
        for value in values {
            let part = self.test(value, text)?;
            whole.conditions.extend_from_slice(&part.conditions);
            match (&mut whole.bits, &part.bits) {
                (Some(bits), Some(more)) => bits.extend_from_slice(more),
                _ => whole.bits = None,
            }
        }
        Ok(Value::Test(Rc::new(whole)))
    }

    pub fn any(&mut self, values: Vec<Value>, text: &str) -> Result<Value> {
        let truths = values.into_iter().map(|value| self.truth(value, text));
        Ok(truths.sum::<Result<Polynomial>>()?.at_least(1.0).into())
    }

    /// A chain of one connective. A plain value that settles it ends it, as in Python.
    pub(super) fn logic(&mut self, chain: &Chain<'a, Connective>, text: &str) -> Result<Value> {
        let (connective, _) = chain.rest[0];
        let mut last = self.logical_operand(&chain.first)?;
        let mut earlier = Vec::new();
        let mut are_earlier_plain = true;
        for (_, operand) in &chain.rest {
            match (connective, &last) {
                (Connective::And, Value::Number(0.0)) => return Ok(false.into()),
                (Connective::Implies, Value::Number(0.0)) => return Ok(true.into()),
                (Connective::Or, Value::Number(number)) if *number != 0.0 => {
                    return Ok(if are_earlier_plain { last } else { true.into() });
                }
                _ => {}
            }
            are_earlier_plain &= matches!(last, Value::Number(_));
            earlier.push(last);
            last = self.logical_operand(operand)?;
        }
        let gives_operand = matches!(connective, Connective::And | Connective::Or);
        if gives_operand && are_earlier_plain && matches!(last, Value::Number(_)) {
            return Ok(last);
        }
        earlier.push(last);
        self.connect(connective, earlier, text)
    }

    /// A plain text or list counts as true unless it is empty, as in Python.
    fn logical_operand(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let value = self.evaluate(expr)?;
        Ok(match value.plain_truth() {
            Some(truth) if !value.is_numeric() && !is_array(&value) => truth.into(),
            _ => value,
        })
    }

    /// Joins at least one truth value by a connective, from the left.
    pub fn connect(
        &mut self,
        connective: Connective,
        mut values: Vec<Value>,
        text: &str,
    ) -> Result<Value> {
        let condition: fn(Polynomial, Polynomial) -> Condition = match connective {
            Connective::And => return self.all(values, text),
            Connective::Or => return self.any(values, text),
            Connective::Implies => |a, b| (a - b).at_most(0.0),
            Connective::Iff => |a, b| (a - b).equals(0.0),
            Connective::Xor => |a, b| (a + b).equals(1.0),
        };
        let mut left = values.remove(0);
        for right in values {
            left = condition(self.truth(left, text)?, self.truth(right, text)?).into();
        }
        Ok(left)
    }

    pub(super) fn conditional(&mut self, conditional: &Conditional<'a>) -> Result<Value> {
        let Conditional { then, test, otherwise } = conditional;
        let truth = match self.filter(test)? {
            Value::Number(truth) => {
                return self.evaluate(if truth == 1.0 { then } else { otherwise });
            }
            guard => self.truth(guard, test.text).map_err(|error| error.at(test.text))?,
        };
        if truth.degree() == 0 {
            return self.evaluate(if truth.constant() == 1.0 { then } else { otherwise });
        }
        let then = self.polynomial_of(then)?;
        let otherwise = self.polynomial_of(otherwise)?;
        blend(&truth, then, otherwise)
    }

    /// `then if test else otherwise`, of values.
    pub fn if_else(
        &mut self,
        test: Value,
        then: Value,
        otherwise: Value,
        text: &str,
    ) -> Result<Value> {
        if let Some(truth) = test.plain_truth() {
            return Ok(if truth { then } else { otherwise });
        }
        let truth = self.truth(test, text)?;
        blend(&truth, self.polynomial(then, text)?, self.polynomial(otherwise, text)?)
    }
}

fn blend(truth: &Polynomial, then: Polynomial, otherwise: Polynomial) -> Result<Value> {
    Ok((truth.checked_mul(&(then - &otherwise))? + otherwise).into())
}

/// The truth of a condition on a single bit or spin: the line through its two values.
fn truth_on_one_bit(condition: &Condition) -> Option<Polynomial> {
    let [var] = condition.body.vars()[..] else { return None };
    let low = match var.algebra() {
        Algebra::Bit => 0.0,
        Algebra::Spin => -1.0,
        Algebra::Number => return None,
    };
    let truth_at = |value| {
        let body = condition.body.substitute(|_| Some(value));
        f64::from(Condition { body, relation: condition.relation }.holds(&[]))
    };
    Some(truth_at(low) + (truth_at(1.0) - truth_at(low)) * (var - low) / (1.0 - low))
}
