//! Indices and slices.

use std::hash::{Hash, Hasher};

use indexmap::Equivalent;
use smallvec::SmallVec;

use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::{Expr, Form};
use super::value::Value;
use crate::model::{Label, Limit, Polynomial};

type Keys = SmallVec<[Value; 3]>;

/// A tuple that is looked up without being allocated.
struct Parts<'a>(&'a [Label]);

impl Hash for Parts<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(&Label::Tuple(Vec::new())).hash(state);
        self.0.hash(state);
    }
}

impl Equivalent<Label> for Parts<'_> {
    fn equivalent(&self, key: &Label) -> bool {
        matches!(key, Label::Tuple(parts) if parts == self.0)
    }
}

impl<'a> Scope<'a> {
    pub fn lookup(&mut self, expr: &Expr<'a>) -> Outcome<'a, Value> {
        if let Some(value) = self.peek(expr) {
            return Ok(value.clone());
        }
        let mut keys = Keys::new();
        let value = self.follow(expr, &mut keys)?;
        if keys.is_empty() { Ok(value) } else { self.row(&value, &keys) }
    }

    /// The short way, for what long loops mostly hold: a name, perhaps under small whole indices.
    fn peek(&self, expr: &Expr<'a>) -> Option<&Value> {
        let (base, keys) = match &expr.form {
            Form::Name => {
                return self.local(expr.at).or_else(|| self.globals.get(expr.at)?.as_ref());
            }
            Form::Lookup(base, keys) => (self.peek(base)?, keys),
            _ => return None,
        };
        let entry = match (base, &keys[..]) {
            (Value::List(items), [key]) => {
                return items.get(usize::try_from(self.small(key)?).ok()?);
            }
            (Value::Map(entries), [key]) => entries.get(&Label::Int(self.small(key)?.into())),
            (Value::Map(entries), [row, column]) if entries.axes == 2 => {
                let parts = [self.small(row)?, self.small(column)?];
                entries.get(&Parts(&parts.map(|part| Label::Int(part.into()))))
            }
            _ => None,
        };
        entry.map(|entry| &entry.1)
    }

    fn small(&self, expr: &Expr<'a>) -> Option<i32> {
        let number = match &expr.form {
            Form::Number(number) => *number,
            Form::Chain(first, rest) => {
                return rest.iter().try_fold(self.small(first)?, |left, (operator, operand)| {
                    let right = self.small(operand)?;
                    match operator.as_bytes() {
                        b"+" => left.checked_add(right),
                        b"-" => left.checked_sub(right),
                        b"%" if right > 0 => Some(left.rem_euclid(right)),
                        _ => None,
                    }
                });
            }
            _ => {
                if let Value::Number(number) = self.peek(expr)? {
                    *number
                } else {
                    return None;
                }
            }
        };
        (f64::from(number as i32) == number).then_some(number as i32)
    }

    /// An indexed name waits, with its `keys`, until it has them all, so `x[i][j]` is `x[i, j]`.
    fn follow(&mut self, expr: &Expr<'a>, keys: &mut Keys) -> Outcome<'a, Value> {
        let Form::Lookup(base, more) = &expr.form else { return self.eval(expr) };
        let base = self.follow(base, keys)?;
        for key in more {
            keys.push(self.eval(key)?);
        }
        let waits =
            keys.len() < base.axes() || (base.axes() == 0 && keys.iter().any(Value::varies));
        if waits && !matches!(keys[..], [] | [Value::List(_)]) {
            return Ok(base);
        }
        let found = self.pick(&base, keys, expr.at);
        keys.clear();
        found.map_err(|mistake| mistake.at(expr.at))
    }

    /// What an indexed name has under its first indices.
    fn row(&mut self, base: &Value, keys: &[Value]) -> Outcome<'a, Value> {
        let (Value::Map(entries), true) = (base, keys.len() < base.axes()) else {
            return self.pick(base, keys, "index");
        };
        self.spend(entries.len() as u64)?;
        let start = keys.iter().map(Value::key).collect::<Outcome<Vec<_>>>()?;
        let mut pairs = Vec::new();
        for (label, (key, value)) in entries.iter() {
            if matches!(label, Label::Tuple(parts) if parts.starts_with(&start)) {
                pairs.push((Value::tuple(&key.items()?[keys.len()..]), value.clone()));
            }
        }
        if pairs.is_empty() {
            base.lookup(keys)
        } else {
            Value::map(pairs, base.axes() - keys.len())
        }
    }

    /// A variable as an index: each value that it can take, times whether it does.
    fn pick(&mut self, base: &Value, keys: &[Value], at: &str) -> Outcome<'a, Value> {
        let Some(place) = keys.iter().position(Value::varies) else { return base.lookup(keys) };
        Limit::NESTING.check(keys.len())?;
        let cases = if let Value::Choice(cases) = &keys[place] {
            cases.iter().map(|case| case.0.clone()).collect()
        } else {
            let index = self.polynomial(keys[place].clone(), at)?;
            let (least, most) = self.model.range(&index);
            if !self.model.is_whole(&index) {
                return Err(keys[place].is_not("a whole index"));
            }
            Value::Range((least, 1.0, (most - least + 1.0) as u64).into()).items()?
        };
        self.spend(cases.len() as u64)?;
        let (mut terms, mut chosen) = (Vec::new(), keys.to_vec());
        for case in cases {
            let is_taken = self.compare(&keys[place], "==", &case, at)?;
            chosen[place] = case;
            let value = self.pick(base, &chosen, at)?;
            let share = self.apply(is_taken, "*", value, at)?;
            self.accumulate(&mut terms, share, at)?;
        }
        Ok(Polynomial::from(terms).into())
    }
}

impl Value {
    fn varies(&self) -> bool {
        matches!(self, Self::Product(_) | Self::Algebra(_) | Self::Choice(_) | Self::Test(_))
    }

    /// Several indices as one key.
    pub fn tuple(indices: &[Self]) -> Self {
        if let [only] = indices { only.clone() } else { Self::List(indices.into()) }
    }

    /// `self[a, b]`, which in nested lists and dictionaries means `self[a][b]`.
    pub fn lookup<'a>(&self, keys: &[Self]) -> Outcome<'a, Self> {
        if let (Self::Map(entries), [_, _, ..]) = (self, keys)
            && matches!(entries.keys().next(), Some(Label::Tuple(_)))
        {
            let parts = keys
                .iter()
                .map(|key| key.key_within(2))
                .collect::<Outcome<SmallVec<[Label; 3]>>>()?;
            return entries
                .get(&Parts(&parts))
                .map_or_else(|| self.at(&Self::List(keys.into())), |entry| Ok(entry.1.clone()));
        }
        match keys {
            [key] => self.at(key),
            _ => keys.iter().try_fold(self.clone(), |value, key| value.at(key)),
        }
    }

    /// `self[start:stop:step]`, as in Python.
    pub fn slice<'a>(&self, [start, stop, step]: [Option<i64>; 3]) -> Outcome<'a, Self> {
        let (length, step) = (self.len()? as i64, step.unwrap_or(1));
        if step == 0 {
            return Err(Mistake::new("the step of a slice cannot be 0"));
        }
        if let Self::Map(entries) = self
            && entries
                .keys()
                .zip(0..)
                .any(|(key, place)| matches!(*key, Label::Int(index) if index != place))
        {
            return Err(Mistake::new("these indices do not count from 0, so a slice is unclear")
                .hint("to slice by position, write `values(x)[a:b]`"));
        }
        let (first, last) = if step > 0 { (0, length) } else { (length - 1, -1) };
        let place = |index: i64| {
            (if index < 0 { index + length } else { index }).clamp(first.min(last), first.max(last))
        };
        let (start, stop) = (start.map_or(first, place), stop.map_or(last, place));
        let count = (((stop - start) * step.signum()).max(0) as u64).div_ceil(step.unsigned_abs());
        Limit::TERMS.check(count)?;
        let positions = (0..count as i64).map(|taken| (start + taken * step) as u64);
        Ok(Self::List(match self {
            Self::Map(entries) => {
                positions.map(|position| entries[position as usize].1.clone()).collect()
            }
            _ => positions.map(|position| self.item(position)).collect(),
        }))
    }

    fn at<'a>(&self, key: &Self) -> Outcome<'a, Self> {
        if let Self::Map(entries) = self {
            let key = key.key()?;
            // A column that is headed `Weight` answers to `weight`, and JSON's key "3" to 3.
            let loosely = || {
                let wanted = key.to_string().to_lowercase();
                let is_alike = |known: &Label| matches!(known, Label::Text(text) if text.to_lowercase() == wanted);
                let mut alike =
                    entries.iter().filter(|entry| is_alike(entry.0)).map(|entry| entry.1);
                alike.next().filter(|_| alike.next().is_none())
            };
            let exact = entries.get(&key).or_else(|| entries.get(&Label::Text(key.to_string())));
            return exact.or_else(loosely).map(|entry| entry.1.clone()).ok_or_else(|| {
                let ends = entries.first().zip(entries.last());
                let hint = ends.map_or("there are no indices".into(), |(first, last)| {
                    format!("the indices run from {} to {}", first.0.quoted(), last.0.quoted())
                });
                let mistake =
                    Mistake::new(format!("the index {} is out of range", key.quoted())).hint(hint);
                if let Label::Text(text) = &key {
                    mistake.suggest(text, entries.keys())
                } else {
                    mistake
                }
            });
        }
        let (length, index) = (self.len()? as i64, key.whole()?);
        if !(-length..length).contains(&index) {
            let mistake = Mistake::new(format!("the index {index} is out of range"));
            return Err(mistake.hint(format!("the list has {length} items, counted from 0")));
        }
        Ok(self.item(index.rem_euclid(length) as u64))
    }
}
