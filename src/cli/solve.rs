//! `annealab solve`: read a problem, solve it on every core, print the report.

use std::path::PathBuf;
use std::time::Instant;

use super::atoms::AtomFlags;
use super::problem::{CompileFlags, EffortFlags, ReadFlags, solver};
use super::qaoa::AngleFlags;
use super::results::{OutputFlags, starting_values};
use super::{Failure, threads};
use crate::run::Solver;
use crate::text::Diagnostic;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// auto, anneal, tempering, tabu, bifurcation, descent, search, exact, qaoa or atoms [default: auto]
    #[arg(long, value_parser = solver)]
    solver: Option<Solver>,
    #[command(flatten)]
    effort: EffortFlags,
    /// Start from a JSON report's assignment, or from an object of values
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// List every optimum
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    compile: CompileFlags,
    #[command(flatten)]
    angles: AngleFlags,
    #[command(flatten)]
    atoms: AtomFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let start = Instant::now();
    args.output.check()?;
    let input = args.reading.open(&args.files)?;
    let mut settings = args.effort.over(input.settings.as_ref(), args.solver);
    let before = settings.clone();
    (settings.compile, settings.all) =
        (args.compile.over(settings.compile), settings.all || args.all);
    settings.quantum = args.atoms.over(args.angles.over(settings.quantum))?;
    if settings.quantum != before.quantum && !settings.solver.is_quantum() {
        return Err(Diagnostic::new(
            "the flags of QAOA and atoms need --solver qaoa or --solver atoms",
        )
        .into());
    }
    if let Some(path) = &args.start {
        settings.start = starting_values(path)?;
    }
    if settings != before {
        settings.steps.clear();
    }
    let (model, results) = threads::solve(input.read()?, &settings, args.effort.threads(), start)?;
    args.output.print(&model, results)
}
