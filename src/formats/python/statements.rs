//! The assignments of a notebook's cell.

use super::literal::{Form, Literal, Parser};
use super::{Values, number};
use crate::formats::source::Source;
use crate::text::Diagnostic;

/// The values that the statements assign, by name; a bare value has the empty name.
pub(super) fn statements(text: Source<'_>) -> Result<Values<'_>, Diagnostic> {
    let (mut parser, mut values) = (Parser::new(text), Values::new());
    loop {
        while parser.eat(";") {}
        let start = parser.rest;
        let Some(line) = start.lines().next() else { return Ok(values) };
        // These only load or use the model.
        if ["import ", "from ", "print("].iter().any(|word| line.starts_with(word))
            || ["Sampler(", "Solver(", ".sample"]
                .iter()
                .any(|word| line.contains(word) && !line.contains('{'))
        {
            parser.rest = &start[line.len()..];
            continue;
        }
        let mut names = vec![parser.name()];
        while !names[0].is_empty() && parser.eat(",") {
            names.push(parser.name());
        }
        if let Some(Form::Dict(entries)) = values
            .get_mut(names[0])
            .filter(|_| !names[0].is_empty() && parser.rest.starts_with('['))
            .map(|value| &mut value.form)
        {
            update(text, &mut parser, entries)?;
            continue;
        }
        if names[0].is_empty() || !parser.eat("=") {
            (parser.rest, names) = (start, vec![""]);
        }
        let mut parts = vec![parser.literal()?];
        while parser.eat(",") {
            parts.push(parser.literal()?);
        }
        if let (true, [Literal { form: Form::List(inner), .. }]) = (names.len() > 1, &mut parts[..])
        {
            parts = std::mem::take(inner);
        }
        if names.len() != parts.len() {
            (names, parts) = (vec![""], vec![Literal { at: line, form: Form::List(parts) }]);
        }
        for (name, value) in names.into_iter().zip(parts) {
            if values.insert(name, value).is_some() {
                return Err(text
                    .error(line, "this is a second value under one name")
                    .with_hint("paste one problem at a time"));
            }
        }
    }
}

/// `Q[key] = value`, or `+=` or `-=`.
fn update<'a>(
    text: Source,
    parser: &mut Parser<'a>,
    entries: &mut Vec<(Literal<'a>, Literal<'a>)>,
) -> Result<(), Diagnostic> {
    let mut key = parser.literal()?;
    if let Form::List(parts) = &mut key.form
        && parts.len() == 1
    {
        key = parts.remove(0);
    }
    let operator = ["=", "+=", "-="]
        .into_iter()
        .find(|mark| parser.eat(mark))
        .ok_or_else(|| parser.expected("`=` or `+=`"))?;
    let value = parser.literal()?;
    let earlier = entries
        .iter()
        .rev()
        .filter(|_| operator != "=")
        .find(|entry| entry.0.label() == key.label());
    let earlier = earlier.map_or(Ok(0.0), |entry| number(text, &entry.1))?;
    let sum = earlier + number(text, &value)? * if operator == "-=" { -1.0 } else { 1.0 };
    entries.push((key, Literal { form: Form::Number(sum), ..value }));
    Ok(())
}
