//! Pseudo-Boolean OPB: `min: +3 x1 ~x2 ;` and rows such as `+1 x1 +1 x2 >= 1 ;`.

use std::iter::Peekable;

use crate::formats::content::program::{Limits, Program, Row, column_var};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Limit, Sense, Term, Var};
use crate::text::Diagnostic;

const SENSES: [(&str, Sense); 2] = [("min:", Sense::Minimize), ("max:", Sense::Maximize)];

type Relation = fn(f64) -> Limits;
const RELATIONS: [(&str, Relation); 3] =
    [(">=", Limits::at_least), ("=", Limits::exactly), ("<=", Limits::at_most)];

fn lines(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('*'))
}

/// The count after a key such as `#variable=` in the first comment.
fn promised<'a>(source: Source<'a>, key: &str) -> Option<&'a str> {
    let header = source.text.trim_start().lines().next().filter(|line| line.starts_with('*'))?;
    let start = header.to_ascii_lowercase().find(key)? + key.len();
    header[start..].split_ascii_whitespace().next()
}

pub fn is_opb(source: Source) -> bool {
    let first = lines(source).next().unwrap_or_default();
    let starts_with =
        |word: &str| first.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let is_row = first.starts_with(|c| matches!(c, '+' | '-' | '1'..='9'))
        && first.ends_with(';')
        && first.contains('=')
        && first.contains(['x', 'X']);
    promised(source, "#variable=").is_some()
        || SENSES.iter().any(|(word, _)| starts_with(word))
        || is_row
}

/// The words of a line, with `;`, a relation and `min:` on their own.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let belong_together = |first: &u8, second: &u8| {
        b"<>=".contains(first) == b"<>=".contains(second)
            && !b";:".contains(first)
            && *second != b';'
    };
    let parts = line
        .split_ascii_whitespace()
        .flat_map(move |word| word.as_bytes().chunk_by(belong_together));
    parts.filter_map(|part| str::from_utf8(part).ok())
}

/// lp_solve's files start with `max:` too, but name their rows and declare integers.
fn check_not_lp_solve(source: Source) -> Result<(), Diagnostic> {
    let is_named_row = |line: &str| line.contains(':') && line.contains(['<', '>']);
    match lines(source)
        .find(|line| line.starts_with("int ") || line.starts_with("bin ") || is_named_row(line))
    {
        Some(line) => Err(source
            .error(line, "this looks like lp_solve's dialect, which is not supported")
            .with_hint("save it as CPLEX LP or as MPS")),
        None => Ok(()),
    }
}

pub fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    check_not_lp_solve(source)?;
    let declared = promised(source, "#variable=");
    let declared = declared
        .map(|count| source.size(count, "the number of variables", Limit::VARIABLES))
        .transpose()?;
    let words = lines(source).flat_map(words).peekable();
    let mut reader = Reader { source, words, declared, program: Program::default() };
    for number in 1..=declared.unwrap_or(0) {
        reader.program.var(format!("x{number}"))?;
    }
    if let Some(sense) = reader.words.next_if(|word| word.ends_with(':')) {
        reader.program.sense = source.keyword(sense, &SENSES)?;
        reader.program.objective = reader.sum()?;
        reader.end_statement()?;
    }
    while reader.words.peek().is_some() {
        reader.row()?;
    }
    let mut program = reader.program;
    if let Some(count) = promised(source, "#constraint=") {
        let rows = source.size(count, "the number of constraints", Limit::TERMS)?;
        source.check_count(count, rows, program.rows.len(), "constraints")?;
    }
    for column in program.columns.values_mut() {
        column.is_binary = true;
    }
    Ok(Reading::of_model("OPB file", program.into_model()?))
}

struct Reader<'a, Words: Iterator> {
    source: Source<'a>,
    words: Peekable<Words>,
    /// The header's number of variables.
    declared: Option<usize>,
    program: Program<'a>,
}

impl<'a, Words: Iterator<Item = &'a str>> Reader<'a, Words> {
    fn next(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        self.words.next().ok_or_else(|| self.source.cut_short(what))
    }

    fn end_statement(&mut self) -> Result<(), Diagnostic> {
        self.source.keyword(self.next("`;`")?, &[(";", ())])
    }

    fn row(&mut self) -> Result<(), Diagnostic> {
        let terms = self.sum()?;
        let relation = self.source.keyword(self.next("a relation")?, &RELATIONS)?;
        let limits = relation(self.source.number(self.next("a number")?)?);
        let name = format!("c{}", self.program.rows.len() + 1);
        self.program.rows.push(Row::new(name, terms, limits));
        self.end_statement()
    }

    fn sum(&mut self) -> Result<Vec<Term>, Diagnostic> {
        let mut terms = Vec::new();
        while let Some(coefficient) =
            self.words.next_if(|word| !word.starts_with(['<', '>', '=', ';']))
        {
            terms.extend(self.product(self.source.number(coefficient)?)?);
        }
        Ok(terms)
    }

    /// The literals after a coefficient, multiplied out. `~x` is 1 − x.
    fn product(&mut self, coefficient: f64) -> Result<Vec<Term>, Diagnostic> {
        let mut terms = vec![self.program.term(coefficient, [])?];
        while let Some(literal) = self.words.next_if(|word| word.starts_with(['~', 'x', 'X'])) {
            let var = self.var(literal)?;
            let is_negated = literal.starts_with('~');
            let sign = if is_negated { -1.0 } else { 1.0 };
            let mut with_var = Vec::with_capacity(terms.len());
            for term in &terms {
                with_var.push(
                    self.program
                        .term(sign * term.coefficient, term.vars().iter().copied().chain([var]))?,
                );
            }
            if is_negated {
                terms.extend(with_var);
            } else {
                terms = with_var;
            }
        }
        Ok(terms)
    }

    fn var(&mut self, literal: &str) -> Result<Var, Diagnostic> {
        let digits = literal.trim_start_matches('~').strip_prefix(['x', 'X']);
        match (digits.and_then(|digits| digits.parse::<usize>().ok()), self.declared) {
            (Some(number), None) => Ok(self.program.var(format!("x{number}"))?),
            (Some(number), Some(count)) if (1..=count).contains(&number) => {
                Ok(column_var(number - 1))
            }
            _ => Err(self
                .source
                .expected(literal, "a literal such as `x1`, within the header's count")),
        }
    }
}
