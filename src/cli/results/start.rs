//! The file of `--start`, from which a run begins.

use std::path::Path;

use indexmap::IndexMap;

use crate::cli::files;
use crate::model::Value;
use crate::text::{self, Refusal};

#[derive(serde::Deserialize)]
struct EarlierReport {
    assignment: IndexMap<String, Value>,
}

/// Reads the assignment of a JSON report, or a plain object of values.
pub(crate) fn starting_values(path: &Path) -> Result<IndexMap<String, Value>, Refusal> {
    let text = files::load_text(path)?;
    if let Ok(EarlierReport { assignment }) = text::json(&text) {
        return Ok(assignment);
    }
    text::json(&text).map_err(|error| files::in_file(error, path))
}
