//! The sums of an LP file, such as `3 x - y + [ 2 x * y + x ^ 2 ] / 2`, and its numbers.

use super::reader::Reader;
use super::tokens::{Token, is_infinity};
use crate::formats::content::program::bound;
use crate::model::{Term, Var};
use crate::text::Diagnostic;

/// Where a sum stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// Its bracket must be followed by `/ 2`.
    Objective,
    Row,
    Bracket,
}

impl Reader<'_> {
    /// A variable. Where one has to come, a keyword that starts a line is a name too.
    pub(super) fn var(&mut self) -> Result<Var, Diagnostic> {
        let name = match self.tokens.current {
            Token::Name(name) if !name.eq_ignore_ascii_case("nan") && !is_infinity(name) => name,
            Token::Section(_) if self.program.find(self.tokens.text()).is_some() => {
                self.tokens.text()
            }
            _ => return Err(self.tokens.expected("a variable or a finite number")),
        };
        let var = self.program.var(name)?;
        self.tokens.advance();
        Ok(var)
    }

    /// The product of some signs, if there are any.
    fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        while let Token::Mark(mark @ ('+' | '-')) = self.tokens.current {
            let factor = if mark == '-' { -1.0 } else { 1.0 };
            sign = Some(sign.unwrap_or(1.0) * factor);
            self.tokens.advance();
        }
        sign
    }

    /// Takes a number that may be infinite, if one comes next.
    pub(super) fn optional_limit(&mut self) -> Option<f64> {
        let start = self.tokens;
        let sign = self.sign().unwrap_or(1.0);
        let size = match self.tokens.current {
            Token::Number(number) => number,
            Token::Name(name) if is_infinity(name) => f64::INFINITY,
            _ => {
                self.tokens = start;
                return None;
            }
        };
        self.tokens.advance();
        Some(bound(sign * size))
    }

    pub(super) fn limit(&mut self) -> Result<f64, Diagnostic> {
        self.optional_limit().ok_or_else(|| {
            self.sign();
            self.tokens.expected("a number")
        })
    }

    /// Adds terms to `terms`, up to whatever is not one.
    pub(super) fn sum(&mut self, place: Place, terms: &mut Vec<Term>) -> Result<(), Diagnostic> {
        let starts_term =
            matches!(self.peek(), Token::Name(_) | Token::Number(_) | Token::Mark('['));
        // Only the first term may lack its sign.
        let mut next_sign = self.sign().or(starts_term.then_some(1.0));
        while let Some(sign) = next_sign {
            if place != Place::Bracket && self.tokens.eat('[') {
                self.bracket(sign, place, terms)?;
            } else {
                terms.push(self.term(sign)?);
            }
            next_sign = self.sign();
        }
        Ok(())
    }

    fn bracket(
        &mut self,
        sign: f64,
        place: Place,
        terms: &mut Vec<Term>,
    ) -> Result<(), Diagnostic> {
        let first = terms.len();
        self.sum(Place::Bracket, terms)?;
        if !self.tokens.eat(']') {
            return Err(self.tokens.expected("`]`"));
        }
        let divisor = if self.tokens.eat('/') { self.limit()? } else { 1.0 };
        if (place == Place::Objective && divisor != 2.0) || divisor == 0.0 {
            return Err(self.tokens.expected("`/ 2` after the objective's bracket"));
        }
        for term in &mut terms[first..] {
            term.coefficient *= sign / divisor;
        }
        Ok(())
    }

    /// A constant, or up to two variables with or without a coefficient.
    fn term(&mut self, sign: f64) -> Result<Term, Diagnostic> {
        let mut coefficient = sign;
        if let Token::Number(number) = self.tokens.current {
            if !number.is_finite() {
                return Err(self.tokens.expected("a finite number"));
            }
            coefficient *= number;
            self.tokens.advance();
            if !self.tokens.eat('*') && !matches!(self.peek(), Token::Name(_)) {
                return Ok(self.program.term(coefficient, [])?);
            }
        }
        self.peek();
        let first = self.var()?;
        let second = if self.tokens.eat('*') {
            self.var()?
        } else if self.tokens.eat('^') {
            if self.tokens.current != Token::Number(2.0) {
                return Err(self.tokens.expected("the exponent 2"));
            }
            self.tokens.advance();
            first
        } else {
            return Ok(self.program.term(coefficient, [first])?);
        };
        Ok(self.program.term(coefficient, [first, second])?)
    }
}
