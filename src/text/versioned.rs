//! The project's own files: JSON that starts with the name and version of its format.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Diagnostic;

#[derive(Serialize, Deserialize)]
struct Stamped<T> {
    format: String,
    version: u64,
    #[serde(flatten)]
    content: T,
}

pub(crate) fn write(format: &str, version: u64, content: &impl Serialize) -> String {
    let stamped = Stamped { format: format.to_owned(), version, content };
    serde_json::to_string(&stamped).expect("the content is a struct with texts as keys")
}

/// Reads a file of any version up to `newest`.
pub(crate) fn read<T: DeserializeOwned>(
    format: &str,
    newest: u64,
    text: &str,
) -> Result<T, Diagnostic> {
    #[derive(Deserialize)]
    struct Stamp {
        format: String,
        version: u64,
    }
    let stamp: Stamp = super::json(text)?;
    if stamp.format != format {
        return Err(Diagnostic::new(format!(
            "expected the format `{format}`, found `{}`",
            stamp.format
        )));
    }
    if stamp.version > newest {
        return Err(too_new(stamp.version));
    }
    super::json(text)
}

pub(crate) fn too_new(version: impl std::fmt::Display) -> Diagnostic {
    let message = format!("this is from a newer version of Annealab (format version {version})");
    Diagnostic::new(message).with_hint("update Annealab, or reload the page")
}
