//! Parsing statements.

use super::mistake::{Mistake, Outcome};
use super::parser::{Parser, SUM};
use super::syntax::{Clause, Declaration, Expr, Form, Indexed, Rule, STATEMENTS, Statement};
use crate::model::{Encoding, Sense};

impl<'a> Parser<'a, '_> {
    pub fn statement(&mut self) -> Outcome<'a, Statement<'a>> {
        let keyword = self.peek(0).text;
        self.next += 1;
        let statement = match keyword {
            "param" => Statement::Param {
                name: self.name()?,
                default: self.expect("=").and_then(|()| self.binary(SUM))?,
                range: self.after("in")?,
            },
            "let" => {
                Statement::Let(self.indexed()?, self.expect("=").and_then(|()| self.expression())?)
            }
            "binary" | "spin" | "integer" | "real" | "discrete" => {
                Statement::Declare(self.declaration(keyword)?)
            }
            "minimize" | "minimise" => Statement::Objective(Sense::Minimize, self.objective()?),
            "maximize" | "maximise" => Statement::Objective(Sense::Maximize, self.objective()?),
            "require" | "prefer" => Statement::Rule(self.rule(keyword == "prefer")?),
            "show" => Statement::Show(self.expression()?),
            "fix" => Statement::Fix {
                target: self.binary(SUM)?,
                value: self.expect("=").and_then(|()| self.expression())?,
                clauses: self.clauses()?,
            },
            _ => {
                let mistake =
                    Mistake::new(format!("a statement cannot start with `{keyword}`")).at(keyword);
                let hint =
                    "to name a value, start with `let`; to continue a statement, indent the line";
                return Err(mistake.hint(hint).suggest(keyword, STATEMENTS));
            }
        };
        self.end().map(|()| statement)
    }

    /// An objective may have a name, which is only for the reader.
    fn objective(&mut self) -> Outcome<'a, Expr<'a>> {
        if self.peek(1).text == ":" {
            self.name().and_then(|_| self.expect(":"))?;
        }
        self.expression()
    }

    /// The value after `word`, if that comes next.
    fn after(&mut self, word: &str) -> Outcome<'a, Option<Expr<'a>>> {
        self.eat(word).then(|| self.binary(SUM)).transpose()
    }

    fn indexed(&mut self) -> Outcome<'a, Indexed<'a>> {
        let name = self.name()?;
        let axes = if self.eat("[") { self.items("]", Self::axis)? } else { Vec::new() };
        Ok(Indexed { name, indices: axes.into_iter().flatten().collect() })
    }

    /// `items`, or `i in items`, with an optional `if`.
    fn axis(&mut self) -> Outcome<'a, Vec<Clause<'a>>> {
        let first = self.binary(SUM)?;
        let mut clauses = vec![match self.after("in")? {
            Some(items) => Clause::For(Some(first), items),
            None => Clause::For(None, Expr { at: first.at, form: Form::Axis(Box::new(first)) }),
        }];
        if self.eat("if") {
            clauses.push(Clause::If(self.binary(0)?));
        }
        Ok(clauses)
    }

    fn declaration(&mut self, keyword: &'a str) -> Outcome<'a, Declaration<'a>> {
        let mut names = vec![self.indexed()?];
        while self.eat(",") {
            names.push(self.indexed()?);
        }
        let values = if matches!(keyword, "binary" | "spin") { None } else { self.after("in")? };
        let step = if keyword == "real" { self.after("step")? } else { None };
        let encoding = self.eat("encoding").then(|| self.encoding()).transpose()?;
        Ok(Declaration { keyword, names, values, step, encoding })
    }

    fn encoding(&mut self) -> Outcome<'a, Encoding> {
        let encodings = [
            ("binary", Encoding::Binary),
            ("unary", Encoding::Unary),
            ("one_hot", Encoding::OneHot),
            ("domain_wall", Encoding::DomainWall),
        ];
        let found = encodings.into_iter().find(|(name, _)| self.eat(name));
        found
            .map(|(_, encoding)| encoding)
            .ok_or_else(|| self.unexpected("binary, unary, one_hot or domain_wall"))
    }

    /// `[name] [weight w] :` is optional, and `weight` may well be the name of the user's data.
    fn rule(&mut self, is_soft: bool) -> Outcome<'a, Rule<'a>> {
        let start = self.next;
        let is_named = self.peek(1).text == ":"
            || (self.peek(1).text == "weight" && self.peek(0).text != "weight");
        let mut heading = || {
            let heading = (is_named.then(|| self.name()).transpose()?, self.after("weight")?);
            self.expect(":").map(|()| heading)
        };
        let (name, weight) = heading().unwrap_or_else(|_| {
            self.next = start;
            (None, None)
        });
        Ok(Rule { name, is_soft, weight, test: self.expression()?, clauses: self.clauses()? })
    }
}
