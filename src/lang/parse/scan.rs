//! What can be told from a model's tokens without parsing them, and so despite its mistakes.

use super::keywords::{
    BLOCKS, DEFINITIONS, RESERVED, starts_in_capitals, starts_statement, statement_keywords,
};
use super::lexer::{Token, TokenKind};
use super::lines::{has_outside_brackets, split_statements};

/// A text is taken for a model if one of this many first lines starts a statement.
const LINES_TO_RECOGNISE: usize = 50;

/// Whether a text looks like a model.
pub fn recognise(source: &str) -> bool {
    let lines = source.lines().map(str::trim_start).filter(|line| !line.starts_with('#'));
    lines.take(LINES_TO_RECOGNISE).any(|line| starts_statement(line) || starts_in_capitals(line))
}

/// The names in a model's calls of `data("…")`.
pub fn data_names(source: &str) -> Vec<&str> {
    let tokens = split_statements(source).concat();
    let is_call = |call: &&[Token]| {
        call[0].text == "data" && call[1].text == "(" && call[2].kind == TokenKind::Text
    };
    tokens.windows(3).filter(is_call).map(|call| call[2].text.trim_matches(['"', '\''])).collect()
}

/// The names that a statement sets out to define. Of one that starts with no keyword, that may be
/// its first word, as in `n = 8`, or its second, as in `var x`.
pub fn defined_names<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let keyword = tokens[0].text;
    let is_known = statement_keywords().chain(BLOCKS).any(|known| known == keyword);
    let mut names = match keyword {
        _ if DEFINITIONS.contains(&keyword) || keyword == "def" => vec![tokens[1].text],
        _ if tokens.get(2).is_some_and(|token| token.text == "=") => vec![tokens[1].text],
        _ if is_known => return Vec::new(),
        _ if tokens[1].kind == TokenKind::Word => vec![tokens[1].text],
        _ if has_outside_brackets(tokens, &["="]) => vec![keyword],
        _ => return Vec::new(),
    };
    let mut open_brackets = 0;
    for pair in tokens.windows(2) {
        open_brackets += pair[0].nesting();
        if open_brackets == 0 && pair[0].text == "," {
            names.push(pair[1].text);
        }
    }
    names
}

/// The words inside the brackets of `name[…]`. Those of a definition's own heading count too.
pub fn subscripts<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut words = Vec::new();
    // For each open square bracket, whether it is or stands within a subscript.
    let mut open_brackets = Vec::new();
    for pair in tokens.windows(2) {
        let before = pair[0];
        let token = pair[1];
        let is_in_subscript = open_brackets.last() == Some(&true);
        if token.text == "[" {
            let follows_name = before.kind == TokenKind::Word && !RESERVED.contains(&before.text);
            let follows_value = follows_name || matches!(before.text, "]" | ")");
            open_brackets.push(follows_value || is_in_subscript);
        } else if token.text == "]" {
            open_brackets.pop();
        } else if token.kind == TokenKind::Word && is_in_subscript {
            words.push(token.text);
        }
    }
    words
}
