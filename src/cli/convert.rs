//! `annealab convert`: write a problem in another format.

use std::path::PathBuf;

use super::problem::{CompileFlags, ReadFlags};
use super::{Failure, files};
use crate::formats::{self, OUTPUTS};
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

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let format = args
        .to
        .as_deref()
        .or_else(|| formats::write_format(&args.output.to_string_lossy()))
        .ok_or_else(|| {
            let endings = OUTPUTS.map(|output| format!(".{}", output.1)).join(", ");
            Diagnostic::new(format!("the name {} does not tell a format", args.output.display()))
                .with_hint(format!("pass --to, or end it in one of {endings}"))
        })?;
    let input = args.reading.open(&args.files)?;
    let mut reading = input.read()?;
    eprintln!("Read as {}", reading.description);
    if args.break_symmetry {
        let fixed =
            reading.model.break_symmetry().map(|var| &reading.model.variables()[var.index()].label);
        reading.warnings.push(
            fixed.map_or("The model has no mirror symmetry to break.".into(), |label| {
                format!("`{label}` was fixed to 1.")
            }),
        );
    }
    let written = formats::write(
        &reading.model,
        format,
        &args.compile.over(input.settings.unwrap_or_default().compile),
    )?;
    reading.warnings.iter().chain(&written.notes).for_each(|note| eprintln!("warning: {note}"));
    Ok(files::save(&args.output, &written.bytes)?)
}
