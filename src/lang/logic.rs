//! Comparisons and logic. On plain values they give 0 or 1; on variables, a [`Test`].

use std::rc::Rc;

use smallvec::SmallVec;

use super::functions::order;
use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::Expr;
use super::value::{Test, Value};
use crate::model::{Algebra, Condition, Polynomial};

fn test(condition: Condition) -> Value {
    if condition.body.degree() == 0 {
        return condition.holds(&[]).into();
    }
    Value::Test(Rc::new(Test { conditions: vec![condition], bits: None }))
}

/// The statement that a polynomial, which is always 0 or 1, is 1.
fn is_set(truth: Polynomial) -> Value {
    if truth.degree() == 0 {
        return truth.into();
    }
    Value::Test(Rc::new(Test {
        conditions: vec![truth.clone().equals(1.0)],
        bits: Some(vec![truth]),
    }))
}

/// The truth of a condition on a single bit or spin, which needs no indicator.
fn on_one_bit(Condition { body, relation }: &Condition) -> Option<Polynomial> {
    let [var] = body.vars()[..] else { return None };
    let low = [(Algebra::Bit, 0.0), (Algebra::Spin, -1.0)]
        .into_iter()
        .find(|kind| kind.0 == var.algebra())?
        .1;
    let holds = |value| {
        f64::from(
            Condition { body: body.substitute(|_| Some(value)), relation: *relation }.holds(&[]),
        )
    };
    Some(holds(low) + (holds(1.0) - holds(low)) * (var - low) / (1.0 - low))
}

impl<'a> Scope<'a> {
    /// A truth value as a polynomial that is 0 or 1.
    pub fn truth(&mut self, value: Value, at: &str) -> Outcome<'a, Polynomial> {
        match value {
            Value::Number(number) => Ok(f64::from(number != 0.0).into()),
            Value::Test(test) => match test.bits.as_deref() {
                Some([bit]) => Ok(bit.clone()),
                Some([a, b])
                    if a.terms().len() * b.terms().len() <= 4 && a.degree() + b.degree() == 2 =>
                {
                    Ok(a * b)
                }
                _ => {
                    let condition = self.as_one(&test, at)?;
                    match on_one_bit(&condition) {
                        Some(truth) => Ok(truth),
                        None => Ok(self.model.indicator(at, condition)?.into()),
                    }
                }
            },
            // Exactly the polynomials that are always 0 or 1 equal their own square.
            other => {
                let is_algebra = matches!(other, Value::Product(_) | Value::Algebra(_));
                match is_algebra.then(|| self.polynomial(other, at)).transpose()? {
                    Some(bit)
                        if bit.vars().iter().all(|var| var.algebra() == Algebra::Bit)
                            && bit.checked_mul(&bit)? == bit =>
                    {
                        Ok(bit)
                    }
                    _ => Err(Mistake::new("expected something true or false")
                        .hint("compare it, as in `k >= 1`")),
                }
            }
        }
    }

    /// A value as a statement.
    pub fn statement(&mut self, value: Value, at: &str) -> Outcome<'a, Rc<Test>> {
        if let Value::Test(test) = value {
            return Ok(test);
        }
        let truth = self.truth(value, at)?;
        Ok(Rc::new(Test { conditions: vec![truth.clone().equals(1.0)], bits: Some(vec![truth]) }))
    }

    /// One condition that holds when all of a test's do.
    pub fn as_one(&mut self, test: &Test, at: &str) -> Outcome<'a, Condition> {
        let count = test.conditions.len() as f64;
        Ok(match (&test.conditions[..], &test.bits) {
            ([only], _) => only.clone(),
            (_, Some(bits)) => bits.iter().sum::<Polynomial>().at_least(count),
            (conditions, None) => {
                let truths =
                    conditions.iter().map(|condition| self.model.indicator(at, condition.clone()));
                truths.sum::<Result<Polynomial, _>>()?.at_least(count)
            }
        })
    }

    pub fn not(&mut self, value: Value, at: &str) -> Outcome<'a, Value> {
        match &value {
            Value::List(items) => Ok(items.is_empty().into()),
            Value::Test(inner) if inner.bits.as_ref().is_none_or(|bits| bits.len() > 1) => {
                let condition = self.as_one(inner, at)?;
                Ok(match condition.negated() {
                    Some(negated) => test(negated),
                    None => is_set(1.0 - self.model.indicator(at, condition)?),
                })
            }
            _ => Ok(is_set(1.0 - self.truth(value, at)?)),
        }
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
        let mut whole = Test { conditions: Vec::new(), bits: Some(Vec::new()) };
        for value in open {
            let part = self.statement(value, at)?;
            whole.conditions.extend_from_slice(&part.conditions);
            whole.bits = whole.bits.zip(part.bits.as_ref()).map(|(mut bits, more)| {
                bits.extend_from_slice(more);
                bits
            });
        }
        Ok(Value::Test(Rc::new(whole)))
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
        let are_plain =
            |values: &[Value]| values.iter().all(|value| matches!(value, Value::Number(_)));
        for (_, operand) in rest {
            match (operator, &values[values.len() - 1]) {
                ("and", Value::Number(0.0)) => return Ok(false.into()),
                ("implies", Value::Number(0.0)) => return Ok(true.into()),
                ("or", &Value::Number(number)) if number != 0.0 => {
                    return Ok(if are_plain(&values) {
                        Value::Number(number)
                    } else {
                        true.into()
                    });
                }
                _ => values.push(self.eval(operand)?),
            }
        }
        match operator {
            "and" | "or" if are_plain(&values) => Ok(values[values.len() - 1].clone()),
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
        let mut sides = SmallVec::<[Value; 3]>::new();
        sides.push(self.eval(first)?);
        for (_, operand) in rest {
            sides.push(self.eval(operand)?);
        }
        if let [left, right] = &sides[..] {
            return self.compare(left, rest[0].0, right, first.at);
        }
        if let (
            [
                Value::Number(low),
                body @ (Value::Product(_) | Value::Algebra(_)),
                Value::Number(high),
            ],
            [("<=", _), ("<=", _)],
        ) = (&sides[..], rest)
        {
            return Ok(test(self.polynomial(body.clone(), first.at)?.between(*low, *high)));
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
            // Whole numbers need no allowance for rounding, and loops compare little else.
            (Value::Number(a), "==" | "!=" | "<" | "<=" | ">" | ">=", Value::Number(b))
                if *a as i32 as f64 == *a && *b as i32 as f64 == *b =>
            {
                let allows = |mark| operator.contains(mark) != (operator == "!=");
                return Ok(allows(if a < b {
                    '<'
                } else if a > b {
                    '>'
                } else {
                    '='
                })
                .into());
            }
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
            // A number that is no case is rarely a slip, unlike a text.
            (Value::Choice(cases), "==" | "!=", Value::Number(_))
                if matches!(cases[0].0, Value::Number(_)) =>
            {
                same_case(left, right).unwrap_or(false.into())
            }
            (
                Value::Choice(_),
                "==" | "!=",
                Value::Choice(_) | Value::Number(_) | Value::Text(_) | Value::List(_),
            ) => same_case(left, right)?,
            (Value::Number(_) | Value::Text(_) | Value::List(_), "==" | "!=", Value::Choice(_)) => {
                return self.compare(right, operator, left, at);
            }
            (Value::Text(_) | Value::List(_), ..) | (.., Value::Text(_) | Value::List(_)) => {
                let order = match operator {
                    "==" | "!=" => i8::from(left.key()? != right.key()?),
                    _ => order(left, right)? as i8,
                };
                return Ok(relate(f64::from(order).into(), operator));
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
