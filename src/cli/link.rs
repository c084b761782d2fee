//! `annealab link`: solve a problem, and print a link that repeats the run.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;

use super::problem::{EffortFlags, ReadFlags, named};
use super::{Failure, threads};
use crate::run::project::{Project, Source};
use crate::run::{Job, Solver};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// The problem; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where the playground is served
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
    /// As for solve
    #[arg(long, value_parser = named::<Solver>)]
    solver: Option<Solver>,
    #[command(flatten)]
    effort: EffortFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let (start, input) = (Instant::now(), args.reading.open(&args.files)?);
    let mut settings = args.effort.over(input.settings.as_ref(), args.solver);
    let job = Job::new(input.read()?, &settings)?;
    let source = match String::from_utf8(input.bytes) {
        Ok(text) if !text.contains('\0') => Source::Text(text),
        Ok(text) => Source::file("problem", text.as_bytes()),
        Err(error) => Source::file(
            &args.files[0].file_name().unwrap_or_default().to_string_lossy(),
            error.as_bytes(),
        ),
    };
    let mut project = Project { source, options: Default::default(), runs: Vec::new() };
    // What is too large for a link is refused before it is solved.
    project.to_fragment()?;
    settings.steps =
        threads::run(&job, args.effort.threads().min(4), &|| start.elapsed().as_secs_f64()).0.steps;
    project.options = [json!(input.options), json!(settings)]
        .iter()
        .filter_map(|options| options.as_object().cloned())
        .flatten()
        .collect();
    Ok(writeln!(
        io::stdout(),
        "{}#{}",
        args.base.split('#').next().unwrap_or_default(),
        project.to_fragment()?
    )?)
}
