//! `annealab solve`: read a file, anneal it on every core, print the report.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Read, Write};
use std::num::NonZeroU8;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use serde::de::{DeserializeOwned, IntoDeserializer, value};

use super::Failure;
use crate::formats::{self, ReadOptions};
use crate::model::{Limit, SampleSet, Sense, Vartype};
use crate::run::{Job, Progress, Report, Settings, Solver};
use crate::text::{self, Diagnostic, Refusal};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// The problem, gzipped or not; `-` reads standard input
    file: PathBuf,
    /// auto or anneal
    #[arg(long, default_value = "auto", value_parser = named::<Solver>)]
    solver: Solver,
    /// Seconds for the whole call [default: 0.2 to 5 by size; 30 with --target]
    #[arg(long, value_name = "SECONDS")]
    time: Option<f64>,
    /// Independent anneals [default with --sweeps: 64]
    #[arg(long, value_name = "N")]
    reads: Option<u64>,
    /// Sweeps of each anneal [default with --reads: 1000]
    #[arg(long, value_name = "N")]
    sweeps: Option<u64>,
    /// Stop once this objective is reached
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    target: Option<f64>,
    /// Seed of the random numbers [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
    /// Print the whole report as JSON
    #[arg(long)]
    json: bool,
    /// anl, gset, coo or matrix [default: detected]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    format: Option<String>,
    /// min or max [default: the format's own]
    #[arg(long, value_parser = named::<Sense>, help_heading = "Reading")]
    sense: Option<Sense>,
    /// binary or spin [default: the file's own, else binary]
    #[arg(long, value_parser = named::<Vartype>, help_heading = "Reading")]
    vartype: Option<Vartype>,
    /// A value for one of a model's parameters
    #[arg(long, value_name = "PARAM=VALUE", value_parser = assignment, help_heading = "Reading")]
    set: Vec<(String, String)>,
    /// A table or JSON file for a model's parameter or `data("NAME")`
    #[arg(long, value_name = "NAME=FILE", value_parser = assignment, help_heading = "Reading")]
    data: Vec<(String, String)>,
}

/// A choice by the name it has in JSON, so that the command and the JavaScript API agree.
fn named<T: DeserializeOwned>(name: &str) -> Result<T, value::Error> {
    T::deserialize(name.to_lowercase().into_deserializer())
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// Set by Ctrl-C, and by the thread that reaches the target.
static STOP: AtomicBool = AtomicBool::new(false);

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let start = Instant::now();
    let clock = || start.elapsed().as_secs_f64();
    let Args { solver, time, reads, sweeps, target, sense, vartype, .. } = *args;
    // 32 bits survive JSON in JavaScript, so the reported seed can be used anywhere.
    let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(start) >> 32);
    let data = args.data.iter().map(|(name, path)| Ok((name.clone(), load_text(Path::new(path))?)));
    let (set, data) = (args.set.iter().cloned().collect(), data.collect::<Result<_, Refusal>>()?);
    let options = ReadOptions { format: args.format.clone(), sense, vartype, set, data };
    let reading = formats::read(&load(&args.file)?, &options)
        .map_err(|refusal| refusal.in_file(&args.file.to_string_lossy()))?;
    let job = Job::new(reading, &Settings { solver, time, reads, sweeps, target, seed })?;

    ctrlc::set_handler(|| STOP.store(true, Relaxed)).map_err(io::Error::other)?;
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads = args.threads.map_or_else(cores, |threads| threads.get().into());
    let report = job.report(anneal(&job, threads, &clock), clock());
    report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));

    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        serde_json::to_writer(&mut out, &report).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        describe(&mut out, &report)?;
    }
    Ok(out.flush()?)
}

fn load(path: &Path) -> Result<Vec<u8>, Refusal> {
    let read = || {
        let source: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            Box::new(std::fs::File::open(path)?)
        };
        let mut bytes = Vec::new();
        source.take(Limit::INPUT.most + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    read()
        .map_err(|error| Diagnostic::new(format!("cannot read {}: {error}", path.display())).into())
}

fn load_text(path: &Path) -> Result<String, Refusal> {
    Ok(text::decode(&text::decompress(&load(path)?)?)?.into_owned())
}

/// Runs one share on each thread, with a progress bar where stderr is a terminal.
fn anneal(job: &Arc<Job>, threads: usize, clock: &(dyn Fn() -> f64 + Sync)) -> Vec<SampleSet> {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}");
    let bar = ProgressBar::new(1000).with_style(style.expect("the template is valid"));
    let sign = job.reading.model.sense().sign();
    let (sender, updates) = mpsc::channel::<(usize, Progress)>();
    thread::scope(|scope| {
        let spawn = |index| {
            let sender = sender.clone();
            scope.spawn(move || {
                let mut share = job.share(index, threads);
                loop {
                    let progress = share.advance(clock);
                    STOP.fetch_or(progress.reached_target, Relaxed);
                    if sender.send((index, progress)).is_err()
                        || progress.done
                        || STOP.load(Relaxed)
                    {
                        return share.finish();
                    }
                }
            })
        };
        let workers: Vec<_> = (0..threads).map(spawn).collect();
        drop(sender);
        let mut latest = vec![Progress::default(); threads];
        for (index, progress) in updates {
            latest[index] = progress;
            let slowest = latest.iter().map(|share| share.fraction).fold(1.0, f64::min);
            bar.set_position((1000.0 * slowest) as u64);
            let found = latest.iter().filter_map(|share| share.best);
            if let Some(best) = found.min_by(|a, b| (sign * a).total_cmp(&(sign * b))) {
                bar.set_message(format!("best {best}"));
            }
        }
        bar.finish_and_clear();
        let join = |worker: thread::ScopedJoinHandle<_>| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        workers.into_iter().map(join).collect()
    })
}

fn describe(out: &mut impl Write, report: &Report) -> io::Result<()> {
    const SHOWN: usize = 40;
    writeln!(out, "Read as    {}", report.reading)?;
    let reads: u64 = report.samples.iter().map(|level| level.count).sum();
    match report.objective.zip(report.samples.first()) {
        Some((objective, best)) => writeln!(
            out,
            "Objective  {objective} (the best found, by {} of {reads} reads)",
            best.count
        )?,
        None => writeln!(out, "Objective  none: no feasible point was found")?,
    }
    for name in report.violations.iter().take(SHOWN) {
        writeln!(out, "Broken     {name}")?;
    }
    writeln!(out, "Run        {:.2} s, seed {}\n", report.seconds, report.seed)?;
    for (name, value) in report.assignment.iter().take(SHOWN) {
        writeln!(out, "{name:>9} = {value}")?;
    }
    if report.assignment.len() > SHOWN {
        writeln!(out, "and {} more; --json lists them all", report.assignment.len() - SHOWN)?;
    }
    Ok(())
}
