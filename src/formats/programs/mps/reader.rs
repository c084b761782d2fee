//! What the lines of each MPS section mean.

use rustc_hash::FxHashMap;

use super::bounds::{self, Bounds};
use super::quadratic::{self, Entry};
use crate::formats::Reading;
use crate::formats::content::program::{Indicator, Limits, Program, Row, bound};
use crate::formats::source::Source;
use crate::model::{Limit, Sense, Var};
use crate::text::{Diagnostic, shown};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    /// QUADOBJ and QSECTION
    Triangle,
    /// QMATRIX
    FullMatrix,
    /// QCMATRIX
    RowMatrix,
    Indicators,
    End,
}

const SENSES: [(&str, Sense); 4] = [
    ("MIN", Sense::Minimize),
    ("MAX", Sense::Maximize),
    ("MINIMIZE", Sense::Minimize),
    ("MAXIMIZE", Sense::Maximize),
];

#[derive(Clone, Copy)]
enum RowKind {
    AtMost,
    AtLeast,
    Equal,
}

/// An `N` row has no limits.
const ROW_KINDS: [(&str, Option<RowKind>); 4] = [
    ("N", None),
    ("L", Some(RowKind::AtMost)),
    ("G", Some(RowKind::AtLeast)),
    ("E", Some(RowKind::Equal)),
];

/// What a row's name stands for.
#[derive(Clone, Copy)]
enum Target {
    Objective,
    /// An `N` row other than the objective.
    Free,
    Row(usize),
}

/// What gives a row its limits.
struct Side {
    kind: RowKind,
    value: Option<f64>,
    range: Option<f64>,
}

impl Side {
    fn limits(&self) -> Limits {
        let value = self.value.unwrap_or(0.0);
        let reach = |range: f64| if range.is_finite() { value + range } else { range };
        match (self.kind, self.range) {
            (RowKind::AtMost, None) => Limits::at_most(value),
            (RowKind::AtLeast, None) => Limits::at_least(value),
            (RowKind::Equal, None) => Limits::exactly(value),
            (RowKind::AtMost, Some(range)) => Limits { lower: reach(-range.abs()), upper: value },
            (RowKind::AtLeast, Some(range)) => Limits { lower: value, upper: reach(range.abs()) },
            (RowKind::Equal, Some(range)) => {
                Limits { lower: reach(range.min(0.0)), upper: reach(range.max(0.0)) }
            }
        }
    }
}

pub(super) struct Reader<'a> {
    source: Source<'a>,
    section: Section,
    program: Program<'a>,
    targets: FxHashMap<&'a str, Target>,
    sides: Vec<Side>,
    bounds: Bounds,
    /// The name that OBJNAME gives, or else that of the first `N` row.
    objective_name: Option<&'a str>,
    /// The first set named in each of RHS, RANGES and BOUNDS.
    sets: FxHashMap<Section, &'a str>,
    is_among_integers: bool,
    /// The entries of the current quadratic section, and whose they are.
    entries: Vec<Entry>,
    entries_target: Target,
    /// A place where a free row was given a coefficient.
    free_row_in_use: Option<&'a str>,
    warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let mut reader = Self {
            source,
            section: Section::Name,
            program: Program::default(),
            targets: FxHashMap::default(),
            sides: Vec::new(),
            bounds: Bounds::default(),
            objective_name: None,
            sets: FxHashMap::default(),
            is_among_integers: false,
            entries: Vec::new(),
            entries_target: Target::Objective,
            free_row_in_use: None,
            warnings: Vec::new(),
        };
        const PULP_MAXIMISES: &str = "*SENSE:Max";
        let start = source.text.trim_start().get(..PULP_MAXIMISES.len());
        if start.is_some_and(|start| start.eq_ignore_ascii_case(PULP_MAXIMISES)) {
            reader.program.sense = Sense::Maximize;
            reader.warn("The sense was taken from PuLP's comment, which other readers ignore.");
        }
        reader
    }

    fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|earlier| earlier == warning) {
            self.warnings.push(warning.to_owned());
        }
    }

    /// Whether a line of one word is data here, and not the heading of an unknown section.
    pub fn takes_one_word(&self) -> bool {
        matches!(self.section, Section::Sense | Section::ObjectiveName)
    }

    /// Ends the current section, and starts another.
    pub fn start(&mut self, section: Section) -> Result<(), Diagnostic> {
        let mut entries = std::mem::take(&mut self.entries);
        if let Some(warning) = quadratic::to_coefficients(self.section, &mut entries) {
            self.warn(warning);
        }
        for Entry { u, v, value } in entries {
            self.add_term(self.entries_target, value, &[u, v])?;
        }
        self.entries_target = Target::Objective;
        self.section = section;
        Ok(())
    }

    /// Reads the fields of one line, and returns whether the current section has such lines.
    pub fn read_line(&mut self, fields: &[&'a str]) -> Result<bool, Diagnostic> {
        match (self.section, fields) {
            (Section::Sense, [sense]) => {
                self.program.sense = self.source.keyword(sense, &SENSES)?
            }
            (Section::ObjectiveName, [name]) => self.objective_name = Some(name),
            (Section::Rows, [kind, name]) => self.add_row(kind, name)?,
            (Section::Columns, [_, marker, kind])
                if marker.trim_matches('\'').eq_ignore_ascii_case("MARKER") =>
            {
                let kinds = [("INTEND", false), ("INTORG", true)];
                self.is_among_integers = self.source.keyword(kind.trim_matches('\''), &kinds)?;
            }
            (Section::Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.add_to_column(name, pairs)?
            }
            (Section::RightSides | Section::Ranges, _) if (2..=5).contains(&fields.len()) => {
                self.set_sides(fields)?
            }
            (Section::Bounds, [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                self.set_bound(kind, rest)?
            }
            (Section::Triangle | Section::RowMatrix, [row]) if self.entries.is_empty() => {
                self.entries_target = self.target(row)?;
            }
            (Section::Triangle | Section::FullMatrix | Section::RowMatrix, [u, v, value]) => {
                let entry = Entry {
                    u: self.column(u)?,
                    v: self.column(v)?,
                    value: self.source.number(value)?,
                };
                self.entries.push(entry);
                Limit::TERMS.check(self.entries.len())?;
            }
            (Section::Indicators, [word, row, bit, value]) if word.eq_ignore_ascii_case("IF") => {
                self.set_indicator(row, bit, value)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn target(&self, name: &str) -> Result<Target, Diagnostic> {
        self.targets
            .get(name)
            .copied()
            .ok_or_else(|| self.source.expected(name, "a row that ROWS lists"))
    }

    fn column(&self, name: &str) -> Result<Var, Diagnostic> {
        self.program
            .find(name)
            .ok_or_else(|| self.source.expected(name, "a column that COLUMNS lists"))
    }

    fn add_row(&mut self, kind: &str, name: &'a str) -> Result<(), Diagnostic> {
        let target = match self.source.keyword(kind, &ROW_KINDS)? {
            None if *self.objective_name.get_or_insert(name) == name => Target::Objective,
            None => Target::Free,
            Some(kind) => {
                self.program.rows.push(Row::new(name.to_owned(), Vec::new(), Limits::NONE));
                self.sides.push(Side { kind, value: None, range: None });
                Target::Row(self.sides.len() - 1)
            }
        };
        match self.targets.insert(name, target) {
            Some(_) => Err(self.source.error(name, "this row is listed twice")),
            None => Ok(()),
        }
    }

    fn add_term(
        &mut self,
        target: Target,
        coefficient: f64,
        vars: &[Var],
    ) -> Result<(), Diagnostic> {
        let term = self.program.term(coefficient, vars.iter().copied())?;
        match target {
            Target::Objective => self.program.objective.push(term),
            Target::Row(row) => self.program.rows[row].terms.push(term),
            Target::Free => {}
        }
        Ok(())
    }

    /// `pairs` is a row and a value, once or twice.
    fn add_to_column(&mut self, name: &'a str, pairs: &[&'a str]) -> Result<(), Diagnostic> {
        let var = self.program.var(name)?;
        self.program.column(var).is_integer |= self.is_among_integers;
        for &[row, value] in pairs.as_chunks().0 {
            let target = self.target(row)?;
            if let Target::Free = target {
                self.free_row_in_use.get_or_insert(row);
            }
            self.add_term(target, self.source.number(value)?, &[var])?;
        }
        Ok(())
    }

    /// A line may start with the name of a set of values. Only one set is supported.
    fn check_set(&mut self, name: Option<&&'a str>) -> Result<(), Diagnostic> {
        match name {
            Some(name) if self.sets.entry(self.section).or_insert(name) != name => {
                Err(self.source.error(
                    name,
                    "a second set of right-hand sides, ranges or bounds is not supported",
                ))
            }
            _ => Ok(()),
        }
    }

    fn set_sides(&mut self, fields: &[&'a str]) -> Result<(), Diagnostic> {
        let (set, pairs) = fields.split_at(fields.len() % 2);
        self.check_set(set.first())?;
        let is_range = self.section == Section::Ranges;
        for &[name, word] in pairs.as_chunks().0 {
            let value = self.source.limit(word)?;
            match self.target(name)? {
                Target::Row(row) => {
                    let side = &mut self.sides[row];
                    let slot = if is_range { &mut side.range } else { &mut side.value };
                    if slot.replace(bound(value)).is_some_and(|earlier| earlier != bound(value)) {
                        return Err(self
                            .source
                            .error(word, "this row was already given another value"));
                    }
                }
                // The objective's right-hand side is minus its constant.
                target if !is_range => self.add_term(target, -value, &[])?,
                _ => self.warn("A range on a row with no limits was left out."),
            }
        }
        Ok(())
    }

    /// `fields` is a set's name, a column and a value, of which the first and last may be missing.
    fn set_bound(&mut self, kind_name: &str, fields: &[&'a str]) -> Result<(), Diagnostic> {
        let kind = self.source.keyword(kind_name, &bounds::KINDS)?;
        if kind == bounds::Kind::SemiContinuous {
            return Err(self
                .source
                .error(kind_name, "semi-continuous variables are not supported"));
        }
        let has_value = kind.needs_value()
            || fields.len() == 3
            || (fields.len() == 2 && self.program.find(fields[1]).is_none());
        let (names, value) = fields.split_at(fields.len() - usize::from(has_value));
        let (name, set) = names
            .split_last()
            .ok_or_else(|| self.source.expected(fields[0], "a column and its bound"))?;
        let var = self.column(name)?;
        let value = bound(self.source.limit(value.first().unwrap_or(&"0"))?);
        self.check_set(set.first())?;
        self.bounds.set(&mut self.program, var, kind, value);
        Ok(())
    }

    fn set_indicator(&mut self, name: &str, bit: &str, value: &str) -> Result<(), Diagnostic> {
        let bit = self.column(bit)?;
        let value = match self.source.number(value)? {
            0.0 => false,
            1.0 => true,
            _ => return Err(self.source.expected(value, "0 or 1")),
        };
        match self.target(name)? {
            Target::Row(row) if self.program.rows[row].indicator.is_none() => {
                self.program.rows[row].indicator =
                    Some(Indicator { bit, value, is_equivalence: false });
                Ok(())
            }
            _ => Err(self.source.expected(name, "a row with limits and no other indicator")),
        }
    }

    /// `line_after_end` is the first line below ENDATA, if there is one.
    pub fn finish(mut self, line_after_end: Option<&str>) -> Result<Reading, Diagnostic> {
        let source = self.source;
        if let Some(name) = self.objective_name
            && !matches!(self.targets.get(name), Some(Target::Objective))
        {
            return Err(source.expected(name, "the name of an `N` row"));
        }
        for (row, side) in self.program.rows.iter_mut().zip(&self.sides) {
            row.limits = side.limits();
        }
        self.warnings.extend(self.bounds.complete(&mut self.program));
        if let Some(name) = self.free_row_in_use {
            let message = format!(
                "`{}` is a second `N` row, and was left out: only the first is the objective.",
                shown(name)
            );
            self.warnings.push(source.warning(name, &message));
        }
        if let Some(line) = line_after_end {
            self.warnings.push(source.warning(line, "what follows ENDATA was left out."));
        }
        let mut reading = Reading::of_model("MPS file", self.program.into_model()?);
        reading.warnings = self.warnings;
        Ok(reading)
    }
}
