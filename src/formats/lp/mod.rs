//! CPLEX LP files.

mod tokens;

use tokens::{Section, Token, Tokens};

use super::builder::{Builder, Row, bound};
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Term, Var};
use crate::text::Diagnostic;

/// Whether the text starts with a sense. A model in the language may too, but has no sections.
pub(super) fn recognise(text: Source) -> bool {
    let mut tokens = Tokens::new(text);
    let is_like_a_model = text
        .text
        .trim_start()
        .split_once(' ')
        .is_some_and(|(word, _)| ["minimize", "maximize"].contains(&word));
    let is_section =
        |line: &str| tokens::section(line.trim()).is_some_and(|found| found.1 == line.trim().len());
    matches!(tokens.next(), Token::Section(Section::Objective(_)))
        && (!is_like_a_model || text.text.lines().skip(1).any(is_section))
}

pub(super) fn read(text: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut reader = Reader { tokens: Tokens::new(text), builder: Builder::default() };
    let Token::Section(Section::Objective(sense)) = reader.tokens.peek() else {
        return Err(reader.tokens.expected("`Minimize` or `Maximize`"));
    };
    reader.tokens.next();
    reader.tokens.label();
    (reader.builder.sense, reader.builder.objective) = (sense, reader.expression(true)?);
    loop {
        let line: fn(&mut Reader) -> Result<(), Diagnostic> = match reader.tokens.peek() {
            Token::Section(Section::Rows) => |reader| reader.row(),
            Token::Section(Section::Bounds) => |reader| reader.bound(),
            Token::Section(Section::Binary) => {
                |reader| reader.var().map(|var| reader.builder.column(var).is_binary = true)
            }
            Token::Section(Section::General) => {
                |reader| reader.var().map(|var| reader.builder.column(var).is_integer = true)
            }
            Token::Section(Section::Unsupported) => {
                |reader| {
                    Err(reader.tokens.error("SOS sets, semi-continuous variables and general constraints are not supported"))
                }
            }
            Token::Section(Section::End) => break,
            _ => return Err(reader.tokens.expected("`+`, `-`, a section or `End`")),
        };
        reader.tokens.next();
        while !matches!(reader.tokens.peek(), Token::Section(_) | Token::Finish) {
            line(&mut reader)?;
        }
    }
    reader.tokens.next();
    if reader.tokens.peek() != Token::Finish {
        return Err(reader.tokens.expected("nothing after `End`"));
    }
    Ok(Reading::of_model("LP file", reader.builder.finish()?))
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    builder: Builder<'a>,
}

impl Reader<'_> {
    fn var(&mut self) -> Result<Var, Diagnostic> {
        match self.tokens.peek() {
            Token::Name(name)
                if !name.eq_ignore_ascii_case("nan") && !tokens::is_infinity(name) =>
            {
                self.tokens.next();
                Ok(self.builder.var(name)?)
            }
            _ => Err(self.tokens.expected("a variable or a finite number")),
        }
    }

    /// The product of some signs, if there are any.
    fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        while let Token::Mark(mark @ ('+' | '-')) = self.tokens.peek() {
            sign = Some(sign.unwrap_or(1.0) * if mark == '-' { -1.0 } else { 1.0 });
            self.tokens.next();
        }
        sign
    }

    fn limit(&mut self) -> Result<f64, Diagnostic> {
        let sign = self.sign().unwrap_or(1.0);
        let size = match self.tokens.peek() {
            Token::Number(number) => number,
            Token::Name(name) if tokens::is_infinity(name) => f64::INFINITY,
            _ => return Err(self.tokens.expected("a number")),
        };
        self.tokens.next();
        Ok(bound(sign * size))
    }

    /// Terms up to whatever is not one. Only the objective's bracket is followed by `/ 2`.
    fn expression(&mut self, is_objective: bool) -> Result<Vec<Term>, Diagnostic> {
        let (mut terms, mut bracket, mut is_first) = (Vec::<Term>::new(), None, true);
        loop {
            if let Some((start, sign)) = bracket.take_if(|_| self.tokens.eat(']')) {
                let divisor = if self.tokens.eat('/') { self.limit()? } else { 1.0 };
                if (is_objective && divisor != 2.0) || divisor == 0.0 {
                    return Err(self.tokens.expected("`/ 2` after the objective's bracket"));
                }
                terms[start..]
                    .iter_mut()
                    .for_each(|term: &mut Term| term.coefficient *= sign / divisor);
                is_first = false;
            }
            let starts =
                matches!(self.tokens.peek(), Token::Name(_) | Token::Number(_) | Token::Mark('['));
            let Some(mut coefficient) = self.sign().or((is_first && starts).then_some(1.0)) else {
                return if bracket.is_some() {
                    Err(self.tokens.expected("`]`"))
                } else {
                    Ok(terms)
                };
            };
            is_first = bracket.is_none() && self.tokens.eat('[');
            if is_first {
                bracket = Some((terms.len(), coefficient));
                continue;
            }
            if let Token::Number(number) = self.tokens.peek() {
                if !number.is_finite() {
                    return Err(self.tokens.expected("a finite number"));
                }
                coefficient *= number;
                self.tokens.next();
                if !self.tokens.eat('*') && !matches!(self.tokens.peek(), Token::Name(_)) {
                    terms.push(self.builder.term(coefficient, [])?);
                    continue;
                }
            }
            let first = self.var()?;
            let second = if self.tokens.eat('*') {
                Some(self.var()?)
            } else if self.tokens.eat('^') {
                if self.tokens.peek() != Token::Number(2.0) {
                    return Err(self.tokens.expected("the exponent 2"));
                }
                self.tokens.next();
                Some(first)
            } else {
                None
            };
            terms.push(self.builder.term(coefficient, [first].into_iter().chain(second))?);
        }
    }

    /// A relation and a number, as the limits that they put on what came before.
    fn limits(&mut self) -> Result<(f64, f64), Diagnostic> {
        let Token::Relation(relation) = self.tokens.peek() else {
            return Err(self.tokens.expected("`+`, `-`, `<=`, `>=` or `=`"));
        };
        self.tokens.next();
        let limit = self.limit()?;
        Ok((
            if relation.is_ge() { limit } else { f64::NEG_INFINITY },
            if relation.is_le() { limit } else { f64::INFINITY },
        ))
    }

    /// A number and a relation before an expression, as its limits.
    fn leading_limits(&mut self) -> (f64, f64) {
        let start = self.tokens;
        match (self.limit_if_any(), self.tokens.next()) {
            (Some(limit), Token::Relation(relation))
                if !matches!(self.tokens.peek(), Token::Number(_)) || self.goes_on() =>
            {
                (
                    if relation.is_le() { limit } else { f64::NEG_INFINITY },
                    if relation.is_ge() { limit } else { f64::INFINITY },
                )
            }
            _ => {
                self.tokens = start;
                (f64::NEG_INFINITY, f64::INFINITY)
            }
        }
    }

    /// Like `limit`, without the cost of an error's position.
    fn limit_if_any(&mut self) -> Option<f64> {
        let start = self.tokens;
        self.sign();
        let is_there = matches!(self.tokens.peek(), Token::Number(_))
            || matches!(self.tokens.peek(), Token::Name(name) if tokens::is_infinity(name));
        self.tokens = start;
        is_there.then(|| self.limit().ok()).flatten()
    }

    /// Whether the number in hand is a coefficient.
    fn goes_on(&self) -> bool {
        let mut ahead = self.tokens;
        ahead.next();
        matches!(ahead.peek(), Token::Name(_)) && !ahead.starts_line()
    }

    fn row(&mut self) -> Result<(), Diagnostic> {
        let name = self
            .tokens
            .label()
            .map_or_else(|| format!("c{}", self.builder.rows.len() + 1), str::to_owned);
        let (mut row, mut when) = (self.comparison(name)?, None);
        if self.tokens.peek() == Token::Implies {
            when = match (&row.terms[..], row.lower, row.upper) {
                ([term], 0.0, 0.0) | ([term], 1.0, 1.0)
                    if term.coefficient == 1.0 && term.vars().len() == 1 =>
                {
                    Some((term.vars()[0], row.lower == 1.0))
                }
                _ => {
                    return Err(self
                        .tokens
                        .error("an indicator constraint starts with `b = 0` or `b = 1`"));
                }
            };
            self.tokens.next();
            row = self.comparison(row.name)?;
        }
        // Otherwise the `y` of `x <= 2 y` would silently start the next row.
        if !self.tokens.starts_line()
            && !matches!(self.tokens.peek(), Token::Section(_) | Token::Finish)
            && self.tokens.clone().label().is_none()
        {
            return Err(self
                .tokens
                .expected("the end of the row")
                .with_hint("move the variables to the left side"));
        }
        self.builder.rows.push(Row { when, ..row });
        Ok(())
    }

    fn comparison(&mut self, name: String) -> Result<Row, Diagnostic> {
        let (early, terms) = (self.leading_limits(), self.expression(false)?);
        let is_complete = early != (f64::NEG_INFINITY, f64::INFINITY)
            && !matches!(self.tokens.peek(), Token::Relation(_));
        let late = if is_complete { early } else { self.limits()? };
        Ok(Row { terms, ..Row::new(name, early.0.max(late.0), early.1.min(late.1)) })
    }

    fn bound(&mut self) -> Result<(), Diagnostic> {
        let (mut lower, mut upper, early) = (None, None, self.limit_if_any());
        let mut apply = |relation: std::cmp::Ordering, limit| {
            (lower, upper) = (
                if relation.is_ge() { Some(limit) } else { lower },
                if relation.is_le() { Some(limit) } else { upper },
            );
        };
        if let Some(limit) = early {
            let Token::Relation(relation) = self.tokens.peek() else {
                return Err(self.tokens.expected("`<=`"));
            };
            self.tokens.next();
            apply(relation.reverse(), limit);
        }
        let var = self.var()?;
        match self.tokens.peek() {
            Token::Relation(relation) => {
                self.tokens.next();
                apply(relation, self.limit()?);
            }
            Token::Name(word) if word.eq_ignore_ascii_case("free") => {
                self.tokens.next();
                (lower, upper) = (Some(f64::NEG_INFINITY), Some(f64::INFINITY));
            }
            _ if early.is_some() => {}
            _ => return Err(self.tokens.expected("a bound or `free`")),
        }
        let column = self.builder.column(var);
        (column.lower, column.upper) =
            (lower.unwrap_or(column.lower), upper.unwrap_or(column.upper));
        Ok(())
    }
}
