//! Arithmetic on numbers and polynomials.

use std::rc::Rc;

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Connective, Expr, Operator};
use crate::lang::value::Value;
use crate::model::{Limit, Polynomial, Term};

/// 2^53 − 1. Above it, an `f64` has lost the last digits of a whole number.
const LARGEST_EXACT: f64 = 9_007_199_254_740_991.0;
const HIGHEST_POWER: i64 = 64;

/// A sum under construction, whose terms are sorted only when it is complete.
#[derive(Default)]
pub struct Sum {
    terms: Vec<Term>,
}

impl Sum {
    pub fn add_terms(&mut self, polynomial: Polynomial) -> Result<()> {
        self.terms.extend(polynomial.into_terms());
        Ok(Limit::TERMS.check(self.terms.len())?)
    }

    pub fn finish(self) -> Value {
        Polynomial::from(self.terms).into()
    }
}

impl<'a> Evaluator<'a> {
    pub fn polynomial_of(&mut self, expr: &Expr<'a>) -> Result<Polynomial> {
        self.evaluate_as(expr, |this, value| this.polynomial(value, expr.text))
    }

    /// A value as a number. `text` names any variable that has to be added to the model for it.
    pub fn polynomial(&mut self, value: Value, text: &str) -> Result<Polynomial> {
        match value {
            Value::Number(number) => Ok(number.into()),
            Value::Term(term) => Ok(vec![term].into()),
            Value::Polynomial(polynomial) => Ok(Rc::unwrap_or_clone(polynomial)),
            Value::Choice(choice) => self.polynomial_of_choice(&choice, text),
            Value::Test(_) => self.truth(value, text),
            Value::Dictionary(entries) if entries.values.len() == 1 && !entries.gives_keys() => {
                self.nested(|this| this.polynomial(entries.values[0].clone(), text))
            }
            other if other.has_variables() => {
                Err(other.is_not("a number").hint("to add its items up, write `sum(…)`"))
            }
            other => Err(other.is_not("a number")),
        }
    }

    pub fn polynomials(&mut self, values: Vec<Value>, text: &str) -> Result<Vec<Polynomial>> {
        values.into_iter().map(|value| self.polynomial(value, text)).collect()
    }

    pub fn add_to(&mut self, sum: &mut Sum, value: Value, text: &str) -> Result<()> {
        match (value, sum.terms.last_mut()) {
            (Value::Number(number), Some(last)) if last.vars().is_empty() => {
                last.coefficient += number;
            }
            (Value::Term(term), _) => sum.terms.push(term),
            (value, _) => sum.terms.extend(self.polynomial(value, text)?.into_terms()),
        }
        Ok(Limit::TERMS.check(sum.terms.len())?)
    }

    /// `left <operator> right`.
    pub fn apply(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        text: &str,
    ) -> Result<Value> {
        match (&left, operator, &right) {
            (Value::Number(a), _, Value::Number(b)) => compute(*a, operator, *b).map(Value::Number),
            (Value::Term(a), Operator::Multiply, Value::Term(b)) => Ok(a.times(b).into()),
            (Value::Number(factor), Operator::Multiply, Value::Term(term))
            | (Value::Term(term), Operator::Multiply, Value::Number(factor)) => {
                let mut scaled = term.clone();
                scaled.coefficient *= factor;
                Ok(scaled.into())
            }
            // A file of one column gives rows of one number.
            (Value::List(row), _, other)
                if other.is_variable() && matches!(row[..], [Value::Number(_)]) =>
            {
                self.apply(row[0].clone(), operator, right, text)
            }
            (other, _, Value::List(row))
                if other.is_variable() && matches!(row[..], [Value::Number(_)]) =>
            {
                self.apply(left, operator, row[0].clone(), text)
            }
            (Value::Choice(choice), ..) | (.., Value::Choice(choice))
                if !choice.is_numeric() && choice.cases.is_none() =>
            {
                self.by_cases(operator.symbol(), &[left, right], &mut |this, pair| {
                    this.apply(pair[0].clone(), operator, pair[1].clone(), text)
                })
            }
            _ if !is_single(&left) || !is_single(&right) => {
                self.apply_to_collections(left, operator, right, text)
            }
            (_, Operator::Union, _) => self.connect(Connective::Or, vec![left, right], text),
            (_, Operator::Intersection, _) => {
                self.connect(Connective::And, vec![left, right], text)
            }
            // A lookup that counts for nothing is left out of the model.
            (Value::Number(0.0), Operator::Multiply, Value::Choice(choice))
            | (Value::Choice(choice), Operator::Multiply, Value::Number(0.0))
                if choice.is_numeric() =>
            {
                Ok(Value::Number(0.0))
            }
            (_, Operator::Divide, Value::Choice(divisor)) if divisor.cases.is_none() => {
                let inverse = self.apply_by_cases(Value::Number(1.0), operator, right, text)?;
                self.apply(left, Operator::Multiply, inverse, text)
            }
            (_, Operator::FloorDivide | Operator::Remainder, _)
                if left.is_numeric() && right.is_numeric() =>
            {
                self.apply_by_cases(left, operator, right, text)
            }
            (_, Operator::Power, _)
                if left.is_numeric() && right.is_numeric() && right.as_whole().is_none() =>
            {
                self.apply_by_cases(left, operator, right, text)
            }
            _ => {
                let left = self.polynomial(left, text)?;
                let right = self.polynomial(right, text)?;
                Ok(combine(left, operator, right)?.into())
            }
        }
    }

    /// Arithmetic that gives no polynomial, as a table over the values of its operands.
    fn apply_by_cases(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        text: &str,
    ) -> Result<Value> {
        let operands = [self.as_choice(left, text)?, self.as_choice(right, text)?];
        self.by_cases(operator.symbol(), &operands, &mut |this, pair| {
            this.apply(pair[0].clone(), operator, pair[1].clone(), text)
        })
    }
}

/// Arithmetic on numbers. As in Python, `//` rounds down and `%` has the sign of the divisor.
#[inline]
pub fn compute(a: f64, operator: Operator, b: f64) -> Result<f64> {
    match operator {
        Operator::Add => Ok(a + b),
        Operator::Subtract => Ok(a - b),
        Operator::Multiply => Ok(a * b),
        Operator::Divide if b == 0.0 => Err(division_by_zero()),
        Operator::Divide => Ok(a / b),
        Operator::FloorDivide => Ok(((a - remainder(a, b)?) / b).round()),
        Operator::Remainder => remainder(a, b),
        Operator::Power if b == 2.0 => Ok(a * a),
        Operator::Power => Ok(libm::pow(a, b)),
        Operator::MatrixProduct => Err(needs_arrays()),
        Operator::Union => Ok((Value::Number(a).whole()? | Value::Number(b).whole()?) as f64),
        Operator::Intersection => {
            Ok((Value::Number(a).whole()? & Value::Number(b).whole()?) as f64)
        }
    }
}

fn remainder(a: f64, b: f64) -> Result<f64> {
    if b == 0.0 {
        return Err(division_by_zero());
    }
    if a.abs() > LARGEST_EXACT {
        return Err(Error::new("numbers from 2^53 up have lost their last digits")
            .hint("for random data, use `random` or `randint`"));
    }
    let rest = a % b;
    let signs_differ = (a < 0.0) != (b < 0.0);
    Ok(if rest != 0.0 && signs_differ { rest + b } else { rest })
}

fn is_single(value: &Value) -> bool {
    matches!(value, Value::Number(_)) || value.is_variable()
}

fn needs_arrays() -> Error {
    Error::new("`@` multiplies vectors and matrices").hint("for single values, write `*`")
}

fn division_by_zero() -> Error {
    Error::new("division by zero")
}

/// Arithmetic on polynomials.
fn combine(a: Polynomial, operator: Operator, b: Polynomial) -> Result<Polynomial> {
    match operator {
        Operator::Add => Ok(a + b),
        Operator::Subtract => Ok(a - b),
        Operator::Multiply => Ok(a.checked_mul(&b)?),
        Operator::Power => power(&a, &b.into()),
        Operator::MatrixProduct => Err(needs_arrays()),
        _ if b.terms().is_empty() => Err(division_by_zero()),
        Operator::Divide if b.degree() == 0 => Ok(a / b.constant()),
        Operator::Divide => {
            Err(Error::new("cannot divide by a variable").hint("multiply both sides by it instead"))
        }
        Operator::FloorDivide | Operator::Remainder | Operator::Union | Operator::Intersection => {
            Err(Error::new(format!(
                "`{}` works only on plain numbers, not on variables",
                operator.symbol()
            )))
        }
    }
}

fn power(base: &Polynomial, exponent: &Value) -> Result<Polynomial> {
    let Some(exponent @ 0..=HIGHEST_POWER) = exponent.as_whole() else {
        return Err(exponent.is_not(&format!("a whole exponent from 0 to {HIGHEST_POWER}")));
    };
    if exponent == 2 {
        Limit::TERMS.check((base.terms().len() as u64).pow(2) / 2)?;
        return Ok(base.pow(2));
    }
    let mut product = Polynomial::from(1.0);
    for _ in 0..exponent {
        product = product.checked_mul(base)?;
    }
    Ok(product)
}
