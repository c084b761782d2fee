//! `annealab provider`: a provider's own lists, and its jobs by its own ids.

use std::io::{self, Write};

use super::Failure;
use super::accounts::AccountFlags;
use super::http::{Http, finish};
use super::problem::{assignment, named};
use crate::providers::{Provider, Query, Session};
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
    let (session, mut out) =
        (finish(Session::open(&Http, &args.account.account(args.provider)?))?, io::stdout().lock());
    let inquiry =
        match (args.question, &args.words[..]) {
            (Question::Solvers, []) if args.json => {
                return Ok(writeln!(out, "{}", serde_json::json!(finish(session.targets())?))?);
            }
            (Question::Solvers, []) => {
                let line = |target: crate::providers::Target| {
                    writeln!(
                        out,
                        "{:40} {}{}",
                        target.name,
                        if target.is_online { "" } else { "offline, " },
                        target.summary
                    )
                };
                return Ok(finish(session.targets())?.into_iter().try_for_each(line)?);
            }
            (Question::Cancel, [_, ..]) => return Ok(finish(session.cancel_ids(&args.words))?),
            (Question::Regions, []) => Query::Regions,
            (Question::Quota, []) => Query::Quota,
            (Question::Jobs, filters) => Query::Jobs(
                filters
                    .iter()
                    .map(|filter| assignment(filter).map_err(Diagnostic::new))
                    .collect::<Result<_, _>>()?,
            ),
            (Question::Info, [id]) => Query::Info(id.clone()),
            (Question::Download, [id]) => Query::Download(id.clone()),
            (Question::Delete, [id]) => Query::Delete(id.clone()),
            _ => return Err(Diagnostic::new(
                "info, download and delete take one id, cancel one or more, and the others none",
            )
            .into()),
        };
    Ok(out.write_all(&finish(session.query(&inquiry))?)?)
}
