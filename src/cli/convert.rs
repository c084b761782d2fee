//! `annealab convert`: write a problem in another format.

use std::path::PathBuf;

use super::problem::{CompileFlags, ReadFlags};
use super::{Failure, files, terminal};
use crate::formats::{self, OUTPUTS};
use crate::model::Model;
use crate::text::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The file to write, whose ending chooses the format; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// lp, mps, qbsolv, coo, csv, npy, mtx, dimod-json, bqm, cqm, dqm, qio, qci, latex or python
    #[arg(long, value_name = "FORMAT")]
    to: Option<String>,
    /// If flipping every variable changes nothing, fix one of them
    #[arg(long)]
    break_symmetry: bool,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    compile: CompileFlags,
}

impl Args {
    /// The format that `--to` names, or else the one that the file's ending does.
    fn format(&self) -> Result<&str, Diagnostic> {
        let file_name = self.output.to_string_lossy();
        if let Some(format) = self.to.as_deref().or(formats::write_format(&file_name)) {
            return Ok(format);
        }
        let endings = OUTPUTS.map(|output| format!(".{}", output.1)).join(", ");
        Err(Diagnostic::new(format!("the name {file_name} does not tell a format"))
            .with_hint(format!("pass --to, or end it in one of {endings}")))
    }
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let format = args.format()?;
    let input = args.reading.open(&args.files)?;
    let mut reading = input.read()?;
    terminal::note(format!("Read as {}", reading.description));
    if args.break_symmetry {
        reading.warnings.push(break_symmetry(&mut reading.model));
    }
    let options = args.compile.over(input.settings.unwrap_or_default().compile);
    let written = formats::write(&reading.model, format, &options)?;
    for warning in reading.warnings.iter().chain(&written.notes) {
        terminal::warn(warning);
    }
    Ok(files::save(&args.output, &written.bytes)?)
}

/// Fixes one variable if the model allows it, and says what was done.
fn break_symmetry(model: &mut Model) -> String {
    match model.break_symmetry() {
        Some(var) => format!("`{}` was fixed to 1.", model.variables()[var.index()].label),
        None => "The model has no mirror symmetry to break.".into(),
    }
}
