//! A file's text, with what its readers share: data lines, numbers, and errors that point at them.

use std::cmp::Ordering;
use std::num::IntErrorKind;

use crate::model::{Label, Limit};
use crate::text::{Diagnostic, shown};

/// A word as a label: a number if it is written as one, so `7` is but `007` is not.
pub(super) fn label(word: &str) -> Label {
    match word.parse::<i64>() {
        Ok(number) if number.to_string() == word => Label::Int(number),
        _ => word.into(),
    }
}

/// A count or an index. NumPy and pandas write 3 as `3.0` when it shares an array with fractions.
pub(super) fn whole_number(word: &str) -> Option<u128> {
    if let Ok(number) = word.parse::<u64>() {
        return Some(number.into());
    }
    // Digits alone come here when they are too many.
    let (whole, fraction) = word.split_once(['.', ',']).unwrap_or((word, "0"));
    if !fraction.contains(['e', 'E']) {
        let is_zero = fraction.bytes().all(|digit| digit == b'0');
        return whole.parse().ok().filter(|_| is_zero);
    }
    let number =
        word.parse::<f64>().ok().filter(|number| *number >= 0.0 && number.fract() == 0.0)?;
    Some(number as u128)
}

/// The length of the unsigned number that a text starts with. `2e1x` starts with 20, `2ex` with 2.
pub(super) fn number_length(bytes: &[u8]) -> usize {
    let end_of_digits = |start: usize| {
        start + bytes[start..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count()
    };
    let length = end_of_digits(0);
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            end_of_digits(length + 2)
        }
        _ => length,
    }
}

/// A decoded file. Its readers pass slices of the text to these methods, which find their place.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub text: &'a str,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text }
    }

    /// The trimmed lines that are neither blank nor a `#` comment, without trailing comments.
    pub fn lines(self) -> impl Iterator<Item = &'a str> + Clone {
        let data = |line: &'a str| line.split_once('#').map_or(line, |(data, _)| data).trim_ascii();
        self.text.lines().map(data).filter(|line| !line.is_empty())
    }

    /// The lines of a DIMACS file, whose comments start with `c`.
    pub fn dimacs_lines(self) -> impl Iterator<Item = &'a str> {
        self.lines().filter(|line| !line.starts_with(['c', 'C']))
    }

    /// The word after the `p` of a DIMACS header, in lower case.
    pub fn dimacs_kind(self) -> Option<String> {
        let mut words = self.dimacs_lines().next()?.split_ascii_whitespace();
        if !words.next()?.eq_ignore_ascii_case("p") {
            return None;
        }
        words.next().map(str::to_ascii_lowercase)
    }

    /// Whether the text starts as JSON does, and has one of these words in quotes.
    pub fn is_json_with(self, words: &[&str]) -> bool {
        self.text.trim_start().starts_with(['{', '['])
            && words.iter().any(|word| self.text.contains(&format!("\"{word}\"")))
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

    /// What a word stands for among some keywords, in any letter case.
    pub fn keyword<T: Copy>(self, word: &str, meanings: &[(&str, T)]) -> Result<T, Diagnostic> {
        match meanings.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)) {
            Some(&(_, meaning)) => Ok(meaning),
            None => {
                let keywords: Vec<&str> = meanings.iter().map(|&(keyword, _)| keyword).collect();
                Err(self.expected(word, &keywords.join(" or ")))
            }
        }
    }

    /// The position, from 0, of one of `count` things that the file counts from 1.
    pub fn index(self, word: &str, noun: &str, count: usize) -> Result<usize, Diagnostic> {
        match word.parse::<usize>() {
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => Err(self.expected(word, &format!("a {noun} from 1 to {count}"))),
        }
    }

    /// A count from a header, which has to be within `limit`.
    pub fn size(self, word: &str, what: &str, limit: Limit) -> Result<usize, Diagnostic> {
        let count = match word.parse::<u64>() {
            Ok(count) => count,
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => u64::MAX,
            Err(_) => return Err(self.expected(word, what)),
        };
        limit.check(count).map_err(|error| self.error(word, error.to_string()))?;
        Ok(count as usize)
    }

    /// A finite number.
    pub fn number(self, word: &str) -> Result<f64, Diagnostic> {
        let number = word.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.expected(word, "a finite number"))
    }

    /// A number that may be infinite, as a bound may.
    pub fn limit(self, word: &str) -> Result<f64, Diagnostic> {
        let number = word.parse().ok().filter(|number: &f64| !number.is_nan());
        number.ok_or_else(|| self.expected(word, "a number"))
    }

    /// Passes if the file has as many of something as its header says.
    pub fn check_count(
        self,
        header: &str,
        promised: usize,
        found: usize,
        what: &str,
    ) -> Result<(), Diagnostic> {
        let error = |outcome: &str| {
            let message =
                format!("the header promises {promised} {what}, but the file {outcome} {found}");
            self.error(header, message)
        };
        match found.cmp(&promised) {
            Ordering::Equal => Ok(()),
            Ordering::Less => Err(error("ends after").with_hint("the file may be cut short")),
            Ordering::Greater => Err(error("has")),
        }
    }

    /// Passes if nothing is left.
    pub fn check_end(self, mut rest: impl Iterator<Item = &'a str>) -> Result<(), Diagnostic> {
        match rest.next() {
            Some(extra) => Err(self.error(extra, "this is one more than the header promises")),
            None => Ok(()),
        }
    }

    /// An error about `part`, a slice of this text.
    pub fn error(self, part: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at_slice(self.text, part)
    }

    /// The error for a word that is not `what`.
    pub fn expected(self, word: &str, what: &str) -> Diagnostic {
        self.error(word, format!("expected {what}, found `{}`", shown(word)))
    }

    /// The error for a text that ends before `what`.
    pub fn cut_short(self, what: &str) -> Diagnostic {
        let end = self.text.trim_end().len();
        Diagnostic::new(format!("expected {what}, found the end of the file"))
            .at(self.text, end..end)
            .with_hint("the file may be cut short")
    }

    /// A warning about `part`, which starts with its line.
    pub fn warning(self, part: &str, message: &str) -> String {
        match self.error(part, "").span {
            Some(span) => format!("Line {}: {message}", span.start.line),
            None => message.to_owned(),
        }
    }
}
