//! `annealab bench`: solvers over a folder or a data set, as a CSV table.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde::Serialize;
use serde_json::Value;

use super::problem::{EffortFlags, Input, ReadFlags, solver};
use super::{Failure, files, terminal, threads};
use crate::formats::Reading;
use crate::run::{Report, Settings, Solver};
use crate::text::table::cell;
use crate::text::{Diagnostic, Refusal};

const HEADER: &str =
    "file,instance,variables,solver,seed,status,objective,bound,seconds,reads,best_reads\n";

/// Times are rounded to a tenth of a millisecond.
const TICKS_PER_SECOND: f64 = 10_000.0;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// Files, data sets, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The solvers to compare
    #[arg(long, alias = "solver", value_name = "A,B", value_delimiter = ',', value_parser = solver, default_value = "auto")]
    solvers: Vec<Solver>,
    /// Runs of each solver on each problem, with consecutive seeds
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
    /// The file to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    effort: EffortFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

/// One run of one solver on one instance.
struct Row {
    file: String,
    instance: usize,
    variables: usize,
    solver: Solver,
    seed: u64,
    outcome: Outcome,
}

/// The columns that come from the report.
#[derive(Default)]
struct Outcome {
    status: String,
    objective: Option<f64>,
    bound: Option<f64>,
    seconds: Option<f64>,
    reads: u64,
    /// The reads that reached the objective.
    best_reads: u64,
}

impl Outcome {
    fn of(report: &Report) -> Self {
        let best_level = report.samples.first().filter(|_| report.objective.is_some());
        Self {
            status: as_cell(report.status),
            objective: report.objective,
            bound: report.bound,
            seconds: Some((report.seconds * TICKS_PER_SECOND).round() / TICKS_PER_SECOND),
            reads: report.samples.iter().map(|level| level.count).sum(),
            best_reads: best_level.map_or(0, |level| level.count),
        }
    }

    fn refused() -> Self {
        Self { status: "refused".into(), ..Self::default() }
    }
}

impl Row {
    /// The cells in the order of [`HEADER`].
    fn to_csv(&self) -> String {
        let cells = [
            as_cell(&self.file),
            as_cell(self.instance),
            as_cell(self.variables),
            as_cell(self.solver),
            as_cell(self.seed),
            as_cell(&self.outcome.status),
            as_cell(self.outcome.objective),
            as_cell(self.outcome.bound),
            as_cell(self.outcome.seconds),
            as_cell(self.outcome.reads),
            as_cell(self.outcome.best_reads),
        ];
        cells.join(",") + "\n"
    }
}

/// A value spelled as in the JSON report, with an empty cell for null.
fn as_cell(value: impl Serialize) -> String {
    match serde_json::json!(value) {
        Value::Null => String::new(),
        Value::String(text) => cell(&text),
        other => other.to_string(),
    }
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let mut rows = Vec::new();
    for path in args.paths.iter().flat_map(|path| files_at(path)) {
        // One file that is not a problem does not lose the runs on the others.
        if let Err(refusal) = measure_file(args, &path, &mut rows) {
            terminal::warn(format!("skipped {}: {refusal}", path.display()));
        }
    }
    if rows.is_empty() {
        return Err(Diagnostic::new("no problem could be run").into());
    }
    let table: String = rows.iter().map(Row::to_csv).collect();
    Ok(files::save(&args.output, [HEADER, &table].concat().as_bytes())?)
}

/// The files directly inside a folder, by name; or the path itself if it is not a folder.
fn files_at(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let Ok(entries) = path.read_dir() else { return Vec::new() };
    let mut files: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    files
}

/// The instance that `--instance` chose, or else all that the file holds.
fn instances(input: &Input) -> Result<RangeInclusive<usize>, Refusal> {
    let choices = input.read()?.choices;
    if let Some(chosen) = input.options.instance {
        return Ok(chosen..=chosen);
    }
    let listed = choices.iter().find(|choice| choice.option == "instance");
    Ok(1..=listed.map_or(1, |choice| choice.values.len()))
}

/// Adds a row for each run of each solver on each of a file's instances.
fn measure_file(args: &Args, path: &Path, rows: &mut Vec<Row>) -> Result<(), Refusal> {
    let mut input = args.reading.open(&[path.to_owned()])?;
    for instance in instances(&input)? {
        input.options.instance = Some(instance);
        let reading = input.read()?;
        let base = args.effort.over(None, None);
        for &solver in &args.solvers {
            for run in 0..args.runs {
                if threads::is_interrupted() {
                    return Ok(());
                }
                let settings =
                    Settings { solver, seed: base.seed.wrapping_add(run), ..base.clone() };
                rows.push(measure_run(args, &input.name, instance, &reading, &settings));
            }
        }
    }
    Ok(())
}

/// A solver that cannot take the instance leaves a row that says so.
fn measure_run(
    args: &Args,
    file: &str,
    instance: usize,
    reading: &Reading,
    settings: &Settings,
) -> Row {
    let start = Instant::now();
    let solver = settings.solver;
    let outcome = match threads::solve(reading.clone(), settings, args.effort.threads(), start) {
        Ok((_, (report, _))) => Outcome::of(&report),
        Err(refusal) => {
            terminal::warn(format!("{solver} refused instance {instance} of {file}: {refusal}"));
            Outcome::refused()
        }
    };
    let variables = reading.model.declared().count();
    Row { file: file.to_owned(), instance, variables, solver, seed: settings.seed, outcome }
}
