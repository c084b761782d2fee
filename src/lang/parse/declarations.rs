//! Parsing the declarations of variables, and the indices that any name may have.

use super::lexer::TokenKind;
use super::parser::Parser;
use super::syntax::{Clause, Declaration, Expr, ExprKind, Heading, Loop, Statement, VariableKind};
use crate::lang::error::{Error, Result};
use crate::model::Encoding;

impl<'a> Parser<'a, '_> {
    /// `a, b in [0, 5], c in [0, 9]`: groups of names, each with its own values.
    pub fn declarations(&mut self, kind: VariableKind) -> Result<Statement<'a>> {
        let mut declarations = vec![self.declaration(kind)?];
        while self.eat(",") {
            declarations.push(self.declaration(kind)?);
        }
        Ok(Statement::Declare(declarations))
    }

    fn declaration(&mut self, kind: VariableKind) -> Result<Declaration<'a>> {
        let mut headings = vec![self.heading()?];
        while self.eat(",") {
            headings.push(self.heading()?);
        }
        let has_two_values = matches!(kind, VariableKind::Binary | VariableKind::Spin);
        let values = match self.peek(0).text {
            "in" if has_two_values => {
                let hint =
                    "its two values need no listing, and indices go in brackets: `binary x[items]`";
                return Err(self.unexpected("the end of the statement").hint(hint));
            }
            ">=" | "≥" if matches!(kind, VariableKind::Integer | VariableKind::Real) => {
                Some(self.limits()?)
            }
            _ => self.value_after("in")?,
        };
        let step = if kind == VariableKind::Real { self.value_after("step")? } else { None };
        let encoding = if self.eat("encoding") { Some(self.encoding()?) } else { None };
        self.take_trailing_loops(&mut headings)?;
        Ok(Declaration { kind, headings, values, step, encoding })
    }

    /// `>= low` or `>= low, <= high`, as the list of the two bounds.
    fn limits(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        self.next += 1;
        let low = self.arithmetic()?;
        if self.is_at(",") && self.peek(1).text == "<=" {
            self.next += 1;
        }
        let unbounded = Expr { text: low.text, kind: ExprKind::Number(f64::INFINITY) };
        let high = self.value_after("<=")?.unwrap_or(unbounded);
        Ok(self.node(first, ExprKind::List(vec![low, high])))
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

    pub fn permutation(&mut self) -> Result<Statement<'a>> {
        let heading = self.heading()?;
        if !self.eat("in") && !self.eat("of") {
            return Err(self.unexpected("`of`").hint("write `permutation order of cities`"));
        }
        Ok(Statement::Permutation { heading, cases: as_axis(self.arithmetic()?) })
    }

    /// A name with its indices, as `x[rows, columns]` or `x[rows][columns]`.
    pub fn heading(&mut self) -> Result<Heading<'a>> {
        let name = self.name()?;
        let mut indices = Vec::new();
        // `pick["tent", "rope"]` lists the names along one axis.
        if self.is_at("[")
            && self.peek(1).kind == TokenKind::Text
            && self.peek(2).text == ","
            && self.peek(3).kind == TokenKind::Text
        {
            let first = self.next;
            self.next += 1;
            let names = ExprKind::List(self.items("]", Self::expression)?);
            indices.push(Clause::For(unnamed_axis(self.node(first, names))));
        }
        while self.eat("[") {
            indices.extend(self.items("]", Self::axis)?.into_iter().flatten());
        }
        Ok(Heading { name, indices })
    }

    /// `items`, or `i in items`, with an optional `if`.
    fn axis(&mut self) -> Result<Vec<Clause<'a>>> {
        let first = self.arithmetic()?;
        let axis = match self.value_after("in")? {
            Some(items) => self.new_loop(first, items),
            None => unnamed_axis(first),
        };
        let mut clauses = vec![Clause::For(axis)];
        if self.eat("if") {
            clauses.push(Clause::If(self.logical()?));
        }
        Ok(clauses)
    }

    /// Reads `x[i, j] … for i in A for j in B` as `x[i in A, j in B] …`.
    pub fn take_trailing_loops(&mut self, headings: &mut [Heading<'a>]) -> Result<()> {
        let keyword = self.peek(0).text;
        let clauses = self.clauses()?;
        if clauses.is_empty() {
            return Ok(());
        }
        let bound = clauses.iter().filter_map(Clause::as_loop).flat_map(Loop::names);
        match headings {
            [heading] if heading.loops().map(|axis| axis.items.text).eq(bound) => {
                heading.indices = clauses;
                Ok(())
            }
            _ => Err(Error::new("these loops do not give the indices of one name, in order")
                .at(keyword)
                .hint("write `name[i in A, j in B]`, or for a list `[… for i in A]`")),
        }
    }
}

fn unnamed_axis(indices: Expr) -> Loop {
    Loop { pattern: None, items: as_axis(indices), gives_indices: true, is_only_use: false }
}

fn as_axis(indices: Expr) -> Expr {
    Expr { text: indices.text, kind: ExprKind::Axis(Box::new(indices)) }
}
