//! A family's values at one point, read as groups, as a tour or as a schedule.

use annealab_kernels::order::sort_by;
use indexmap::{IndexMap, IndexSet};

use super::{Cell, Family, Matrix, Task, index_parts};
use crate::model::{Label, Model, Value};
use crate::text::rounded;

const CHOSEN: &str = "Chosen";
const LEFT_OUT: &str = "Left out";

/// A value as it is shown to a person.
pub(crate) fn value_text(value: &Value) -> String {
    match value {
        Value::Number(number) => rounded(*number).to_string(),
        Value::Case(case) => case.to_string(),
    }
}

pub(crate) fn is_set(value: &Value) -> bool {
    *value == Value::Number(1.0)
}

pub(crate) fn are_bits(values: &[Value]) -> bool {
    values.iter().all(|value| is_set(value) || *value == Value::Number(0.0))
}

/// The names of each group's members. The values are a bit for each member and group, a bit for
/// each member, or each member's group.
pub(crate) fn groups(family: &Family, values: &[Value]) -> IndexMap<String, Vec<String>> {
    let mut groups = IndexMap::<String, Vec<String>>::new();
    let are_bits = are_bits(values);
    if are_bits && let Some(matrix) = Matrix::of(family) {
        for (position, value) in matrix.positions.iter().zip(values) {
            let members = groups.entry(matrix.columns[position.column].to_string()).or_default();
            if is_set(value) {
                members.push(matrix.rows[position.row].to_string());
            }
        }
        return groups;
    }
    if are_bits {
        groups.extend([CHOSEN, LEFT_OUT].map(|name| (name.to_owned(), Vec::new())));
    }
    for ((member, _), value) in family.members.iter().zip(values) {
        let group = match (are_bits, is_set(value)) {
            (true, true) => CHOSEN.to_owned(),
            (true, false) => LEFT_OUT.to_owned(),
            (false, _) => value_text(value),
        };
        groups.entry(group).or_default().push(member.to_string());
    }
    in_numeric_order(groups)
}

/// Puts names that are all numbers in their order, and leaves any others as they came.
fn in_numeric_order<T>(named: IndexMap<String, T>) -> IndexMap<String, T> {
    let numbers: Option<Vec<f64>> = named.keys().map(|name| name.parse().ok()).collect();
    let Some(numbers) = numbers else { return named };
    let mut order: Vec<usize> = (0..numbers.len()).collect();
    sort_by(&mut order, |&position| numbers[position]);
    let mut entries: Vec<_> = named.into_iter().map(Some).collect();
    order.into_iter().filter_map(|position| entries[position].take()).collect()
}

pub(crate) struct Route {
    pub cities: Vec<Label>,
    /// The position in `cities` of each step's city.
    pub stops: Vec<usize>,
}

impl Route {
    /// From a bit for each step and city, or from each step's city: a case, or a number from 0.
    pub fn of(family: &Family, model: &Model, values: &[Value]) -> Self {
        if let Some(matrix) = Matrix::of(family) {
            let visits = matrix.positions.iter().zip(values).filter(|(_, value)| is_set(value));
            let stops = visits.map(|(position, _)| position.column).collect();
            return Self { cities: matrix.columns.into_iter().cloned().collect(), stops };
        }
        let cases = family
            .members
            .iter()
            .map(|(_, cell)| cell.cases(model))
            .find(|cases| !cases.is_empty());
        let cities = cases.unwrap_or_else(|| (0..values.len()).map(Label::from).collect());
        let names: IndexSet<String> = cities.iter().map(Label::to_string).collect();
        let stops =
            values.iter().filter_map(|value| names.get_index_of(&value_text(value))).collect();
        Self { cities, stops }
    }
}

/// One task of a schedule.
pub(crate) struct Bar {
    /// Its indices, such as `2,0` for the first step of job 2.
    pub name: String,
    /// The number of its first index among the distinct ones. Tasks of one job share it.
    pub job: usize,
    pub start: f64,
    pub end: f64,
}

/// The tasks of each machine, by their starts. A task of no length is left out.
pub(crate) fn machines(
    starts: &Family,
    tasks: &[Task],
    model: &Model,
    point: &[f64],
) -> IndexMap<String, Vec<Bar>> {
    let number = |cell: &Cell| match cell.value(model, point) {
        Value::Number(number) => number,
        case => value_text(&case).parse().unwrap_or(0.0),
    };
    let mut jobs = IndexSet::new();
    let mut machines = IndexMap::<String, Vec<Bar>>::new();
    for ((index, start), task) in starts.members.iter().zip(tasks) {
        let parts = index_parts(index);
        let (job, _) = jobs.insert_full(parts.first().cloned());
        let bars = machines.entry(value_text(&task.machine.value(model, point))).or_default();
        let start = number(start);
        let end = start + number(&task.length);
        if end > start {
            bars.push(Bar { name: parts.join(","), job, start, end });
        }
    }
    for bars in machines.values_mut() {
        sort_by(bars, |bar| bar.start);
    }
    in_numeric_order(machines)
}
