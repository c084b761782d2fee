//! The parser's place among a statement's tokens, and the small steps that every rule takes.

use super::hints;
use super::keywords::RESERVED;
use super::lexer::{Token, TokenKind, words};

use super::syntax::{Expr, ExprKind, Loop};
use crate::lang::error::{Error, Result};
use crate::model::Limit;

pub struct Parser<'a, 't> {
    pub source: &'a str,
    pub tokens: &'t [Token<'a>],
    /// The position of the first token that is not yet taken.
    pub next: usize,
    /// How deep the tree under construction is here.
    pub depth: usize,
    /// The greatest depth so far.
    pub deepest: usize,
    /// The words that the statement uses within an index.
    subscripts: &'t [&'a str],
}

impl<'a, 't> Parser<'a, 't> {
    pub fn new(source: &'a str, tokens: &'t [Token<'a>], subscripts: &'t [&'a str]) -> Self {
        Self { source, tokens, next: 0, depth: 0, deepest: 0, subscripts }
    }

    /// The token that comes `ahead` places after the next one, or else the end.
    pub fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.peek(0).text == text
    }

    /// Takes the next token if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        if is_there {
            self.next += 1;
        }
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn is_at_end(&self) -> bool {
        self.peek(0).kind == TokenKind::End
    }

    pub fn expect_end(&self) -> Result<()> {
        if self.is_at_end() {
            Ok(())
        } else {
            Err(self.unexpected("an operator or the end of the statement"))
        }
    }

    /// The error that the next token is not what is `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Error {
        let Token { kind, text } = self.peek(0);
        let found = match kind {
            TokenKind::End => "the end of the statement".to_owned(),
            _ => format!("`{text}`"),
        };
        let error = Error::new(format!("expected {wanted}, found {found}")).at(text);
        match hints::for_unexpected(self.tokens, self.next.min(self.tokens.len() - 1)) {
            Some(hint) => error.hint(hint),
            None => error,
        }
    }

    pub fn name(&mut self) -> Result<&'a str> {
        let Token { kind, text } = self.peek(0);
        if kind != TokenKind::Word || RESERVED.contains(&text) {
            return Err(self.unexpected("a name"));
        }
        self.next += 1;
        Ok(text)
    }

    /// Items between commas, up to and including `close`.
    pub fn items<T>(&mut self, close: &str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.is_at(close) {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    /// The source of the tokens from position `first` to the last one taken.
    pub fn text_from(&self, first: usize) -> &'a str {
        let last = self.tokens[self.next - 1];
        let start = self.tokens[first].offset_in(self.source);
        &self.source[start..last.offset_in(self.source) + last.text.len()]
    }

    /// An expression that covers the tokens from position `first` to the last one taken.
    pub fn node(&self, first: usize, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { text: self.text_from(first), kind }
    }

    pub fn new_loop(&self, pattern: Expr<'a>, items: Expr<'a>) -> Loop<'a> {
        let gives_indices = words(pattern.text).any(|name| self.subscripts.contains(&name));
        let uses = self.tokens.iter().filter(|token| token.text == items.text).count();
        // The heading of a block does not show what its body uses.
        let is_only_use = uses == 1 && self.tokens[0].text != "for";
        Loop { pattern: Some(pattern), items, gives_indices, is_only_use }
    }

    /// Goes one level deeper. The rule that called it, or the one around that, restores the depth.
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        Limit::NESTING.check(self.depth).map_err(|error| Error::from(error).at(self.peek(0).text))
    }
}
