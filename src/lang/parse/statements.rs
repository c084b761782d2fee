//! Parsing statements.

use std::rc::Rc;

use super::keywords::statement_keywords;
use super::lexer::Token;
use super::parser::Parser;
use super::syntax::{
    Clause, Declaration, Expr, ExprKind, Function, Heading, Loop, Rule, Statement, VariableKind,
};
use crate::lang::error::{Error, Result};
use crate::model::{Encoding, Sense};

/// The tree of one statement's tokens.
pub fn statement<'a>(source: &'a str, tokens: &[Token<'a>]) -> Result<Statement<'a>> {
    let mut parser = Parser::new(source, tokens);
    let statement = parser.statement()?;
    parser.expect_end()?;
    Ok(statement)
}

impl<'a> Parser<'a, '_> {
    fn statement(&mut self) -> Result<Statement<'a>> {
        let keyword = self.peek(0).text;
        self.next += 1;
        match keyword {
            "param" => self.parameter(),
            "let" if self.peek(1).text == "(" => self.function(),
            "let" => self.definition(),
            "permutation" => self.permutation(),
            "binary" => self.declaration(VariableKind::Binary),
            "spin" => self.declaration(VariableKind::Spin),
            "integer" => self.declaration(VariableKind::Integer),
            "real" => self.declaration(VariableKind::Real),
            "discrete" => self.declaration(VariableKind::Discrete),
            "minimize" | "minimise" => self.objective(Sense::Minimize),
            "maximize" | "maximise" => self.objective(Sense::Maximize),
            "require" | "prefer" => self.rule(keyword == "prefer"),
            "fix" => self.fix(),
            "show" => Ok(Statement::Show(self.expression()?)),
            _ => Err(Error::new(format!("a statement cannot start with `{keyword}`"))
                .at(keyword)
                .hint("to name a value, start with `let`; to continue a statement, indent the line")
                .suggest(keyword, statement_keywords())),
        }
    }

    /// The value after `word`, if that word comes next.
    fn value_after(&mut self, word: &str) -> Result<Option<Expr<'a>>> {
        if self.eat(word) { self.arithmetic().map(Some) } else { Ok(None) }
    }

    fn parameter(&mut self) -> Result<Statement<'a>> {
        let name = self.name()?;
        self.expect("=")?;
        let default = self.arithmetic()?;
        let range = self.value_after("in")?;
        Ok(Statement::Param { name, default, range })
    }

    fn definition(&mut self) -> Result<Statement<'a>> {
        let heading = self.heading()?;
        self.expect("=")?;
        Ok(Statement::Let { heading, value: self.expression()? })
    }

    fn function(&mut self) -> Result<Statement<'a>> {
        let first = self.next;
        let name = self.name()?;
        self.expect("(")?;
        let parameters = self.items(")", Self::name)?;
        let signature = self.text_from(first);
        self.expect("=")?;
        let body = self.expression()?;
        let depth = self.deepest;
        Ok(Statement::Function(Rc::new(Function { name, signature, parameters, body, depth })))
    }

    fn permutation(&mut self) -> Result<Statement<'a>> {
        let heading = self.heading()?;
        if !self.eat("in") {
            self.expect("of").map_err(|error| error.hint("write `permutation order of cities`"))?;
        }
        let cases = self.arithmetic()?;
        let cases = Expr { text: cases.text, kind: ExprKind::Axis(Box::new(cases)) };
        Ok(Statement::Permutation { heading, cases })
    }

    fn heading(&mut self) -> Result<Heading<'a>> {
        let name = self.name()?;
        let axes = if self.eat("[") { self.items("]", Self::axis)? } else { Vec::new() };
        Ok(Heading { name, indices: axes.into_iter().flatten().collect() })
    }

    /// `items`, or `i in items`, with an optional `if`.
    fn axis(&mut self) -> Result<Vec<Clause<'a>>> {
        let first = self.arithmetic()?;
        let axis = match self.value_after("in")? {
            Some(items) => self.new_loop(first, items),
            None => {
                let items = Expr { text: first.text, kind: ExprKind::Axis(Box::new(first)) };
                Loop { pattern: None, items, gives_indices: true }
            }
        };
        let mut clauses = vec![Clause::For(axis)];
        if self.eat("if") {
            clauses.push(Clause::If(self.logical()?));
        }
        Ok(clauses)
    }

    fn declaration(&mut self, kind: VariableKind) -> Result<Statement<'a>> {
        let mut headings = vec![self.heading()?];
        while self.eat(",") {
            headings.push(self.heading()?);
        }
        let has_two_values = matches!(kind, VariableKind::Binary | VariableKind::Spin);
        let values = if has_two_values { None } else { self.value_after("in")? };
        let step = if kind == VariableKind::Real { self.value_after("step")? } else { None };
        let encoding = if self.eat("encoding") { Some(self.encoding()?) } else { None };
        Ok(Statement::Declare(Declaration { kind, headings, values, step, encoding }))
    }

    fn encoding(&mut self) -> Result<Encoding> {
        let encoding = match self.peek(0).text {
            "binary" => Encoding::Binary,
            "unary" => Encoding::Unary,
            "one_hot" => Encoding::OneHot,
            "domain_wall" => Encoding::DomainWall,
            _ => return Err(self.unexpected("binary, unary, one_hot or domain_wall")),
        };
        self.next += 1;
        Ok(encoding)
    }

    /// An objective may have a name, which is only for the reader.
    fn objective(&mut self, sense: Sense) -> Result<Statement<'a>> {
        if self.peek(1).text == ":" {
            self.name()?;
            self.expect(":")?;
        }
        Ok(Statement::Objective { sense, value: self.expression()? })
    }

    fn rule(&mut self, is_soft: bool) -> Result<Statement<'a>> {
        // `weight` may well be the name of the user's data, so only the colon shows a heading.
        let start = self.next;
        let (name, weight) = self.rule_heading().unwrap_or_else(|_| {
            self.next = start;
            (None, None)
        });
        let test = self.expression()?;
        let clauses = self.clauses()?;
        Ok(Statement::Rule(Rule { name, is_soft, weight, test, clauses }))
    }

    /// The name and the weight in `name weight 3:`, each of which is optional.
    fn rule_heading(&mut self) -> Result<(Option<&'a str>, Option<Expr<'a>>)> {
        let second = self.peek(1).text;
        let is_named = second == ":" || (second == "weight" && !self.is_at("weight"));
        let name = if is_named { Some(self.name()?) } else { None };
        let weight = self.value_after("weight")?;
        self.expect(":")?;
        Ok((name, weight))
    }

    fn fix(&mut self) -> Result<Statement<'a>> {
        let target = self.arithmetic()?;
        self.expect("=")?;
        let value = self.expression()?;
        Ok(Statement::Fix { target, value, clauses: self.clauses()? })
    }
}
