//! `all_different` and `no_overlap`, which stay whole in the model as defined variables.

use indexmap::IndexMap;

use super::arguments::Arguments;
use super::catalogue::{Builtin, direct};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Comparator, Connective, Operator};
use crate::lang::value::{Guarded, Keys, Value};
use crate::model::{Definition, Polynomial};

pub const FUNCTIONS: &[Builtin] = &[
    direct("all_different(items)", "Whether no two items are equal.", all_different),
    direct(
        "no_overlap(starts, lengths)",
        "Whether no two intervals overlap. One may start where another ends.",
        no_overlap,
    ),
];

fn all_different(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let items = match call.values() {
        [] => return Err(call.misuse()),
        [filtered @ Value::Filtered(_)] => {
            return differ_in_pairs(evaluator, &filtered.guarded_members()?, call.text);
        }
        [items] => items.values()?,
        several => several.to_vec(),
    };
    if items.iter().any(|item| item.count().is_some() && item.has_variables()) {
        return differ_in_pairs(evaluator, &Value::from(items).guarded_members()?, call.text);
    }
    if items.len() < 2 || !items.iter().any(Value::is_variable) {
        return Ok(
            (items.len() < 2 || Keys::new(items.iter().cloned())?.len() == items.len()).into()
        );
    }
    if let Some(takers) = takers_of_cases(&items)? {
        let at_most_once =
            takers.into_iter().map(|bits| bits.into_iter().sum::<Polynomial>().at_most(1.0));
        return evaluator.all(at_most_once.map(Value::from).collect(), call.text);
    }
    let items =
        if items.iter().all(Value::is_numeric) { items } else { numbered(evaluator, &items)? };
    let arguments = evaluator.polynomials(items, call.text)?;
    let repeats = evaluator.defined(Definition::Repeats(arguments), call.text)?;
    Ok(Polynomial::from(repeats).at_most(0.0).into())
}

/// The slow way, for tuples of variables and for items that may be absent.
fn differ_in_pairs(evaluator: &mut Evaluator, items: &[Guarded], text: &str) -> Result<Value> {
    evaluator.spend((items.len() as u64).pow(2))?;
    let mut pairs = Vec::new();
    for (place, a) in items.iter().enumerate() {
        for b in &items[..place] {
            let are_present = evaluator.all(vec![a.guard.clone(), b.guard.clone()], text)?;
            let differ = evaluator.compare(&a.item, Comparator::NotEqual, &b.item, text)?;
            pairs.push(match are_present {
                Value::Number(1.0) => differ,
                guard => evaluator.connect(Connective::Implies, vec![guard, differ], text)?,
            });
        }
    }
    evaluator.all(pairs, text)
}

/// For each case that several items can take, whether each of them does. That is known where the
/// items are discrete variables or plain values, and then gives the tightest rows.
fn takers_of_cases(items: &[Value]) -> Result<Option<Vec<Vec<Polynomial>>>> {
    let mut cases = Keys::default();
    let mut takers = IndexMap::<usize, Vec<Polynomial>>::new();
    for item in items {
        match item {
            Value::Choice(choice) => {
                let Some(bits) = choice.bits() else { return Ok(None) };
                for (position, &bit) in bits.iter().enumerate() {
                    let case = cases.insert(choice.outcomes.get(position))?;
                    takers.entry(case).or_default().push(bit.into());
                }
            }
            _ if item.is_variable() => return Ok(None),
            plain => takers.entry(cases.insert(plain.clone())?).or_default().push(1.0.into()),
        }
    }
    Ok(Some(takers.into_values().filter(|bits| bits.len() > 1).collect()))
}

/// Items that are no numbers, with a number in place of each distinct value that they can take.
fn numbered(evaluator: &mut Evaluator, items: &[Value]) -> Result<Vec<Value>> {
    let mut cases = Keys::default();
    for item in items {
        match item {
            Value::Choice(choice) => {
                evaluator.spend(choice.outcomes.len() as u64)?;
                for position in 0..choice.outcomes.len() {
                    cases.insert(choice.outcomes.get(position))?;
                }
            }
            plain => _ = cases.insert(plain.clone())?,
        }
    }
    // The list is an operand only so that the cache tells one numbering from another.
    let numbering = Value::List(cases.iter().collect());
    let mut numbers = Vec::new();
    for item in items {
        let operands = [item.clone(), numbering.clone()];
        numbers.push(evaluator.by_cases("number", &operands, &mut |_, operands| {
            Ok(Value::Number(cases.position(&operands[0]).unwrap_or_default() as f64))
        })?);
    }
    Ok(numbers)
}

/// An interval that a filter leaves out has no length, and so overlaps nothing.
fn no_overlap(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let text = call.text;
    let mut starts = Vec::new();
    let mut lengths = Vec::new();
    for Guarded { guard, item } in intervals(evaluator, call)? {
        let [start, length] = item.pair().map_err(|_| call.misuse())?;
        let length = evaluator.apply(length, Operator::Multiply, guard, text)?;
        starts.push(evaluator.polynomial(start, text)?);
        lengths.push(evaluator.polynomial(length, text)?);
    }
    evaluator.machines.note(&starts, &lengths);
    if starts.len() < 2 {
        return Ok(true.into());
    }
    let overlap = evaluator.defined(Definition::Overlap { starts, lengths }, text)?;
    Ok(Polynomial::from(overlap).at_most(0.0).into())
}

/// Each start with its length. They come as two collections, with one length for all, or as pairs.
fn intervals(evaluator: &mut Evaluator, call: &Arguments) -> Result<Vec<Guarded>> {
    let is_listed = |value: &Value| matches!(value, Value::List(_) | Value::Filtered(_));
    let (starts, lengths) = match call.values() {
        [pairs] => return pairs.guarded_members(),
        [starts @ Value::Filtered(_), length] if length.is_numeric() => {
            let starts = starts.guarded_members()?;
            let lengths = vec![Guarded { guard: true.into(), item: length.clone() }; starts.len()];
            (starts, lengths)
        }
        [starts, lengths] if is_listed(starts) && is_listed(lengths) => {
            (starts.guarded_members()?, lengths.guarded_members()?)
        }
        [starts, _] if starts.is_numeric() => return Err(call.misuse()),
        [starts, lengths] => {
            return evaluator
                .pair_items(starts, lengths, &mut |_, a, b| Ok(vec![a, b].into()))?
                .guarded_members();
        }
        _ => return Err(call.misuse()),
    };
    if starts.len() != lengths.len() {
        let message = format!("there are {} starts and {} lengths", starts.len(), lengths.len());
        return Err(Error::new(message).hint("give one length for each start"));
    }
    let interval = |(start, length): (Guarded, Guarded)| {
        // Both lists have the same filter, or one has none.
        let guard = if start.guard.is_variable() { start.guard } else { length.guard };
        Guarded { guard, item: vec![start.item, length.item].into() }
    };
    Ok(starts.into_iter().zip(lengths).map(interval).collect())
}
