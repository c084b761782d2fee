//! A report as a few lines for a person to read: the outcome, and how it was found.

use std::fmt::Display;
use std::io::{self, Write};

use serde_json::Value as Json;

use super::layout::HEADING_WIDTH;
use crate::cli::terminal::printable;

use crate::run::{Report, Status};
use crate::text::rounded;

/// The longest list that is printed in full.
const MOST_LISTED: usize = 40;
const MICROSECONDS_PER_MILLISECOND: f64 = 1000.0;

pub(super) fn write(out: &mut impl Write, report: &Report) -> io::Result<()> {
    write_line(out, "Read as", &report.reading)?;
    if report.no_objective && report.objective.is_some() {
        write_line(out, "Answer", "every rule is kept")?;
    } else {
        write_line(out, "Objective", objective(report))?;
    }
    if let (Status::Feasible, Some((bound, gap))) = (report.status, report.telling_bound()) {
        write_line(out, "Bound", format!("{} (a gap of {:.2}%)", rounded(bound), 100.0 * gap))?;
    }
    write_constraints(out, report)?;
    if let Some(details) = report.details.get("qaoa") {
        write_qaoa(out, details)?;
    }
    if let Some(details) = report.details.get("atoms") {
        write_atoms(out, details)?;
    }
    if let Some(details) = report.details.get("job") {
        write_job(out, details)?;
    }
    write_line(out, "Run", format!("{:.2} s, seed {}", report.seconds, report.seed))?;
    if !report.optima.is_empty() {
        writeln!(out)?;
    }
    write_optima(out, report)
}

fn write_line(out: &mut impl Write, heading: &str, text: impl Display) -> io::Result<()> {
    writeln!(out, "{heading:HEADING_WIDTH$}  {}", printable(text))
}

fn objective(report: &Report) -> String {
    let reads: u64 = report.samples.iter().map(|level| level.count).sum();
    let hits = report.samples.first().map_or(0, |level| level.count);
    match (report.objective.map(rounded), report.status) {
        (Some(objective), Status::Optimal) => format!("{objective} (proved optimal)"),
        (Some(objective), _) => format!("{objective} (the best found, by {hits} of {reads} reads)"),
        (None, Status::Infeasible) => "none: proved infeasible; the closest point follows".into(),
        (None, _) if reads == 0 => "none: the run ended before its first point".into(),
        (None, _) => "none: no feasible point was found; the closest follows".into(),
    }
}

fn write_constraints(out: &mut impl Write, report: &Report) -> io::Result<()> {
    write_names(out, "Broken", &report.violations)?;
    write_names(out, "Conflict", &report.conflict)?;
    let has_constraints =
        report.reading.contains(" constraint") && !report.reading.contains(" 0 constraints");
    if has_constraints && report.objective.is_some() && !report.no_objective {
        write_line(out, "Kept", "every hard constraint")?;
    }
    let wishes: Vec<String> = report.broken.iter().map(|name| format!("prefer {name}")).collect();
    write_names(out, "Broken", &wishes)
}

fn write_names(out: &mut impl Write, heading: &str, names: &[String]) -> io::Result<()> {
    for name in names.iter().take(MOST_LISTED) {
        write_line(out, heading, name)?;
    }
    if names.len() > MOST_LISTED {
        write_line(out, "", format!("and {} more", names.len() - MOST_LISTED))?;
    }
    Ok(())
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

fn write_qaoa(out: &mut impl Write, details: &Json) -> io::Result<()> {
    if let Some(expectation) = details["expectation"].as_f64() {
        let size = format!("p = {} on {} qubits", details["layers"], details["qubits"]);
        write_line(out, "QAOA", format!("{size}, expected cost {expectation:.6}"))?;
    }
    if let Some(probability) = details["optimum_probability"].as_f64() {
        let optimum = format!("optimum measured with probability {}", percent(probability));
        // There is no ratio where every state costs the same, and then every state is optimal.
        let ratio = details["ratio"].as_f64().unwrap_or(1.0);
        write_line(out, "", format!("{optimum}, approximation ratio {ratio:.3}"))?;
    }
    Ok(())
}

fn write_atoms(out: &mut impl Write, details: &Json) -> io::Result<()> {
    if let Some(mismatch) = details["mismatch"].as_f64() {
        let line = format!("{}, with couplings off by {}", details["atoms"], percent(mismatch));
        write_line(out, "Atoms", line)?;
    }
    for (heading, key) in [("Measured", "before_descent"), ("Descended", "after_descent")] {
        if let Some(line) = describe_shots(&details[key]) {
            write_line(out, heading, line)?;
        }
    }
    Ok(())
}

fn describe_shots(shots: &Json) -> Option<String> {
    let best = rounded(shots["best"].as_f64()?);
    let mean = shots["mean"].as_f64()?;
    let optimal = percent(shots["optimum_share"].as_f64()?);
    Some(format!("least cost {best}, mean {mean:.4}, optimal in {optimal} of shots"))
}

fn write_job(out: &mut impl Write, details: &Json) -> io::Result<()> {
    if let Some(broken) = details["chain_break_fraction"].as_f64() {
        write_line(out, "Chains", format!("{} broken", percent(broken)))?;
    }
    if let Some(time) = details["timing"]["qpu_access_time"].as_f64() {
        write_line(out, "QPU time", format!("{:.1} ms", time / MICROSECONDS_PER_MILLISECOND))?;
    }
    if let Some(cost) = details["cost"].as_str() {
        write_line(out, "Cost", cost)?;
    }
    Ok(())
}

fn write_optima(out: &mut impl Write, report: &Report) -> io::Result<()> {
    for (optimum, number) in report.optima.iter().zip(1..) {
        let values: Vec<String> =
            optimum.iter().map(|(name, value)| format!("{name}={value}")).collect();
        writeln!(out, "Optimum {number}: {}", printable(values.join(" ")))?;
    }
    Ok(())
}
