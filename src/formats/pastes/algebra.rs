//! Arithmetic on named variables, as SymPy, PyQUBO, Qiskit, PennyLane and OpenFermion print it:
//! `2*x0*x1 - (x[2] + 1)**2`, `3 a b`, `0.5 * Z(0) @ Z(1)`, `0.5 [Z0 Z1]`.

use crate::formats::source::{Source, number_length};
use crate::model::{Limit, Polynomial};
use crate::text::Diagnostic;

/// Higher powers of a sum have too many terms to be worth trying.
const HIGHEST_EXPONENT: f64 = 16.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number(f64),
    Name,
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Open,
    Close,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

impl Kind {
    fn starts_operand(self) -> bool {
        matches!(self, Self::Number(_) | Self::Name | Self::Open)
    }

    fn ends_operand(self) -> bool {
        matches!(self, Self::Number(_) | Self::Name | Self::Close)
    }
}

/// The tokens of `text`, a slice of the source. Factors may stand side by side, but not on two
/// lines and not with a number second, which is how a table is told from a product.
pub fn tokens<'a>(source: Source, mut text: &'a str) -> Result<Vec<Token<'a>>, Diagnostic> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut starts_line = false;
    loop {
        let trimmed = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
        starts_line |= text[..text.len() - trimmed.len()].contains('\n');
        text = trimmed;
        if text.starts_with('#') {
            text = &text[text.find('\n').unwrap_or(text.len())..];
            continue;
        }
        if text.trim_start_matches(';').trim_start().is_empty() {
            return Ok(tokens);
        }
        let word = || text.split_whitespace().next().unwrap_or(text);
        let (kind, length) = scan(text)
            .ok_or_else(|| source.expected(word(), "a number, a variable or an operator"))?;
        let follows_operand = tokens.last().is_some_and(|last| last.kind.ends_operand());
        if follows_operand
            && kind.starts_operand()
            && (starts_line || matches!(kind, Kind::Number(_)))
        {
            return Err(source.expected(word(), "`+`, `-` or `*`"));
        }
        tokens.push(Token { kind, text: &text[..length] });
        Limit::TERMS.check(tokens.len() / 2)?;
        text = &text[length..];
        starts_line = false;
    }
}

fn scan(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let kind = match first {
        '*' if text.starts_with("**") => return Some((Kind::Power, 2)),
        '0'..='9' | '.' => return scan_number(text),
        _ if first.is_alphabetic() || first == '_' => {
            return name_length(text).map(|length| (Kind::Name, length));
        }
        '+' => Kind::Plus,
        '-' => Kind::Minus,
        '*' | '@' | '·' | '×' => Kind::Times,
        '/' => Kind::Over,
        '^' => Kind::Power,
        '(' | '[' => Kind::Open,
        ')' | ']' => Kind::Close,
        _ => return None,
    };
    Some((kind, first.len_utf8()))
}

fn scan_number(text: &str) -> Option<(Kind, usize)> {
    let bytes = text.as_bytes();
    let length = number_length(bytes);
    let number = text[..length].parse().ok().filter(|number: &f64| number.is_finite())?;
    // A real number may be printed as a complex one, such as `(0.5+0j)`.
    let is_imaginary = bytes[length..].starts_with(b"j")
        && bytes.get(length + 1).is_none_or(|next| !next.is_ascii_alphanumeric());
    if is_imaginary {
        return (number == 0.0).then_some((Kind::Number(0.0), length + 1));
    }
    Some((Kind::Number(number), length))
}

/// A name has its indices with it: `x_0`, `x[1][2]`, `Z(3)`, `Binary('a')`, `c0@int_slack@1`.
/// Any other call, such as `sin(x)`, is not part of a polynomial.
fn name_length(text: &str) -> Option<usize> {
    let is_letter = |c: char| (c.is_alphanumeric() && !"²³".contains(c)) || "_@".contains(c);
    let mut length = text.find(|c| !is_letter(c)).unwrap_or(text.len());
    loop {
        let rest = &text[length..];
        let closing = match rest.chars().next() {
            Some('[') => ']',
            Some('{') => '}',
            Some('(') => ')',
            _ => return Some(length),
        };
        let inside = &rest[1..rest.find([closing, '\n'])?];
        let is_index =
            |c: char| c.is_ascii_digit() || ", ".contains(c) || (closing != ')' && is_letter(c));
        if !inside.starts_with(['\'', '"']) && !inside.chars().all(is_index) {
            return None;
        }
        length += inside.len() + 2;
    }
}

/// What a name stands for.
pub type Meaning<'m> = &'m mut dyn FnMut(&str) -> Result<Polynomial, Diagnostic>;

/// The polynomial that the tokens spell.
pub fn polynomial(
    source: Source,
    tokens: &[Token],
    meaning: Meaning,
) -> Result<Polynomial, Diagnostic> {
    let mut parser = Parser { source, tokens, meaning, depth: 0, terms_made: 0 };
    let sum = parser.sum()?;
    if parser.tokens.is_empty() { Ok(sum) } else { Err(parser.expected("`+`, `-` or `*`")) }
}

struct Parser<'p, 'm> {
    source: Source<'p>,
    tokens: &'p [Token<'p>],
    meaning: Meaning<'m>,
    depth: usize,
    /// The terms of all products so far, which bounds the work of multiplying out.
    terms_made: u64,
}

impl Parser<'_, '_> {
    fn peek(&self) -> Option<Kind> {
        self.tokens.first().map(|token| token.kind)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.peek() == Some(kind);
        if is_next {
            self.tokens = &self.tokens[1..];
        }
        is_next
    }

    fn expected(&self, what: &str) -> Diagnostic {
        match self.tokens.first() {
            Some(token) => self.source.expected(token.text, what),
            None => self.source.cut_short(what),
        }
    }

    fn times(&mut self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Diagnostic> {
        self.terms_made += left.terms().len() as u64 * right.terms().len() as u64;
        Limit::TERMS.check(self.terms_made)?;
        Ok(left.checked_mul(right)?)
    }

    fn sum(&mut self) -> Result<Polynomial, Diagnostic> {
        let mut terms = self.product()?.into_terms();
        while matches!(self.peek(), Some(Kind::Plus | Kind::Minus)) {
            terms.extend(self.product()?.into_terms());
        }
        Ok(terms.into())
    }

    fn product(&mut self) -> Result<Polynomial, Diagnostic> {
        let mut product = self.signed_power()?;
        loop {
            let factor = if self.eat(Kind::Over) {
                let expected = self.tokens;
                let divisor = self.signed_power()?;
                if divisor.degree() > 0 || divisor.constant() == 0.0 {
                    self.tokens = expected;
                    return Err(self.expected("a number other than zero to divide by"));
                }
                Polynomial::from(1.0 / divisor.constant())
            } else if self.eat(Kind::Times) || self.peek().is_some_and(Kind::starts_operand) {
                self.signed_power()?
            } else {
                return Ok(product);
            };
            product = self.times(&product, &factor)?;
        }
    }

    fn signed_power(&mut self) -> Result<Polynomial, Diagnostic> {
        let mut sign = 1.0;
        while let Some(kind @ (Kind::Plus | Kind::Minus)) = self.peek() {
            self.eat(kind);
            sign *= if kind == Kind::Minus { -1.0 } else { 1.0 };
        }
        let base = self.operand()?;
        if !self.eat(Kind::Power) {
            return Ok(base * sign);
        }
        let exponent = match self.peek() {
            Some(Kind::Number(exponent @ 0.0..=HIGHEST_EXPONENT)) if exponent.fract() == 0.0 => {
                exponent
            }
            _ => return Err(self.expected(&format!("a whole exponent up to {HIGHEST_EXPONENT}"))),
        };
        self.eat(Kind::Number(exponent));
        let mut power = Polynomial::from(sign);
        for _ in 0..exponent as u32 {
            power = self.times(&power, &base)?;
        }
        Ok(power)
    }

    fn operand(&mut self) -> Result<Polynomial, Diagnostic> {
        let [token, rest @ ..] = self.tokens else {
            return Err(self.expected("a number or a variable"));
        };
        if !token.kind.starts_operand() {
            return Err(self.expected("a number or a variable"));
        }
        self.tokens = rest;
        match token.kind {
            Kind::Number(number) => Ok(number.into()),
            Kind::Name => (self.meaning)(token.text),
            // OpenFermion writes the identity as `[]`.
            _ if token.text == "[" && self.eat(Kind::Close) => Ok(1.0.into()),
            _ => {
                self.depth += 1;
                Limit::NESTING.check(self.depth)?;
                let sum = self.sum()?;
                self.depth -= 1;
                if self.eat(Kind::Close) {
                    Ok(sum)
                } else {
                    Err(self.expected("a closing bracket"))
                }
            }
        }
    }
}
