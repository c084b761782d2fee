//! The functions that make, measure and rearrange lists and dictionaries.

use super::arguments::Arguments;
use super::catalogue::{Builtin, direct};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Comparator, Operator};
use crate::lang::value::{
    Dictionary, DictionaryKind, Guarded, Layout, NONE, Range, Value, is_same_key, sorted_positions,
};

pub const FUNCTIONS: &[Builtin] = &[
    direct("len(items)", "How many items there are. Of a list that variables filter, a sum.", len),
    direct(
        "range(start, stop, step)",
        "Whole numbers from start, or 0, up to but not including stop.",
        range,
    ),
    direct("list(items)", "The items as a list.", |_, call| match call.values() {
        [] => Ok(Vec::new().into()),
        [filtered @ Value::Filtered(_)] => Ok(filtered.clone()),
        _ => Ok(call.only()?.members()?.into()),
    }),
    direct("dict(pairs)", "A dictionary of keys and values.", dict),
    direct(
        "sorted(items, key=None, reverse=False)",
        "The items from the least to the greatest.",
        sorted,
    ),
    direct("reversed(items)", "The items from the last to the first.", |_, call| {
        Ok(Value::List(call.only()?.members()?.into_iter().rev().collect()))
    }),
    direct("enumerate(items, start=0)", "Pairs of a position and an item.", enumerate),
    direct("zip(items, items)", "Tuples of the first items, of the second ones, and so on.", zip),
    direct("index(items, item)", "The position of an item.", index),
    direct("get(dict, key, default=None)", "The value under a key, or else the default.", get),
    direct(
        "keys(dict)",
        "The keys of a dictionary, the indices of a name, or the names of a table's rows.",
        |_, call| Ok(keys(dictionary(call)?).into()),
    ),
    direct("values(dict)", "The values of a dictionary or of an indexed name.", |_, call| {
        Ok(dictionary(call)?.values.clone().into())
    }),
    direct("items(dict)", "Pairs of a key and its value.", items),
    direct("data(name)", "A table or JSON from outside the model.", data),
];

fn len(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let items = call.only()?;
    if let Some(entries) = items.as_indexed()
        && let Layout::Grid(axes) = &entries.layout
        && axes.len() > 1
    {
        let text = call.text;
        let name = text.strip_prefix("len(").and_then(|rest| rest.strip_suffix(')')).unwrap_or("x");
        evaluator.warn(text, || {
            format!(
                "`{text}` counts all {} cells. For the {} rows, write `{name}.shape[0]`; for the cells, `{name}.size`.",
                entries.values.len(),
                axes[0].len()
            )
        });
    }
    match items {
        Value::Text(text) => Ok(text.chars().count().into()),
        Value::Filtered(items) => {
            let guards = items.iter().map(|Guarded { guard, .. }| guard.clone()).collect();
            evaluator.total(&Value::List(guards), call.text)
        }
        _ => Ok(Value::Number(items.len()? as f64)),
    }
}

pub fn range(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let whole = |value: &Value| {
        value.whole().map_err(|error| match value {
            _ if value.is_variable() => error.hint("filter instead: `for i in range(n) if i < k`"),
            Value::Number(_) => error.hint("to divide and round down, write `//`"),
            _ if value.count().is_some() => {
                error.hint("for a list's positions, write `range(len(items))`")
            }
            _ => error,
        })
    };
    let range = match call.values() {
        [stop] => Range::new(0, whole(stop)?, 1),
        [start, stop] => Range::new(whole(start)?, whole(stop)?, 1),
        [start, stop, step] => Range::new(whole(start)?, whole(stop)?, whole(step)?),
        _ => Err(call.misuse()),
    };
    range.map(Value::from)
}

fn dict(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    match call.only()? {
        Value::Dictionary(entries) if !matches!(entries.kind, DictionaryKind::Table(_)) => {
            Ok(Dictionary::plain(entries.keys().zip(entries.values.iter().cloned()))?.into())
        }
        pairs => {
            let pairs =
                pairs.items()?.iter().map(|pair| pair.unpacked(2)).collect::<Result<Vec<_>>>()?;
            Ok(Dictionary::plain(pairs.iter().map(|pair| (pair[0].clone(), pair[1].clone())))?
                .into())
        }
    }
}

fn sorted(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let mut items = call.only()?.members()?;
    let mut keys = call.keyword("key").map_or_else(|| Ok(items.clone()), Value::items)?;
    if keys.iter().any(Value::is_variable) {
        return Err(Error::new("variables cannot be sorted").hint(
            "declare a `permutation` for their order, and require `x[p[i]] <= x[p[i + 1]]`",
        ));
    }
    // Reversing before and after keeps equal items in their order, as Python does.
    let is_reversed = call.keyword("reverse").and_then(Value::plain_truth).unwrap_or(false);
    if is_reversed {
        items.reverse();
        keys.reverse();
    }
    let mut positions = sorted_positions(&keys)?;
    if is_reversed {
        positions.reverse();
    }
    Ok(Value::List(positions.into_iter().map(|position| items[position].clone()).collect()))
}

fn enumerate(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let ([items], start) = call.and_optional("start")?;
    let start = start.map_or(Ok(0), Value::whole)?;
    let pair = |(item, number): (Value, i64)| vec![Value::Number(number as f64), item].into();
    Ok(Value::List(items.members()?.into_iter().zip(start..).map(pair).collect()))
}

fn zip(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let columns = call.values().iter().map(Value::members).collect::<Result<Vec<_>>>()?;
    let shortest = columns.iter().map(Vec::len).min().ok_or_else(|| call.misuse())?;
    let row = |row: usize| Value::List(columns.iter().map(|column| column[row].clone()).collect());
    Ok(Value::List((0..shortest).map(row).collect()))
}

fn index(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [items, wanted] = call.exactly()?;
    if matches!(items, Value::Dictionary(entries) if entries.gives_keys()) {
        return Err(call.misuse());
    }
    if items.has_variables() {
        return index_among_variables(evaluator, items.items()?, wanted, call);
    }
    let operands = [items.clone(), evaluator.as_choice(wanted.clone(), call.text)?];
    evaluator.by_cases("position", &operands, &mut |_, pair| {
        let label = pair[1].label()?;
        let position = pair[0].items()?.iter().position(|item| is_same_key(item, &pair[1]));
        position
            .map(Value::from)
            .ok_or_else(|| Error::new(format!("{} is not in the list", label.quoted())))
    })
}

/// The place of a case in a permutation, where exactly one member takes it.
fn index_among_variables(
    evaluator: &mut Evaluator,
    items: Vec<Value>,
    wanted: &Value,
    call: &Arguments,
) -> Result<Value> {
    let selector = |item: &Value| match item {
        Value::Choice(choice) if choice.cases.is_some() => Some(choice.selectors[0].clone()),
        _ => None,
    };
    let selectors: Vec<_> = items.iter().map_while(selector).collect();
    let is_whole = selectors.len() == items.len()
        && selectors.iter().all(|own| {
            own.len == items.len()
                && own.permutation.is_some()
                && own.permutation == selectors[0].permutation
        });
    if !is_whole {
        return Err(Error::new(
            "among variables, only a whole permutation has a position for each item",
        )
        .hint("write `sum(i * (x[i] == item) for i in …)`"));
    }
    let mut shares = Vec::new();
    for (position, item) in items.iter().enumerate().skip(1) {
        let is_here = evaluator.compare(item, Comparator::Equal, wanted, call.text)?;
        shares.push(evaluator.apply(position.into(), Operator::Multiply, is_here, call.text)?);
    }
    evaluator.total(&shares.into(), call.text)
}

fn get(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let ([entries, key], default) = call.and_optional("default")?;
    let key = evaluator.as_choice(key.clone(), call.text)?;
    let operands = [entries.clone(), key, default.cloned().unwrap_or_else(|| NONE.into())];
    evaluator.by_cases("get", &operands, &mut |_, operands| {
        let [Value::Dictionary(entries), key, default] = operands else {
            return Err(call.misuse());
        };
        key.check_key()?;
        Ok(match &entries.kind {
            DictionaryKind::Table(table) => table.at(&entries.values, key),
            _ => entries.get_alike(key).cloned(),
        }
        .unwrap_or_else(|| default.clone()))
    })
}

fn keys(entries: &Dictionary) -> Vec<Value> {
    match &entries.kind {
        DictionaryKind::Table(table) => table.names.iter().collect(),
        _ => entries.keys().collect(),
    }
}

fn items(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let entries = dictionary(call)?;
    let pair = |(key, value): (Value, &Value)| vec![key, value.clone()].into();
    Ok(Value::List(keys(entries).into_iter().zip(&entries.values).map(pair).collect()))
}

/// The only argument, which must have keys.
fn dictionary<'c>(call: &Arguments<'c>) -> Result<&'c Dictionary> {
    match call.only()? {
        Value::Dictionary(entries) => Ok(entries),
        other => Err(other.is_not("a dictionary or an indexed name")),
    }
}

fn data(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [Value::Text(name)] = call.values() else { return Err(call.misuse()) };
    evaluator.data(name)?.ok_or_else(|| {
        Error::about_name(format!("the data \"{name}\" was not given"))
            .hint(format!("add it under Data on the page, or pass `--data {name}=FILE`"))
    })
}
