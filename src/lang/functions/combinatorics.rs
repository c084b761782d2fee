//! The functions of Python's `itertools` that list tuples.

use super::arguments::Arguments;
use super::catalogue::{Builtin, OnVariables};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;
use crate::model::Limit;

const LONGEST_TUPLE: i64 = 64;
/// A tuple takes as much memory as this many items, beside its own.
const TUPLE_OVERHEAD: u64 = 3;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin {
        signature: "combinations(items, count)",
        on_variables: OnVariables::Direct,
        run: combinations,
    },
    Builtin { signature: "product(items, items)", on_variables: OnVariables::Direct, run: product },
];

fn combinations(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [items, count] = call.exactly()?;
    let count @ 0..=LONGEST_TUPLE = count.whole()? else { return Err(call.misuse()) };
    let count = count as usize;
    let items = items.members()?;
    // Each position is beyond the last one, and leaves room for those to come.
    tuples(evaluator, &vec![&items[..]; count], |taken| {
        let first = taken.last().map_or(0, |last| last + 1);
        let to_come = count - taken.len() - 1;
        (first..items.len().saturating_sub(to_come)).collect()
    })
}

fn product(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    if call.values.len() < 2 {
        return Err(call.misuse());
    }
    let columns = call.values.iter().map(Value::members).collect::<Result<Vec<_>>>()?;
    let columns: Vec<&[Value]> = columns.iter().map(Vec::as_slice).collect();
    tuples(evaluator, &columns, |taken| (0..columns[taken.len()].len()).collect())
}

/// Every way to take one item of each column, in Python's order. Given the positions taken so
/// far, `choices` gives those that are open in the next column.
fn tuples(
    evaluator: &mut Evaluator,
    columns: &[&[Value]],
    choices: impl Fn(&[usize]) -> Vec<usize>,
) -> Result<Value> {
    let mut rows = vec![Vec::new()];
    for width in 1..=columns.len() as u64 {
        let mut count = 0;
        for row in &rows {
            count += choices(row).len() as u64;
            Limit::TERMS.check(count * (width + TUPLE_OVERHEAD))?;
        }
        evaluator.spend(count * width)?;
        for row in std::mem::take(&mut rows) {
            rows.extend(choices(&row).into_iter().map(|next| [&row[..], &[next]].concat()));
        }
    }
    let tuple = |row: Vec<usize>| {
        let items = row.into_iter().zip(columns).map(|(position, column)| column[position].clone());
        Value::List(items.collect())
    };
    Ok(Value::List(rows.into_iter().map(tuple).collect()))
}
