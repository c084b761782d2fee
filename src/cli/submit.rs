//! `annealab submit`: send a problem to a provider, and print the usual report.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use serde_json::{Value, json};

use super::accounts::AccountFlags;
use super::http::{Http, finish};
use super::problem::{CompileFlags, ReadFlags, assignment, named, random_seed};
use super::results::{OutputFlags, starting_values};
use super::{Failure, files, jobs};
use crate::providers::{Provider, ProviderError, Session};
use crate::run::Settings;
use crate::run::remote::{SubmitOptions, prepare};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// dwave, qci, azure, iqm, pasqal, or simulated for a simulated QPU
    #[arg(long, value_name = "NAME", value_parser = named::<Provider>)]
    provider: Provider,
    /// One that `annealab provider NAME solvers` lists; for D-Wave also qpu or hybrid
    #[arg(long, value_name = "NAME")]
    solver: String,
    /// Reads, samples or shots
    #[arg(long, alias = "shots", value_name = "N")]
    reads: Option<u64>,
    /// A hybrid solver's seconds [default: its minimum]
    #[arg(long, value_name = "SECONDS")]
    time: Option<f64>,
    /// QAOA's layers
    #[arg(long, value_name = "P")]
    layers: Option<usize>,
    /// A parameter by the provider's own name; the value is JSON, a word, or @FILE
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    param: Vec<(String, String)>,
    /// A JSON report or object of values for a reverse anneal to start from
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Seed of the embedding and the gauges [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print the requests that would be sent, with the secrets hidden, and send none of them
    #[arg(long)]
    dry_run: bool,
    /// Print the job's key and leave; `annealab jobs resume` gets the answer
    #[arg(long)]
    no_wait: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    account: AccountFlags,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    compile: CompileFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let (start, input) =
        (Instant::now(), args.output.check().and_then(|()| args.reading.open(&args.files))?);
    let (reading, compile) =
        (input.read()?, args.compile.over(input.settings.clone().unwrap_or_default().compile));
    let mut settings = Settings {
        reads: args.reads,
        time: args.time,
        seed: args.seed.unwrap_or_else(random_seed),
        compile,
        ..Settings::default()
    };
    settings.start = args.start.as_deref().map(starting_values).transpose()?.unwrap_or_default();
    let mut parameters =
        serde_json::Map::from_iter(args.layers.map(|layers| ("layers".to_owned(), json!(layers))));
    for (name, value) in &args.param {
        let text = value
            .strip_prefix('@')
            .map_or(Ok(value.clone()), |path| files::load_text(path.as_ref()))?;
        parameters.insert(name.clone(), serde_json::from_str(&text).unwrap_or(Value::String(text)));
    }
    let nonce = [0, 1, 2, 3].map(|part| RandomState::new().hash_one(part) as u32);
    let submission = SubmitOptions {
        solver: args.solver.clone(),
        parameters,
        project: input.project(None).to_file(),
        nonce,
    };
    let session = finish(Session::open(&Http, &args.account.account(args.provider)?))?;
    let (order, mut ticket) = finish(prepare(&session, &reading.model, &settings, submission))?;
    eprintln!("To {} on {}:", ticket.solver, args.provider.title());
    ticket.summary.iter().for_each(|line| eprintln!("  {line}"));
    if args.dry_run {
        ticket.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        let shown = json!({"solver": ticket.solver, "summary": ticket.summary, "warnings": ticket.warnings, "requests": finish(session.dry_run(&order, &ticket))?});
        return Ok(writeln!(io::stdout(), "{shown:#}")?);
    }
    let is_kept = args.provider != Provider::Simulated || args.no_wait;
    is_kept.then(|| jobs::keep(&ticket)).transpose()?;
    match finish(session.submit(&order, &mut ticket)) {
        Err(trouble @ ProviderError::Unknown(_)) => return Err(trouble.into()),
        Err(trouble) => {
            _ = jobs::forget(&ticket);
            return Err(trouble.into());
        }
        Ok(()) if is_kept => {
            eprintln!(
                "Submitted. If this ends early, run `annealab jobs resume {}`.",
                &ticket.key[..8]
            );
            jobs::keep_or_warn(&ticket);
        }
        Ok(()) => {}
    }
    if args.no_wait {
        return Ok(writeln!(
            io::stdout(),
            "{}",
            if args.output.json {
                json!({"key": ticket.key, "ids": ticket.ids}).to_string()
            } else {
                ticket.key
            }
        )?);
    }
    let outcome = finish(session.wait(&mut ticket));
    is_kept.then(|| jobs::keep_or_warn(&ticket));
    outcome?;
    jobs::print(reading, &ticket, start, &args.output)
}
