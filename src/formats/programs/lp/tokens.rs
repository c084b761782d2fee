//! The tokens of an LP file. Lines matter only in that a section's keyword starts one.

use crate::formats::content::program::Limits;
use crate::formats::source::{Source, number_length};
use crate::model::Sense;
use crate::text::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Objective(Sense),
    Rows,
    Bounds,
    Binary,
    General,
    Unsupported,
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

impl Relation {
    /// The relation as seen from its right side.
    pub fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
        }
    }

    /// The limits on whatever stands in this relation to `value`.
    pub fn limits(self, value: f64) -> Limits {
        match self {
            Self::AtMost => Limits::at_most(value),
            Self::Equal => Limits::exactly(value),
            Self::AtLeast => Limits::at_least(value),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    /// A keyword at the start of a line. The reader may still find it to be a name.
    Section(Section),
    Name(&'a str),
    Number(f64),
    Relation(Relation),
    /// `->`
    Implies,
    /// `<->`
    Equivalent,
    Mark(char),
    /// Something that starts like a number and is none, such as `2,5`.
    Malformed,
    EndOfFile,
}

const SECTIONS: [(&[&str], Section); 8] = [
    (&["minimize", "minimise", "minimum", "min"], Section::Objective(Sense::Minimize)),
    (&["maximize", "maximise", "maximum", "max"], Section::Objective(Sense::Maximize)),
    (
        &["subject to", "such that", "s.t.", "st.", "st", "lazy constraints", "user cuts"],
        Section::Rows,
    ),
    (
        &["semi-continuous", "semis", "semi", "sos", "general constraints", "pwlobj"],
        Section::Unsupported,
    ),
    (&["bounds", "bound"], Section::Bounds),
    (&["binaries", "binary", "bin"], Section::Binary),
    (&["generals", "general", "gen", "integers", "integer"], Section::General),
    (&["end"], Section::End),
];

/// The section whose keyword the text starts with, and the keyword's length.
pub(super) fn section(text: &str) -> Option<(Section, usize)> {
    let initial = text.bytes().next()?.to_ascii_lowercase();
    let is_keyword = |keyword: &&&str| {
        keyword.as_bytes()[0] == initial
            && text.split_at_checked(keyword.len()).is_some_and(|(word, rest)| {
                word.eq_ignore_ascii_case(keyword)
                    && rest
                        .bytes()
                        .next()
                        .is_none_or(|byte| byte.is_ascii_whitespace() || byte == b'\\')
            })
    };
    SECTIONS
        .iter()
        .find_map(|(keywords, section)| Some((*section, keywords.iter().find(is_keyword)?.len())))
}

pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

/// A place in the text, with the token that is there. Copying it is how the reader looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub source: Source<'a>,
    pub current: Token<'a>,
    /// The bytes of the current token.
    start: usize,
    end: usize,
    pub starts_line: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let mut tokens =
            Self { source, current: Token::EndOfFile, start: 0, end: 0, starts_line: true };
        tokens.advance();
        tokens
    }

    /// The current token as the file has it.
    pub fn text(&self) -> &'a str {
        &self.source.text[self.start..self.end]
    }

    /// What follows the current token on its line, trimmed.
    pub fn rest_of_line(&self) -> &'a str {
        self.source.text[self.end..].lines().next().unwrap_or_default().trim()
    }

    /// The bytes between the start of the line and the current token.
    pub fn indentation(&self) -> usize {
        let before = &self.source.text[..self.start];
        before.len() - before.rfind('\n').map_or(0, |line_end| line_end + 1)
    }

    pub fn advance(&mut self) {
        let bytes = self.source.text.as_bytes();
        self.starts_line = self.end == 0;
        self.start = self.end;
        loop {
            match bytes.get(self.start) {
                Some(b'\\') => {
                    self.start +=
                        bytes[self.start..].iter().take_while(|&&byte| byte != b'\n').count()
                }
                Some(byte) if byte.is_ascii_whitespace() => {
                    self.starts_line |= *byte == b'\n';
                    self.start += 1;
                }
                _ => break,
            }
        }
        let (token, length) = scan(&self.source.text[self.start..], self.starts_line);
        self.current = token;
        self.end = self.start + length;
    }

    /// Passes over the current token if it is this mark.
    pub fn eat(&mut self, mark: char) -> bool {
        let is_there = self.current == Token::Mark(mark);
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Takes the name before a colon, if one comes next.
    pub fn label(&mut self) -> Option<&'a str> {
        if !matches!(self.current, Token::Name(_) | Token::Number(_)) {
            return None;
        }
        let rest = &self.source.text[self.start..];
        let length = rest.bytes().position(|byte| byte == b':' || byte.is_ascii_whitespace())?;
        let after = rest[length..].trim_start_matches([' ', '\t']).strip_prefix(':')?;
        self.end = self.source.text.len() - after.len();
        self.advance();
        Some(&rest[..length])
    }

    pub fn error(&self, message: &str) -> Diagnostic {
        self.source.error(self.text(), message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.current {
            Token::EndOfFile => self.source.cut_short(what),
            _ => self.source.expected(self.text(), what),
        }
    }
}

/// The token that a text starts with, and its length.
fn scan(text: &str, starts_line: bool) -> (Token<'_>, usize) {
    match *text.as_bytes() {
        [] => (Token::EndOfFile, 0),
        [b'<', b'-', b'>', ..] => (Token::Equivalent, 3),
        [b'-', b'>', ..] => (Token::Implies, 2),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(Relation::AtMost), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(Relation::AtLeast), 2),
        [b'=', b'=', ..] => (Token::Relation(Relation::Equal), 2),
        [b'<', ..] => (Token::Relation(Relation::AtMost), 1),
        [b'>', ..] => (Token::Relation(Relation::AtLeast), 1),
        [b'=', ..] => (Token::Relation(Relation::Equal), 1),
        [mark @ (b'+' | b'-' | b'*' | b'^' | b'[' | b']' | b':' | b'/'), ..] => {
            (Token::Mark(mark.into()), 1)
        }
        [b'0'..=b'9' | b'.', ..] => scan_number(text),
        _ => {
            // A keyword is a name where a relation or a colon follows it.
            if starts_line
                && let Some((section, length)) = section(text)
                && !text[length..].trim_start_matches(' ').starts_with([':', '<', '>', '='])
            {
                return (Token::Section(section), length);
            }
            let length = name_length(text.as_bytes());
            (Token::Name(&text[..length]), length)
        }
    }
}

fn scan_number(text: &str) -> (Token<'_>, usize) {
    let bytes = text.as_bytes();
    let length = number_length(bytes);
    // `2,5 x` has a decimal comma, and is not 2 times a variable `,5`.
    if let [b',', b'0'..=b'9', ..] = bytes[length..] {
        return (Token::Malformed, length + 2);
    }
    (text[..length].parse().map_or(Token::Malformed, Token::Number), length)
}

/// Gurobi writes `x[1,2]`, so square brackets that a name opens belong to it.
fn name_length(bytes: &[u8]) -> usize {
    let mut depth = 0;
    for (length, byte) in bytes.iter().enumerate() {
        match byte {
            b'[' => depth += 1,
            b']' if depth > 0 => depth -= 1,
            b']' | b'+' | b'-' | b'*' | b'^' | b':' | b'<' | b'>' | b'=' | b'\\' if depth == 0 => {
                return length;
            }
            _ if byte.is_ascii_whitespace() => return length,
            _ => {}
        }
    }
    bytes.len()
}
