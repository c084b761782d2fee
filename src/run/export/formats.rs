//! The list of formats for results, and the choice of one by its name.

use serde_json::json;

use super::qio::QioResult;
use super::sample_set::DimodSampleSet;
use super::table::csv;
use crate::model::{Model, SampleSet};
use crate::text::Diagnostic;

/// Each format's name, its file's ending, and its title. `json` comes last, because two other
/// endings end in it.
pub(crate) const RESULTS: [(&str, &str, &str); 4] = [
    ("csv", "csv", "CSV"),
    ("sampleset", "sampleset.json", "dimod SampleSet"),
    ("qio", "qio.json", "Azure QIO result"),
    ("json", "json", "JSON report"),
];

/// The samples in one of the formats that are not the report itself.
pub(crate) fn export(
    format: &str,
    model: &Model,
    samples: &SampleSet,
) -> Result<String, Diagnostic> {
    match format {
        "csv" => Ok(csv(model, samples)),
        "qio" => Ok(json!(QioResult::new(model, samples)).to_string()),
        "sampleset" => Ok(json!(DimodSampleSet::new(model, samples)).to_string()),
        _ => Err(Diagnostic::new(format!("results cannot be written as `{format}`"))
            .with_hint("the formats are csv, json, qio and sampleset")),
    }
}
