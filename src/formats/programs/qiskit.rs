//! What `prettyprint` gives for a `QuadraticProgram` of Qiskit Optimization.
//!
//! ```text
//! Problem name: demo
//! Minimize
//!   2*x*y - x
//! Subject to
//!   Linear constraints (1)
//!     x + y <= 3  'c0'
//!   Integer variables (1)
//!     -1 <= y <= 5
//!   Binary variables (1)
//!     x
//! ```

use crate::formats::content::program::{Column, Limits, Program, Row};
use crate::formats::pastes::algebra;
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Limit, Sense, Term};
use crate::text::Diagnostic;

const SENSES: [(&str, Sense); 2] = [("Minimize", Sense::Minimize), ("Maximize", Sense::Maximize)];

#[derive(Clone, Copy, PartialEq)]
enum Listed {
    Constraints,
    Integers,
    Reals,
    Bits,
}

const HEADINGS: [(&str, Listed); 6] = [
    ("Linear constraints", Listed::Constraints),
    ("Quadratic constraints", Listed::Constraints),
    ("Higher-order constraints", Listed::Constraints),
    ("Integer variables", Listed::Integers),
    ("Continuous variables", Listed::Reals),
    ("Binary variables", Listed::Bits),
];

/// The text under a heading such as `Binary variables (3)`.
struct List<'a> {
    listed: Listed,
    count: &'a str,
    text: &'a str,
}

pub fn is_printed_program(source: Source) -> bool {
    let first = source.text.trim_start().lines().next().unwrap_or_default().trim_end();
    let has_sense = SENSES.iter().any(|&(word, _)| first == word);
    first.starts_with("Problem name:") || (has_sense && source.text.contains(" variables ("))
}

pub fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut text = source.text.trim_start();
    if text.starts_with("Problem name:") {
        text = text.split_once('\n').map_or("", |(_, below)| below).trim_start();
    }
    let (sense, text) = text.split_once('\n').ok_or_else(|| source.cut_short("an objective"))?;
    let (objective, text) =
        text.split_once("Subject to").ok_or_else(|| source.cut_short("`Subject to`"))?;
    let mut reader = Reader { source, program: Program::default() };
    reader.program.sense = source.keyword(sense.trim(), &SENSES)?;

    // The variables are listed last, and have to be known first.
    let lists = lists(source, text)?;
    for list in lists.iter().filter(|list| list.listed != Listed::Constraints) {
        reader.read_list(list)?;
    }
    reader.program.objective = reader.sum(objective)?;
    for list in lists.iter().filter(|list| list.listed == Listed::Constraints) {
        reader.read_list(list)?;
    }
    Ok(Reading::of_model("Qiskit program", reader.program.into_model()?))
}

fn lists<'a>(source: Source<'a>, text: &'a str) -> Result<Vec<List<'a>>, Diagnostic> {
    let mut lists: Vec<List> = Vec::new();
    let mut list_start = 0;
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        end += line.len();
        let heading = line.trim().strip_suffix(')').and_then(|start| start.rsplit_once(" ("));
        match (heading, lists.last_mut()) {
            (Some((name, count)), _)
                if name.ends_with("variables") || name.ends_with("constraints") =>
            {
                lists.push(List {
                    listed: source.keyword(name, &HEADINGS)?,
                    count,
                    text: &text[end..end],
                });
                list_start = end;
            }
            _ if matches!(line.trim(), "" | "No constraints" | "No variables") => {}
            (_, Some(list)) => list.text = &text[list_start..end],
            (_, None) => {
                return Err(
                    source.expected(line.trim(), "a heading such as `Binary variables (3)`")
                );
            }
        }
    }
    Ok(lists)
}

struct Reader<'a> {
    source: Source<'a>,
    program: Program<'a>,
}

impl<'a> Reader<'a> {
    fn read_list(&mut self, list: &List<'a>) -> Result<(), Diagnostic> {
        let size_before = self.program.columns.len() + self.program.rows.len();
        match list.listed {
            Listed::Constraints => self.constraints(list.text)?,
            Listed::Bits => {
                for name in list.text.split_whitespace() {
                    self.declare(
                        name,
                        Column { bounds: Limits::NONE, is_integer: true, is_binary: true },
                    )?;
                }
            }
            Listed::Integers | Listed::Reals => {
                for line in list.text.lines().filter(|line| !line.trim().is_empty()) {
                    self.bounded_variable(line, list.listed == Listed::Integers)?;
                }
            }
        }
        let found = self.program.columns.len() + self.program.rows.len() - size_before;
        let promised = self.source.size(list.count, "a count", Limit::VARIABLES)?;
        self.source.check_count(list.count, promised, found, "items here")
    }

    fn declare(&mut self, name: &'a str, column: Column) -> Result<(), Diagnostic> {
        let var = self.program.var(name)?;
        *self.program.column(var) = column;
        Ok(())
    }

    /// `lower <= name <= upper`, where an infinite bound is left out.
    fn bounded_variable(&mut self, line: &'a str, is_integer: bool) -> Result<(), Diagnostic> {
        let number = |word| self.source.limit(word);
        let parts: Vec<&str> = line.split("<=").map(str::trim).collect();
        let (name, bounds) = match parts[..] {
            [name] => (name, Limits::NONE),
            [lower, name] if lower.parse::<f64>().is_ok() => {
                (name, Limits::at_least(number(lower)?))
            }
            [name, upper] => (name, Limits::at_most(number(upper)?)),
            [lower, name, upper] => (name, Limits { lower: number(lower)?, upper: number(upper)? }),
            _ => return Err(self.source.expected(line, "`lower <= name <= upper`")),
        };
        self.declare(name, Column { bounds, is_integer, is_binary: false })
    }

    /// Each is a sum, which may run over several lines, a relation, a number and a quoted name.
    fn constraints(&mut self, mut text: &'a str) -> Result<(), Diagnostic> {
        let source = self.source;
        while !text.trim().is_empty() {
            let malformed =
                || source.expected(text.trim(), "a constraint such as `x + y <= 1  'name'`");
            let (sum, rest) = text.split_at(text.find(['<', '>', '=']).ok_or_else(malformed)?);
            let (relation, rest) = rest.split_at_checked(2).ok_or_else(malformed)?;
            let (value, rest) = rest.split_once('\'').ok_or_else(malformed)?;
            let (name, below) = rest.split_once('\n').unwrap_or((rest, ""));
            let value = source.number(value.trim())?;
            let relations = [
                ("<=", Limits::at_most(value)),
                (">=", Limits::at_least(value)),
                ("==", Limits::exactly(value)),
            ];
            let name = name.trim_end().trim_end_matches('\'').to_owned();
            let row = Row::new(name, self.sum(sum)?, source.keyword(relation, &relations)?);
            self.program.rows.push(row);
            text = below;
        }
        Ok(())
    }

    fn sum(&self, text: &'a str) -> Result<Vec<Term>, Diagnostic> {
        let tokens = algebra::tokens(self.source, text)?;
        let declared = |name: &str| {
            self.program.find(name).ok_or_else(|| self.source.expected(name, "a listed variable"))
        };
        Ok(algebra::polynomial(self.source, &tokens, &mut |name| declared(name).map(Into::into))?
            .into_terms())
    }
}
