//! `annealab provider`: a provider's own lists, and its jobs by its own ids.

use std::io::{self, Write};

use super::Failure;
use super::accounts::AccountFlags;
use super::http::{Http, block_on};
use super::problem::{assignment, named};
use crate::providers::{Provider, Query, Session, Target};
use crate::text::Diagnostic;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Question {
    /// What there is to solve on
    Solvers,
    /// D-Wave's regions
    Regions,
    /// QCi's balance, or Azure's quotas
    Quota,
    /// The account's jobs at D-Wave or Azure, narrowed by NAME=VALUE in the provider's own terms
    Jobs,
    /// All that is known of one job: its input, messages or metrics
    Info,
    /// One job's answer, as the provider gives it
    Download,
    /// Cancel jobs
    Cancel,
    /// Delete one job from an Azure workspace
    Delete,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// dwave, qci, azure, iqm, pasqal or simulated
    #[arg(value_parser = named::<Provider>)]
    provider: Provider,
    #[arg(default_value = "solvers")]
    question: Question,
    /// The provider's ids, or filters
    #[arg(value_name = "ID")]
    words: Vec<String>,
    /// List the solvers as JSON; the other replies always are
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    account: AccountFlags,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let session = block_on(Session::open(&Http, &args.account.account(args.provider)?))?;
    let query = match (args.question, args.words.as_slice()) {
        (Question::Solvers, []) => {
            return Ok(print_targets(&block_on(session.targets())?, args.json)?);
        }
        (Question::Cancel, ids @ [_, ..]) => return Ok(block_on(session.cancel_ids(ids))?),
        (Question::Regions, []) => Query::Regions,
        (Question::Quota, []) => Query::Quota,
        (Question::Jobs, filters) => Query::Jobs(parse_filters(filters)?),
        (Question::Info, [id]) => Query::Info(id.clone()),
        (Question::Download, [id]) => Query::Download(id.clone()),
        (Question::Delete, [id]) => Query::Delete(id.clone()),
        _ => {
            let usage =
                "info, download and delete take one id, cancel one or more, and the others none";
            return Err(Diagnostic::new(usage).into());
        }
    };
    let reply = block_on(session.query(&query))?;
    Ok(io::stdout().write_all(&reply)?)
}

fn parse_filters(filters: &[String]) -> Result<Vec<(String, String)>, Diagnostic> {
    filters.iter().map(|filter| assignment(filter).map_err(Diagnostic::new)).collect()
}

fn print_targets(targets: &[Target], as_json: bool) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if as_json {
        return writeln!(out, "{}", serde_json::to_string(targets)?);
    }
    for target in targets {
        let state = if target.is_online { "" } else { "offline, " };
        writeln!(out, "{:40} {state}{}", target.name, target.summary)?;
    }
    Ok(())
}
