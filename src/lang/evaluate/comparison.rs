//! Comparisons. On plain values they give 0 or 1; on variables, a test.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Evaluator;
use super::lookups::takes;
use crate::lang::error::Result;
use crate::lang::parse::syntax::{Chain, Comparator};
use crate::lang::value::{Choice, Value, is_same_key, order, position_of_case};
use crate::model::Axis;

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
        let has_choice = matches!(left, Value::Choice(_)) || matches!(right, Value::Choice(_));
        if has_choice && !(left.is_numeric() && right.is_numeric()) {
            return self.compare_by_cases(left.clone(), comparator, right.clone(), text);
        }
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

    /// A comparison as a table of its truth for each case of the choices in it.
    fn compare_by_cases(
        &mut self,
        left: Value,
        comparator: Comparator,
        right: Value,
        text: &str,
    ) -> Result<Value> {
        let name = format!("{comparator:?}");
        let truths = self.by_cases(&name, &[left, right], &mut |this, pair| {
            this.compare(&pair[0], comparator, &pair[1], text)
        })?;
        Ok(Value::is_set(self.polynomial(truths, text)?))
    }

    /// `item in collection`.
    fn contains(&mut self, collection: &Value, item: &Value, text: &str) -> Result<Value> {
        let is_lookup = matches!(item, Value::Choice(choice) if choice.bits().is_none());
        if matches!(collection, Value::Choice(_)) || (is_lookup && !collection.has_variables()) {
            return self.compare_by_cases(item.clone(), Comparator::In, collection.clone(), text);
        }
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

/// `left == right`, if one is a variable with cases and the other is a case, or a variable like it.
fn same_case(left: &Value, right: &Value) -> Result<Option<Value>> {
    let (choice, other) = match (left, right) {
        (Value::Choice(choice), other) | (other, Value::Choice(choice)) => (choice, other),
        _ => return Ok(None),
    };
    let Some(cases) = &choice.cases else { return Ok(None) };
    match other {
        Value::Choice(other) => Ok(same_case_as_variable(choice, other)),
        _ if other.is_variable() || other.check_key().is_err() => Ok(None),
        // A number that is no case is rarely a slip, unlike a text.
        Value::Number(_) if choice.is_numeric() && cases.position(other).is_none() => {
            Ok(Some(false.into()))
        }
        case => Ok(Some(takes(&choice.selectors[0], position_of_case(cases, case)?))),
    }
}

fn same_case_as_variable(a: &Choice, b: &Choice) -> Option<Value> {
    let (a_cases, b_cases) = a.cases.as_ref().zip(b.cases.as_ref())?;
    match (&a.selectors[0].axis, &b.selectors[0].axis) {
        (Axis::Bits(a_bits), Axis::Bits(b_bits)) => {
            let both_take = |(case, &b_bit)| Some(a_bits[a_cases.position(&case)?] * b_bit);
            Some(Value::is_set(b_cases.iter().zip(b_bits.iter()).filter_map(both_take).sum()))
        }
        (Axis::Index(a_position), Axis::Index(b_position)) if Rc::ptr_eq(a_cases, b_cases) => {
            Some((a_position - b_position).equals(0.0).into())
        }
        _ => None,
    }
}
