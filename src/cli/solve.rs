//! `annealab solve`: read a problem, solve it on every core, print the report.

use std::path::PathBuf;
use std::time::Instant;

use super::atoms::AtomFlags;
use super::problem::{CompileFlags, EffortFlags, ReadFlags, solver};
use super::qaoa::AngleFlags;
use super::results::{OutputFlags, starting_values};
use super::{Failure, threads};
use crate::run::{Settings, Solver};
use crate::text::{Diagnostic, Refusal};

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

impl Args {
    /// The settings that came with a link, or else the defaults, with every flag on top.
    fn settings(&self, stored: Option<&Settings>) -> Result<Settings, Refusal> {
        let mut settings = self.effort.over(stored, self.solver);
        let unchanged = settings.clone();
        settings.compile = self.compile.over(settings.compile);
        settings.all |= self.all;
        settings.quantum = self.angles.over(settings.quantum);
        settings.quantum = self.atoms.over(settings.quantum)?;
        if settings.quantum != unchanged.quantum && !settings.solver.is_quantum() {
            let message = "the flags of QAOA and atoms need --solver qaoa or --solver atoms";
            return Err(Diagnostic::new(message).into());
        }
        if let Some(path) = &self.start {
            settings.start = starting_values(path)?;
        }
        // A link's recorded steps replay only the run that they were recorded from.
        if settings != unchanged {
            settings.steps.clear();
        }
        Ok(settings)
    }
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    // The time limit covers reading too.
    let start = Instant::now();
    args.output.check()?;
    let input = args.reading.open(&args.files)?;
    let settings = args.settings(input.settings.as_ref())?;
    let reading = input.read()?;
    let outline = reading.outline.clone();
    let (model, results) = threads::solve(reading, &settings, args.effort.threads(), start)?;
    args.output.print(&model, &outline, input.or_link_answer(&settings, results)?)
}
