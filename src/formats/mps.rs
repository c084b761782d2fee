//! MPS, free and fixed, with quadratic objectives and rows.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::builder::{Builder, Row, bound};
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Algebra, Sense, Var};
use crate::text::Diagnostic;

const SECTIONS: [&str; 13] = [
    "NAME", "OBJSENSE", "OBJSENS", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ",
    "QMATRIX", "QSECTION", "QCMATRIX", "ENDATA",
];

type Fields<'a> = SmallVec<[&'a str; 6]>;

fn lines(text: Source<'_>) -> impl Iterator<Item = &str> {
    text.text.lines().map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with('*'))
}

pub(super) fn recognise(text: Source) -> bool {
    let mut start = lines(text).take(6).map(str::trim);
    start.any(|line| line.eq_ignore_ascii_case("ROWS"))
        && start.next().is_none_or(|line| {
            line.split_ascii_whitespace().next().is_some_and(|kind| kind.len() == 1)
        })
}

/// Blanks separate the fields, unless that fails and the fixed columns, whose names may hold
/// blanks, do better.
pub(super) fn read(text: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let fixed: fn(&str) -> Fields = |line| {
        let fields = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61]
            .map(|columns| line.get(columns.start..columns.end.min(line.len())));
        fields.into_iter().flatten().map(str::trim).filter(|field| !field.is_empty()).collect()
    };
    let is_fixed = || {
        let is_aligned = |line: &str| {
            [3, 12, 13, 22, 23, 36, 37, 38, 47, 48]
                .iter()
                .all(|&column| line.as_bytes().get(column).is_none_or(|&byte| byte == b' '))
        };
        lines(text)
            .filter(|line| line.starts_with(' '))
            .all(|line| is_aligned(line) && line.len() <= 61 && line.is_ascii())
    };
    parse(text, |line| line.split_ascii_whitespace().collect())
        .or_else(|error| if is_fixed() { parse(text, fixed) } else { Err(error) })
}

#[derive(Clone, Copy)]
enum Target {
    Objective,
    Ignored,
    Row(usize),
}

struct Reader<'a> {
    text: Source<'a>,
    builder: Builder<'a>,
    targets: FxHashMap<&'a str, Target>,
    /// Each row's right-hand side and range. Until the end, its limits only tell its kind.
    sides: Vec<(f64, Option<f64>)>,
    /// The first set named in RHS, RANGES and BOUNDS.
    sets: FxHashMap<&'static str, &'a str>,
    has_objective: bool,
    is_integer: bool,
    /// The columns that have a bound, and those that have a lower one.
    bounded: FxHashSet<(Var, bool)>,
}

/// PuLP gives the sense in a first comment.
fn is_pulps_maximum(text: Source) -> bool {
    text.text.trim_start().get(..10).is_some_and(|start| start.eq_ignore_ascii_case("*SENSE:Max"))
}

fn parse<'a>(text: Source<'a>, split: fn(&str) -> Fields) -> Result<Reading, Diagnostic> {
    let (builder, targets, sides, sets, bounded) = Default::default();
    let mut reader = Reader {
        text,
        builder,
        targets,
        sides,
        sets,
        bounded,
        has_objective: false,
        is_integer: false,
    };
    if is_pulps_maximum(text) {
        reader.builder.sense = Sense::Maximize;
    }
    let (mut section, mut quadratic) = ("", Target::Objective);
    for line in lines(text) {
        let mut fields = split(line);
        let mut words = line.split_ascii_whitespace();
        let first = words.next().unwrap_or_default();
        let known = SECTIONS.into_iter().find(|name| name.eq_ignore_ascii_case(first));
        let is_heading = !line.starts_with([' ', '\t']);
        match known.filter(|&name| {
            (is_heading && (words.clone().count() < 2 || name == "NAME"))
                || (fields.len() == 1 && name != "NAME")
        }) {
            Some("ENDATA") => return reader.finish(),
            Some(name) => (section, fields) = (name, words.filter(|_| name != "NAME").collect()),
            None if is_heading && fields.len() == 1 && !section.starts_with("OBJSENS") => {
                return Err(text.error(
                    line,
                    format!("the section {} is not supported", crate::text::shown(first)),
                ));
            }
            None => {}
        }
        match (section, &fields[..]) {
            ("QCMATRIX" | "QSECTION", [row]) => quadratic = reader.target(row)?,
            (_, []) => quadratic = Target::Objective,
            ("OBJSENSE" | "OBJSENS", [sense]) => {
                reader.builder.sense = [Sense::Minimize, Sense::Maximize]
                    [text.one_of(sense, &["MIN", "MAX", "MINIMIZE", "MAXIMIZE"])? % 2];
            }
            ("ROWS", &[kind, name]) => reader.row(kind, name)?,
            ("COLUMNS", [_, marker, kind])
                if marker.trim_matches('\'').eq_ignore_ascii_case("MARKER") =>
            {
                reader.is_integer =
                    text.one_of(kind.trim_matches('\''), &["INTEND", "INTORG"])? == 1;
            }
            ("COLUMNS", &[name, ref pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                let var = reader.builder.var(name)?;
                reader.builder.column(var).is_integer |= reader.is_integer;
                pairs.chunks(2).try_for_each(|pair| {
                    reader.add(reader.target(pair[0])?, text.number(pair[1])?, &[var])
                })?;
            }
            ("RHS" | "RANGES", fields) if (2..=5).contains(&fields.len()) => {
                reader.sides(section, fields)?
            }
            ("BOUNDS", &[kind, ref rest @ ..]) if (1..=3).contains(&rest.len()) => {
                reader.bound(kind, rest)?
            }
            ("QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX", &[u, v, value]) => {
                // The objective is ½xᵀQx, from one triangle or from both; a row's has no ½.
                let factor = if section == "QMATRIX" || (u == v && section != "QCMATRIX") {
                    0.5
                } else {
                    1.0
                };
                reader.add(
                    quadratic,
                    factor * text.number(value)?,
                    &[reader.known(u)?, reader.known(v)?],
                )?;
            }
            _ => {
                return Err(text.expected(
                    line.trim(),
                    &format!(
                        "a line of the section {}",
                        if section.is_empty() { "NAME" } else { section }
                    ),
                ));
            }
        }
    }
    Err(text.cut_short("ENDATA"))
}

impl<'a> Reader<'a> {
    fn target(&self, name: &str) -> Result<Target, Diagnostic> {
        self.targets
            .get(name)
            .copied()
            .ok_or_else(|| self.text.expected(name, "a row that ROWS lists"))
    }

    fn known(&self, name: &str) -> Result<Var, Diagnostic> {
        let index = self
            .builder
            .columns
            .get_index_of(name)
            .ok_or_else(|| self.text.expected(name, "a column that COLUMNS lists"))?;
        Ok(Var::new(index, Algebra::Number))
    }

    fn row(&mut self, kind: &str, name: &'a str) -> Result<(), Diagnostic> {
        let target = match self.text.one_of(kind, &["N", "L", "G", "E"])? {
            0 if std::mem::replace(&mut self.has_objective, true) => Target::Ignored,
            0 => Target::Objective,
            kind => {
                let (lower, upper) =
                    [(f64::NEG_INFINITY, 0.0), (0.0, f64::INFINITY), (0.0, 0.0)][kind - 1];
                self.builder.rows.push(Row::new(name.to_owned(), lower, upper));
                self.sides.push((0.0, None));
                Target::Row(self.sides.len() - 1)
            }
        };
        self.targets
            .insert(name, target)
            .map_or(Ok(()), |_| Err(self.text.error(name, "this row is listed twice")))
    }

    fn add(&mut self, target: Target, value: f64, vars: &[Var]) -> Result<(), Diagnostic> {
        let term = self.builder.term(value, vars.iter().copied())?;
        match target {
            Target::Objective => self.builder.objective.push(term),
            Target::Row(row) => self.builder.rows[row].terms.push(term),
            Target::Ignored => {}
        }
        Ok(())
    }

    fn only_set(&mut self, section: &'static str, names: &[&'a str]) -> Result<(), Diagnostic> {
        match names.first() {
            Some(name) if self.sets.entry(section).or_insert(name) != name => {
                Err(self.text.error(name, format!("a second set of {section} is not supported")))
            }
            _ => Ok(()),
        }
    }

    fn sides(&mut self, section: &'static str, fields: &[&'a str]) -> Result<(), Diagnostic> {
        let (set, pairs) = fields.split_at(fields.len() % 2);
        self.only_set(section, set)?;
        for pair in pairs.chunks(2) {
            match (self.target(pair[0])?, self.text.limit(pair[1])?) {
                (Target::Row(row), value) if section == "RHS" => self.sides[row].0 = bound(value),
                (Target::Row(row), value) => self.sides[row].1 = Some(bound(value)),
                (other, value) if section == "RHS" => self.add(other, -value, &[])?,
                _ => {}
            }
        }
        Ok(())
    }

    fn bound(&mut self, kind: &str, fields: &[&'a str]) -> Result<(), Diagnostic> {
        let kinds = ["UP", "UI", "LO", "LI", "FX", "FR", "MI", "PL", "BV", "SC", "SI"];
        let position = self.text.one_of(kind, &kinds)?;
        if position > 8 {
            return Err(self.text.error(kind, "semi-continuous variables are not supported"));
        }
        let has_value = position < 5
            || fields.len() == 3
            || (fields.len() == 2 && !self.builder.columns.contains_key(fields[1]));
        let (names, value) = fields.split_at(fields.len() - usize::from(has_value));
        let (name, set) = names
            .split_last()
            .ok_or_else(|| self.text.expected(fields[0], "a column and its bound"))?;
        let (var, value) =
            (self.known(name)?, bound(self.text.limit(value.first().unwrap_or(&"0"))?));
        self.only_set("BOUNDS", set)?;
        let column = self.builder.column(var);
        match kinds[position] {
            "UP" | "UI" => column.upper = value,
            "LO" | "LI" => column.lower = value,
            "FX" => (column.lower, column.upper) = (value, value),
            "FR" => (column.lower, column.upper) = (f64::NEG_INFINITY, f64::INFINITY),
            "MI" => column.lower = f64::NEG_INFINITY,
            "PL" => column.upper = f64::INFINITY,
            _ => column.is_binary = true,
        }
        column.is_integer |= matches!(kinds[position], "UI" | "LI");
        self.bounded.extend([(var, false), (var, !matches!(kinds[position], "UP" | "UI" | "PL"))]);
        Ok(())
    }

    fn finish(mut self) -> Result<Reading, Diagnostic> {
        for (row, (side, range)) in self.builder.rows.iter_mut().zip(self.sides) {
            let (below, above) = match range {
                Some(range) if row.lower < 0.0 => (-range.abs(), 0.0),
                Some(range) if row.upper > 0.0 => (0.0, range.abs()),
                Some(range) => (range.min(0.0), range.max(0.0)),
                None => (row.lower, row.upper),
            };
            [row.lower, row.upper] =
                [below, above].map(|reach| if reach.is_finite() { side + reach } else { reach });
        }
        let mut guesses = [false; 2];
        for (index, column) in self.builder.columns.values_mut().enumerate() {
            let has = |lower| self.bounded.contains(&(Var::new(index, Algebra::Number), lower));
            if column.is_integer && !has(false) {
                (column.is_binary, guesses[0]) = (true, true);
            } else if column.upper < 0.0 && !has(true) {
                (column.lower, guesses[1]) = (f64::NEG_INFINITY, true);
            }
        }
        Ok(Reading::of_model("MPS file", self.builder.finish()?)
            .warn_if(is_pulps_maximum(self.text), "The sense was taken from PuLP's comment, which other readers ignore.")
            .warn_if(guesses[0], "Integers without a bound were read as 0 or 1, as HiGHS does; some readers leave them unbounded.")
            .warn_if(guesses[1], "A negative upper bound with no lower one was read as unbounded below; HiGHS would keep the lower bound 0."))
    }
}
