//! Printing a report, and writing a run's results to a file.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Failure, files};
use crate::model::{Model, SampleSet, Value};
use crate::run::export::{RESULTS, export};
use crate::run::{Report, Status};
use crate::text::{self, Diagnostic, Refusal, rounded};

#[derive(clap::Args)]
pub(super) struct OutputFlags {
    /// Print the whole report as JSON
    #[arg(long)]
    pub json: bool,
    /// Also write the results to a .csv, .json, .qio.json or .sampleset.json file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputFlags {
    fn file(&self) -> Result<Option<(&Path, &'static str)>, Refusal> {
        let Some(path) = &self.output else { return Ok(None) };
        let format = RESULTS.iter().find(|format| {
            path.to_string_lossy().to_lowercase().ends_with(&format!(".{}", format.1))
        });
        Ok(Some((
            path,
            format
                .ok_or_else(|| {
                    Diagnostic::new(
                        "results are written to a .csv, .json, .qio.json or .sampleset.json file",
                    )
                })?
                .0,
        )))
    }

    /// Refuses a file's name before any work is done.
    pub fn check(&self) -> Result<(), Refusal> {
        self.file().map(drop)
    }

    pub fn print(
        &self,
        model: &Model,
        (report, samples): (Report, SampleSet),
    ) -> Result<(), Failure> {
        report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        // The answer is printed even if its file cannot be written.
        let saved = self.file()?.map(|(path, format)| {
            let text = if format == "json" {
                serde_json::json!(report).to_string()
            } else {
                export(format, model, &samples)?
            };
            Ok(files::save(path, text.as_bytes())?)
        });
        let mut out = BufWriter::new(io::stdout().lock());
        if self.json {
            serde_json::to_writer(&mut out, &report).map_err(io::Error::from)?;
            writeln!(out)?;
        } else {
            describe(&mut out, &report)?;
        }
        out.flush()?;
        saved.unwrap_or(Ok(()))
    }
}

/// The assignment of a JSON report, or an object of values.
pub(super) fn starting_values(path: &Path) -> Result<IndexMap<String, Value>, Refusal> {
    #[derive(serde::Deserialize)]
    struct Earlier {
        assignment: IndexMap<String, Value>,
    }
    let text = files::load_text(path)?;
    let values =
        text::json(&text).map(|earlier: Earlier| earlier.assignment).or_else(|_| text::json(&text));
    values.map_err(|error| Refusal::from(error).in_file(&path.to_string_lossy()))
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
        (_, None) if reads == 0 => {
            writeln!(out, "Objective  none: the run ended before its first point")?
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
    details(report)
        .into_iter()
        .try_for_each(|(heading, line)| writeln!(out, "{heading:10} {line}"))?;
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

/// What a quantum method or a provider adds, in a few lines.
fn details(report: &Report) -> Vec<(&'static str, String)> {
    let all = serde_json::Value::from(report.details.clone());
    let number = |path: &str| all.pointer(path)?.as_f64();
    let percent = |path: &str| number(path).map(|share| format!("{:.1}%", 100.0 * share));
    let stage = |name: &str| {
        Some(format!(
            "least cost {}, mean {:.4}, optimal in {} of shots",
            rounded(number(&format!("/atoms/{name}/best"))?),
            number(&format!("/atoms/{name}/mean"))?,
            percent(&format!("/atoms/{name}/optimum_share"))?
        ))
    };
    let lines = [
        (
            "QAOA",
            number("/qaoa/expectation").map(|value| {
                format!(
                    "p = {} on {} qubits, expected cost {value:.6}",
                    all["qaoa"]["layers"], all["qaoa"]["qubits"]
                )
            }),
        ),
        (
            "",
            percent("/qaoa/optimum_probability").map(|optimum| {
                format!(
                    "optimum measured with probability {optimum}, approximation ratio {:.3}",
                    number("/qaoa/ratio").unwrap_or(1.0)
                )
            }),
        ),
        (
            "Atoms",
            percent("/atoms/mismatch").map(|mismatch| {
                format!("{}, with couplings off by {mismatch}", all["atoms"]["atoms"])
            }),
        ),
        ("Measured", stage("before_descent")),
        ("Descended", stage("after_descent")),
        ("Chains", percent("/job/chain_break_fraction").map(|broken| format!("{broken} broken"))),
        (
            "QPU time",
            number("/job/timing/qpu_access_time").map(|time| format!("{:.1} ms", time / 1e3)),
        ),
        ("Cost", all["job"]["cost"].as_str().map(str::to_owned)),
    ];
    lines.into_iter().filter_map(|(heading, line)| Some((heading, line?))).collect()
}
