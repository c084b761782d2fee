//! `annealab solve`: read a problem, solve it on every core, print the report.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::Instant;

use indexmap::IndexMap;

use super::problem::{CompileFlags, EffortFlags, ReadFlags, named};
use super::{Failure, files, threads};
use crate::model::Value;
use crate::run::export::{RESULTS, export};
use crate::run::{Job, Report, Solver, Status};
use crate::text::{self, Diagnostic, Refusal, rounded};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// auto, anneal, tempering, tabu, bifurcation, descent, search or exact [default: auto]
    #[arg(long, value_parser = named::<Solver>)]
    solver: Option<Solver>,
    #[command(flatten)]
    effort: EffortFlags,
    /// Start from a JSON report's assignment, or from an object of values
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// List every optimum
    #[arg(long)]
    all: bool,
    /// Print the whole report as JSON
    #[arg(long)]
    json: bool,
    /// Also write the results to a .csv, .json or .sampleset.json file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    compile: CompileFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let start = Instant::now();
    let output = args.output.as_ref().map(|path| {
        let format = RESULTS.iter().find(|format| {
            path.to_string_lossy().to_lowercase().ends_with(&format!(".{}", format.1))
        });
        format.map(|format| (path, format.0)).ok_or_else(|| {
            Diagnostic::new("results are written to a .csv, .json or .sampleset.json file")
        })
    });
    let (output, input) = (output.transpose()?, args.reading.open(&args.files)?);
    let mut settings = args.effort.over(input.settings.as_ref(), args.solver);
    let before = settings.clone();
    (settings.compile, settings.all) =
        (args.compile.over(settings.compile), settings.all || args.all);
    if let Some(path) = &args.start {
        settings.start = starting_values(&files::load_text(path)?)
            .map_err(|error| Refusal::from(error).in_file(&path.to_string_lossy()))?;
    }
    if settings != before {
        settings.steps.clear();
    }
    let job = Job::new(input.read()?, &settings)?;
    let (report, samples) =
        threads::run(&job, args.effort.threads(), &|| start.elapsed().as_secs_f64());
    report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));

    // The answer is printed even if its file cannot be written.
    let saved = output.map(|(path, format)| {
        let text = if format == "json" {
            serde_json::json!(report).to_string()
        } else {
            export(format, &job.model, &samples)?
        };
        Ok(files::save(path, text.as_bytes())?)
    });
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        serde_json::to_writer(&mut out, &report).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        describe(&mut out, &report)?;
    }
    out.flush()?;
    saved.unwrap_or(Ok(()))
}

fn starting_values(text: &str) -> Result<IndexMap<String, Value>, Diagnostic> {
    #[derive(serde::Deserialize)]
    struct Earlier {
        assignment: IndexMap<String, Value>,
    }
    text::json(text).map(|earlier: Earlier| earlier.assignment).or_else(|_| text::json(text))
}

/// The longest list that is printed in full.
const SHOWN: usize = 40;

fn describe(out: &mut impl Write, report: &Report) -> io::Result<()> {
    writeln!(out, "Read as    {}", report.reading)?;
    let (reads, hits) = (
        report.samples.iter().map(|level| level.count).sum::<u64>(),
        report.samples.first().map_or(0, |level| level.count),
    );
    match (report.status, report.objective.map(rounded)) {
        (Status::Optimal, Some(objective)) => {
            writeln!(out, "Objective  {objective} (proved optimal)")?
        }
        (_, Some(objective)) => {
            writeln!(out, "Objective  {objective} (the best found, by {hits} of {reads} reads)")?
        }
        (Status::Infeasible, None) => {
            writeln!(out, "Objective  none: proved infeasible; the closest point follows")?
        }
        (_, None) => {
            writeln!(out, "Objective  none: no feasible point was found; the closest follows")?
        }
    }
    if let (Status::Feasible, Some(bound), Some(gap)) = (report.status, report.bound, report.gap) {
        writeln!(out, "Bound      {} (a gap of {:.2}%)", rounded(bound), 100.0 * gap)?;
    }
    for (heading, names) in [("Broken   ", &report.violations), ("Conflict ", &report.conflict)] {
        names.iter().take(SHOWN).try_for_each(|name| writeln!(out, "{heading}  {name}"))?;
    }
    if report.objective.is_some()
        && !report.reading.contains(" 0 constraints")
        && report.reading.contains(" constraint")
    {
        writeln!(out, "Kept       every hard constraint")?;
    }
    writeln!(out, "Run        {:.2} s, seed {}\n", report.seconds, report.seed)?;
    for (optimum, number) in report.optima.iter().zip(1..) {
        let values: Vec<String> =
            optimum.iter().map(|(name, value)| format!("{name}={value}")).collect();
        writeln!(out, "Optimum {number}: {}", values.join(" "))?;
    }
    // A long answer is mostly zeros, and they say the least.
    let is_long = report.assignment.len() > SHOWN;
    let listed = report.assignment.iter().filter(|(_, value)| {
        report.optima.is_empty() && !(is_long && **value == Value::Number(0.0))
    });
    let listed: Vec<_> = listed.take(SHOWN).collect();
    let width = listed.iter().map(|(name, _)| name.chars().count()).fold(9, usize::max);
    listed.iter().try_for_each(|(name, value)| writeln!(out, "{name:>width$} = {value}"))?;
    if is_long && report.optima.is_empty() {
        writeln!(
            out,
            "and {} more, zeros included; --json lists them all",
            report.assignment.len() - listed.len()
        )?;
    }
    Ok(())
}
