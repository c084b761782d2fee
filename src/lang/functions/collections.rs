//! The functions that make, measure and rearrange lists and dictionaries.

use super::arguments::Arguments;
use super::catalogue::{Builtin, OnVariables};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::value::{Dictionary, Keys, Range, Value, is_same_key, sorted_positions};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin {
        signature: "len(items)",
        on_variables: OnVariables::Direct,
        run: |_, call| Ok(Value::Number(call.only()?.len()? as f64)),
    },
    Builtin {
        signature: "list(items)",
        on_variables: OnVariables::Direct,
        run: |_, call| Ok(call.only()?.members()?.into()),
    },
    Builtin {
        signature: "range(start, stop, step)",
        on_variables: OnVariables::Direct,
        run: range,
    },
    Builtin { signature: "sorted(items)", on_variables: OnVariables::Direct, run: sorted },
    Builtin { signature: "reversed(items)", on_variables: OnVariables::Direct, run: reversed },
    Builtin { signature: "set(items)", on_variables: OnVariables::Direct, run: set },
    Builtin {
        signature: "enumerate(items, start)",
        on_variables: OnVariables::Direct,
        run: enumerate,
    },
    Builtin { signature: "zip(items, items)", on_variables: OnVariables::Direct, run: zip },
    Builtin { signature: "index(items, item)", on_variables: OnVariables::Direct, run: index },
    Builtin { signature: "get(dict, key, default)", on_variables: OnVariables::Direct, run: get },
    Builtin {
        signature: "keys(dict)",
        on_variables: OnVariables::Direct,
        run: |_, call| Ok(Value::List(dictionary(call)?.keys().collect())),
    },
    Builtin {
        signature: "values(dict)",
        on_variables: OnVariables::Direct,
        run: |_, call| Ok(dictionary(call)?.values.clone().into()),
    },
    Builtin { signature: "items(dict)", on_variables: OnVariables::Direct, run: items },
    Builtin { signature: "data(name)", on_variables: OnVariables::Direct, run: data },
];

fn range(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let range = match call.values {
        [stop] => Range::new(0, stop.whole()?, 1),
        [start, stop] => Range::new(start.whole()?, stop.whole()?, 1),
        [start, stop, step] => Range::new(start.whole()?, stop.whole()?, step.whole()?),
        _ => Err(call.misuse()),
    };
    range.map(Value::from)
}

fn sorted(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let items = call.only()?.members()?;
    let positions = sorted_positions(&items)?;
    Ok(Value::List(positions.into_iter().map(|position| items[position].clone()).collect()))
}

fn reversed(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    Ok(Value::List(call.only()?.members()?.into_iter().rev().collect()))
}

fn set(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    Ok(Value::List(Keys::new(call.only()?.members()?)?.iter().collect()))
}

fn enumerate(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let (items, start) = match call.values {
        [items] => (items, 0),
        [items, start] => (items, start.whole()?),
        _ => return Err(call.misuse()),
    };
    let pair = |(item, number): (Value, i64)| vec![Value::Number(number as f64), item].into();
    Ok(Value::List(items.members()?.into_iter().zip(start..).map(pair).collect()))
}

fn zip(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let columns = call.values.iter().map(Value::members).collect::<Result<Vec<_>>>()?;
    let shortest = columns.iter().map(Vec::len).min().ok_or_else(|| call.misuse())?;
    let row = |row: usize| Value::List(columns.iter().map(|column| column[row].clone()).collect());
    Ok(Value::List((0..shortest).map(row).collect()))
}

fn index(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [items @ (Value::List(_) | Value::Range(_)), wanted] = call.values else {
        return Err(call.misuse());
    };
    let label = wanted.label()?;
    match items.items()?.iter().position(|item| is_same_key(item, wanted)) {
        Some(position) => Ok(Value::Number(position as f64)),
        None => Err(Error::new(format!("{} is not in the list", label.quoted()))),
    }
}

fn get(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [Value::Dictionary(entries), key, default] = call.values else { return Err(call.misuse()) };
    key.check_key()?;
    Ok(entries.get_alike(key).unwrap_or(default).clone())
}

fn items(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let entries = dictionary(call)?;
    let pair = |(key, value): (Value, &Value)| vec![key, value.clone()].into();
    Ok(Value::List(entries.keys().zip(&entries.values).map(pair).collect()))
}

/// The only argument, which must be a dictionary or an indexed name.
fn dictionary<'c>(call: &'c Arguments) -> Result<&'c Dictionary> {
    match call.only()? {
        Value::Dictionary(entries) => Ok(entries),
        _ => Err(call.misuse()),
    }
}

fn data(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [Value::Text(name)] = call.values else { return Err(call.misuse()) };
    evaluator.data(name)?.ok_or_else(|| {
        Error::new(format!("the data \"{name}\" was not given"))
            .hint(format!("add it under Data on the page, or pass `--data {name}=FILE`"))
    })
}
