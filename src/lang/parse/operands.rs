//! Parsing what stands between operators: literals, names, brackets and indices.

use super::expressions::Precedence;
use super::keywords::{MODIFIERS, RESERVED};
use super::lexer::{Token, TokenKind};
use super::parser::Parser;
use super::syntax::{Chain, Comprehension, Expr, ExprKind, Operator, Slice};
use super::texts::{formatted, unquoted};
use crate::lang::error::{Error, Result};

impl<'a> Parser<'a, '_> {
    /// A value with the signs before it and the indices, fields and method calls after it.
    pub fn operand(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        if self.eat("+") {
            return self.operators(Precedence::Power);
        }
        if self.eat("-") {
            let inner = self.operators(Precedence::Power)?;
            return Ok(self.node(first, ExprKind::Negate(Box::new(inner))));
        }
        if self.eat("~") {
            let inner = self.operators(Precedence::Power)?;
            return Ok(self.node(first, ExprKind::Not(Box::new(inner))));
        }
        if self.is_at_lambda() {
            return self.lambda();
        }
        if self.eat("not") {
            let inner = self.operators(Precedence::Comparison)?;
            return Ok(self.node(first, ExprKind::Not(Box::new(inner))));
        }
        let mut value = self.atom()?;
        if self.tokens[first].kind == TokenKind::Number
            && let Some(factor) = self.juxtaposed_factor()?
        {
            let chain = Chain { first: Box::new(value), rest: vec![(Operator::Multiply, factor)] };
            return Ok(self.node(first, ExprKind::Arithmetic(chain)));
        }
        loop {
            let kind = if self.eat("[") {
                ExprKind::Index { base: Box::new(value), keys: self.keys()? }
            } else if self.peek(1).text != "." && self.eat(".") {
                self.field_or_method(value)?
            } else {
                return Ok(value);
            };
            self.descend()?;
            value = self.node(first, kind);
        }
    }

    /// What stands between the brackets of an index.
    fn keys(&mut self) -> Result<Vec<Expr<'a>>> {
        if self.is_at("]") {
            return Err(self.unexpected("a value"));
        }
        self.items("]", Self::key)
    }

    /// One key of an index: an expression or a slice.
    fn key(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let start = if self.is_at(":") { None } else { Some(self.expression()?) };
        match start {
            Some(key) if !self.is_at(":") => Ok(key),
            start => {
                let stop = self.slice_part()?;
                let step = self.slice_part()?;
                Ok(self.node(first, ExprKind::Slice(Box::new(Slice { start, stop, step }))))
            }
        }
    }

    /// The value after the next colon of a slice, if there is both.
    fn slice_part(&mut self) -> Result<Option<Expr<'a>>> {
        let is_given = self.eat(":") && !matches!(self.peek(0).text, ":" | "," | "]");
        if is_given { self.expression().map(Some) } else { Ok(None) }
    }

    /// `2x` or `2 (a + b)`, if the number that was just taken has such a factor after it.
    fn juxtaposed_factor(&mut self) -> Result<Option<Expr<'a>>> {
        let number = self.tokens[self.next - 1];
        let next = self.peek(0);
        let gap = &self.source
            [number.offset_in(self.source) + number.text.len()..next.offset_in(self.source)];
        let is_weight = next.text == "weight" && self.peek(1).kind == TokenKind::Number;
        let is_modifier = is_weight || (!gap.is_empty() && MODIFIERS.contains(&next.text));
        let is_name =
            next.kind == TokenKind::Word && !RESERVED.contains(&next.text) && !is_modifier;
        if gap.contains('\n') || !(is_name || next.text == "(") {
            return Ok(None);
        }
        // `1/2x` might be either `x/2` or `1/(2x)`.
        let mut before = self.tokens[..self.next - 1].iter().rev().map(|token| token.text);
        if matches!(
            before.find(|text| !matches!(*text, "+" | "-")),
            Some("/" | "//" | "%" | "^" | "**")
        ) {
            return Err(self
                .unexpected("an operator")
                .hint("write `*`, with brackets to show what belongs together"));
        }
        self.operators(Precedence::Power).map(Some)
    }

    fn atom(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let Token { kind, text } = self.peek(0);
        let starts_value = match kind {
            TokenKind::Number | TokenKind::Text | TokenKind::FormattedText => true,
            TokenKind::Word => !RESERVED.contains(&text),
            TokenKind::Mark => matches!(text, "(" | "[" | "{"),
            TokenKind::End => false,
        };
        if !starts_value {
            return Err(self.unexpected("a value"));
        }
        self.next += 1;
        let kind = match (kind, text) {
            (TokenKind::Number, _) => ExprKind::Number(number(text)?),
            (TokenKind::Text, _) => ExprKind::Text(unquoted(text)?.into()),
            (TokenKind::FormattedText, _) => ExprKind::Formatted(formatted(self.source, text)?),
            (_, "True" | "true") => ExprKind::Number(1.0),
            (_, "False" | "false") => ExprKind::Number(0.0),
            (_, "(") => {
                let mut items = self.items(")", Self::expression_or_generator)?;
                let ends_in_comma = self.tokens[self.next - 2].text == ",";
                if items.len() == 1 && !ends_in_comma {
                    return Ok(items.remove(0));
                }
                ExprKind::List(items)
            }
            (_, "[") => self.collection("]", Self::item)?,
            (_, "{") if self.is_in_set() => {
                let items = self.collection("}", Self::expression)?;
                ExprKind::Set(Box::new(self.node(first, items)))
            }
            (_, "{") => {
                let pairs = self.collection("}", Self::key_and_value)?;
                ExprKind::Dictionary(Box::new(self.node(first, pairs)))
            }
            _ if self.eat("(") => ExprKind::Call(self.call(text)?),
            _ => ExprKind::Name,
        };
        Ok(self.node(first, kind))
    }

    /// Whether the braces just opened hold single items, and not pairs. `{}` is a dictionary.
    fn is_in_set(&self) -> bool {
        let mut open_brackets = 0;
        for token in &self.tokens[self.next..] {
            open_brackets += token.nesting();
            match (open_brackets, token.text) {
                (0, ":") => return false,
                (0, "," | "for") | (..0, _) => return !self.is_at("}"),
                _ => {}
            }
        }
        false
    }

    /// An expression, or a generator such as `x[i] for i in items`.
    pub fn expression_or_generator(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let element = self.item()?;
        let clauses = self.clauses()?;
        if clauses.is_empty() {
            return Ok(element);
        }
        Ok(self.node(first, ExprKind::Comprehension(Box::new(Comprehension { element, clauses }))))
    }

    /// An item of a list or an argument of a call, where `*items` stands for several.
    fn item(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        if !self.eat("*") {
            return self.expression();
        }
        let items = self.arithmetic()?;
        Ok(self.node(first, ExprKind::Starred(Box::new(items))))
    }

    fn key_and_value(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let key = self.expression()?;
        self.expect(":")?;
        let value = self.expression()?;
        Ok(self.node(first, ExprKind::List(vec![key, value])))
    }

    /// The items of a list, or one item and its clauses, up to and including `close`.
    fn collection(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Result<Expr<'a>>,
    ) -> Result<ExprKind<'a>> {
        if self.eat(close) {
            return Ok(ExprKind::List(Vec::new()));
        }
        let element = item(self)?;
        let clauses = self.clauses()?;
        if !clauses.is_empty() {
            self.expect(close)?;
            return Ok(ExprKind::Comprehension(Box::new(Comprehension { element, clauses })));
        }
        let mut items = vec![element];
        if self.eat(",") {
            items.extend(self.items(close, item)?);
        } else {
            self.expect(close)?;
        }
        Ok(ExprKind::List(items))
    }
}

fn number(text: &str) -> Result<f64> {
    match text.replace('_', "").parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ if text.contains("..") => Err(Error::new(format!("`{text}` is not a number"))
            .at(text)
            .hint("write `range(a, b + 1)`, or for bounds `[a, b]`")),
        _ => Err(Error::new(format!("`{text}` is not a finite number")).at(text)),
    }
}
