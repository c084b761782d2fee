//! Comparisons and logic. On plain values they give 0 or 1; on variables, a [`Test`].

use std::rc::Rc;

use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::Expr;
use super::value::{Test, Value};
use crate::model::{Algebra, Condition, Polynomial};

fn test(condition: Condition) -> Value {
    if condition.body.degree() == 0 {
        return condition.holds(&[]).into();
    }
    Value::Test(Rc::new(Test { conditions: vec![condition], truth: None }))
}

/// The statement that a polynomial, which is always 0 or 1, is 1.
fn is_set(truth: Polynomial) -> Value {
    if truth.degree() == 0 {
        return truth.into();
    }
    Value::Test(Rc::new(Test { conditions: vec![truth.clone().equals(1.0)], truth: Some(truth) }))
}

impl<'a> Scope<'a> {
    /// A truth value as a polynomial that is 0 or 1.
    pub fn truth(&mut self, value: Value, at: &str) -> Outcome<'a, Polynomial> {
        match value {
            Value::Number(number) => Ok(f64::from(number != 0.0).into()),
            Value::Test(test) => match &test.truth {
                Some(truth) => Ok(truth.clone()),
                None => {
                    let condition = self.as_one(&test.conditions, at)?;
                    Ok(self.model.indicator(at, condition)?.into())
                }
            },
            // Exactly the polynomials that are always 0 or 1 equal their own square.
            Value::Algebra(bit)
                if bit.vars().iter().all(|var| var.algebra() == Algebra::Bit)
                    && bit.checked_mul(&bit)? == *bit =>
            {
                Ok(Rc::unwrap_or_clone(bit))
            }
            _ => {
                Err(Mistake::new("expected something true or false")
                    .hint("compare it, as in `k >= 1`"))
            }
        }
    }

    /// The conditions that together make a value true.
    pub fn conditions(&mut self, value: Value, at: &str) -> Outcome<'a, Vec<Condition>> {
        match value {
            Value::Test(test) => Ok(test.conditions.clone()),
            other => Ok(vec![self.truth(other, at)?.equals(1.0)]),
        }
    }

    /// One condition that holds when all of these do.
    pub fn as_one(&mut self, conditions: &[Condition], at: &str) -> Outcome<'a, Condition> {
        if let [only] = conditions {
            return Ok(only.clone());
        }
        let truths = conditions.iter().map(|condition| self.model.indicator(at, condition.clone()));
        Ok(truths.sum::<Result<Polynomial, _>>()?.equals(conditions.len() as f64))
    }

    pub fn not(&mut self, value: Value, at: &str) -> Outcome<'a, Value> {
        Ok(is_set(1.0 - self.truth(value, at)?))
    }

    pub fn all(&mut self, values: Vec<Value>, at: &str) -> Outcome<'a, Value> {
        if values.iter().any(|value| matches!(value, Value::Number(0.0))) {
            return Ok(false.into());
        }
        let open: Vec<Value> =
            values.into_iter().filter(|value| !matches!(value, Value::Number(_))).collect();
        match &open[..] {
            [] => return Ok(true.into()),
            [only @ Value::Test(_)] => return Ok(only.clone()),
            _ => {}
        }
        let mut conditions = Vec::new();
        for value in open {
            conditions.extend(self.conditions(value, at)?);
        }
        Ok(Value::Test(Rc::new(Test { conditions, truth: None })))
    }

    pub fn any(&mut self, values: Vec<Value>, at: &str) -> Outcome<'a, Value> {
        let truths = values.into_iter().map(|value| self.truth(value, at));
        Ok(test(truths.sum::<Outcome<Polynomial>>()?.at_least(1.0)))
    }

    /// A chain of one logical operator. A plain value that settles it ends it, as in Python.
    pub fn logic(
        &mut self,
        first: &Expr<'a>,
        rest: &[(&'a str, Expr<'a>)],
        at: &str,
    ) -> Outcome<'a, Value> {
        let (operator, mut values) = (rest[0].0, vec![self.eval(first)?]);
        for (_, operand) in rest {
            match (operator, &values[values.len() - 1]) {
                ("and", Value::Number(0.0)) => return Ok(false.into()),
                ("implies", Value::Number(0.0)) => return Ok(true.into()),
                ("or", Value::Number(number)) if *number != 0.0 => return Ok(true.into()),
                _ => values.push(self.eval(operand)?),
            }
        }
        match operator {
            "and" => self.all(values, at),
            "or" => self.any(values, at),
            _ => {
                let first = values.remove(0);
                values.into_iter().try_fold(first, |left, right| {
                    let (a, b) = (self.truth(left, at)?, self.truth(right, at)?);
                    Ok(test(match operator {
                        "implies" => (a - b).at_most(0.0),
                        "iff" => (a - b).equals(0.0),
                        _ => (a + b).equals(1.0),
                    }))
                })
            }
        }
    }

    pub fn comparisons(
        &mut self,
        first: &Expr<'a>,
        rest: &[(&'a str, Expr<'a>)],
    ) -> Outcome<'a, Value> {
        let mut sides = vec![self.eval(first)?];
        for (_, operand) in rest {
            sides.push(self.eval(operand)?);
        }
        if let (
            [Value::Number(low), Value::Algebra(body), Value::Number(high)],
            [("<=", _), ("<=", _)],
        ) = (&sides[..], rest)
        {
            return Ok(test(Polynomial::clone(body).between(*low, *high)));
        }
        let links = sides
            .windows(2)
            .zip(rest)
            .map(|(pair, (operator, _))| self.compare(&pair[0], operator, &pair[1], first.at));
        let links = links.collect::<Outcome<_>>()?;
        self.all(links, first.at)
    }

    pub fn compare(
        &mut self,
        left: &Value,
        operator: &str,
        right: &Value,
        at: &str,
    ) -> Outcome<'a, Value> {
        let truth = match (left, operator, right) {
            (
                Value::Number(_) | Value::Text(_) | Value::List(_),
                "in" | "not",
                Value::Map(entries),
            ) => entries.contains_key(&left.key()?).into(),
            (_, "in" | "not", _) => {
                self.spend(right.len()?)?;
                let matches =
                    right.items()?.into_iter().map(|item| self.compare(left, "==", &item, at));
                let matches = matches.collect::<Outcome<_>>()?;
                self.any(matches, at)?
            }
            (
                Value::Choice(_),
                "==" | "!=",
                Value::Choice(_) | Value::Number(_) | Value::Text(_) | Value::List(_),
            ) => same_case(left, right)?,
            (Value::Number(_) | Value::Text(_) | Value::List(_), "==" | "!=", Value::Choice(_)) => {
                same_case(right, left)?
            }
            (Value::Text(_) | Value::List(_), ..) | (.., Value::Text(_) | Value::List(_)) => {
                let order = f64::from(left.key()?.cmp(&right.key()?) as i8);
                return Ok(relate(order.into(), operator));
            }
            _ => {
                let difference =
                    self.polynomial(left.clone(), at)? - self.polynomial(right.clone(), at)?;
                return Ok(relate(difference, operator));
            }
        };
        if matches!(operator, "not" | "!=") { self.not(truth, at) } else { Ok(truth) }
    }

    /// `then if test else otherwise`.
    pub fn conditional(&mut self, [then, test, otherwise]: &[Expr<'a>; 3]) -> Outcome<'a, Value> {
        let truth = self.read(test, |scope, value| scope.truth(value, test.at))?;
        if truth.degree() == 0 {
            return self.eval(if truth.constant() == 1.0 { then } else { otherwise });
        }
        let (then, otherwise) = (self.polynomial_of(then)?, self.polynomial_of(otherwise)?);
        Ok((truth.checked_mul(&(then - &otherwise))? + otherwise).into())
    }
}

/// `difference <operator> 0`.
fn relate(difference: Polynomial, operator: &str) -> Value {
    test(match operator {
        "==" => difference.equals(0.0),
        "!=" => difference.differs_from(0.0),
        "<" => difference.below(0.0),
        "<=" => difference.at_most(0.0),
        ">" => difference.above(0.0),
        _ => difference.at_least(0.0),
    })
}

/// Whether a discrete variable takes a case, or the same case as another.
pub(super) fn same_case<'a>(choice: &Value, other: &Value) -> Outcome<'a, Value> {
    let Value::Choice(cases) = choice else { return Err(choice.is_not("a discrete variable")) };
    let keys = cases.iter().map(|case| case.0.key()).collect::<Outcome<Vec<_>>>()?;
    let bit = |key| keys.iter().position(|known| *known == key).map(|position| cases[position].1);
    if let Value::Choice(others) = other {
        let both =
            others.iter().filter_map(|(case, theirs)| Some(bit(case.key().ok()?)? * *theirs));
        return Ok(is_set(both.sum()));
    }
    let key = other.key()?;
    let unknown = || {
        Mistake::new(format!("{} is not one of the cases", key.quoted()))
            .suggest(&key.to_string(), &keys)
    };
    Ok(is_set(bit(key.clone()).ok_or_else(unknown)?.into()))
}
