//! Gantt charts: the one that `show gantt(…)` asks for, and the one that `no_overlap` implies.

use rustc_hash::FxHashMap;

use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::outline::{Cell, Family, Picture, PictureKind, Task, index_parts};
use crate::lang::parse::syntax::{Expr, ExprKind};
use crate::lang::value::Value;
use crate::model::{Label, Model, Polynomial, Var};

/// The intervals of each `no_overlap` in a rule, which are taken for the tasks of one machine.
#[derive(Default)]
pub struct Machines {
    /// The name and the loops' items of the rule that is being evaluated.
    rule: Option<(Option<String>, Vec<Value>)>,
    intervals: Vec<Interval>,
    count: usize,
}

struct Interval {
    start: Polynomial,
    length: Polynomial,
    machine: String,
}

impl Machines {
    pub fn start_rule(&mut self, name: Option<&str>, items: &[Value]) {
        self.rule = Some((name.filter(|_| items.is_empty()).map(str::to_owned), items.to_vec()));
    }

    pub fn end_rule(&mut self) {
        self.rule = None;
    }

    /// A machine goes by the items of its rule's loops, or else by the rule's name or a number.
    pub fn note(&mut self, starts: &[Polynomial], lengths: &[Polynomial]) {
        let Some((name, items)) = &self.rule else { return };
        let machine = match (name, Value::tuple(items).label()) {
            (Some(name), _) => name.clone(),
            (None, Ok(index)) if !items.is_empty() => index_parts(&index).join(","),
            (None, _) => self.count.to_string(),
        };
        self.count += 1;
        for (start, length) in starts.iter().cloned().zip(lengths.iter().cloned()) {
            self.intervals.push(Interval { start, length, machine: machine.clone() });
        }
    }

    /// The chart of all intervals, if there are any. Each is named by the index of its start.
    pub fn picture(&self, model: &Model, families: &[Family]) -> Option<Picture> {
        let mut owners = FxHashMap::<Var, (&Family, &Label)>::default();
        for family in families.iter().filter(|_| !self.intervals.is_empty()) {
            for (index, cell) in &family.members {
                if let Cell::Var(var) = cell {
                    owners.insert(*var, (family, index));
                }
            }
        }
        let owner = |interval: &Interval| owners.get(interval.start.vars().first()?).copied();
        let (first_family, _) = self.intervals.iter().find_map(owner)?;
        let mut family = Family { name: first_family.name.clone(), members: Vec::new() };
        let mut tasks = Vec::new();
        for (number, interval) in self.intervals.iter().enumerate() {
            let index = match owner(interval) {
                Some((family, Label::Tuple(parts))) if parts.is_empty() => {
                    family.name.as_str().into()
                }
                Some((_, index)) => index.clone(),
                None => number.into(),
            };
            family.members.push((index, Cell::of(model, interval.start.clone())));
            tasks.push(Task {
                length: Cell::Computed(interval.length.clone()),
                machine: Cell::Text(interval.machine.clone()),
            });
        }
        Some(Picture { kind: PictureKind::Gantt(tasks), family, places: Vec::new() })
    }

    /// The machine of each start that is on just one.
    fn machines_of_starts(&self) -> FxHashMap<Var, Option<&str>> {
        let mut machines = FxHashMap::default();
        for Interval { start, machine, .. } in &self.intervals {
            if let [var] = start.vars()[..] {
                machines.entry(var).and_modify(|only| *only = None).or_insert(Some(&**machine));
            }
        }
        machines
    }
}

impl<'a> Evaluator<'a> {
    /// `gantt(starts, lengths, machines)`. What is left out is taken from `no_overlap`; failing
    /// that, each first index has a row.
    pub(super) fn gantt(
        &mut self,
        starts: &Expr<'a>,
        lengths: Option<&Expr<'a>>,
        machines: Option<&Expr<'a>>,
    ) -> Result<Picture> {
        let mut picture = self.plain_picture(PictureKind::Grid, starts)?;
        let Some(lengths) = lengths else {
            return self.machines.picture(&self.model, &self.outline.families).ok_or_else(|| {
                Error::new("the lengths are not known").hint(
                    "write `gantt(starts, lengths)`, or put this after the rules with `no_overlap`",
                )
            });
        };
        let start_values = self.evaluate(starts)?;
        let count = picture.family.members.len();
        let lengths = self.cell_for_each(&start_values, lengths, count)?;
        let machines = match machines {
            Some(machines) => self.cell_for_each(&start_values, machines, count)?,
            None => self.usual_machines(&picture.family),
        };
        picture.kind = PictureKind::Gantt(
            lengths
                .into_iter()
                .zip(machines)
                .map(|(length, machine)| Task { length, machine })
                .collect(),
        );
        Ok(picture)
    }

    fn usual_machines(&self, starts: &Family) -> Vec<Cell> {
        let known = self.machines.machines_of_starts();
        let machine = |(_, start): &(Label, Cell)| match start {
            Cell::Var(var) => Some(Cell::Text((*known.get(var)?)?.to_owned())),
            _ => None,
        };
        let first_index = |(index, _): &(Label, Cell)| {
            Cell::Text(index_parts(index).into_iter().next().unwrap_or_default())
        };
        let machines: Option<Vec<Cell>> = starts.members.iter().map(machine).collect();
        machines.unwrap_or_else(|| starts.members.iter().map(first_index).collect())
    }

    /// A value for each of the `count` starts: one for all, a collection like the starts or with
    /// their indices, or a function of those indices.
    fn cell_for_each(
        &mut self,
        starts: &Value,
        source: &Expr<'a>,
        count: usize,
    ) -> Result<Vec<Cell>> {
        let values = self.value_for_each(starts, source).map_err(|error| error.at(source.text))?;
        if values.len() != count {
            return Err(Error::new(format!(
                "there are {count} starts, but {} of these",
                values.len()
            ))
            .at(source.text));
        }
        values
            .iter()
            .map(|value| self.cell(value, source.text).map_err(|error| error.at(source.text)))
            .collect()
    }

    fn value_for_each(&mut self, starts: &Value, source: &Expr<'a>) -> Result<Vec<Value>> {
        let starts = starts.to_array()?;
        let parts =
            |key: Value| if matches!(key, Value::List(_)) { key.items() } else { Ok(vec![key]) };
        if matches!(source.kind, ExprKind::Lambda(_)) || self.names.function(source.text).is_some()
        {
            return starts.keys().map(|key| self.call_named(source, parts(key)?)).collect();
        }
        let values = self.evaluate(source)?;
        if values.count().is_none() {
            return Ok(vec![values; starts.values.len()]);
        }
        let by_index: Result<Vec<Value>> =
            starts.keys().map(|key| values.lookup(&parts(key)?)).collect();
        by_index.or_else(|_| Ok(values.to_array()?.values.clone()))
    }
}
