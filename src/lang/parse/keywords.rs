//! The words with a meaning of their own, and statements that write them in capitals.

use std::borrow::Cow;

use super::lexer::{TokenKind, is_in_word};
use super::lines::split_statements;

/// The words that start a statement which introduces a name.
pub const DEFINITIONS: [&str; 7] =
    ["param", "let", "binary", "spin", "integer", "real", "discrete"];
/// The words that start any other statement.
const COMMANDS: [&str; 8] =
    ["minimize", "minimise", "maximize", "maximise", "require", "prefer", "fix", "show"];
/// The words of expressions, which cannot be names.
pub const RESERVED: [&str; 10] =
    ["and", "or", "xor", "not", "implies", "iff", "for", "in", "if", "else"];
/// The words within a declaration, which are free to be names elsewhere.
pub const MODIFIERS: [&str; 2] = ["step", "encoding"];

pub fn statement_keywords() -> impl Iterator<Item = &'static str> {
    DEFINITIONS.into_iter().chain(COMMANDS)
}

pub fn starts_statement(line: &str) -> bool {
    let word = line.split(|character| !is_in_word(character)).next().unwrap_or_default();
    statement_keywords().any(|keyword| keyword == word)
}

/// Whether the line starts with a keyword such as `Minimize` or `BINARY`.
pub fn starts_in_capitals(line: &str) -> bool {
    let Some((word, _)) = line.split_once(' ') else { return false };
    statement_keywords().any(|keyword| keyword != word && keyword.eq_ignore_ascii_case(word))
}

/// Lowers the keywords and functions of each statement that starts in capitals. Elsewhere a
/// word such as `OR` is free to be a name.
pub fn lower_keywords(source: &str) -> Cow<'_, str> {
    if !source.lines().any(starts_in_capitals) {
        return source.into();
    }
    let mut lowered = source.to_owned();
    for tokens in split_statements(source) {
        if !starts_in_capitals(&source[tokens[0].offset_in(source)..]) {
            continue;
        }
        for (position, pair) in tokens.windows(2).enumerate() {
            let token = pair[0];
            let is_function = pair[1].text == "(";
            let mut inner_keywords = RESERVED.iter().chain(&MODIFIERS);
            let is_keyword =
                position == 0 || inner_keywords.any(|word| word.eq_ignore_ascii_case(token.text));
            if token.kind == TokenKind::Word && (is_keyword || is_function) {
                lowered[token.offset_in(source)..][..token.text.len()].make_ascii_lowercase();
            }
        }
    }
    lowered.into()
}
