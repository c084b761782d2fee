//! The literals of Python and JSON, with what NumPy, MATLAB, Julia and R add for matrices.

use super::literal::{Argument, Call, Entry, Literal, Value};
use super::model_call::makes_sampler;
use super::statements::argument_length;
use super::wrappers;
use crate::formats::content::attributes::Attribute;
use crate::formats::source::Source;
use crate::model::Limit;
use crate::text::Diagnostic;

/// The hint for anything that would have to be computed.
pub(super) const NEVER_RUN: &str = "a script is read, never run: paste the values themselves";

/// Julia may name a type before a matrix, as in `Float64[1 2; 3 4]`.
const JULIA_TYPES: [&str; 4] = ["Float64", "Float32", "Int64", "Int"];

/// The literal that is the whole of a text.
pub fn parse_literal(text: &str) -> Option<Literal<'_>> {
    let mut parser = Parser::new(Source::new(text), text);
    parser.literal().ok().filter(|_| parser.is_done())
}

/// The attributes in a text such as `{'weight': 2}`.
pub fn parse_attributes(text: &str) -> Option<Vec<Attribute>> {
    parse_literal(text)?.attributes()
}

#[derive(Clone, Copy)]
pub(super) struct Parser<'a> {
    source: Source<'a>,
    /// What is left of the part of the source that is being parsed.
    pub rest: &'a str,
    depth: usize,
    /// The open square brackets.
    pub list_depth: usize,
    literal_count: u64,
}

impl<'a> Parser<'a> {
    /// A parser of `part`, which is a slice of the source.
    pub fn new(source: Source<'a>, part: &'a str) -> Self {
        Self { source, rest: part, depth: 0, list_depth: 0, literal_count: 0 }
    }

    /// Passes blanks, comments and a console's continuation marks, and returns whether it passed
    /// the end of a line.
    pub(super) fn skip(&mut self) -> bool {
        let mut has_line_end = false;
        loop {
            let trimmed = self.rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
            let starts_line = self.rest[..self.rest.len() - trimmed.len()].contains('\n');
            has_line_end |= starts_line;
            self.rest = trimmed;
            let line_length = || trimmed.find('\n').unwrap_or(trimmed.len());
            self.rest = match trimmed.as_bytes() {
                [b'#', ..] | [b'/', b'/', b' ', ..] => &trimmed[line_length()..],
                [b'%', ..]
                    if self.list_depth > 0
                        && !trimmed[1..].trim_start_matches(' ').starts_with(char::is_numeric) =>
                {
                    &trimmed[line_length()..]
                }
                // MATLAB continues a line with `...` at its end, and consoles start one with it.
                // Elsewhere it stands for entries that were left out.
                [b'.', b'.', b'.', ..]
                    if !starts_line && trimmed[3..line_length()].trim().is_empty() =>
                {
                    trimmed[3..].trim_start()
                }
                [b'.', b'.', b'.', b':', ..] if starts_line => &trimmed[4..],
                [b'.', b'.', b'.', b' ', ..] if starts_line => &trimmed[3..],
                _ => return has_line_end,
            };
        }
    }

    pub fn is_done(&mut self) -> bool {
        self.skip();
        self.rest.is_empty()
    }

    /// Passes over a mark if it comes next.
    pub fn eat(&mut self, mark: &str) -> bool {
        self.skip();
        let Some(rest) = self.rest.strip_prefix(mark) else { return false };
        self.rest = rest;
        true
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.rest.split_whitespace().next() {
            Some(word) => self.source.expected(word, what).with_hint(NEVER_RUN),
            None => self.source.cut_short(what),
        }
    }

    /// The next name, which is empty if none comes next.
    pub fn name(&mut self) -> &'a str {
        self.skip();
        let starts_name = self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
        self.take_while(|c| starts_name && (c.is_alphanumeric() || c == '_'))
    }

    fn take_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn text_since(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.rest.len()]
    }

    pub fn literal(&mut self) -> Result<Literal<'a>, Diagnostic> {
        self.skip();
        let start = self.rest;
        let depth = self.depth;
        self.literal_count += 1;
        // A term takes at least two literals.
        Limit::TERMS.check(self.literal_count / 2)?;
        self.descend()?;
        let mut value = self.value()?;
        // Methods and attributes, as in `dimod.ExactSolver().sample(bqm).first`.
        while self.rest.starts_with('.')
            && self.rest[1..].starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            let receiver = Literal { text: self.text_since(start), value };
            self.rest = &self.rest[1..];
            self.descend()?;
            value = self.named(Some(receiver))?;
        }
        self.depth = depth;
        Ok(Literal { text: self.text_since(start), value })
    }

    fn descend(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        Ok(Limit::NESTING.check(self.depth)?)
    }

    fn value(&mut self) -> Result<Value<'a>, Diagnostic> {
        let first = self.rest.chars().next().unwrap_or(' ');
        if "([{'\"‘“-+<".contains(first) {
            self.rest = &self.rest[first.len_utf8()..];
        }
        match first {
            '[' => self.list(),
            '(' => self.tuple(),
            '{' => self.braces(),
            '\'' | '"' => self.string(first).map(Value::Text),
            '‘' => self.string('’').map(Value::Text),
            '“' => self.string('”').map(Value::Text),
            '+' => self.signed_number(1.0),
            '-' => self.signed_number(-1.0),
            '<' => Ok(self.angle_brackets()),
            '0'..='9' | '.' => self.number().map(Value::Number),
            _ => self.named(None),
        }
    }

    fn signed_number(&mut self, sign: f64) -> Result<Value<'a>, Diagnostic> {
        let literal = self.literal()?;
        let expected =
            || self.source.expected(literal.text, "a finite number").with_hint(NEVER_RUN);
        Ok(Value::Number(sign * literal.number().ok_or_else(expected)?))
    }

    fn number_word(&mut self) -> &'a str {
        let mut previous = ' ';
        self.take_while(|c| {
            let is_exponent_sign = matches!(previous, 'e' | 'E') && matches!(c, '+' | '-');
            previous = c;
            is_exponent_sign || c.is_alphanumeric() || matches!(c, '.' | '_')
        })
    }

    /// Qiskit prints a real number with an imaginary part of zero, as in `-1.  +0.j`.
    fn number(&mut self) -> Result<f64, Diagnostic> {
        let word = self.number_word();
        let number = word.parse().or_else(|_| word.replace('_', "").trim_end_matches('L').parse());
        let number = number.ok().filter(|number: &f64| number.is_finite());
        let number = number.or(is_imaginary_zero(word).then_some(0.0));
        let mut ahead = *self;
        if let Some(rest) = self.rest.trim_start_matches(' ').strip_prefix(['+', '-']) {
            ahead.rest = rest.trim_start_matches(' ');
            let imaginary = ahead.number_word();
            if is_imaginary_zero(imaginary) {
                *self = ahead;
            } else if imaginary.ends_with('j') {
                return Err(self.source.expected(imaginary, "a real number"));
            }
        }
        number.ok_or_else(|| self.source.expected(word, "a finite number"))
    }

    /// How a class or an enum's member prints, as in `<class 'int'>` and `<Vartype.SPIN: …>`.
    fn angle_brackets(&mut self) -> Value<'a> {
        let inside = self.take_while(|c| c != '>');
        self.eat(">");
        Value::Name(
            ["SPIN", "BINARY"].into_iter().find(|name| inside.contains(name)).unwrap_or("int"),
        )
    }

    /// A name, a call or an attribute. Of a dotted name only the last part matters.
    fn named(&mut self, receiver: Option<Literal<'a>>) -> Result<Value<'a>, Diagnostic> {
        let name = self.name();
        if name.is_empty() {
            return Err(self.expected("a value"));
        }
        let is_module =
            receiver.as_ref().is_none_or(|receiver| matches!(receiver.value, Value::Name(_)));
        let mut arguments = Vec::new();
        if let Some(rest) = self.rest.strip_prefix('(') {
            self.rest = rest;
            let is_sampler = name.starts_with("sample") || makes_sampler(name);
            arguments =
                self.separated(")", if is_sampler { Self::setting } else { Self::argument })?;
        } else if self.rest.starts_with('[') && JULIA_TYPES.contains(&name) {
            return self.value();
        } else if is_module {
            return Ok(match name {
                "True" | "true" | "TRUE" => Value::Number(1.0),
                "False" | "false" | "FALSE" => Value::Number(0.0),
                _ => Value::Name(name),
            });
        }
        Ok(wrappers::unwrap(Call { receiver, name, arguments }))
    }

    fn argument(&mut self) -> Result<Argument<'a>, Diagnostic> {
        let mut ahead = *self;
        let mut keyword = ahead.name();
        if ahead.eat("=") && !ahead.rest.starts_with('>') {
            *self = ahead;
        } else {
            keyword = "";
        }
        let mut value = self.literal()?;
        // Julia's `Dict(key => value)` lists pairs.
        if self.eat("=>") {
            value = Literal { text: value.text, value: Value::List(vec![value, self.literal()?]) };
        }
        Ok(Argument { keyword, value })
    }

    /// An argument of a sampler. One with a keyword, such as `chain_strength=2 * m`, may be any
    /// code. That is kept as a name with no value, which is refused wherever a value is needed.
    fn setting(&mut self) -> Result<Argument<'a>, Diagnostic> {
        let mut ahead = *self;
        let keyword = ahead.name();
        if keyword.is_empty() || !ahead.eat("=") {
            return self.argument();
        }
        let (text, rest) = ahead.rest.split_at(argument_length(ahead.rest));
        self.rest = rest;
        let mut inner = Self { rest: text, source: Source::new(text), ..*self };
        let value = inner.literal().ok().filter(|_| inner.is_done());
        Ok(Argument {
            keyword,
            value: value.unwrap_or(Literal { text: text.trim(), value: Value::Name("") }),
        })
    }

    /// Items with commas between them, up to the closing mark.
    fn separated<T>(
        &mut self,
        closing: &str,
        item: fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = Vec::new();
        while !self.eat(closing) {
            items.push(item(self)?);
            if !self.eat(",") && !self.rest.starts_with(closing) {
                return Err(self.expected(&format!("`,` or `{closing}`")));
            }
        }
        Ok(items)
    }

    /// One item with no comma is only in brackets, and no tuple.
    fn tuple(&mut self) -> Result<Value<'a>, Diagnostic> {
        let start = self.rest;
        let mut items = self.separated(")", Self::literal)?;
        let has_comma = self.text_since(start).trim_end_matches(')').trim_end().ends_with(',');
        Ok(if items.len() == 1 && !has_comma { items.remove(0).value } else { Value::List(items) })
    }

    /// A dictionary, or a set, which is also how Mathematica writes a list.
    fn braces(&mut self) -> Result<Value<'a>, Diagnostic> {
        let items = self.separated("}", |parser| {
            let key = parser.literal()?;
            let value = if parser.eat(":") { Some(parser.literal()?) } else { None };
            Ok((key, value))
        })?;
        if !items.is_empty() && items.iter().all(|(_, value)| value.is_none()) {
            return Ok(Value::List(items.into_iter().map(|(item, _)| item).collect()));
        }
        let entry = |(key, value): (Literal<'a>, Option<Literal<'a>>)| match value {
            Some(value) => Ok(Entry { key, value }),
            None => Err(self.source.expected(key.text, "a key with `:` and a value")),
        };
        items.into_iter().map(entry).collect::<Result<_, _>>().map(Value::Dict)
    }

    fn string(&mut self, quote: char) -> Result<String, Diagnostic> {
        let mut text = String::new();
        loop {
            text += self.take_while(|c| c != quote && c != '\\' && c != '\n');
            if let Some(rest) = self.rest.strip_prefix(quote) {
                self.rest = rest;
                return Ok(text);
            }
            let mut chars = self.rest.chars();
            let (Some('\\'), Some(escaped)) = (chars.next(), chars.next()) else {
                return Err(self.expected("a closing quote"));
            };
            let digit_count = match escaped {
                'x' => 2,
                'u' => 4,
                'U' => 8,
                _ => 0,
            };
            let (digits, rest) =
                chars.as_str().split_at_checked(digit_count).unwrap_or(("", chars.as_str()));
            self.rest = rest;
            match (escaped, u32::from_str_radix(digits, 16).map(char::from_u32)) {
                ('n', _) => text.push('\n'),
                ('t', _) => text.push('\t'),
                ('r', _) => text.push('\r'),
                (_, Ok(Some(character))) => text.push(character),
                // Half of a surrogate pair keeps its digits, so that different names stay different.
                _ => text += &format!("{escaped}{digits}"),
            }
        }
    }
}

fn is_imaginary_zero(word: &str) -> bool {
    word.strip_suffix('j').is_some_and(|digits| digits.parse() == Ok(0.0))
}
