//! DIMACS CNF, and WCNF with a top weight, without one, or with `h` and no header.

use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::Limit;
use crate::problems::{Clause, MaxSat, Problem};
use crate::text::{Diagnostic, counted};

pub(super) fn recognise(text: Source) -> bool {
    if let Some(kind) = text.dimacs_kind() {
        return kind == "cnf" || kind == "wcnf";
    }
    // With no header, it takes a hard clause, or soft ones that no table or triples could be.
    let lines: Vec<Vec<&str>> =
        text.dimacs_lines().take(200).map(|line| line.split_ascii_whitespace().collect()).collect();
    let is_hard = |words: &Vec<&str>| words[0].eq_ignore_ascii_case("h");
    let is_clause = |words: &Vec<&str>| match &words[..] {
        [weight, literals @ .., "0"] => {
            (is_hard(words) || weight.parse::<u128>().is_ok_and(|weight| weight > 0))
                && literals
                    .iter()
                    .all(|literal| literal.parse::<i64>().is_ok_and(|literal| literal != 0))
        }
        _ => false,
    };
    let (sure, width) = (
        &lines[..lines.len().saturating_sub(1).max(lines.len().min(1))],
        lines.last().map_or(0, Vec::len),
    );
    let has_comment = text.lines().next() != text.dimacs_lines().next();
    let is_ragged =
        sure.iter().any(|words| words.len() != width) && sure.iter().all(|words| words.len() > 2);
    !sure.is_empty()
        && sure.iter().all(is_clause)
        && (has_comment
            || lines.iter().any(is_hard)
            || lines.iter().all(is_clause) && (is_ragged || width > 3 && width != lines.len()))
}

pub(super) fn read(text: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    // SATLIB's files end with the lines `%` and `0`.
    let mut lines = text.dimacs_lines().take_while(|line| !line.starts_with('%')).peekable();
    let header = lines.next_if(|line| line.starts_with(['p', 'P']));
    let weight =
        |word: &str| word.parse::<u128>().map_err(|_| text.expected(word, "a clause's weight"));
    let (is_weighted, sizes, top) =
        match header.map(|line| line.split_ascii_whitespace().collect::<Vec<_>>()).as_deref() {
            None => (true, None, None),
            Some([_, kind, variables, clauses, top @ ..])
                if top.len() <= text.one_of(kind, &["cnf", "wcnf"])? =>
            {
                let sizes = (
                    text.size(variables, "the number of variables", Limit::VARIABLES)?,
                    text.size(clauses, "the number of clauses", Limit::TERMS)?,
                );
                (kind.len() == 4, Some(sizes), top.first().map(|top| weight(top)).transpose()?)
            }
            Some(_) => {
                return Err(text.expected(header.unwrap_or_default(), "`p cnf variables clauses`"));
            }
        };
    let (mut problem, mut total, mut terms) =
        (MaxSat { variables: sizes.map_or(0, |sizes| sizes.0), clauses: Vec::new() }, 0_u128, 0);
    let mut words = lines.flat_map(str::split_ascii_whitespace).peekable();
    while words.peek().is_some() {
        let weight = match words.next_if(|_| is_weighted) {
            None => Some(1),
            Some("h" | "H") => None,
            Some(word) => Some(weight(word)?).filter(|&weight| top.is_none_or(|top| weight < top)),
        };
        total = total.saturating_add(weight.unwrap_or(0));
        let mut literals = Vec::new();
        loop {
            let word =
                words.next().ok_or_else(|| text.cut_short("the 0 that ends the last clause"))?;
            let most = sizes.map_or(i64::MAX as u64, |sizes| sizes.0 as u64);
            let literal = word.parse::<i64>().ok().filter(|literal| literal.unsigned_abs() <= most);
            let expected = || {
                text.expected(
                    word,
                    &sizes.map_or("a literal".into(), |_| {
                        format!("a literal of a variable up to {most}")
                    }),
                )
            };
            match literal.ok_or_else(expected)? {
                0 => break,
                literal => {
                    terms += 1;
                    Limit::VARIABLES
                        .check(literal.unsigned_abs())
                        .and(Limit::TERMS.check(terms))?;
                    problem.variables = problem.variables.max(literal.unsigned_abs() as usize);
                    literals.push(literal);
                }
            }
        }
        problem.clauses.push(Clause { literals, weight: weight.map(|weight| weight as f64) });
        Limit::TERMS.check(problem.clauses.len())?;
    }
    if let Some((header, (_, clauses))) = header.zip(sizes) {
        text.check_count(header, clauses, problem.clauses.len(), "clauses")?;
    }
    let (variables, clauses) =
        (counted(problem.variables, "variable"), counted(problem.clauses.len(), "clause"));
    let name = if is_weighted {
        "weighted Max-SAT (the weight of false clauses)"
    } else {
        "Max-SAT (the number of false clauses)"
    };
    let parsed = Reading::new(problem.formulate()?, format!("{name}, {variables}, {clauses}"));
    Ok(parsed.warn_if(
        total > 1 << 53,
        "The soft weights add up to more than 2^53, so objectives are rounded to 16 digits.",
    ))
}
