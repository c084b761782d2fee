//! Operators on collections: Python's on lists, sets and texts, and NumPy's on arrays.

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Comparator, Connective, Operator};
use crate::lang::value::{Dictionary, DictionaryKind, Guarded, Keys, Value, is_array};
use crate::model::Limit;

/// No text that a model makes is longer than this many bytes.
const LONGEST_TEXT: usize = 1 << 20;

pub fn is_slice(value: &Value) -> bool {
    matches!(value, Value::Dictionary(entries) if matches!(entries.kind, DictionaryKind::Slice))
}

pub fn check_text_length(text: &str) -> Result<()> {
    if text.len() > LONGEST_TEXT {
        return Err(Error::new(format!(
            "over the text limit: at most {LONGEST_TEXT} bytes are allowed"
        )));
    }
    Ok(())
}

/// A text that the model made, unless it is too long.
pub fn new_text(text: &str) -> Result<Value> {
    check_text_length(text).map(|()| text.into())
}

impl Evaluator<'_> {
    /// `left <operator> right`, where at least one is a collection or a text.
    pub(super) fn apply_to_collections(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        text: &str,
    ) -> Result<Value> {
        let has_set = matches!(left, Value::Set(_)) || matches!(right, Value::Set(_));
        let has_array = is_array(&left) || is_array(&right);
        let are_plain_collections = || {
            [&left, &right].iter().all(|side| side.count().is_some() && !side.has_variables())
                && !has_array
        };
        match (&left, operator, &right) {
            (Value::Text(a), Operator::Add, Value::Text(b)) => new_text(&format!("{a}{b}")),
            (Value::Text(_), Operator::Add, Value::Number(_)) | (Value::Number(_), Operator::Add, Value::Text(_)) => {
                Err(Error::new("cannot add a text and a number").hint("to join them, write `f\"name{i}\"`"))
            }
            (Value::Text(_) | Value::Filtered(_), ..) => Err(left.is_not("a number")),
            (.., Value::Text(_) | Value::Filtered(_)) => Err(right.is_not("a number")),
            (_, Operator::MatrixProduct, _) => self.matrix_product(&left, &right, text),
            (_, Operator::Add, _) if left.is_sequence() && right.is_sequence() => self.join(&left, &right, text),
            (Value::List(_), Operator::Multiply, Value::Number(_)) => self.repeat_list(&left, &right, text),
            (Value::Set(only), Operator::Multiply, Value::Number(_)) if only.len() == 1 => self.repeat_list(&left, &right, text),
(Value::Number(_), Operator::Multiply, Value::List(_)) => self.repeat_list(&right, &left, text),
            (Value::Dictionary(a), Operator::Union, Value::Dictionary(b)) if !has_array && a.gives_keys() => {
                let pairs = a.keys().chain(b.keys()).zip(a.values.iter().chain(&b.values).cloned());
                Ok(Dictionary::plain(pairs)?.into())
            }
            (_, Operator::Union | Operator::Intersection, _) if are_plain_collections() => self.apply_to_sets(&left, operator, &right),
            (_, Operator::Subtract | Operator::Power, _) if has_set && are_plain_collections() => self.apply_to_sets(&left, operator, &right),
            (_, Operator::Subtract, _) if are_plain_collections() => Err(Error::new("`-` of two lists is unclear")
                .hint("to leave items out, write `set(a) - set(b)`; to subtract item by item, `np.array(a) - b`")),
            _ if has_set => Err(Error::new(format!("`{}` does not work on these", operator.symbol()))
                .hint("sets take `|`, `&`, `-` and `^` with other sets, as in `a - {item}`")),
            _ => self.apply_item_by_item(&left, operator, &right, text),
        }
    }

    pub(super) fn apply_item_by_item(
        &mut self,
        left: &Value,
        operator: Operator,
        right: &Value,
        text: &str,
    ) -> Result<Value> {
        self.nested(|this| {
            this.pair_items(left, right, &mut |this, a, b| this.apply(a, operator, b, text))
        })
    }

    fn join(&mut self, left: &Value, right: &Value, text: &str) -> Result<Value> {
        Limit::TERMS.check(left.len()? + right.len()?)?;
        self.spend(left.len()? + right.len()?)?;
        if (is_slice(left) || is_slice(right)) && left.count() == right.count() && left.len()? > 1 {
            self.warn(text, || {
                format!("`{text}` joins two lists, as in Python. To add them item by item, write `np.array(a) + b`; to join them without this warning, `list(a) + list(b)`.")
            });
        }
        Ok([left.items()?, right.items()?].concat().into())
    }

    /// A list times a number. Python repeats the list and NumPy scales it, so of several plain
    /// numbers it is refused.
    fn repeat_list(&mut self, list: &Value, factor: &Value, text: &str) -> Result<Value> {
        let items = list.items()?;
        let is_repetition = items.len() == 1 || matches!(items.first(), Some(Value::Text(_)));
        let Some(count) = factor.as_whole().filter(|_| is_repetition) else {
            if factor.as_whole().is_some() && !list.has_variables() {
                return Err(Error::new("a list times a number is unclear")
                    .hint("to scale the items, write `np.array(a) * 2`; to repeat them, `a + a`"));
            }
            return self.apply_item_by_item(list, Operator::Multiply, factor, text);
        };
        let len = (count.max(0) as u64).saturating_mul(items.len() as u64);
        Limit::TERMS.check(len)?;
        self.spend(len)?;
        Ok(Value::List(items.into_iter().cycle().take(len as usize).collect()))
    }

    /// `|`, `&`, `-` or `^` of two collections as sets.
    pub fn apply_to_sets(
        &mut self,
        left: &Value,
        operator: Operator,
        right: &Value,
    ) -> Result<Value> {
        self.spend(left.len()?.saturating_add(right.len()?))?;
        let a = Keys::new(left.members()?)?;
        let b = Keys::new(right.members()?)?;
        let is_kept = |key: &Value| {
            let is_in_a = a.position(key).is_some();
            let is_in_b = b.position(key).is_some();
            match operator {
                Operator::Intersection => is_in_a && is_in_b,
                Operator::Subtract => !is_in_b,
                Operator::Power => is_in_a != is_in_b,
                _ => true,
            }
        };
        Ok(Keys::new(a.iter().chain(b.iter()).filter(is_kept))?.into())
    }

    /// The set of a collection's members. Where those are variables or are filtered by them, it
    /// has each value that can be in it, under the guard that it is.
    pub fn distinct(&mut self, items: &Value, text: &str) -> Result<Value> {
        if !items.has_variables() {
            return Ok(Keys::new(items.members()?)?.into());
        }
        let mut keys = Keys::default();
        let mut reasons = Vec::<Vec<Value>>::new();
        for Guarded { guard, item } in items.guarded_members()? {
            let candidates = match self.as_choice(item.clone(), text)? {
                Value::Choice(choice) => Keys::new(
                    (0..choice.outcomes.len()).map(|position| choice.outcomes.get(position)),
                )?,
                plain => Keys::new([plain])?,
            };
            self.spend(candidates.len() as u64)?;
            for candidate in candidates.iter() {
                let is_taken = self.compare(&item, Comparator::Equal, &candidate, text)?;
                let place = keys.insert(candidate)?;
                reasons.resize_with(keys.len(), Vec::new);
                reasons[place].push(self.connect(
                    Connective::And,
                    vec![guard.clone(), is_taken],
                    text,
                )?);
            }
        }
        let mut members = Vec::new();
        for (item, reasons) in keys.iter().zip(reasons) {
            members.push(Guarded { guard: self.any(reasons, text)?, item });
        }
        Ok(Value::Filtered(members.into()))
    }
}
