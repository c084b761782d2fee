//! `annealab link`: solve a problem, and print a link that repeats the run.

use std::path::PathBuf;
use std::time::Instant;

use super::problem::{EffortFlags, ReadFlags, solver};
use super::{Failure, files, threads};
use crate::run::Solver;

/// Whoever opens the link replays the work of every thread, perhaps on a phone.
const MOST_THREADS: usize = 4;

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
    let start = Instant::now();
    let input = args.reading.open(&args.files)?;
    let mut settings = args.effort.over(input.settings.as_ref(), args.solver);
    // What is too large for a link is refused before it is solved.
    input.project(None).to_fragment()?;

    let thread_count = args.effort.threads().min(MOST_THREADS);
    let (_, (report, _)) = threads::solve(input.read()?, &settings, thread_count, start)?;
    settings.steps = report.steps;

    let page = args.base.split_once('#').map_or(args.base.as_str(), |(page, _)| page);
    let fragment = input.project(Some(&settings)).to_fragment()?;
    Ok(files::print(format!("{page}#{fragment}\n").as_bytes())?)
}
