//! DIMACS CNF, and WCNF with a top weight, without one, or with `h` and no header.

use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::Limit;
use crate::problems::{Clause, MaxSat, Problem};
use crate::text::{Diagnostic, counted};

/// The lines from which a file with no header is judged.
const SAMPLE_LINES: usize = 200;

/// Up to here an `f64` holds every whole number.
const LARGEST_EXACT_WEIGHT: u128 = 1 << 53;

pub(super) fn is_cnf(source: Source) -> bool {
    match source.dimacs_kind() {
        Some(kind) => kind == "cnf" || kind == "wcnf",
        None => is_headless_wcnf(source),
    }
}

fn is_hard(line: &str) -> bool {
    line.split_ascii_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("h"))
}

/// Whether a line is a weight, literals, and the 0 that ends them.
fn is_clause(line: &str) -> bool {
    let mut words = line.split_ascii_whitespace();
    let is_weight =
        |word: &str| is_hard(word) || word.parse::<u128>().is_ok_and(|weight| weight > 0);
    words.next().is_some_and(is_weight)
        && words.next_back() == Some("0")
        && words.all(|word| word.parse::<i64>().is_ok_and(|literal| literal != 0))
}

/// With no header it takes a comment, a hard clause, or soft ones that no table could be.
fn is_headless_wcnf(source: Source) -> bool {
    if !source.dimacs_lines().next().is_some_and(is_clause) {
        return false;
    }
    let lines: Vec<&str> = source.dimacs_lines().take(SAMPLE_LINES).collect();
    // The last line may be cut short.
    let (&last, complete) = lines.split_last().unwrap_or((&"", &[]));
    if !complete.iter().all(|line| is_clause(line)) {
        return false;
    }
    let width = |line: &str| line.split_ascii_whitespace().count();
    let has_comment = source.lines().next() != source.dimacs_lines().next();
    let is_ragged = complete.iter().any(|line| width(line) != width(last))
        && complete.iter().all(|line| width(line) > 2);
    let is_wide_but_not_square = width(last) > 3 && width(last) != lines.len();
    has_comment
        || lines.iter().any(|line| is_hard(line))
        || (is_clause(last) && (is_ragged || is_wide_but_not_square))
}

/// The line `p cnf variables clauses`, or `p wcnf variables clauses [top]`.
struct Header<'a> {
    line: &'a str,
    is_weighted: bool,
    variables: usize,
    clauses: usize,
    /// A clause of at least this weight is hard.
    top: Option<u128>,
}

fn weight(source: Source, word: &str) -> Result<u128, Diagnostic> {
    word.parse().map_err(|_| source.expected(word, "a clause's weight"))
}

impl<'a> Header<'a> {
    fn parse(source: Source, line: &'a str) -> Result<Self, Diagnostic> {
        let malformed = || source.expected(line, "`p cnf variables clauses`");
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let [_, kind, variables, clauses, ref rest @ ..] = words[..] else {
            return Err(malformed());
        };
        let is_weighted = source.keyword(kind, &[("cnf", false), ("wcnf", true)])?;
        let top = match rest {
            [] => None,
            [top] if is_weighted => Some(weight(source, top)?),
            _ => return Err(malformed()),
        };
        let variables = source.size(variables, "the number of variables", Limit::VARIABLES)?;
        let clauses = source.size(clauses, "the number of clauses", Limit::TERMS)?;
        Ok(Self { line, is_weighted, variables, clauses, top })
    }
}

pub(super) fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = source.dimacs_lines().peekable();
    let header = lines.next_if(|line| line.starts_with(['p', 'P']));
    let header = header.map(|line| Header::parse(source, line)).transpose()?;
    let is_weighted = header.as_ref().is_none_or(|header| header.is_weighted);
    let top = header.as_ref().and_then(|header| header.top);
    let declared = header.as_ref().map(|header| header.variables);

    let mut problem = MaxSat { variables: declared.unwrap_or(0), clauses: Vec::new() };
    let mut soft_weight = 0_u128;
    let mut size = 0;
    // SATLIB's files end with the lines `%` and `0`.
    let body = lines.by_ref().take_while(|line| !line.starts_with('%'));
    let mut words = body.flat_map(str::split_ascii_whitespace).peekable();
    while words.peek().is_some() {
        let weight = match words.next_if(|_| is_weighted) {
            None => Some(1),
            Some("h" | "H") => None,
            Some(word) => {
                Some(weight(source, word)?).filter(|&weight| top.is_none_or(|top| weight < top))
            }
        };
        soft_weight = soft_weight.saturating_add(weight.unwrap_or(0));
        let literals = read_literals(source, &mut words, declared)?;
        size += literals.len().max(1);
        Limit::TERMS.check(size)?;
        let highest = literals.iter().map(|literal| literal.unsigned_abs() as usize).max();
        problem.variables = problem.variables.max(highest.unwrap_or(0));
        problem.clauses.push(Clause { literals, weight: weight.map(|weight| weight as f64) });
    }
    if let Some(header) = header {
        source.check_count(header.line, header.clauses, problem.clauses.len(), "clauses")?;
    }

    let name = if is_weighted {
        "weighted Max-SAT (the weight of false clauses)"
    } else {
        "Max-SAT (the number of false clauses)"
    };
    let objective = if is_weighted { "weight of false clauses" } else { "false clauses" };
    let variables = counted(problem.variables, "variable");
    let clauses = counted(problem.clauses.len(), "clause");
    let mut reading = Reading::new(problem.formulate()?, format!("{name}, {variables}, {clauses}"))
        .with_objective_name(objective);
    if soft_weight > LARGEST_EXACT_WEIGHT {
        reading.warn(
            "The soft weights add up to more than 2^53, so objectives are rounded to 16 digits.",
        );
    }
    if let Some(line) = lines.find(|&line| line != "0") {
        reading.warn(source.warning(line, "what follows `%` was left out."));
    }
    Ok(reading)
}

/// The literals of one clause, up to its 0. `declared` is the header's number of variables.
fn read_literals<'a>(
    source: Source,
    words: impl Iterator<Item = &'a str>,
    declared: Option<usize>,
) -> Result<Vec<i64>, Diagnostic> {
    let mut literals = Vec::new();
    for word in words {
        match (word.parse::<i64>(), declared) {
            (Ok(0), _) => return Ok(literals),
            (Ok(literal), _)
                if declared.is_none_or(|count| literal.unsigned_abs() <= count as u64) =>
            {
                Limit::VARIABLES.check(literal.unsigned_abs())?;
                literals.push(literal);
                Limit::TERMS.check(literals.len())?;
            }
            (_, Some(count)) => {
                return Err(
                    source.expected(word, &format!("a literal of a variable up to {count}"))
                );
            }
            (_, None) => return Err(source.expected(word, "a literal")),
        }
    }
    Err(source.cut_short("the 0 that ends the last clause"))
}
