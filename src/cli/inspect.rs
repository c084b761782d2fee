//! `annealab inspect`: say how a file is read, without solving it.

use std::path::PathBuf;

use super::problem::ReadFlags;
use super::{Failure, files, terminal};
use crate::formats::Summary;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print the same as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let input = args.reading.open(&args.files)?;
    let reading = input.read()?;
    let summary = Summary::new(&reading, &input.bytes, &input.options);
    let text = if args.json { serde_json::json!(summary).to_string() } else { as_text(&summary) };
    Ok(files::save("-".as_ref(), format!("{text}\n").as_bytes())?)
}

fn as_text(summary: &Summary) -> String {
    let mut fields = vec![
        ("Read as", summary.reading.clone()),
        ("Variables", summary.variables.to_string()),
        ("Constraints", summary.constraints.to_string()),
        ("Terms", summary.preview.terms.to_string()),
        ("Offset", summary.preview.offset.to_string()),
        ("First terms", summary.preview.first_terms.clone()),
    ];
    for finding in &summary.structure {
        fields.push(("Holds", finding.description.clone()));
    }
    for warning in &summary.warnings {
        fields.push(("Warning", warning.clone()));
    }
    for other in &summary.alternatives {
        fields.push(("Or", format!("{:22} {}", other.reading, other.flags.join(" "))));
    }
    let line =
        |(heading, value): (&str, String)| format!("{heading:12} {}", terminal::printable(value));
    fields.into_iter().map(line).collect::<Vec<_>>().join("\n")
}
