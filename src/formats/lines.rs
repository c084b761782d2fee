//! What the line-oriented formats share: data lines, numbers, and errors that point at them.

use crate::model::Limit;
use crate::text::Diagnostic;

/// A decoded file.
#[derive(Clone, Copy)]
pub(super) struct Text<'a>(pub &'a str);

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
        let shown: String = word.chars().take(40).filter(|c| !c.is_control()).collect();
        self.error(word, format!("expected {what}, found `{shown}`"))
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
