//! `annealab jobs`: the jobs that were submitted from this machine.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;

use super::accounts::AccountFlags;
use super::http::{Http, finish, state_folder};
use super::problem::Input;
use super::results::OutputFlags;
use super::{Failure, files};
use crate::formats::Reading;
use crate::providers::{Account, JobRecord, Session};
use crate::run::project::Project;
use crate::run::remote::report;
use crate::text::Diagnostic;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Action {
    /// Show the stored jobs
    List,
    /// Wait for a job, and print its report
    Resume,
    /// Print a job's report if it is done
    Fetch,
    /// Ask the provider to cancel jobs
    Cancel,
    /// Delete the record of jobs from this machine
    Forget,
}

#[derive(clap::Args)]
pub(super) struct Args {
    #[arg(default_value = "list")]
    action: Action,
    /// The start of a job's key, or the provider's id [default for resume and fetch: the latest job]
    #[arg(value_name = "JOB")]
    jobs: Vec<String>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    account: AccountFlags,
}

fn path(ticket: &JobRecord) -> io::Result<PathBuf> {
    Ok(state_folder("jobs")?
        .join(ticket.key.replace(|c: char| !c.is_ascii_alphanumeric(), "-") + ".json"))
}

pub(super) fn keep(ticket: &JobRecord) -> io::Result<()> {
    files::save(&path(ticket)?, ticket.to_file().as_bytes())
}

/// A job that is paid for goes on, whatever becomes of its record.
pub(super) fn keep_or_warn(ticket: &JobRecord) {
    keep(ticket).unwrap_or_else(|error| eprintln!("warning: {error}"));
}

pub(super) fn forget(ticket: &JobRecord) -> io::Result<()> {
    std::fs::remove_file(path(ticket)?)
}

pub(super) fn print(
    reading: Reading,
    ticket: &JobRecord,
    start: Instant,
    output: &OutputFlags,
) -> Result<(), Failure> {
    let model = reading.model.clone();
    output.print(&model, report(reading, ticket, start.elapsed().as_secs_f64())?)
}

/// The oldest first.
fn stored() -> io::Result<Vec<JobRecord>> {
    let paths = state_folder("jobs")?
        .read_dir()?
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "json"));
    let read = |path: PathBuf| {
        let ticket = files::load_text(&path).and_then(|text| Ok(JobRecord::from_file(&text)?));
        ticket
            .map_err(|error| eprintln!("warning: skipped {}: {error}", path.display()))
            .ok()
            .map(|ticket| (path.metadata().and_then(|file| file.modified()).ok(), ticket))
    };
    let mut tickets: Vec<_> = paths.filter_map(read).collect();
    tickets.sort_by_key(|(written, ticket)| (ticket.created.clone(), *written));
    Ok(tickets.into_iter().map(|entry| entry.1).collect())
}

fn list(tickets: &[JobRecord], is_json: bool) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if is_json {
        let entry = |job: &JobRecord| json!({"key": job.key, "created": job.created, "provider": job.provider, "solver": job.solver, "ids": job.ids, "stage": job.status.to_string()});
        return writeln!(out, "{}", serde_json::Value::from_iter(tickets.iter().map(entry)));
    }
    tickets.is_empty().then(|| eprintln!("No job was submitted from here."));
    tickets.iter().try_for_each(|job| {
        writeln!(
            out,
            "{:.8}  {}  {:9} {:28} {}  {}",
            job.key,
            job.created,
            job.provider.name(),
            job.solver,
            job.status,
            job.ids.join(" ")
        )
    })
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let (start, all) = (Instant::now(), stored()?);
    args.output.check()?;
    let find = |name: &String| match Vec::from_iter(
        all.iter().filter(|ticket| ticket.key.starts_with(name) || ticket.ids.contains(name)),
    )[..]
    {
        [only] => Ok(only),
        ref found => Err(Diagnostic::new(format!("{} jobs go by `{name}`", found.len()))
            .with_hint("`annealab jobs` lists their keys")),
    };
    let chosen = match (args.action, &args.jobs[..]) {
        (Action::List, _) => return Ok(list(&all, args.output.json)?),
        (Action::Resume | Action::Fetch, []) => Vec::from_iter(all.last()),
        (_, names) => names.iter().map(find).collect::<Result<_, _>>()?,
    };
    chosen.first().ok_or_else(|| {
        Diagnostic::new("no job is named").with_hint("`annealab jobs` lists them")
    })?;
    for mut ticket in chosen.into_iter().cloned() {
        if args.action == Action::Forget {
            forget(&ticket)?;
            continue;
        }
        if ticket.answer.is_none() {
            let account = Account {
                endpoint: args.account.endpoint.clone().unwrap_or(ticket.endpoint.clone()),
                ..args.account.account(ticket.provider)?
            };
            let session = finish(Session::open(&Http, &account))?;
            let outcome = match args.action {
                Action::Resume => finish(session.wait(&mut ticket)),
                Action::Fetch => finish(session.refresh(&mut ticket)),
                _ => finish(session.cancel(&mut ticket)),
            };
            keep_or_warn(&ticket);
            outcome?;
        }
        match (args.action, &ticket.answer) {
            (Action::Cancel, _) => eprintln!("Job {:.8} is {}.", ticket.key, ticket.status),
            (_, None) => {
                return Err(io::Error::other(format!(
                    "the job is still {}; `annealab jobs resume` waits for it",
                    ticket.status
                ))
                .into());
            }
            (_, Some(_)) => print(
                Input::from_project(Project::from_file(&ticket.project)?)?.read()?,
                &ticket,
                start,
                &args.output,
            )?,
        }
    }
    Ok(())
}
