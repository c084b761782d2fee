//! Pseudo-Boolean OPB: `min: +3 x1 ~x2 ;` and rows such as `+1 x1 +1 x2 >= 1 ;`.

use super::builder::{Builder, Row};
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Limit, Sense, Term};
use crate::text::Diagnostic;

fn lines(text: Source<'_>) -> impl Iterator<Item = &str> {
    text.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('*'))
}

/// A count in the first comment, such as `#variable= 5`, with the comment.
fn promised<'a>(text: Source<'a>, key: &str) -> Option<(&'a str, &'a str)> {
    let header = text.text.trim_start().lines().next().filter(|line| line.starts_with('*'))?;
    Some((
        header,
        header[header.to_ascii_lowercase().find(key)? + key.len()..]
            .split_ascii_whitespace()
            .next()?,
    ))
}

pub(super) fn recognise(text: Source) -> bool {
    let first = lines(text).next().unwrap_or_default();
    let has_sense = first
        .get(..4)
        .is_some_and(|word| ["min:", "max:"].contains(&word.to_ascii_lowercase().as_str()));
    promised(text, "#variable=").is_some()
        || has_sense
        || (first.ends_with(';')
            && first.contains('=')
            && first.contains(['x', 'X'])
            && first.starts_with(['+', '-', '1', '2', '3', '4', '5', '6', '7', '8', '9']))
}

/// The words of a line, with `;`, a relation and `min:` on their own.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let kind = |byte: &u8| b"<>=".contains(byte);
    line.split_ascii_whitespace().flat_map(move |word| {
        let parts = word
            .as_bytes()
            .chunk_by(move |a, b| kind(a) == kind(b) && !b";:".contains(a) && *b != b';');
        parts.filter_map(|part| str::from_utf8(part).ok())
    })
}

pub(super) fn read(text: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let is_lp_solves = |line: &&str| {
        line.starts_with("int ")
            || (!line.starts_with('*') && line.contains(':') && line.contains(['<', '>']))
    };
    if let Some(line) = text.lines().find(is_lp_solves) {
        return Err(text
            .error(line, "this looks like lp_solve's dialect, which is not supported")
            .with_hint("save it as CPLEX LP or as MPS"));
    }
    let (mut builder, mut words) = (Builder::default(), lines(text).flat_map(words).peekable());
    let declared = promised(text, "#variable=")
        .map(|(_, count)| text.size(count, "the number of variables", Limit::VARIABLES))
        .transpose()?;
    for number in 1..=declared.unwrap_or(0) {
        builder.var(format!("x{number}"))?;
    }
    let mut is_first = true;
    while words.peek().is_some() {
        let sense = words.next_if(|word| std::mem::take(&mut is_first) && word.ends_with(':'));
        let mut terms = Vec::new();
        while let Some(word) = words.next_if(|word| !word.starts_with(['<', '>', '=', ';'])) {
            let mut product = vec![builder.term(text.number(word)?, [])?];
            while let Some(literal) = words.next_if(|word| word.starts_with(['~', 'x', 'X'])) {
                let number = literal
                    .strip_prefix('~')
                    .unwrap_or(literal)
                    .get(1..)
                    .and_then(|digits| digits.parse::<usize>().ok());
                let number = number
                    .filter(|number| declared.is_none_or(|count| (1..=count).contains(number)));
                let var = builder.var(format!(
                    "x{}",
                    number.ok_or_else(|| text
                        .expected(literal, "a literal such as `x1`, within the header's count"))?
                ))?;
                // `~x` is 1 − x, so the terms without x stay.
                let (kept, sign) =
                    if literal.starts_with('~') { (product.len(), -1.0) } else { (0, 1.0) };
                let times = |term: &Term| {
                    builder.term(sign * term.coefficient, term.vars().iter().copied().chain([var]))
                };
                let longer = product.iter().map(times).collect::<Result<Vec<_>, _>>()?;
                product.splice(kept.., longer);
            }
            terms.extend(product);
        }
        let mut next = |what| words.next().ok_or_else(|| text.cut_short(what));
        if let Some(sense) = sense {
            (builder.sense, builder.objective) =
                ([Sense::Minimize, Sense::Maximize][text.one_of(sense, &["min:", "max:"])?], terms);
        } else {
            let (relation, limit) = (
                text.one_of(next("a relation")?, &[">=", "=", "<="])?,
                text.number(next("a number")?)?,
            );
            let (lower, upper) =
                [(limit, f64::INFINITY), (limit, limit), (f64::NEG_INFINITY, limit)][relation];
            builder.rows.push(Row {
                terms,
                ..Row::new(format!("c{}", builder.rows.len() + 1), lower, upper)
            });
        }
        text.one_of(next("`;`")?, &[";"])?;
    }
    if let Some((header, count)) = promised(text, "#constraint=") {
        text.check_count(
            header,
            text.size(count, "the number of constraints", Limit::TERMS)?,
            builder.rows.len(),
            "constraints",
        )?;
    }
    builder.columns.values_mut().for_each(|column| column.is_binary = true);
    Ok(Reading::of_model("OPB file", builder.finish()?))
}
