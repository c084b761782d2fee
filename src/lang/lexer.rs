//! Splitting a model's text into statements of tokens.

use std::borrow::Cow;

use super::syntax::{DEFINITIONS, RESERVED, STATEMENTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// With its quotes, of which the closing one may be missing.
    Text,
    /// An operator, a bracket, or a character that means nothing.
    Mark,
    End,
}

/// A slice of the source, which is also its place in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn starts_statement(line: &str) -> bool {
    STATEMENTS.contains(&line.split(|c| !is_word(c)).next().unwrap_or_default())
}

/// Whether the line starts with a keyword such as `Minimize` or `BINARY`.
pub(super) fn starts_in_capitals(line: &str) -> bool {
    let word = line.split_once(' ').map_or("", |parts| parts.0);
    !STATEMENTS.contains(&word)
        && STATEMENTS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Lowers the keywords and functions of each statement that starts in capitals. Elsewhere a
/// word such as `OR` is free to be a name.
pub(super) fn lower_keywords(source: &str) -> Cow<'_, str> {
    if !source.lines().any(starts_in_capitals) {
        return source.into();
    }
    let mut text = source.to_owned();
    for tokens in statements(source) {
        let start = |token: &Token| token.text.as_ptr().addr() - source.as_ptr().addr();
        let is_capital = starts_in_capitals(&source[start(&tokens[0])..]);
        for (pair, position) in
            tokens.windows(2).zip(0..).filter(|(pair, _)| is_capital && pair[0].kind == Kind::Word)
        {
            let mut keywords = RESERVED.iter().chain(&["step", "encoding"]);
            if position == 0
                || pair[1].text == "("
                || keywords.any(|word| word.eq_ignore_ascii_case(pair[0].text))
            {
                text[start(&pair[0])..][..pair[0].text.len()].make_ascii_lowercase();
            }
        }
    }
    text.into()
}

/// The tokens of each statement, closed by [`Kind::End`].
///
/// A statement runs on while a bracket is open, after a `\`, or if the next line is indented.
/// A line that starts with a statement's keyword always starts one, so an unclosed bracket spoils only its own.
pub(super) fn statements(source: &str) -> Vec<Vec<Token<'_>>> {
    let (mut all, mut depth) = (Vec::<Vec<Token>>::new(), 0_isize);
    let mut runs_on = false;
    for line in source.lines() {
        let mut rest = line.trim_start();
        let mut is_new =
            starts_statement(rest) || (depth <= 0 && rest.len() == line.len() && !runs_on);
        while !rest.is_empty() && !rest.starts_with('#') {
            runs_on = rest.strip_prefix('\\').is_some_and(|after| after.trim_start().is_empty());
            if runs_on {
                break;
            }
            let token = first_token(rest);
            match all.last_mut() {
                Some(statement) if !is_new => statement.push(token),
                _ => {
                    all.push(vec![token]);
                    (is_new, depth) = (false, 0);
                }
            }
            depth += nesting(token);
            rest = rest[token.text.len()..].trim_start();
        }
    }
    for statement in &mut all {
        let last = statement[statement.len() - 1].text;
        statement.push(Token { kind: Kind::End, text: &last[last.len()..] });
    }
    all
}

/// The names that a statement sets out to define, even if it does not parse.
pub(super) fn defined_names<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let (mut names, mut depth) = (Vec::new(), 0);
    if DEFINITIONS.contains(&tokens[0].text) {
        names.push(tokens[1].text);
        for pair in tokens.windows(2) {
            depth += nesting(pair[0]);
            names.extend((depth == 0 && pair[0].text == ",").then_some(pair[1].text));
        }
    }
    names
}

/// The words inside the brackets of `name[…]`. Those of a definition's own heading count too.
pub(super) fn subscripts<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let (mut words, mut open) = (Vec::new(), Vec::new());
    for pair in tokens.windows(2) {
        let [before, token] = [pair[0].text, pair[1].text];
        let follows_value = ["]", ")"].contains(&before)
            || (pair[0].kind == Kind::Word && !RESERVED.contains(&before));
        match token {
            "[" => open.push(follows_value || open.last() == Some(&true)),
            "]" => _ = open.pop(),
            _ => words.extend(
                (pair[1].kind == Kind::Word && open.last() == Some(&true)).then_some(token),
            ),
        }
    }
    words
}

pub(super) fn nesting(token: Token) -> isize {
    match token.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

fn first_token(rest: &str) -> Token<'_> {
    let run = |from: usize, keeps: fn(char) -> bool| {
        rest[from..].find(|c| !keeps(c)).map_or(rest.len(), |length| from + length)
    };
    let is_digit_at = |at: usize| rest.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let first = rest.chars().next().unwrap_or(' ');
    let (kind, length) = if is_digit_at(0) || (first == '.' && is_digit_at(1)) {
        let digits = run(0, |c| c.is_ascii_digit() || c == '.' || c == '_');
        let exponent =
            digits + 1 + usize::from(matches!(rest.as_bytes().get(digits + 1), Some(b'+' | b'-')));
        let has_exponent = rest[digits..].starts_with(['e', 'E']) && is_digit_at(exponent);
        (Kind::Number, if has_exponent { run(exponent, |c| c.is_ascii_digit()) } else { digits })
    } else if is_word(first) {
        (Kind::Word, run(0, is_word))
    } else if first == '"' || first == '\'' {
        (Kind::Text, rest[1..].find(first).map_or(rest.len(), |length| length + 2))
    } else if ["**", "//", "==", "!=", "<=", ">="].iter().any(|mark| rest.starts_with(mark)) {
        (Kind::Mark, 2)
    } else {
        (Kind::Mark, first.len_utf8())
    };
    Token { kind, text: &rest[..length] }
}
