//! The list of formats for results, and the choice of one by its name.

use serde_json::json;

use super::qio::QioResult;
use super::sample_set::DimodSampleSet;
use super::table::csv;
use super::tidy;
use super::workbook::workbook;
use crate::lang::outline::Outline;
use crate::model::{Model, SampleSet};
use crate::text::Diagnostic;

/// Each format's name, its file's ending, and its title. An ending comes before those that it
/// ends in.
pub(crate) const RESULTS: [(&str, &str, &str); 6] = [
    ("tables", "tables.csv", "CSV, a table for each variable"),
    ("xlsx", "xlsx", "Excel workbook"),
    ("csv", "csv", "CSV of all samples"),
    ("sampleset", "sampleset.json", "dimod SampleSet"),
    ("qio", "qio.json", "Azure QIO result"),
    ("json", "json", "JSON report"),
];

/// The results in one of the formats that are not the report itself.
pub(crate) fn export(
    format: &str,
    model: &Model,
    outline: &Outline,
    samples: &SampleSet,
) -> Result<Vec<u8>, Diagnostic> {
    let best = || {
        let best = samples
            .best()
            .and_then(|best| Some((best.evaluation, best.state.as_ref()?.point(model))));
        let (evaluation, point) =
            best.ok_or_else(|| Diagnostic::new("there is no answer to write"))?;
        Ok::<_, Diagnostic>((tidy::tables(model, outline, &point), evaluation))
    };
    match format {
        "tables" => best().map(|(tables, _)| tidy::csv(&tables).into_bytes()),
        "csv" => Ok(csv(model, samples).into_bytes()),
        "xlsx" => best().and_then(|(tables, evaluation)| workbook(tables, evaluation)),
        "qio" => Ok(json!(QioResult::new(model, samples)).to_string().into_bytes()),
        "sampleset" => Ok(json!(DimodSampleSet::new(model, samples)).to_string().into_bytes()),
        _ => Err(Diagnostic::new(format!("results cannot be written as `{format}`"))
            .with_hint("the formats are csv, tables, xlsx, json, qio and sampleset")),
    }
}
