//! `annealab link`: solve a problem, and print a link that repeats the run.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use super::problem::{EffortFlags, ReadFlags, solver};
use super::{Failure, threads};
use crate::run::Solver;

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
    #[arg(long, value_parser = solver)]
    solver: Option<Solver>,
    #[command(flatten)]
    effort: EffortFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let (start, input) = (Instant::now(), args.reading.open(&args.files)?);
    let mut settings = args.effort.over(input.settings.as_ref(), args.solver);
    // What is too large for a link is refused before it is solved.
    input.project(None).to_fragment()?;
    settings.steps =
        threads::solve(input.read()?, &settings, args.effort.threads().min(4), start)?.1.0.steps;
    let project = input.project(Some(&settings));
    Ok(writeln!(
        io::stdout(),
        "{}#{}",
        args.base.split('#').next().unwrap_or_default(),
        project.to_fragment()?
    )?)
}
