//! What the line-oriented formats share: data lines, numbers, and errors that point at them.

use std::cmp::Ordering;

use crate::model::{Label, Limit};
use crate::text::{Diagnostic, shown};

/// A word as a label: a number if it is written as one.
pub(super) fn label(word: &str) -> Label {
    word.parse()
        .ok()
        .filter(|number: &i64| number.to_string() == word)
        .map_or_else(|| word.into(), Label::Int)
}

/// A decoded file.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a>(pub &'a str);

impl<'a> Text<'a> {
    /// The trimmed lines that are neither blank nor a `#` comment, without trailing comments.
    pub fn lines(self) -> impl Iterator<Item = &'a str> {
        let data = |line: &'a str| line.split_once('#').map_or(line, |(data, _)| data).trim_ascii();
        self.0.lines().map(data).filter(|line| !line.is_empty())
    }

    /// An error about `part`, a slice of this text.
    pub fn error(self, part: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at_slice(self.0, part)
    }

    /// The error for a word that is not `what`.
    pub fn expected(self, word: &str, what: &str) -> Diagnostic {
        self.error(word, format!("expected {what}, found `{}`", shown(word)))
    }

    /// The error for a text that ends before `what`.
    pub fn cut_short(self, what: &str) -> Diagnostic {
        let end = self.0.trim_end().len();
        let error = Diagnostic::new(format!("expected {what}, found the end of the file"))
            .at(self.0, end..end);
        error.with_hint("the file may be cut short")
    }

    /// Passes if nothing is left.
    pub fn end(self, mut rest: impl Iterator<Item = &'a str>) -> Result<(), Diagnostic> {
        rest.next().map_or(Ok(()), |line| {
            Err(self.error(line, "this is one more than the header promises"))
        })
    }

    /// Passes if the file has as many of something as its header says.
    pub fn tally(
        self,
        header: &str,
        promised: usize,
        found: usize,
        what: &str,
    ) -> Result<(), Diagnostic> {
        let start = || format!("the header promises {promised} {what}, but the file");
        match found.cmp(&promised) {
            Ordering::Equal => Ok(()),
            Ordering::Less => Err(self
                .error(header, format!("{} ends after {found}", start()))
                .with_hint("the file may be cut short")),
            Ordering::Greater => Err(self.error(header, format!("{} has {found}", start()))),
        }
    }

    /// The lines of a DIMACS file, whose comments start with `c`.
    pub fn dimacs_lines(self) -> impl Iterator<Item = &'a str> {
        self.lines().filter(|line| !line.starts_with(['c', 'C']))
    }

    /// The word after the `p` of a DIMACS header, in lower case.
    pub fn dimacs_kind(self) -> Option<String> {
        let mut words = self.dimacs_lines().next()?.split_ascii_whitespace();
        words
            .next()
            .filter(|word| word.eq_ignore_ascii_case("p"))
            .and(words.next())
            .map(str::to_ascii_lowercase)
    }

    /// Whether the text starts as JSON does, and has one of these texts in quotes.
    pub fn is_json_with(self, texts: &[&str]) -> bool {
        self.0.trim_start().starts_with(['{', '['])
            && texts.iter().any(|text| self.0.contains(&format!("\"{text}\"")))
    }

    /// The position of a word among some keywords, in any letter case.
    pub fn one_of(self, word: &str, keywords: &[&str]) -> Result<usize, Diagnostic> {
        let position = keywords.iter().position(|keyword| keyword.eq_ignore_ascii_case(word));
        position.ok_or_else(|| self.expected(word, &keywords.join(" or ")))
    }

    /// The position of one of `count` things that the file counts from 1.
    pub fn index(self, word: &str, noun: &str, count: usize) -> Result<usize, Diagnostic> {
        let number = word.parse().ok().filter(|number| (1..=count).contains(number));
        number
            .map(|number| number - 1)
            .ok_or_else(|| self.expected(word, &format!("a {noun} from 1 to {count}")))
    }

    /// A number that may be infinite.
    pub fn limit(self, word: &str) -> Result<f64, Diagnostic> {
        word.parse()
            .ok()
            .filter(|number: &f64| !number.is_nan())
            .ok_or_else(|| self.expected(word, "a number"))
    }

    /// The `N` words of a line that should look like `shape`.
    pub fn words<const N: usize>(
        self,
        line: &'a str,
        shape: &str,
    ) -> Result<[&'a str; N], Diagnostic> {
        let mut words = line.split_ascii_whitespace();
        let wanted = [(); N].map(|()| words.next().unwrap_or_default());
        if wanted[N - 1].is_empty() || words.next().is_some() {
            return Err(self.expected(line, &format!("`{shape}`")));
        }
        Ok(wanted)
    }

    /// A whole number from 0.
    pub fn count(self, word: &str, what: &str) -> Result<u64, Diagnostic> {
        match word.parse() {
            Ok(count) => Ok(count),
            Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Ok(u64::MAX),
            Err(_) => Err(self.expected(word, what)),
        }
    }

    /// A count from a header, which has to be within `limit`.
    pub fn size(self, word: &str, what: &str, limit: Limit) -> Result<usize, Diagnostic> {
        let count = self.count(word, what)?;
        limit.check(count).map_err(|error| self.error(word, error.to_string()))?;
        Ok(count as usize)
    }

    /// A finite number.
    pub fn number(self, word: &str) -> Result<f64, Diagnostic> {
        let number = word.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.expected(word, "a finite number"))
    }
}
