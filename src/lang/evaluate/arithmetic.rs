//! Arithmetic on numbers, polynomials and lists.

use std::rc::Rc;

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Chain, Expr, Operator};
use crate::lang::value::Value;
use crate::model::{Limit, Polynomial, Term};

/// With more operands than this, a sum is sorted once at its end and not after each addition.
const LONG_SUM: usize = 8;
/// 2^53 − 1. Above it, an `f64` has lost the last digits of a whole number.
const LARGEST_EXACT: f64 = 9_007_199_254_740_991.0;
const HIGHEST_POWER: i64 = 64;

/// A sum under construction, whose terms are sorted only when it is complete.
#[derive(Default)]
pub struct Sum {
    terms: Vec<Term>,
}

impl Sum {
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

    pub(super) fn arithmetic(
        &mut self,
        expr: &Expr<'a>,
        chain: &Chain<'a, Operator>,
    ) -> Result<Value> {
        let text = expr.text;
        if matches!(chain.rest[0], (Operator::Power, _))
            && let Some(value) = self.formula(expr)?
        {
            return Ok(value);
        }
        let mut left = self.evaluate(&chain.first)?;
        let is_sum = matches!(chain.rest[0], (Operator::Add | Operator::Subtract, _));
        if is_sum && chain.rest.len() > LONG_SUM && left.count().is_none() {
            return self.long_sum(left, &chain.rest, text);
        }
        for (operator, operand) in &chain.rest {
            left =
                self.evaluate_as(operand, |this, right| this.apply(left, *operator, right, text))?;
        }
        Ok(left)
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
            sum.terms.extend((self.polynomial_of(operand)? * sign).into_terms());
            Limit::TERMS.check(sum.terms.len())?;
        }
        Ok(sum.finish())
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
            (Value::List(_) | Value::Range(_), Operator::Add, Value::List(_) | Value::Range(_)) => {
                Limit::TERMS.check(left.len()? + right.len()?)?;
                Ok([left.items()?, right.items()?].concat().into())
            }
            // With several items, NumPy's reading would be as likely as Python's.
            (Value::List(items), Operator::Multiply, Value::Number(_)) if items.len() == 1 => {
                let count = right.whole()?.max(0) as u64;
                Limit::TERMS.check(count)?;
                self.spend(count)?;
                Ok(vec![items[0].clone(); count as usize].into())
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
        _ if b.terms().is_empty() => Err(division_by_zero()),
        Operator::Divide if b.degree() == 0 => Ok(a / b.constant()),
        Operator::Divide => {
            Err(Error::new("cannot divide by a variable").hint("multiply both sides by it instead"))
        }
        Operator::FloorDivide | Operator::Remainder => Err(Error::new(format!(
            "`{}` works only on plain numbers, not on variables",
            operator.symbol()
        ))),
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
