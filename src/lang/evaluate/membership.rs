//! `item in collection`.

use super::Evaluator;
use crate::lang::error::Result;
use crate::lang::parse::syntax::Comparator;
use crate::lang::value::{DictionaryKind, Guarded, Keys, Value, is_array, is_same_key};

impl Evaluator<'_> {
    pub(super) fn contains(
        &mut self,
        collection: &Value,
        item: &Value,
        text: &str,
    ) -> Result<Value> {
        let is_lookup = matches!(item, Value::Choice(choice) if choice.bits().is_none());
        if matches!(collection, Value::Choice(_)) || (is_lookup && !collection.has_variables()) {
            return self.compare_by_cases(item.clone(), Comparator::In, collection.clone(), text);
        }
        if is_array(item) {
            return self.map_items(item, &mut |this, item| {
                this.nested(|this| this.contains(collection, &item, text))
            });
        }
        if let Some(is_there) = contains_plain(collection, item)? {
            return Ok(is_there.into());
        }
        let candidates = match collection.as_indexed() {
            Some(entries) => Value::List(entries.keys().collect()).guarded_members()?,
            None => {
                self.spend(collection.size())?;
                collection.guarded_members()?
            }
        };
        let mut matches = Vec::new();
        for Guarded { guard, item: candidate } in candidates {
            let is_same = match (item, &candidate) {
                (Value::Text(_), Value::Text(_)) => is_same_key(item, &candidate).into(),
                _ => self.compare(item, Comparator::Equal, &candidate, text)?,
            };
            match self.all(vec![guard, is_same], text)? {
                Value::Number(0.0) => {}
                Value::Number(_) => return Ok(true.into()),
                test => matches.push(test),
            }
        }
        self.any(matches, text)
    }

    /// Whether a list that variables filter holds each of these items, and no other.
    pub(super) fn has_exactly(
        &mut self,
        filtered: &Value,
        wanted: &Keys,
        text: &str,
    ) -> Result<Value> {
        let mut links = Vec::new();
        for item in wanted.iter() {
            links.push(self.contains(filtered, &item, text)?);
        }
        for Guarded { guard, item } in filtered.guarded_members()? {
            item.check_key()?;
            if wanted.position(&item).is_none() {
                links.push(self.not(guard, text)?);
            }
        }
        self.all(links, text)
    }

    /// `4 in x` asks about the indices of `x`. In a filter that is likely meant; elsewhere it gives
    /// a constant where the author expects a test.
    pub(super) fn warn_of_index_test(
        &mut self,
        text: &str,
        item: &Value,
        name: &str,
        collection: &Value,
    ) {
        let is_literal =
            text.starts_with(|first: char| first.is_ascii_digit() || first == '"' || first == '\'');
        let is_usual = matches!(item, Value::List(_)) || (self.open_filters > 0 && !is_literal);
        if !is_usual
            && collection
                .as_indexed()
                .is_some_and(|entries| entries.values.first().is_some_and(Value::is_variable))
        {
            self.warn(text, || {
                format!("`{text}` tests the indices of `{name}`. For its values, write `in values({name})`; for its indices, `in keys({name})`.")
            });
        }
    }
}

/// Whether a plain item is there, if that needs no search.
fn contains_plain(collection: &Value, item: &Value) -> Result<Option<bool>> {
    Ok(match (collection, item) {
        _ if item.has_variables() => None,
        (Value::Text(text), Value::Text(part)) => Some(text.contains(&**part)),
        (Value::Set(keys), Value::Text(_) | Value::List(_) | Value::Set(_)) => {
            Some(keys.position_of_tuple(item).is_some())
        }
        (Value::Set(keys), _) if item.as_whole().is_some() => Some(keys.position(item).is_some()),
        (Value::Dictionary(entries), _) if entries.gives_keys() => {
            item.check_key()?;
            Some(match entries.only_axis() {
                Some(keys) => keys.position_of_tuple(item).is_some(),
                None => entries.get(std::slice::from_ref(item)).is_some(),
            })
        }
        (Value::Dictionary(entries), Value::Text(_)) => match &entries.kind {
            DictionaryKind::Table(table) => {
                Some(table.names.position(item).or(table.fields.position(item)).is_some())
            }
            _ => None,
        },
        _ => None,
    })
}
