//! The tokens of an LP file. Lines matter only in that a section's keyword starts one.

use std::cmp::Ordering;

use crate::formats::source::Source;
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
pub(super) enum Token<'a> {
    Section(Section),
    Name(&'a str),
    Number(f64),
    /// `<=`, `=` or `>=`.
    Relation(Ordering),
    Implies,
    Mark(char),
    Finish,
}

const SECTIONS: [(&[&str], Section); 8] = [
    (&["minimize", "minimise", "minimum", "min"], Section::Objective(Sense::Minimize)),
    (&["maximize", "maximise", "maximum", "max"], Section::Objective(Sense::Maximize)),
    (&["subject to", "such that", "s.t.", "st.", "st", "lazy constraints"], Section::Rows),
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
    SECTIONS.iter().find_map(|(keywords, section)| {
        let fits = |keyword: &&&str| {
            text.split_at_checked(keyword.len()).is_some_and(|(word, rest)| {
                word.eq_ignore_ascii_case(keyword)
                    && rest
                        .bytes()
                        .next()
                        .is_none_or(|byte| byte.is_ascii_whitespace() || byte == b'\\')
            })
        };
        keywords.iter().find(fits).map(|keyword| (*section, keyword.len()))
    })
}

pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    text: Source<'a>,
    current: Token<'a>,
    /// The bytes of the current token.
    start: usize,
    end: usize,
    starts_line: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: Source<'a>) -> Self {
        let mut tokens = Self { text, current: Token::Finish, start: 0, end: 0, starts_line: true };
        tokens.next();
        tokens
    }

    pub fn peek(&self) -> Token<'a> {
        self.current
    }

    pub fn starts_line(&self) -> bool {
        self.starts_line
    }

    pub fn next(&mut self) -> Token<'a> {
        let bytes = self.text.text.as_bytes();
        (self.start, self.starts_line) = (self.end, self.end == 0);
        while let Some(&byte) =
            bytes.get(self.start).filter(|byte| byte.is_ascii_whitespace() || **byte == b'\\')
        {
            self.starts_line |= byte == b'\n';
            self.start += if byte == b'\\' {
                bytes[self.start..].iter().take_while(|&&byte| byte != b'\n').count()
            } else {
                1
            };
        }
        let (token, length) = self.scan(&self.text.text[self.start..]);
        self.end = self.start + length;
        std::mem::replace(&mut self.current, token)
    }

    fn scan(&self, rest: &'a str) -> (Token<'a>, usize) {
        let bytes = rest.as_bytes();
        let digits = |from: usize| {
            from + bytes[from..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
                .count()
        };
        match *bytes {
            [] => (Token::Finish, 0),
            [b'-', b'>', ..] => (Token::Implies, 2),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(Ordering::Less), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(Ordering::Greater), 2),
            [b'=', b'=', ..] => (Token::Relation(Ordering::Equal), 2),
            [mark @ (b'<' | b'=' | b'>'), ..] => (Token::Relation(mark.cmp(&b'=')), 1),
            [mark @ (b'+' | b'-' | b'*' | b'^' | b'[' | b']' | b':' | b'/'), ..] => {
                (Token::Mark(mark.into()), 1)
            }
            [b'0'..=b'9' | b'.', ..] => {
                let length = match (digits(0), &bytes[digits(0)..]) {
                    (
                        length,
                        [b'e' | b'E', b'0'..=b'9', ..]
                        | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..],
                    ) => digits(length + 2),
                    (length, _) => length,
                };
                // `2,5 x` is a decimal comma, not 2 times a variable `,5`.
                let is_whole = !matches!(bytes[length..], [b',', b'0'..=b'9', ..]);
                (
                    rest[..length]
                        .parse()
                        .ok()
                        .filter(|_| is_whole)
                        .map_or(Token::Mark('.'), Token::Number),
                    length + 2 * usize::from(!is_whole),
                )
            }
            _ => {
                // A keyword is a name where a relation or colon follows it.
                let is_keyword = |&(_, length): &(Section, usize)| {
                    !rest[length..].trim_start_matches(' ').starts_with([':', '<', '>', '='])
                };
                if let Some((section, length)) =
                    self.starts_line.then(|| section(rest)).flatten().filter(is_keyword)
                {
                    return (Token::Section(section), length);
                }
                // Gurobi writes `x[1,2]`, so brackets that a name opens belong to it.
                let mut depth = 0;
                let length = bytes.iter().position(|byte| {
                    depth += i32::from(*byte == b'[') - i32::from(*byte == b']');
                    byte.is_ascii_whitespace()
                        || depth < 0
                        || (depth == 0 && b"+-*^:<>=\\".contains(byte))
                });
                let length = length.unwrap_or(bytes.len());
                (Token::Name(&rest[..length]), length)
            }
        }
    }

    pub fn eat(&mut self, mark: char) -> bool {
        self.current == Token::Mark(mark) && self.next() != Token::Finish
    }

    /// The name before a colon, if one comes next.
    pub fn label(&mut self) -> Option<&'a str> {
        let rest = &self.text.text[self.start..];
        let length = rest.find(|c: char| c == ':' || c.is_ascii_whitespace())?;
        let after = rest[length..].trim_start_matches([' ', '\t']).strip_prefix(':');
        let after = after.filter(|_| matches!(self.current, Token::Name(_) | Token::Number(_)))?;
        self.end = self.text.text.len() - after.len();
        self.next();
        Some(&rest[..length])
    }

    pub fn error(&self, message: &str) -> Diagnostic {
        self.text.error(&self.text.text[self.start..self.end], message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        if self.current == Token::Finish {
            self.text.cut_short(what)
        } else {
            self.text.expected(&self.text.text[self.start..self.end], what)
        }
    }
}
