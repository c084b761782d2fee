//! The flags that say where a run's results go.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{answer, summary};
use crate::cli::{Failure, files, terminal};
use crate::lang::outline::Outline;
use crate::model::{Model, SampleSet};
use crate::run::Report;
use crate::run::export::{RESULTS, export};
use crate::text::{Diagnostic, Refusal};

#[derive(clap::Args)]
pub(crate) struct OutputFlags {
    /// Print the whole report as JSON
    #[arg(long)]
    pub json: bool,
    /// Also write the results to a .tables.csv, .xlsx, .csv, .json, .qio.json or .sampleset.json file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputFlags {
    /// Refuses a file's name before any work is done.
    pub fn check(&self) -> Result<(), Refusal> {
        if let Some(path) = &self.output {
            format_of(path)?;
        }
        Ok(())
    }

    /// Prints the warnings and the report, and writes the file if one was asked for.
    pub fn print(
        &self,
        model: &Model,
        outline: &Outline,
        (report, samples): (Report, SampleSet),
    ) -> Result<(), Failure> {
        for warning in &report.warnings {
            terminal::warn(warning);
        }
        // The answer is printed even if its file cannot be written.
        let saved = self.save(model, outline, &report, &samples);
        let mut out = BufWriter::new(io::stdout().lock());
        if self.json {
            serde_json::to_writer(&mut out, &report).map_err(io::Error::from)?;
            writeln!(out)?;
        } else {
            summary::write(&mut out, &report)?;
            let best = samples.best().and_then(|best| best.state.as_ref());
            if let Some(best) = best.filter(|_| report.optima.is_empty()) {
                answer::write(&mut out, model, outline, &best.point(model))?;
            }
        }
        out.flush()?;
        saved
    }

    fn save(
        &self,
        model: &Model,
        outline: &Outline,
        report: &Report,
        samples: &SampleSet,
    ) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        let bytes = match format_of(path)? {
            "json" => serde_json::json!(report).to_string().into_bytes(),
            format => export(format, model, outline, samples)?,
        };
        Ok(files::save(path, &bytes)?)
    }
}

/// The name of the format that a file's ending asks for.
fn format_of(path: &Path) -> Result<&'static str, Diagnostic> {
    let file_name = path.to_string_lossy().to_lowercase();
    for (name, ending, _) in RESULTS {
        if file_name.ends_with(&format!(".{ending}")) {
            return Ok(name);
        }
    }
    Err(Diagnostic::new(
        "results are written to a .tables.csv, .xlsx, .csv, .json, .qio.json or .sampleset.json file",
    ))
}
