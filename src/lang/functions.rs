//! The built-in functions.

use std::cmp::Ordering;
use std::rc::Rc;

use annealab_kernels::Random;
use rand::{Rng, SeedableRng};

use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::{Expr, Form};
use super::value::Value::{self, List, Map, Number, Text};
use crate::model::{Limit, Polynomial};

const USAGES: [&str; 34] = [
    "sum(items)",
    "prod(items)",
    "min(items)",
    "max(items)",
    "any(items)",
    "all(items)",
    "abs(x)",
    "sqrt(x)",
    "log(x)",
    "exp(x)",
    "hypot(x, y)",
    "int(x)",
    "float(x)",
    "round(x, digits)",
    "floor(x)",
    "ceil(x)",
    "len(items)",
    "list(items)",
    "range(start, stop, step)",
    "sorted(items)",
    "reversed(items)",
    "set(items)",
    "combinations(items, count)",
    "product(items, items)",
    "enumerate(items, start)",
    "zip(items, items)",
    "index(items, item)",
    "get(dict, key, default)",
    "keys(dict)",
    "values(dict)",
    "items(dict)",
    "random(seed, index)",
    "randint(low, high, seed, index)",
    "data(name)",
];

fn list(items: Vec<Value>) -> Value {
    List(items.into())
}

impl<'a> Scope<'a> {
    pub fn call(
        &mut self,
        function: &'a str,
        arguments: &[Expr<'a>],
        at: &'a str,
    ) -> Outcome<'a, Value> {
        if let ("sum", [items]) = (function, arguments) {
            return self.sum(items);
        }
        let arguments = self.eval_all(arguments)?;
        if !matches!(function, "len" | "get") {
            self.spend(arguments.iter().filter_map(|argument| argument.len().ok()).sum())?;
        }
        Ok(match (function, &arguments[..]) {
            ("prod", [items]) => (items.members()?.into_iter())
                .try_fold(Number(1.0), |all, one| self.apply(all, "*", one, at))?,
            ("min" | "max", [items]) => self.extreme(function, items.members()?, at)?,
            ("min" | "max", _) => self.extreme(function, arguments, at)?,
            ("any", [items]) => self.any(items.members()?, at)?,
            ("all", [items]) => self.all(items.members()?, at)?,
            ("abs", [x]) => {
                let negated = self.apply(Number(0.0), "-", x.clone(), at)?;
                self.extreme("max", vec![x.clone(), negated], at)?
            }
            ("sqrt", [x]) => Number(x.number()?.sqrt()),
            ("log", [x]) => Number(libm::log(x.number()?)),
            ("exp", [x]) => Number(libm::exp(x.number()?)),
            ("hypot", [x, y]) => Number((x.number()?.powi(2) + y.number()?.powi(2)).sqrt()),
            ("int", [x]) => Number(x.number()?.trunc()),
            ("float", [x]) => Number(x.number()?),
            // Through the text, so that a half goes the way that its exact value does.
            ("round", [x, digits]) if (0..=300).contains(&digits.whole()?) => Number(
                format!("{:.*}", digits.whole()? as usize, x.number()?).parse().unwrap_or(f64::NAN),
            ),
            ("round", [x]) => Number(x.number()?.round_ties_even()),
            ("floor", [x]) => Number(x.number()?.floor()),
            ("ceil", [x]) => Number(x.number()?.ceil()),
            ("len", [items]) => Number(items.len()? as f64),
            ("list", [items]) => list(items.members()?),
            ("keys", [items @ Map(_)]) => list(items.items()?),
            ("reversed", [items]) => list(items.members()?.into_iter().rev().collect()),
            ("sorted", [items]) => list(sorted(items.members()?)?),
            ("set", [items]) => {
                let pairs = items.members()?.into_iter().map(|item| (item, Number(0.0)));
                list(Value::map(pairs.collect(), 0)?.items()?)
            }
            ("combinations", [items, count]) if (0..=64).contains(&count.whole()?) => {
                self.tuples(&vec![items.clone(); count.whole()? as usize], true)?
            }
            ("product", [_, _, ..]) => self.tuples(&arguments, false)?,
            ("index", [items @ (List(_) | Value::Range(_)), item]) => {
                let key = item.key()?;
                let place =
                    items.items()?.iter().position(|item| item.key().is_ok_and(|own| own == key));
                Number(
                    place.ok_or_else(|| {
                        Mistake::new(format!("{} is not in the list", key.quoted()))
                    })? as f64,
                )
            }
            ("get", [dict @ Map(_), key, default]) => {
                key.key()?;
                dict.lookup(std::slice::from_ref(key)).unwrap_or_else(|_| default.clone())
            }
            ("range", [stop]) => range(0, stop.whole()?, 1)?,
            ("range", [start, stop]) => range(start.whole()?, stop.whole()?, 1)?,
            ("range", [start, stop, step]) => range(start.whole()?, stop.whole()?, step.whole()?)?,
            ("enumerate", [items, start @ ..]) if start.len() < 2 => {
                let start = start.first().map_or(Ok(0), Value::whole)?;
                zip(&[range(start, start + items.len()?.min(1 << 53) as i64, 1)?, items.clone()])?
            }
            ("zip", [_, ..]) => zip(&arguments)?,
            ("values", [items @ Map(_)]) => list(items.values()?),
            ("items", [items @ Map(_)]) => zip(&[list(items.items()?), list(items.values()?)])?,
            ("random", [_, ..]) => Number(random(&arguments)?),
            ("randint", [low, high, keys @ ..])
                if !keys.is_empty() && low.whole()? <= high.whole()? =>
            {
                Number(
                    low.number()?
                        + (random(keys)? * (high.number()? - low.number()? + 1.0)).floor(),
                )
            }
            ("data", [Text(name)]) => self.data(name)?.ok_or_else(|| {
                Mistake::new(format!("the data \"{name}\" was not given"))
                    .hint(format!("add it under Data on the page, or pass `--data {name}=FILE`"))
            })?,
            _ => {
                let name = |usage: &'static str| usage.split('(').next().unwrap_or(usage);
                return Err(match USAGES.into_iter().find(|usage| name(usage) == function) {
                    Some(usage) => {
                        Mistake::new(format!("these arguments do not suit `{function}`"))
                            .hint(format!("write `{usage}`"))
                    }
                    None => Mistake::new(format!("there is no function `{function}`"))
                        .at(function)
                        .suggest(function, USAGES.map(name)),
                });
            }
        })
    }

    /// A generator is added up as it runs, without being stored.
    fn sum(&mut self, items: &Expr<'a>) -> Outcome<'a, Value> {
        let mut terms = Vec::new();
        if let Form::Comprehension(element, clauses) = &items.form {
            self.repeat(clauses, &mut |scope, _| {
                scope.read(element, |scope, value| scope.accumulate(&mut terms, value, element.at))
            })?;
        } else {
            // Adding up a dictionary's keys, as Python would, is never what a modeller means.
            let values = self.eval(items)?.values()?;
            self.spend(values.len() as u64)?;
            values
                .into_iter()
                .try_for_each(|value| self.accumulate(&mut terms, value, items.at))?;
        }
        Ok(Polynomial::from(terms).into())
    }

    /// Every way to take one item of each column; if they `ascend`, each from further down than the last.
    fn tuples(&mut self, columns: &[Value], ascend: bool) -> Outcome<'a, Value> {
        let mut rows = vec![(0, Vec::new())];
        for (place, column) in columns.iter().enumerate() {
            let items = column.members()?;
            let end = items.len().saturating_sub(usize::from(ascend) * (columns.len() - place - 1));
            let count: u64 = rows.iter().map(|row| end.saturating_sub(row.0) as u64).sum();
            Limit::TERMS.check(count * (place as u64 + 4))?;
            self.spend(count * (place as u64 + 1))?;
            for (first, row) in std::mem::take(&mut rows) {
                for next in first..end {
                    rows.push((
                        usize::from(ascend) * (next + 1),
                        [&row[..], &items[next..=next]].concat(),
                    ));
                }
            }
        }
        Ok(list(rows.into_iter().map(|row| list(row.1)).collect()))
    }

    /// The least or greatest value. Of variables, `max(a, b)` is `b + (a > b) * (a - b)`.
    fn extreme(&mut self, function: &str, values: Vec<Value>, at: &str) -> Outcome<'a, Value> {
        let mut values = values.into_iter();
        let first = values
            .next()
            .ok_or_else(|| Mistake::new(format!("`{function}` of nothing has no value")))?;
        values.try_fold(first, |best, value| {
            match self.compare(&value, if function == "max" { ">" } else { "<" }, &best, at)? {
                Number(0.0) => Ok(best),
                Number(_) => Ok(value),
                is_better => {
                    let gap = self.apply(value, "-", best.clone(), at)?;
                    let gain = self.apply(is_better, "*", gap, at)?;
                    self.apply(best, "+", gain, at)
                }
            }
        })
    }
}

pub(super) fn range<'a>(start: i64, stop: i64, step: i64) -> Outcome<'a, Value> {
    if step == 0 {
        return Err(Mistake::new("the step of a range cannot be 0"));
    }
    let length = (((stop - start) * step.signum()).max(0) as u64).div_ceil(step.unsigned_abs());
    Ok(Value::Range(Rc::new((start as f64, step as f64, length))))
}

fn zip<'a>(columns: &[Value]) -> Outcome<'a, Value> {
    let columns = columns.iter().map(Value::members).collect::<Outcome<Vec<_>>>()?;
    let rows = columns.iter().map(Vec::len).min().unwrap_or(0);
    let row = |row: usize| list(columns.iter().map(|column| column[row].clone()).collect());
    Ok(list((0..rows).map(row).collect()))
}

/// Python's order, of numbers, of texts or of tuples.
pub(super) fn order<'a>(a: &Value, b: &Value) -> Outcome<'a, Ordering> {
    match (a, b) {
        (Number(a), Number(b)) => Ok((a + 0.0).total_cmp(&(b + 0.0))),
        (Text(a), Text(b)) => Ok(a.cmp(b)),
        (List(left), List(right)) => {
            a.key().and(b.key())?;
            let mut orders = left.iter().zip(&**right).map(|(a, b)| order(a, b));
            orders
                .find(|order| !matches!(order, Ok(Ordering::Equal)))
                .unwrap_or(Ok(left.len().cmp(&right.len())))
        }
        _ => Err(b.is_not("plain values of one kind to put in order")),
    }
}

/// A merge sort, because a comparison may fail.
fn sorted<'a>(mut items: Vec<Value>) -> Outcome<'a, Vec<Value>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let mut right = sorted(items.split_off(items.len() / 2))?.into_iter();
    for item in sorted(std::mem::take(&mut items))? {
        while right.as_slice().first().map(|next| order(next, &item)).transpose()?
            == Some(Ordering::Less)
        {
            items.extend(right.next());
        }
        items.push(item);
    }
    items.extend(right);
    Ok(items)
}

/// A number in [0, 1) that depends on nothing but its keys, so that it survives edits elsewhere.
fn random<'a>(keys: &[Value]) -> Outcome<'a, f64> {
    let text = List(keys.into()).key()?.quoted();
    // FNV-1a.
    let hash = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    Ok(Random::seed_from_u64(text.bytes().fold(0xcbf2_9ce4_8422_2325, hash)).random())
}
