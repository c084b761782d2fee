//! Parsing operators by precedence climbing, and the `for` and `if` clauses of loops.

use super::lexer::Token;
use super::parser::Parser;
use super::scan::subscripts;
use super::syntax::{Chain, Clause, Comparator, Conditional, Connective, Expr, ExprKind, Operator};
use crate::lang::error::Result;

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Iff,
    Implies,
    Or,
    Xor,
    And,
    Comparison,
    Union,
    Intersection,
    Sum,
    Product,
    Power,
}

impl Precedence {
    /// The loosest operators that a right operand may hold. `implies` and powers group to the
    /// right, so theirs may hold more of the same.
    fn of_right_operand(self) -> Self {
        match self {
            Self::Iff | Self::Implies => Self::Implies,
            Self::Or => Self::Xor,
            Self::Xor => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Union,
            Self::Union => Self::Intersection,
            Self::Intersection => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Power => Self::Power,
        }
    }
}

fn connective(text: &str) -> Option<(Connective, Precedence)> {
    Some(match text {
        "iff" => (Connective::Iff, Precedence::Iff),
        "implies" => (Connective::Implies, Precedence::Implies),
        "or" => (Connective::Or, Precedence::Or),
        "xor" => (Connective::Xor, Precedence::Xor),
        "and" => (Connective::And, Precedence::And),
        _ => return None,
    })
}

fn comparator(text: &str) -> Option<(Comparator, Precedence)> {
    let comparator = match text {
        "==" => Comparator::Equal,
        "!=" | "≠" => Comparator::NotEqual,
        "<" => Comparator::Less,
        "<=" | "≤" => Comparator::AtMost,
        ">" => Comparator::Greater,
        ">=" | "≥" => Comparator::AtLeast,
        "in" | "∈" => Comparator::In,
        "not" => Comparator::NotIn,
        _ => return None,
    };
    Some((comparator, Precedence::Comparison))
}

fn operator(text: &str) -> Option<(Operator, Precedence)> {
    Some(match text {
        "|" => (Operator::Union, Precedence::Union),
        "&" => (Operator::Intersection, Precedence::Intersection),
        "@" => (Operator::MatrixProduct, Precedence::Product),
        "+" => (Operator::Add, Precedence::Sum),
        "-" => (Operator::Subtract, Precedence::Sum),
        "*" | "×" | "·" => (Operator::Multiply, Precedence::Product),
        "/" => (Operator::Divide, Precedence::Product),
        "//" => (Operator::FloorDivide, Precedence::Product),
        "%" => (Operator::Remainder, Precedence::Product),
        "^" | "**" => (Operator::Power, Precedence::Power),
        _ => return None,
    })
}

/// Tokens that are one expression and nothing else, such as the value given for a parameter.
pub fn lone_expression<'a>(source: &'a str, tokens: &[Token<'a>]) -> Result<Expr<'a>> {
    let subscripts = subscripts(tokens);
    let mut parser = Parser::new(source, tokens, &subscripts);
    let expr = parser.expression()?;
    parser.expect_end()?;
    Ok(expr)
}

impl<'a> Parser<'a, '_> {
    /// Any expression, `a if test else b` included.
    pub fn expression(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let then = self.logical()?;
        if !self.eat("if") {
            return Ok(then);
        }
        self.descend()?;
        let test = self.logical()?;
        self.expect("else")?;
        let otherwise = self.expression()?;
        self.depth -= 1;
        Ok(self.node(first, ExprKind::Conditional(Box::new(Conditional { then, test, otherwise }))))
    }

    /// An expression that stops before an `if`.
    pub fn logical(&mut self) -> Result<Expr<'a>> {
        self.operators(Precedence::Iff)
    }

    /// An expression that stops before an `in` or any other comparison.
    pub fn arithmetic(&mut self) -> Result<Expr<'a>> {
        self.operators(Precedence::Comparison.of_right_operand())
    }

    /// An expression whose operators all bind at least as tightly as `loosest`.
    pub fn operators(&mut self, loosest: Precedence) -> Result<Expr<'a>> {
        let first = self.next;
        let outer_depth = self.depth;
        self.descend()?;
        let mut left = self.operand()?;
        loop {
            let text = self.peek(0).text;
            let kind = match (operator(text), comparator(text), connective(text)) {
                (Some((_, level)), _, _) if level >= loosest => {
                    ExprKind::Arithmetic(self.chain(left, level, operator)?)
                }
                (_, Some((_, level)), _) if level >= loosest => {
                    ExprKind::Comparison(self.chain(left, level, comparator)?)
                }
                (_, _, Some((_, level))) if level >= loosest => {
                    ExprKind::Logic(self.chain(left, level, connective)?)
                }
                _ => break,
            };
            left = self.node(first, kind);
        }
        self.depth = outer_depth;
        Ok(left)
    }

    /// The operators of one `level` that follow `first`, each with its right operand.
    fn chain<Op>(
        &mut self,
        first: Expr<'a>,
        level: Precedence,
        recognise: fn(&str) -> Option<(Op, Precedence)>,
    ) -> Result<Chain<'a, Op>> {
        let mut rest = Vec::new();
        while let Some((operator, its_level)) = recognise(self.peek(0).text)
            && its_level == level
        {
            if self.eat("not") {
                self.expect("in")?;
            } else {
                self.next += 1;
            }
            rest.push((operator, self.operators(level.of_right_operand())?));
        }
        Ok(Chain { first: Box::new(first), rest })
    }

    /// Any `for` clauses and their `if` filters.
    pub fn clauses(&mut self) -> Result<Vec<Clause<'a>>> {
        let mut clauses = Vec::new();
        while self.eat("for") {
            let first = self.next;
            let mut names = self.items("in", Self::arithmetic)?;
            let pattern = match names.len() {
                1 => names.remove(0),
                _ => self.node(first, ExprKind::List(names)),
            };
            let items = self.logical()?;
            clauses.push(Clause::For(self.new_loop(pattern, items)));
            while self.eat("if") {
                clauses.push(Clause::If(self.logical()?));
            }
        }
        Ok(clauses)
    }
}
