//! Parsing what stands between operators: literals, names, brackets, calls and indices.

use super::expressions::Precedence;
use super::keywords::RESERVED;
use super::lexer::{Token, TokenKind};
use super::parser::Parser;
use super::syntax::{Call, Comprehension, Expr, ExprKind, Slice};
use crate::lang::error::{Error, Result};

/// Python's modules, whose name before a function is passed over.
const MODULES: [&str; 2] = ["math", "itertools"];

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
        if self.eat("not") {
            let inner = self.operators(Precedence::Comparison)?;
            return Ok(self.node(first, ExprKind::Not(Box::new(inner))));
        }
        let mut value = self.atom()?;
        loop {
            let kind = if self.eat("[") {
                ExprKind::Index { base: Box::new(value), keys: self.keys()? }
            } else if self.eat(".") {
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

    /// What follows the dot after `owner`.
    fn field_or_method(&mut self, owner: Expr<'a>) -> Result<ExprKind<'a>> {
        let name = self.name()?;
        if !self.eat("(") {
            let field = Expr { text: name, kind: ExprKind::Text(name.into()) };
            return Ok(ExprKind::Index { base: Box::new(owner), keys: vec![field] });
        }
        let mut call = self.call(name)?;
        if !MODULES.contains(&owner.text) {
            call.arguments.insert(0, owner);
        }
        Ok(ExprKind::Call(call))
    }

    /// The arguments of a call, after its opening bracket.
    fn call(&mut self, function: &'a str) -> Result<Box<Call<'a>>> {
        let arguments = self.items(")", Self::expression_or_generator)?;
        Ok(Box::new(Call { function, arguments }))
    }

    fn atom(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let Token { kind, text } = self.peek(0);
        let starts_value = match kind {
            TokenKind::Number | TokenKind::Text => true,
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
            (_, "[") => self.collection("]", Self::expression)?,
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
        let element = self.expression()?;
        let clauses = self.clauses()?;
        if clauses.is_empty() {
            return Ok(element);
        }
        Ok(self.node(first, ExprKind::Comprehension(Box::new(Comprehension { element, clauses }))))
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
        _ => Err(Error::new(format!("`{text}` is not a finite number")).at(text)),
    }
}

fn unquoted(text: &str) -> Result<&str> {
    let (quote, rest) = text.split_at(1);
    rest.strip_suffix(quote).ok_or_else(|| Error::new("this text has no closing quote").at(text))
}
