//! `annealab bench`: solvers over a folder or a data set, as a CSV table.

use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;

use super::problem::{EffortFlags, Input, ReadFlags, solver};
use super::{Failure, files, threads};
use crate::run::Solver;
use crate::text::Diagnostic;
use crate::text::table::cell;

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

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let (mut paths, mut table) = (Vec::new(), String::new());
    for path in &args.paths {
        let mut inside: Vec<PathBuf> = path
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.is_file())
            .collect();
        inside.sort();
        paths.extend(if path.is_dir() { inside } else { vec![path.clone()] });
    }
    for path in paths {
        // One file that is no problem does not lose the runs on the others.
        if let Err(refusal) = args
            .reading
            .open(std::slice::from_ref(&path))
            .map_err(Failure::from)
            .and_then(|input| measure(args, input, &mut table))
        {
            eprintln!("warning: skipped {}: {refusal}", path.display());
        }
    }
    if table.is_empty() {
        return Err(Diagnostic::new("no problem could be run").into());
    }
    let header =
        "file,instance,variables,solver,seed,status,objective,bound,seconds,reads,best_reads\n";
    Ok(files::save(&args.output, [header, &table].concat().as_bytes())?)
}

/// Adds a row for each run on each of a file's instances, or on the chosen one.
fn measure(args: &Args, mut input: Input, table: &mut String) -> Result<(), Failure> {
    let listed = input
        .read()?
        .choices
        .iter()
        .find(|choice| choice.option == "instance")
        .map_or(1, |choice| choice.values.len());
    for instance in input.options.instance.map_or(1..=listed, |chosen| chosen..=chosen) {
        input.options.instance = Some(instance);
        let (reading, base) = (input.read()?, args.effort.over(None, None));
        for (&solver, run) in
            args.solvers.iter().flat_map(|solver| (0..args.runs).map(move |run| (solver, run)))
        {
            if threads::is_interrupted() {
                return Ok(());
            }
            let (start, mut settings) = (Instant::now(), base.clone());
            (settings.solver, settings.seed) = (solver, base.seed.wrapping_add(run));
            // A solver that cannot take one instance leaves a row that says so.
            let report =
                match threads::solve(reading.clone(), &settings, args.effort.threads(), start) {
                    Ok((_, (report, _))) => report,
                    Err(refusal) => {
                        eprintln!(
                            "warning: {solver} refused instance {instance} of {}: {refusal}",
                            input.name
                        );
                        *table += &format!(
                            "{},{instance},{},{solver},{},refused,,,,0,0\n",
                            cell(&input.name),
                            reading.model.declared().count(),
                            settings.seed
                        );
                        continue;
                    }
                };
            let counts = report.samples.iter().map(|level| level.count);
            let row = json!([
                input.name,
                instance,
                reading.model.declared().count(),
                solver,
                report.seed,
                report.status,
                report.objective,
                report.bound,
                (report.seconds * 1e4).round() / 1e4,
                counts.clone().sum::<u64>(),
                counts.take(usize::from(report.objective.is_some())).sum::<u64>(),
            ]);
            let text = |value: &serde_json::Value| {
                value.as_str().map_or_else(
                    || if value.is_null() { String::new() } else { value.to_string() },
                    cell,
                )
            };
            *table +=
                &(row.as_array().into_iter().flatten().map(text).collect::<Vec<_>>().join(",")
                    + "\n");
        }
    }
    Ok(())
}
