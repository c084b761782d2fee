//! The words with a meaning of their own, and statements that write them in capitals.

use std::borrow::Cow;

use super::lexer::{Token, TokenKind, is_in_word};
use super::lines::split_statements;

/// The words that start a statement which introduces a name.
pub const DEFINITIONS: [&str; 8] =
    ["param", "let", "binary", "spin", "integer", "real", "discrete", "permutation"];
/// The words that start any other statement.
const COMMANDS: [&str; 8] =
    ["minimize", "minimise", "maximize", "maximise", "require", "prefer", "fix", "show"];
/// The words that start the heading of a block.
pub const BLOCKS: [&str; 6] = ["for", "if", "elif", "else", "def", "while"];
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
    statement_keywords().any(|keyword| keyword == word) && !is_name(word, &line[word.len()..])
}

/// `permutation` is a keyword only before a name, where a name could not stand.
fn is_name(word: &str, rest: &str) -> bool {
    let next =
        rest.trim_start().split(|character| !is_in_word(character)).next().unwrap_or_default();
    word.eq_ignore_ascii_case("permutation") && (next.is_empty() || RESERVED.contains(&next))
}

/// How many tokens `subject to` or `s.t.` takes, with any colon, if the tokens start so.
pub fn subject_to_length(tokens: &[Token]) -> Option<usize> {
    let starts_with = |phrase: &&[&str]| {
        tokens.len() >= phrase.len()
            && phrase.iter().zip(tokens).all(|(word, token)| word.eq_ignore_ascii_case(token.text))
    };
    let phrases: [&[&str]; 2] = [&["subject", "to"], &["s", ".", "t", "."]];
    let length = phrases.into_iter().find(starts_with)?.len();
    let has_colon = tokens.get(length).is_some_and(|token| token.text == ":");
    Some(length + usize::from(has_colon))
}

/// Whether the line starts with a keyword such as `Minimize` or `BINARY`.
pub fn starts_in_capitals(line: &str) -> bool {
    let Some((word, rest)) = line.split_once(' ') else { return false };
    statement_keywords().any(|keyword| keyword != word && keyword.eq_ignore_ascii_case(word))
        && !is_name(word, rest)
        && !rest.trim_start().starts_with('=')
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
        let is_permutation = tokens[0].text.eq_ignore_ascii_case("permutation");
        let modifiers: &[&str] = if is_permutation { &["of"] } else { &MODIFIERS };
        for (position, pair) in tokens.windows(2).enumerate() {
            let token = pair[0];
            let is_function = pair[1].text == "(";
            let mut inner_keywords = RESERVED.iter().chain(modifiers);
            let is_keyword =
                position == 0 || inner_keywords.any(|word| word.eq_ignore_ascii_case(token.text));
            if token.kind == TokenKind::Word && (is_keyword || is_function) {
                lowered[token.offset_in(source)..][..token.text.len()].make_ascii_lowercase();
            }
        }
    }
    lowered.into()
}
