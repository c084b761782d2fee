//! The built-in functions.

use std::rc::Rc;

use annealab_kernels::Random;
use rand::{Rng, SeedableRng};

use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::{Expr, Form};
use super::value::Value::{self, List, Map, Number, Text};
use crate::model::Polynomial;

const USAGES: [&str; 22] = [
    "sum(items)",
    "prod(items)",
    "min(items)",
    "max(items)",
    "any(items)",
    "all(items)",
    "abs(x)",
    "sqrt(x)",
    "round(x)",
    "floor(x)",
    "ceil(x)",
    "len(items)",
    "list(items)",
    "range(start, stop, step)",
    "enumerate(items)",
    "zip(items, items)",
    "keys(dict)",
    "values(dict)",
    "items(dict)",
    "random(seed, index)",
    "randint(low, high, seed, index)",
    "data(name)",
];

fn list(items: impl IntoIterator<Item = Value>) -> Value {
    List(items.into_iter().collect())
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
        if function != "len" {
            self.spend(arguments.iter().filter_map(|argument| argument.len().ok()).sum())?;
        }
        Ok(match (function, &arguments[..]) {
            ("prod", [items]) => (items.items()?.into_iter())
                .try_fold(Number(1.0), |all, one| self.apply(all, "*", one, at))?,
            ("min" | "max", [items]) => self.extreme(function, items.items()?, at)?,
            ("min" | "max", _) => self.extreme(function, arguments, at)?,
            ("any", [items]) => self.any(items.items()?, at)?,
            ("all", [items]) => self.all(items.items()?, at)?,
            ("abs", [x]) => {
                let negated = self.apply(Number(0.0), "-", x.clone(), at)?;
                self.extreme("max", vec![x.clone(), negated], at)?
            }
            ("sqrt", [x]) => Number(x.number()?.sqrt()),
            ("round", [x]) => Number(x.number()?.round_ties_even()),
            ("floor", [x]) => Number(x.number()?.floor()),
            ("ceil", [x]) => Number(x.number()?.ceil()),
            ("len", [items]) => Number(items.len()? as f64),
            ("list", [items]) | ("keys", [items @ Map(_)]) => list(items.items()?),
            ("range", [stop]) => range(0, stop.whole()?, 1)?,
            ("range", [start, stop]) => range(start.whole()?, stop.whole()?, 1)?,
            ("range", [start, stop, step]) => range(start.whole()?, stop.whole()?, step.whole()?)?,
            ("enumerate", [items]) => zip(&[range(0, items.len()? as i64, 1)?, items.clone()])?,
            ("zip", [_, ..]) => zip(&arguments)?,
            ("values", [Map(entries)]) => list(entries.values().map(|entry| entry.1.clone())),
            ("items", [Map(entries)]) => {
                list(entries.values().cloned().map(|(key, value)| list([key, value])))
            }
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
            // Adding up the indices of `x`, as Python would, is never what a modeller means.
            let values = match self.eval(items)? {
                Map(entries) => entries.values().map(|entry| entry.1.clone()).collect(),
                other => other.items()?,
            };
            self.spend(values.len() as u64)?;
            values
                .into_iter()
                .try_for_each(|value| self.accumulate(&mut terms, value, items.at))?;
        }
        Ok(Polynomial::from(terms).into())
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

fn range<'a>(start: i64, stop: i64, step: i64) -> Outcome<'a, Value> {
    if step == 0 {
        return Err(Mistake::new("the step of a range cannot be 0"));
    }
    let length = (((stop - start) * step.signum()).max(0) as u64).div_ceil(step.unsigned_abs());
    Ok(Value::Range(Rc::new((start as f64, step as f64, length))))
}

fn zip<'a>(columns: &[Value]) -> Outcome<'a, Value> {
    let columns = columns.iter().map(Value::items).collect::<Outcome<Vec<_>>>()?;
    let rows = columns.iter().map(Vec::len).min().unwrap_or(0);
    Ok(list((0..rows).map(|row| list(columns.iter().map(|column| column[row].clone())))))
}

/// A number in [0, 1) that depends on nothing but its keys, so that it survives edits elsewhere.
fn random<'a>(keys: &[Value]) -> Outcome<'a, f64> {
    let text = List(keys.into()).key()?.quoted();
    // FNV-1a.
    let hash = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    Ok(Random::seed_from_u64(text.bytes().fold(0xcbf2_9ce4_8422_2325, hash)).random())
}
