//! Arithmetic on numbers and polynomials.

use std::rc::Rc;

use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::Expr;
use super::value::Value;
use crate::model::{Limit, Polynomial, Term};

impl<'a> Scope<'a> {
    pub fn polynomial_of(&mut self, expr: &Expr<'a>) -> Outcome<'a, Polynomial> {
        self.read(expr, |scope, value| scope.polynomial(value, expr.at))
    }

    /// A value as a number. `at` names the indicator that a comparison may need.
    pub fn polynomial(&mut self, value: Value, at: &str) -> Outcome<'a, Polynomial> {
        match value {
            Value::Number(number) => Ok(number.into()),
            Value::Product(term) => Ok(vec![term].into()),
            Value::Algebra(polynomial) => Ok(Rc::unwrap_or_clone(polynomial)),
            Value::Choice(cases) => {
                cases.iter().map(|(case, bit)| Ok(Term::new(case.number()?, [*bit]))).collect()
            }
            Value::Test(_) => self.truth(value, at),
            other => Err(other.is_not("a number")),
        }
    }

    /// Adds a value to a sum that is sorted only when it is complete.
    pub fn accumulate(&mut self, sum: &mut Vec<Term>, value: Value, at: &str) -> Outcome<'a, ()> {
        match (value, sum.last_mut()) {
            (Value::Number(number), Some(last)) if last.vars().is_empty() => {
                last.coefficient += number
            }
            (Value::Product(term), _) => sum.push(term),
            (value, _) => sum.extend(self.polynomial(value, at)?.into_terms()),
        }
        Ok(Limit::TERMS.check(sum.len())?)
    }

    pub fn chain(
        &mut self,
        first: &Expr<'a>,
        rest: &[(&'a str, Expr<'a>)],
        at: &'a str,
    ) -> Outcome<'a, Value> {
        if rest[0].0.starts_with(char::is_alphabetic) {
            return self.logic(first, rest, at);
        }
        let mut left = self.eval(first)?;
        if rest.len() > 8 && matches!(rest[0].0, "+" | "-") && left.len().is_err() {
            // Sorting after each addition would make a long sum quadratic.
            let mut terms = Vec::new();
            self.accumulate(&mut terms, left, at)?;
            for (operator, operand) in rest {
                let sign = if *operator == "-" { -1.0 } else { 1.0 };
                terms.extend((self.polynomial_of(operand)? * sign).into_terms());
                Limit::TERMS.check(terms.len())?;
            }
            return Ok(Polynomial::from(terms).into());
        }
        for (operator, operand) in rest {
            left = self.read(operand, |scope, right| scope.apply(left, operator, right, at))?;
        }
        Ok(left)
    }

    pub fn apply(
        &mut self,
        left: Value,
        operator: &str,
        right: Value,
        at: &str,
    ) -> Outcome<'a, Value> {
        match (&left, operator, &right) {
            (_, "/" | "//" | "%", Value::Number(0.0)) => {
                return Err(Mistake::new("division by zero"));
            }
            (Value::Number(a), "//" | "%", Value::Number(_))
                if a.abs() > 9_007_199_254_740_991.0 =>
            {
                return Err(Mistake::new("numbers from 2^53 up have lost their last digits")
                    .hint("for random data, use `random` or `randint`"));
            }
            (Value::Number(a), _, Value::Number(b)) => {
                return Ok(Value::Number(compute(*a, operator, *b)));
            }
            (Value::Product(a), "*", Value::Product(b)) => return Ok(a.times(b).into()),
            (Value::Number(factor), "*", Value::Product(term))
            | (Value::Product(term), "*", Value::Number(factor)) => {
                return Ok(term.times(&Term::new(*factor, [])).into());
            }
            (Value::List(_) | Value::Range(_), "+", Value::List(_) | Value::Range(_)) => {
                Limit::TERMS.check(left.len()? + right.len()?)?;
                return Ok(Value::List([left.items()?, right.items()?].concat().into()));
            }
            // With several items, NumPy's reading would be as likely as Python's.
            (Value::List(item), "*", Value::Number(_)) if item.len() == 1 => {
                let count = right.whole()?.max(0) as u64;
                Limit::TERMS.check(count)?;
                self.spend(count)?;
                return Ok(Value::List(vec![item[0].clone(); count as usize].into()));
            }
            _ => {}
        }
        let (a, b) = (self.polynomial(left, at)?, self.polynomial(right, at)?);
        Ok(Value::from(match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a.checked_mul(&b)?,
            "/" if b.degree() == 0 && b.constant() != 0.0 => a / b.constant(),
            "/" => {
                return Err(Mistake::new("cannot divide by a variable")
                    .hint("multiply both sides by it instead"));
            }
            "^" | "**" => power(&a, &b.into())?,
            _ => {
                return Err(Mistake::new(format!(
                    "`{operator}` works only on plain numbers, not on variables"
                )));
            }
        }))
    }
}

/// As in Python: `//` rounds down, and `%` has the sign of the divisor.
fn compute(a: f64, operator: &str, b: f64) -> f64 {
    let remainder = || match a % b {
        rest if rest != 0.0 && (a < 0.0) != (b < 0.0) => rest + b,
        rest => rest,
    };
    match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "//" => ((a - remainder()) / b).round(),
        "%" => remainder(),
        _ => libm::pow(a, b),
    }
}

fn power<'a>(base: &Polynomial, exponent: &Value) -> Outcome<'a, Polynomial> {
    let Ok(exponent @ 0..=64) = exponent.whole() else {
        return Err(exponent.is_not("a whole exponent from 0 to 64"));
    };
    if exponent == 2 {
        Limit::TERMS.check((base.terms().len() as u64).pow(2) / 2)?;
        return Ok(base.pow(2));
    }
    Ok((0..exponent).try_fold(Polynomial::from(1.0), |product, _| product.checked_mul(base))?)
}
