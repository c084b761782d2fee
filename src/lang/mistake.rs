//! What goes wrong in a model, before it is given a line and column.

use crate::text::Diagnostic;

pub(super) type Outcome<'a, T> = Result<T, Mistake<'a>>;

pub(super) struct Mistake<'a> {
    /// The slice of the source to point at.
    pub at: Option<&'a str>,
    /// `None` for a mere consequence of a mistake that is already reported.
    pub diagnostic: Option<Box<Diagnostic>>,
}

impl<'a> Mistake<'a> {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }

    /// Points at `at`, unless something more precise is known.
    pub fn at(self, at: &'a str) -> Self {
        Self { at: self.at.or(Some(at)), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self {
            diagnostic: self.diagnostic.map(|diagnostic| Box::new(diagnostic.with_hint(hint))),
            ..self
        }
    }

    /// Hints at the known name that is nearest to a wrong one, if any is near.
    pub fn suggest(self, wrong: &str, known: impl IntoIterator<Item = impl ToString>) -> Self {
        let wrong: String = wrong.to_lowercase().chars().take(64).collect();
        let distance = |name: String| (strsim::osa_distance(&wrong, &name.to_lowercase()), name);
        match known.into_iter().take(10_000).map(|name| distance(name.to_string())).min() {
            Some((distance, name)) if 3 * distance <= wrong.len() + 1 && distance < wrong.len() => {
                self.hint(format!("did you mean `{name}`?"))
            }
            _ => self,
        }
    }
}

impl<T: Into<Diagnostic>> From<T> for Mistake<'_> {
    fn from(diagnostic: T) -> Self {
        Self { at: None, diagnostic: Some(Box::new(diagnostic.into())) }
    }
}
