//! Comparisons. On plain values they give 0 or 1; on variables, a test; on arrays, an array.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Evaluator;
use super::chains::Lists;
use super::lookups::takes;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Chain, Comparator, Expr};
use crate::lang::value::{
    Choice, DictionaryKind, Keys, Value, is_array, is_same_key, order, position_of_case,
};
use crate::model::Axis;

/// Starting to compare two collections item by item takes as long as this many steps of a loop.
const STEPS_TO_COMPARE_LISTS: u64 = 32;

impl<'a> Evaluator<'a> {
    /// A chain such as `a <= b < c`, which holds when each link does.
    pub(super) fn comparisons(
        &mut self,
        expr: &Expr<'a>,
        chain: &Chain<'a, Comparator>,
    ) -> Result<Value> {
        let text = chain.first.text;
        let first = self.operand(&chain.first, Lists::SlicesAsArrays)?;
        match &chain.rest[..] {
            [(comparator @ (Comparator::In | Comparator::NotIn), right)] => {
                let collection = self.evaluate(right)?;
                self.warn_of_index_test(expr.text, &first, right.text, &collection);
                return self.compare(&first, *comparator, &collection, text);
            }
            [(comparator, right)] => {
                let right = self.operand(right, Lists::SlicesAsArrays)?;
                return self.compare(&first, *comparator, &right, text);
            }
            _ => {}
        }
        let mut sides = vec![first];
        for (_, operand) in &chain.rest {
            sides.push(self.operand(operand, Lists::SlicesAsArrays)?);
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
        if !links.iter().any(is_array) {
            return self.all(links, text);
        }
        let mut whole = Value::from(true);
        for link in links {
            whole = self.pair_items(&whole, &link, &mut |this, a, b| this.all(vec![a, b], text))?;
        }
        Ok(whole)
    }

    /// `left <comparator> right`.
    pub fn compare(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        text: &str,
    ) -> Result<Value> {
        let positive = match comparator {
            Comparator::In | Comparator::NotIn => self.contains(right, left, text)?,
            _ => {
                // Whole numbers need no allowance for rounding, and loops compare little else.
                if let (Some(a), Some(b)) = (left.as_whole(), right.as_whole()) {
                    return Ok(allows(comparator, a.cmp(&b)).into());
                }
                if is_item_by_item(left, comparator, right) {
                    return self.nested(|this| {
                        this.pair_items(left, right, &mut |this, a, b| {
                            this.compare(&a, comparator, &b, text)
                        })
                    });
                }
                match self.equality(left, comparator, right, text)? {
                    Some(same) => same,
                    None => return self.compare_by_size(left, comparator, right, text),
                }
            }
        };
        let is_negated = matches!(comparator, Comparator::NotIn | Comparator::NotEqual);
        if is_negated { self.not(positive, text) } else { Ok(positive) }
    }

    /// `left == right`, if that or its opposite is asked, and no difference of numbers tells it.
    fn equality(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        text: &str,
    ) -> Result<Option<Value>> {
        if !is_equality(comparator) {
            return Ok(None);
        }
        if matches!(left, Value::Choice(_)) || matches!(right, Value::Choice(_)) {
            return same_case(left, right);
        }
        if left.is_numeric() && right.is_numeric() {
            return Ok(None);
        }
        let is_dictionary =
            |side: &Value| matches!(side, Value::Dictionary(entries) if entries.gives_keys());
        let same = match (left, right) {
            (Value::Set(wanted), filtered @ Value::Filtered(_))
            | (filtered @ Value::Filtered(_), Value::Set(wanted)) => {
                self.has_exactly(filtered, wanted, text)?
            }
            (Value::Set(_), other) | (other, Value::Set(_)) if other.is_sequence() => {
                self.spend(left.len()?)?;
                let a = Keys::new(left.items()?)?;
                let b = Keys::new(right.items()?)?;
                (left.count() == right.count() && a.len() == b.len() && a.is_subset(&b)).into()
            }
            (Value::Dictionary(a), Value::Dictionary(b)) if Rc::ptr_eq(a, b) => true.into(),
            (Value::Dictionary(a), Value::Dictionary(b))
                if is_dictionary(left) && is_dictionary(right) =>
            {
                match a.keys().map(|key| b.get(&[key]).cloned()).collect::<Option<Vec<_>>>() {
                    Some(partners)
                        if partners.len() == b.values.len() && !are_different_rows(left, right) =>
                    {
                        self.are_equal(&a.values, &partners, text)?
                    }
                    _ => false.into(),
                }
            }
            _ if left.is_sequence() && right.is_sequence() && left.count() != right.count() => {
                false.into()
            }
            _ if left.is_sequence()
                && right.is_sequence()
                && (left.check_key().is_err() || right.check_key().is_err()) =>
            {
                self.are_equal(&left.items()?, &right.items()?, text)?
            }
            _ => {
                left.check_key()?;
                right.check_key()?;
                is_same_key(left, right).into()
            }
        };
        Ok(Some(same))
    }

    /// Whether each item equals its partner.
    fn are_equal(&mut self, items: &[Value], partners: &[Value], text: &str) -> Result<Value> {
        self.spend(items.len() as u64 + STEPS_TO_COMPARE_LISTS)?;
        let mut links = Vec::new();
        for (item, partner) in items.iter().zip(partners) {
            match self.nested(|this| this.compare(item, Comparator::Equal, partner, text))? {
                Value::Number(0.0) => return Ok(false.into()),
                link => links.push(link),
            }
        }
        self.all(links, text)
    }

    fn compare_by_size(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        text: &str,
    ) -> Result<Value> {
        let is_infinite = |side: &Value| side.as_number().is_some_and(f64::is_infinite);
        if !(left.is_numeric() && right.is_numeric()) {
            return self.compare_others(left, comparator, right, text);
        }
        if is_infinite(left) || is_infinite(right) {
            let size = |side: &Value| side.as_number().unwrap_or(0.0);
            return Ok(allows(comparator, size(left).total_cmp(&size(right))).into());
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

    /// The order of what are not both numbers. One set is less than another that holds it.
    fn compare_others(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        text: &str,
    ) -> Result<Value> {
        match (left, right) {
            (Value::Choice(_), _) | (_, Value::Choice(_)) => {
                self.compare_by_cases(left.clone(), comparator, right.clone(), text)
            }
            (Value::Set(_), _) | (_, Value::Set(_)) => {
                self.spend(left.len()?.saturating_add(right.len()?))?;
                let a = Keys::new(left.items()?)?;
                let b = Keys::new(right.items()?)?;
                let is_nested = a.is_subset(&b) || b.is_subset(&a);
                Ok((is_nested && allows(comparator, a.len().cmp(&b.len()))).into())
            }
            (Value::List(_), Value::List(_)) if left.has_variables() || right.has_variables() => {
                Err(Error::new("lists of variables have no order")
                    .hint("to compare them item by item, write `np.array(a) <= b`"))
            }
            _ => Ok(allows(comparator, order(left, right)?).into()),
        }
    }

    /// A comparison as a table of its truth for each case of the choices in it.
    pub(super) fn compare_by_cases(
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
}

fn is_equality(comparator: Comparator) -> bool {
    matches!(comparator, Comparator::Equal | Comparator::NotEqual)
}

/// Two rows of a table are two things even if all their cells agree.
fn are_different_rows(left: &Value, right: &Value) -> bool {
    let is_row = |side: &Value| matches!(side, Value::Dictionary(row) if matches!(row.kind, DictionaryKind::Row { .. }));
    is_row(left) && is_row(right) && !is_same_key(left, right)
}

/// Arrays compare item by item, and so does a list with a number, where Python could not.
fn is_item_by_item(left: &Value, comparator: Comparator, right: &Value) -> bool {
    match (left, right) {
        (list @ Value::List(_), other) | (other, list @ Value::List(_)) if other.is_numeric() => {
            !is_equality(comparator) || list.has_variables()
        }
        _ => is_array(left) || is_array(right),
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
