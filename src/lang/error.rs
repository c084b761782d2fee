//! A mistake in a model, before it is given a line and column.

use std::ops::Range;

use crate::text::Diagnostic;

pub type Result<T> = std::result::Result<T, Error>;

/// Only this much of a wrong name, and this many known names, are compared for a suggestion.
const LONGEST_COMPARED: usize = 64;
const MOST_COMPARED: usize = 10_000;

/// A name is taken for a slip with up to one wrong letter in this many.
const LETTERS_FOR_EACH_SLIP: usize = 4;

/// It is boxed so that a `Result` of a value is no larger than the value.
pub struct Error(Box<Details>);

struct Details {
    /// The addresses in memory of the slice of the source to point at.
    addresses: Option<Range<usize>>,
    /// `None` for a mere consequence of a mistake that is already reported.
    diagnostic: Option<Diagnostic>,
    /// Whether the same message elsewhere is the same mistake.
    is_about_name: bool,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }

    /// An error that follows from an earlier one, and needs no message of its own.
    pub fn already_reported() -> Self {
        Self(Box::new(Details { addresses: None, diagnostic: None, is_about_name: false }))
    }

    /// The error that a name is unknown. It is reported once, however often the name is used.
    pub fn about_name(message: String) -> Self {
        let mut error = Self::new(message);
        error.0.is_about_name = true;
        error
    }

    pub fn is_about_name(&self) -> bool {
        self.0.is_about_name
    }

    /// Points at a slice of the source, unless something more precise is known.
    pub fn at(mut self, slice: &str) -> Self {
        let start = slice.as_ptr().addr();
        self.0.addresses.get_or_insert(start..start + slice.len());
        self
    }

    /// Forgets the place, for an error in a text that is not the model's.
    pub fn without_place(mut self) -> Self {
        self.0.addresses = None;
        self
    }

    /// Says what to do about it, in place of any earlier hint.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.diagnostic = self.0.diagnostic.take().map(|found| found.with_hint(hint));
        self
    }

    /// Hints at the known name that a wrong one is a slip for, if just one is that near.
    pub fn suggest(self, wrong: &str, known: impl IntoIterator<Item = impl ToString>) -> Self {
        let lowered: String = wrong.to_lowercase().chars().take(LONGEST_COMPARED).collect();
        let most_edits = (lowered.chars().count() + 1) / LETTERS_FOR_EACH_SLIP;
        let mut near = Vec::new();
        for name in known.into_iter().take(MOST_COMPARED).map(|name| name.to_string()) {
            let other = name.to_lowercase();
            let edits = strsim::osa_distance(&lowered, &other);
            if edits == 0 || (edits <= most_edits && may_be_slip(&lowered, &other)) {
                near.push((edits, name));
            }
        }
        near.sort();
        near.dedup();
        match &near[..] {
            [(edits, _), (next_edits, _), ..] if edits == next_edits => self,
            [(_, name), ..] => self.hint(format!("did you mean `{name}`?")),
            [] => self,
        }
    }

    /// The message with its line and column in `source`, unless it is already reported.
    pub fn into_diagnostic(self, source: &str) -> Option<Diagnostic> {
        let Details { addresses, diagnostic, .. } = *self.0;
        let diagnostic = diagnostic?;
        let first = source.as_ptr().addr();
        Some(match addresses {
            Some(Range { start, end }) if first <= start && end <= first + source.len() => {
                diagnostic.at(source, start - first..end - first)
            }
            _ => diagnostic,
        })
    }
}

impl<T: Into<Diagnostic>> From<T> for Error {
    fn from(diagnostic: T) -> Self {
        Self(Box::new(Details {
            addresses: None,
            diagnostic: Some(diagnostic.into()),
            is_about_name: false,
        }))
    }
}

/// `dist` is no slip for `list`, nor `day3` for `day2`: people get the first letter right, and mean
/// their digits.
fn may_be_slip(wrong: &str, known: &str) -> bool {
    let digits = |name: &str| String::from_iter(name.chars().filter(char::is_ascii_digit));
    wrong.chars().next() == known.chars().next() && digits(wrong) == digits(known)
}
