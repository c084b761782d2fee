//! Messages about bad input that say where, what, and how to fix it.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::model::{LimitExceeded, ModelError};

/// The longest line, in bytes, that a diagnostic shows.
const LONGEST_EXCERPT: usize = 200;

/// A place in a text. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

impl Position {
    fn of(text: &str, offset: usize) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        Self {
            line: 1 + before.iter().filter(|&&byte| byte == b'\n').count(),
            column: 1 + String::from_utf8_lossy(line).chars().count(),
        }
    }
}

/// One thing that is wrong with the input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub hint: Option<Box<str>>,
    /// The file it is in, where there is a name for it.
    pub file: Option<Box<str>>,
    /// Where it is; the end is exclusive.
    pub span: Option<Box<Range<Position>>>,
    /// The line it starts on, when that is short enough to show.
    pub excerpt: Option<Box<str>>,
}

impl Diagnostic {
    /// A message about the input as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, file: None, span: None, excerpt: None }
    }

    /// Points at a range of bytes in `text`.
    pub fn at(mut self, text: &str, bytes: Range<usize>) -> Self {
        let span = Position::of(text, bytes.start)..Position::of(text, bytes.end.max(bytes.start));
        let line = text.lines().nth(span.start.line - 1);
        let line = line.filter(|line| line.len() <= LONGEST_EXCERPT);
        self.excerpt = line.map(|line| line.replace(char::is_control, " ").into());
        self.span = Some(Box::new(span));
        self
    }

    /// Points at `part`, which was sliced from `text`.
    pub fn at_slice(self, text: &str, part: &str) -> Self {
        match part.as_ptr().addr().checked_sub(text.as_ptr().addr()) {
            Some(start) if start <= text.len() => self.at(text, start..start + part.len()),
            _ => self,
        }
    }

    /// Adds what to do about it.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into().into());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        if let Some(span) = &self.span {
            write!(f, "line {}, column {}: ", span.start.line, span.start.column)?;
        }
        f.write_str(&self.message)?;
        if let (Some(span), Some(excerpt)) = (&self.span, &self.excerpt) {
            let Range { start, end } = **span;
            let end = if end.line == start.line { end.column } else { excerpt.chars().count() + 1 };
            let marks = "^".repeat(end.saturating_sub(start.column).max(1));
            write!(f, "\n  | {excerpt}\n  | {}{marks}", " ".repeat(start.column - 1))?;
        }
        if let Some(hint) = &self.hint {
            write!(f, "\n  hint: {hint}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}

/// Input that cannot be used, with everything found wrong in it. The command exits with 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    /// At least one diagnostic, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Refusal {
    /// Names the file in each diagnostic that has none yet. An empty name is no name.
    pub fn in_file(mut self, name: &str) -> Self {
        if name.is_empty() {
            return self;
        }
        for diagnostic in &mut self.diagnostics {
            diagnostic.file.get_or_insert_with(|| name.into());
        }
        self
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&messages.join("\n"))
    }
}

impl std::error::Error for Refusal {}

impl<T: Into<Diagnostic>> From<T> for Refusal {
    fn from(diagnostic: T) -> Self {
        Self { diagnostics: vec![diagnostic.into()] }
    }
}

impl From<LimitExceeded> for Diagnostic {
    fn from(error: LimitExceeded) -> Self {
        Self::new(error.to_string())
    }
}

impl From<ModelError> for Diagnostic {
    fn from(error: ModelError) -> Self {
        Self::new(error.to_string())
    }
}
