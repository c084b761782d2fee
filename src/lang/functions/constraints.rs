//! `all_different` and `no_overlap`, which stay whole in the model as defined variables.

use indexmap::IndexMap;

use super::arguments::Arguments;
use super::catalogue::{Builtin, OnVariables};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::value::{Keys, Value};
use crate::model::{Definition, Polynomial};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin {
        signature: "all_different(items)",
        on_variables: OnVariables::Direct,
        run: all_different,
    },
    Builtin {
        signature: "no_overlap(starts, lengths)",
        on_variables: OnVariables::Direct,
        run: no_overlap,
    },
];

fn all_different(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let items = match call.values {
        [] => return Err(call.misuse()),
        [items] => items.values()?,
        several => several.to_vec(),
    };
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

fn no_overlap(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [starts, lengths] = call.exactly()?;
    let starts = evaluator.polynomials(starts.values()?, call.text)?;
    let lengths = evaluator.polynomials(lengths.values()?, call.text)?;
    if starts.len() != lengths.len() {
        let message = format!("there are {} starts and {} lengths", starts.len(), lengths.len());
        return Err(Error::new(message).hint("give one length for each start"));
    }
    if starts.len() < 2 {
        return Ok(true.into());
    }
    let overlap = evaluator.defined(Definition::Overlap { starts, lengths }, call.text)?;
    Ok(Polynomial::from(overlap).at_most(0.0).into())
}
