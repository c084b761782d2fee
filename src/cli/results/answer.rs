//! An answer in the shape of its problem: grids as grids, a tour in its order, a schedule by
//! machine, and a selection as the chosen names.

use std::io::{self, Write};

use super::layout::{Printer, WIDTH, table_width};
use crate::lang::outline::{
    Bar, Cell, Family, Matrix, Outline, Picture, PictureKind, Route, are_bits, groups, is_set,
    machines, member_name, value_text,
};
use crate::model::{Domain, Model, Value};
use crate::text::rounded;

/// Up to this many values get a line each.
const MOST_LINES: usize = 40;
/// A larger matrix is given as a list of its values that are not 0.
const MOST_GRID_ROWS: usize = 200;
const WIDEST_GRID: usize = 2 * WIDTH;
/// The characters that stand for the whole length of a schedule.
const CHART_WIDTH: usize = 72;
const MOST_MACHINES: usize = 100;

struct Answer<'a, W> {
    out: Printer<W>,
    model: &'a Model,
    point: &'a [f64],
}

/// Writes what `show` names, then the pictures, and then the variables that neither covers.
pub(super) fn write(
    out: impl Write,
    model: &Model,
    outline: &Outline,
    point: &[f64],
) -> io::Result<()> {
    let mut answer = Answer { out: Printer::new(out), model, point };
    answer.families(&Vec::from_iter(&outline.shown))?;
    let pictures = outline.all_pictures();
    // The few values of a file are listed as they are.
    if !outline.families.is_empty() || model.declared().count() > MOST_LINES {
        for picture in &pictures {
            answer.picture(picture)?;
        }
    }
    if outline.families.is_empty()
        && (pictures.is_empty() || model.declared().count() <= MOST_LINES)
    {
        let values = model.keys().into_iter().zip(model.values(point)).collect();
        answer.list(values)?;
    }
    // A schedule that nobody asked for may leave some starts out.
    let is_covered = |family: &Family| {
        let covers = |other: &Family| {
            other.name == family.name && other.members.len() >= family.members.len()
        };
        outline.shown.iter().any(covers) || pictures.iter().any(|picture| covers(&picture.family))
    };
    answer
        .families(&Vec::from_iter(outline.families.iter().filter(|family| !is_covered(family))))?;
    answer.out.finish()
}

impl<W: Write> Answer<'_, W> {
    /// Lone values come first, in one list.
    fn families(&mut self, families: &[&Family]) -> io::Result<()> {
        let lone = |family: &&Family| {
            Some((family.name.clone(), family.lone_cell()?.value(self.model, self.point)))
        };
        let lone: Vec<_> = families.iter().filter_map(lone).collect();
        self.out.assignments(&lone)?;
        for family in families.iter().filter(|family| family.lone_cell().is_none()) {
            self.family(family)?;
        }
        Ok(())
    }

    fn family(&mut self, family: &Family) -> io::Result<()> {
        let values = family.values(self.model, self.point);
        let first = family.members.first().map(|(_, cell)| cell);
        let variable = first.and_then(|cell| cell.variable(self.model));
        let has_cases = first.is_some_and(|cell| !cell.cases(self.model).is_empty());
        let is_order =
            variable.is_some_and(|variable| variable.cases.is_some()) && family.counts_from_zero();
        let is_binary =
            variable.is_some_and(|variable| variable.domain == Domain::Binary) && !has_cases;
        let is_membership = matches!(first, Some(Cell::Membership(_)));
        if Matrix::of(family).is_some() {
            self.grid(family, &values)
        } else if is_order {
            self.out.section(&family.name)?;
            self.out.wrapped("", values.iter().map(value_text), ", ")
        } else if (is_binary || is_membership) && are_bits(&values) {
            self.selection(family, &values)
        } else if has_cases && groups(family, &values).len() < values.len() {
            self.groups(family, &values)
        } else {
            self.members(family, values)
        }
    }

    fn picture(&mut self, Picture { kind, family, .. }: &Picture) -> io::Result<()> {
        let values = family.values(self.model, self.point);
        match kind {
            PictureKind::Grid => self.family(family),
            PictureKind::Groups | PictureKind::Graph(_) => self.groups(family, &values),
            PictureKind::Tour => {
                let Route { cities, stops } = Route::of(family, self.model, &values);
                self.out.section(&format!("{}, as a tour", family.name))?;
                let round_trip = stops.iter().chain(stops.first());
                self.out.wrapped("", round_trip.map(|&city| cities[city].to_string()), " → ")
            }
            PictureKind::Gantt(tasks) => {
                let machines = machines(family, tasks, self.model, self.point);
                self.schedule(&family.name, &Vec::from_iter(machines))
            }
        }
    }

    fn selection(&mut self, family: &Family, values: &[Value]) -> io::Result<()> {
        let chosen = family.members.iter().zip(values).filter(|(_, value)| is_set(value));
        let chosen: Vec<String> = chosen.map(|((index, _), _)| index.to_string()).collect();
        self.out.section(&format!(
            "{}: {} of {} chosen",
            family.name,
            chosen.len(),
            values.len()
        ))?;
        self.out.wrapped("", chosen, ", ")
    }

    fn groups(&mut self, family: &Family, values: &[Value]) -> io::Result<()> {
        self.out.section(&family.name)?;
        self.out.headed_lists(groups(family, values))
    }

    fn grid(&mut self, family: &Family, values: &[Value]) -> io::Result<()> {
        let Some(matrix) = Matrix::of(family) else { return Ok(()) };
        if matrix.rows.len() <= MOST_GRID_ROWS && matrix.columns.len() <= WIDEST_GRID {
            let header = std::iter::once(String::new())
                .chain(matrix.columns.iter().map(ToString::to_string));
            let mut rows = vec![Vec::from_iter(header)];
            for name in &matrix.rows {
                let mut row = vec![String::new(); 1 + matrix.columns.len()];
                row[0] = name.to_string();
                rows.push(row);
            }
            let are_bits = are_bits(values);
            for (position, value) in matrix.positions.iter().zip(values) {
                let text =
                    if are_bits && !is_set(value) { "·".to_owned() } else { value_text(value) };
                rows[1 + position.row][1 + position.column] = text;
            }
            if table_width(&rows) <= WIDEST_GRID {
                self.out.section(&family.name)?;
                return self.out.table(&rows);
            }
        }
        if !are_bits(values) {
            return self.members(family, values.to_vec());
        }
        let mut rows: Vec<_> =
            matrix.rows.iter().map(|name| (name.to_string(), Vec::new())).collect();
        for (position, _) in matrix.positions.iter().zip(values).filter(|(_, value)| is_set(value))
        {
            let (_, columns) = &mut rows[position.row];
            columns.push(matrix.columns[position.column].to_string());
        }
        self.out.section(&format!("{}: the columns that are 1 in each row", family.name))?;
        self.out.headed_lists(rows)
    }

    fn members(&mut self, family: &Family, values: Vec<Value>) -> io::Result<()> {
        let names = family.members.iter().map(|(index, _)| member_name(&family.name, index));
        self.list(names.zip(values).collect())
    }

    /// A long list is mostly zeros, which say the least, so it is given without them.
    fn list(&mut self, mut values: Vec<(String, Value)>) -> io::Result<()> {
        let count = values.len();
        if count <= MOST_LINES {
            return self.out.assignments(&values);
        }
        values.retain(|(_, value)| *value != Value::Number(0.0));
        self.out.section(&match count - values.len() {
            0 => format!("{count} values"),
            zeros => format!("{count} values, of which {zeros} are 0 and left out"),
        })?;
        self.out.wrapped(
            "",
            values.iter().map(|(name, value)| format!("{name} = {}", value_text(value))),
            ", ",
        )
    }

    /// A chart with a line for each machine, and then its tasks with their times.
    fn schedule(&mut self, name: &str, machines: &[(String, Vec<Bar>)]) -> io::Result<()> {
        let bars = || machines.iter().flat_map(|(_, bars)| bars);
        let first = bars().map(|bar| bar.start).fold(0.0, f64::min);
        let last = bars().map(|bar| bar.end).fold(first, f64::max);
        self.out.section(&format!(
            "{name}, by machine, from {} to {}",
            rounded(first),
            rounded(last)
        ))?;
        if machines.len() <= MOST_MACHINES {
            let line = |(machine, bars): &(String, Vec<Bar>)| {
                vec![machine.clone(), chart_line(bars, first, last)]
            };
            self.out.table(&Vec::from_iter(machines.iter().map(line)))?;
            self.out.gap()?;
        }
        let task =
            |bar: &Bar| format!("[{}] {}–{}", bar.name, rounded(bar.start), rounded(bar.end));
        self.out.headed_lists(
            machines
                .iter()
                .map(|(machine, bars)| (machine.clone(), bars.iter().map(task).collect())),
        )
    }
}

/// Each task is a `|` and as much of its name as fits, filled up with `=`.
fn chart_line(bars: &[Bar], first: f64, last: f64) -> String {
    let column =
        |time: f64| ((time - first) / (last - first) * CHART_WIDTH as f64).round() as usize;
    let mut line = vec!['·'; CHART_WIDTH];
    for bar in bars {
        let from = column(bar.start).min(CHART_WIDTH - 1);
        let to = column(bar.end).clamp(from + 1, CHART_WIDTH);
        let name = if bar.name.chars().count() < to - from { &bar.name } else { "" };
        let marks = "|".chars().chain(name.chars()).chain(std::iter::repeat('='));
        for (cell, mark) in line[from..to].iter_mut().zip(marks) {
            *cell = mark;
        }
    }
    line.into_iter().collect()
}
