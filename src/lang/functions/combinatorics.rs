//! The functions of Python's `itertools` that list tuples.

use super::arguments::Arguments;
use super::catalogue::{Builtin, direct};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;
use crate::model::Limit;

const LONGEST_TUPLE: i64 = 64;
/// A tuple takes as much memory as this many items, beside its own.
const TUPLE_OVERHEAD: u64 = 3;

pub const FUNCTIONS: &[Builtin] = &[
    direct("product(items, items, repeat=1)", "Every tuple of one item from each list.", product),
    direct("combinations(items, r=2)", "Every choice of r items, in their order.", combinations),
    direct(
        "combinations_with_replacement(items, r=2)",
        "The same, where an item may repeat.",
        with_replacement,
    ),
    direct(
        "permutations(items, r=None)",
        "Every arrangement of r of the items, or of all.",
        permutations,
    ),
    direct("pairwise(items)", "Each item with the next one.", |_, call| {
        Ok(Value::List(
            call.only()?.members()?.windows(2).map(|pair| Value::List(pair.into())).collect(),
        ))
    }),
    direct("chain(items, items)", "The items of one list after another.", chain),
];

/// The items, and how many of them a tuple takes: `usual`, unless the call says.
fn items_and_count(call: &Arguments, usual: Option<usize>) -> Result<(Vec<Value>, usize)> {
    let ([items], count) = call.and_optional("r")?;
    let items = items.members()?;
    let usual = usual.unwrap_or(items.len()) as i64;
    match count.map_or(Ok(usual), Value::whole)? {
        count @ 0..=LONGEST_TUPLE => Ok((items, count as usize)),
        _ => Err(call.misuse()),
    }
}

fn combinations(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let (items, count) = items_and_count(call, Some(2))?;
    // Each position is beyond the last one, and leaves room for those to come.
    tuples(evaluator, &vec![&items[..]; count], |taken| {
        let first = taken.last().map_or(0, |last| last + 1);
        let to_come = count - taken.len() - 1;
        (first..items.len().saturating_sub(to_come)).collect()
    })
}

fn with_replacement(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let (items, count) = items_and_count(call, Some(2))?;
    tuples(evaluator, &vec![&items[..]; count], |taken| {
        (taken.last().copied().unwrap_or(0)..items.len()).collect()
    })
}

fn permutations(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let (items, count) = items_and_count(call, None)?;
    tuples(evaluator, &vec![&items[..]; count], |taken| {
        (0..items.len()).filter(|position| !taken.contains(position)).collect()
    })
}

fn product(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let repeat = call.keyword("repeat").map(Value::whole).transpose()?;
    let is_lone = call.values().len() < 2 && repeat.is_none();
    if is_lone || !(0..=LONGEST_TUPLE).contains(&repeat.unwrap_or(1)) {
        return Err(call
            .misuse()
            .hint("write `product(a, b)` or `product(a, repeat=2)`; to multiply, `prod(items)`"));
    }
    let columns = call.values().iter().map(Value::members).collect::<Result<Vec<_>>>()?;
    let columns =
        Vec::from_iter(columns.iter().map(Vec::as_slice)).repeat(repeat.unwrap_or(1) as usize);
    tuples(evaluator, &columns, |taken| (0..columns[taken.len()].len()).collect())
}

/// The lists are the arguments, or as in NumPy the items of the only one.
fn chain(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let lists = match call.values() {
        [lists] if lists.items()?.iter().all(|list| list.count().is_some()) => lists.items()?,
        lists => lists.to_vec(),
    };
    let mut items = Vec::new();
    for list in lists {
        evaluator.spend(list.size())?;
        items.extend(list.members()?);
        Limit::TERMS.check(items.len())?;
    }
    Ok(items.into())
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
