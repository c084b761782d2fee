//! Joining a model's lines into statements.
//!
//! A statement runs on while a bracket is open, after a `\`, or if the next line is indented. A
//! line that starts with a statement's keyword always starts one, so an unclosed bracket spoils
//! only its own statement.

use super::keywords::starts_statement;
use super::lexer::Token;

/// The tokens of each statement, closed by an end token.
pub fn split_statements(source: &str) -> Vec<Vec<Token<'_>>> {
    let mut statements = Vec::<Vec<Token>>::new();
    let mut open_brackets = 0;
    let mut follows_backslash = false;
    for text in source.lines() {
        let line = Line::new(text);
        if line.tokens.is_empty() {
            follows_backslash |= line.ends_in_backslash;
            continue;
        }
        let runs_on = open_brackets > 0 || follows_backslash || line.indent > 0;
        let opened: isize = line.tokens.iter().map(|token| token.nesting()).sum();
        match statements.last_mut() {
            Some(statement) if runs_on && !starts_statement(text.trim_start()) => {
                statement.extend(line.tokens);
                open_brackets += opened;
            }
            _ => {
                statements.push(line.tokens);
                open_brackets = opened;
            }
        }
        follows_backslash = line.ends_in_backslash;
    }
    for statement in &mut statements {
        statement.push(statement[statement.len() - 1].end());
    }
    statements
}

/// One line of the source, without its comment.
struct Line<'a> {
    indent: usize,
    tokens: Vec<Token<'a>>,
    ends_in_backslash: bool,
}

impl<'a> Line<'a> {
    fn new(text: &'a str) -> Self {
        let mut rest = text.trim_start();
        let indent = text.len() - rest.len();
        let is_backslash =
            |rest: &str| rest.strip_prefix('\\').is_some_and(|after| after.trim_start().is_empty());
        let mut tokens = Vec::new();
        while !rest.is_empty() && !rest.starts_with('#') && !is_backslash(rest) {
            let token = Token::first_of(rest);
            tokens.push(token);
            rest = rest[token.text.len()..].trim_start();
        }
        Self { indent, tokens, ends_in_backslash: is_backslash(rest) }
    }
}
