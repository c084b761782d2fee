//! Comparisons. On plain values they give 0 or 1; on variables, a test.

use std::cmp::Ordering;

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Chain, Comparator};
use crate::lang::value::{Value, is_same_key, order};
use crate::model::{Polynomial, Var};

impl<'a> Evaluator<'a> {
    /// A chain such as `a <= b < c`, which holds when each link does.
    pub(super) fn comparisons(&mut self, chain: &Chain<'a, Comparator>) -> Result<Value> {
        let text = chain.first.text;
        let first = self.evaluate(&chain.first)?;
        if let [(comparator, right)] = &chain.rest[..] {
            let right = self.evaluate(right)?;
            return self.compare(&first, *comparator, &right, text);
        }
        let mut sides = vec![first];
        for (_, operand) in &chain.rest {
            sides.push(self.evaluate(operand)?);
        }
        // Bounds on both sides of a polynomial are one condition.
        if let [Value::Number(low), body, Value::Number(high)] = &sides[..]
            && matches!(body, Value::Term(_) | Value::Polynomial(_))
            && chain.rest.iter().all(|(comparator, _)| *comparator == Comparator::AtMost)
        {
            return Ok(self.polynomial(body.clone(), text)?.between(*low, *high).into());
        }
        let mut links = Vec::new();
        for (pair, (comparator, _)) in sides.windows(2).zip(&chain.rest) {
            links.push(self.compare(&pair[0], *comparator, &pair[1], text)?);
        }
        self.all(links, text)
    }

    /// `left <comparator> right`.
    pub fn compare(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        text: &str,
    ) -> Result<Value> {
        let is_membership = matches!(comparator, Comparator::In | Comparator::NotIn);
        let is_equality = matches!(comparator, Comparator::Equal | Comparator::NotEqual);
        let positive = if is_membership {
            self.contains(right, left, text)?
        } else if let (Some(a), Some(b)) = (left.as_whole(), right.as_whole()) {
            // Whole numbers need no allowance for rounding, and loops compare little else.
            return Ok(allows(comparator, a.cmp(&b)).into());
        } else if is_equality && let Some(same) = same_case(left, right)? {
            same
        } else {
            return self.compare_by_size(left, comparator, right, text);
        };
        let is_negated = matches!(comparator, Comparator::NotIn | Comparator::NotEqual);
        if is_negated { self.not(positive, text) } else { Ok(positive) }
    }

    fn compare_by_size(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        text: &str,
    ) -> Result<Value> {
        let is_no_number = |value: &Value| matches!(value, Value::Text(_) | Value::List(_));
        if is_no_number(left) || is_no_number(right) {
            if matches!(comparator, Comparator::Equal | Comparator::NotEqual) {
                left.check_key()?;
                right.check_key()?;
                return Ok((is_same_key(left, right) == (comparator == Comparator::Equal)).into());
            }
            return Ok(allows(comparator, order(left, right)?).into());
        }
        let difference =
            self.polynomial(left.clone(), text)? - self.polynomial(right.clone(), text)?;
        Ok(Value::from(match comparator {
            Comparator::Equal | Comparator::In => difference.equals(0.0),
            Comparator::NotEqual | Comparator::NotIn => difference.differs_from(0.0),
            Comparator::Less => difference.below(0.0),
            Comparator::AtMost => difference.at_most(0.0),
            Comparator::Greater => difference.above(0.0),
            Comparator::AtLeast => difference.at_least(0.0),
        }))
    }

    /// `item in collection`.
    fn contains(&mut self, collection: &Value, item: &Value, text: &str) -> Result<Value> {
        if let Value::Dictionary(entries) = collection
            && !item.is_variable()
        {
            item.check_key()?;
            return Ok(entries.get(std::slice::from_ref(item)).is_some().into());
        }
        self.spend(collection.len()?)?;
        let mut matches = Vec::new();
        for candidate in collection.items()? {
            matches.push(self.compare(item, Comparator::Equal, &candidate, text)?);
        }
        self.any(matches, text)
    }
}

/// Whether a comparison holds of two values that stand in this order.
fn allows(comparator: Comparator, ordering: Ordering) -> bool {
    match comparator {
        Comparator::Equal | Comparator::In => ordering.is_eq(),
        Comparator::NotEqual | Comparator::NotIn => ordering.is_ne(),
        Comparator::Less => ordering.is_lt(),
        Comparator::AtMost => ordering.is_le(),
        Comparator::Greater => ordering.is_gt(),
        Comparator::AtLeast => ordering.is_ge(),
    }
}

/// `left == right`, if one is a discrete variable and the other is one too, or a plain value.
fn same_case(left: &Value, right: &Value) -> Result<Option<Value>> {
    let (cases, other) = match (left, right) {
        (Value::Choice(cases), other) | (other, Value::Choice(cases)) => (cases, other),
        _ => return Ok(None),
    };
    match (other, &cases[0]) {
        (Value::Choice(others), _) => {
            let both =
                others.iter().filter_map(|(case, theirs)| Some(bit_of(cases, case)? * *theirs));
            Ok(Some(Value::is_set(both.sum())))
        }
        // A number that is no case is rarely a slip, unlike a text.
        (Value::Number(_), (Value::Number(_), _)) if bit_of(cases, other).is_none() => {
            Ok(Some(false.into()))
        }
        (Value::Number(_) | Value::Text(_) | Value::List(_), _) => {
            Ok(Some(Value::is_set(Polynomial::from(takes_case(cases, other)?))))
        }
        _ => Ok(None),
    }
}

fn bit_of(cases: &[(Value, Var)], wanted: &Value) -> Option<Var> {
    cases.iter().find(|(case, _)| is_same_key(case, wanted)).map(|&(_, bit)| bit)
}

/// The bit that is 1 when a discrete variable takes the `wanted` case.
pub fn takes_case(cases: &[(Value, Var)], wanted: &Value) -> Result<Var> {
    if let Some(bit) = bit_of(cases, wanted) {
        return Ok(bit);
    }
    let label = wanted.label()?;
    let known = cases.iter().filter_map(|(case, _)| case.label().ok());
    Err(Error::new(format!("{} is not one of the cases", label.quoted()))
        .suggest(&label.to_string(), known))
}
