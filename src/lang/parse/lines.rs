//! Joining a model's lines into statements.
//!
//! A statement runs on while a bracket is open, after a `\`, or if the next line is indented. A
//! line that starts with a statement's keyword always starts one, so an unclosed bracket spoils
//! only its own statement. The heading of a block, such as `for i in items:`, counts as a statement
//! here, and ends at its colon.

use super::keywords::{BLOCKS, RESERVED, starts_statement, subject_to_length};
use super::lexer::{Token, TokenKind, tokens_of};

/// The tokens of each statement, closed by an end token.
pub fn split_statements(source: &str) -> Vec<Vec<Token<'_>>> {
    let mut splitter = Splitter::default();
    for text in source.lines() {
        splitter.add_line(text);
    }
    let mut statements = splitter.statements;
    for statement in &mut statements {
        statement.push(statement[statement.len() - 1].end());
    }
    statements
}

#[derive(Default)]
struct Splitter<'a> {
    statements: Vec<Vec<Token<'a>>>,
    /// How far the last statement's first line is indented.
    indent: usize,
    open_brackets: isize,
    follows_backslash: bool,
    /// Whether the last statement is a heading that has reached its end.
    is_closed: bool,
    /// How far the heading of the outermost open block is indented.
    block_indent: Option<usize>,
    /// After `subject to`, a line needs no keyword to be a rule.
    follows_subject_to: bool,
}

impl<'a> Splitter<'a> {
    fn add_line(&mut self, text: &'a str) {
        let mut tokens = tokens_of(text);
        let ends_in_backslash = tokens.pop_if(|last| last.text == "\\").is_some();
        tokens.pop_if(|last| last.text == ";");
        if tokens.is_empty() {
            self.follows_backslash |= ends_in_backslash;
            return;
        }
        let indent = text.len() - text.trim_start().len();
        self.is_closed |= self.starts_statement(text.trim_start(), &tokens, indent);
        for &token in &tokens {
            self.add_token(token, indent);
        }
        if let Some(length) = subject_to_length(&tokens) {
            self.follows_subject_to = true;
            self.is_closed |= length == tokens.len();
        }
        self.follows_backslash = ends_in_backslash;
    }

    fn starts_statement(&self, line: &str, tokens: &[Token], indent: usize) -> bool {
        let Some(last) = self.statements.last() else { return true };
        if starts_statement(line) {
            return true;
        }
        if self.open_brackets > 0 || self.follows_backslash {
            return false;
        }
        let is_heading = BLOCKS.contains(&tokens[0].text) && has_outside_brackets(tokens, &[":"]);
        let is_next_in_block = self.block_indent.is_some() && indent <= self.indent;
        let is_next_rule = self.follows_subject_to && is_whole_rule(last) && is_whole_rule(tokens);
        indent == 0
            || is_heading
            || is_next_in_block
            || is_next_rule
            || subject_to_length(tokens).is_some()
    }

    fn add_token(&mut self, token: Token<'a>, indent: usize) {
        if self.is_closed {
            self.statements.push(Vec::new());
            self.is_closed = false;
            self.open_brackets = 0;
            self.indent = indent;
            self.block_indent = self.block_indent.filter(|&heading| heading < indent);
        }
        let Some(statement) = self.statements.last_mut() else { return };
        statement.push(token);
        self.open_brackets += token.nesting();
        if token.text == ":" && self.open_brackets == 0 && BLOCKS.contains(&statement[0].text) {
            self.is_closed = true;
            self.block_indent.get_or_insert(self.indent);
        }
    }
}

/// Whether one of these marks stands outside all brackets.
pub fn has_outside_brackets(tokens: &[Token], marks: &[&str]) -> bool {
    let mut open_brackets = 0;
    tokens.iter().any(|token| {
        open_brackets += token.nesting();
        open_brackets == 0 && marks.contains(&token.text)
    })
}

pub fn has_comparison(tokens: &[Token]) -> bool {
    has_outside_brackets(tokens, &["==", "!=", "<", "<=", ">", ">=", "=", "≤", "≥", "≠"])
}

/// Whether some tokens hold a comparison, and neither start nor end in the middle of something.
fn is_whole_rule(tokens: &[Token]) -> bool {
    let last = tokens[tokens.len() - 1];
    let ends_in_value = match last.kind {
        TokenKind::Mark => last.nesting() < 0,
        _ => !RESERVED.contains(&last.text),
    };
    ends_in_value && !RESERVED.contains(&tokens[0].text) && has_comparison(tokens)
}
