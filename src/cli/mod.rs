//! The `annealab` command.

mod accounts;
mod atoms;
mod bench;
mod convert;
mod embed;
mod example;
mod files;
mod generate;
mod http;
mod jobs;
mod link;
mod problem;
mod provider;
mod qaoa;
mod qubo;
mod relay;
mod results;
mod serve;
mod solve;
mod submit;
mod threads;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::providers::ProviderError;
use crate::text::{Diagnostic, Refusal};

/// QUBO and Ising optimisation.
#[derive(Parser)]
#[command(name = "annealab", version)]
enum Command {
    /// Solve a problem and print the checked answer
    Solve(solve::Args),
    /// Write a problem in another format
    Convert(convert::Args),
    /// Print a link that opens a problem, solved, in the playground
    Link(link::Args),
    /// Make a data set of random QUBO matrices
    Generate(generate::Args),
    /// Run solvers over a folder or a data set, and write a CSV table
    Bench(bench::Args),
    /// Print one of the built-in examples, or list them
    Example(example::Args),
    /// Train or evaluate QAOA on a problem's QUBO, or export its circuit
    Qaoa(qaoa::QaoaArgs),
    /// QAOA on the infinite regular tree: expectations, or the best angles
    QaoaTree(qaoa::TreeArgs),
    /// Print a problem as a Pulser sequence for neutral atoms
    Sequence(atoms::SequenceArgs),
    /// Emulate a Pulser sequence
    Emulate(atoms::EmulateArgs),
    /// Find chains for a problem's QUBO on a D-Wave chip
    Embed(embed::Args),
    /// Send a problem to a provider, and print the checked answer
    Submit(submit::Args),
    /// List, resume, fetch and cancel the jobs that were submitted from here
    Jobs(jobs::Args),
    /// Ask a provider for its solvers, quota or jobs
    Provider(provider::Args),
    /// Serve the playground and the providers' relay on this machine
    Serve(serve::Args),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Refused(diagnostic.into())
    }
}

impl From<ProviderError> for Failure {
    fn from(error: ProviderError) -> Self {
        if error.is_refusal() { error.diagnostic().into() } else { io::Error::other(error).into() }
    }
}

/// Runs the command. The exit code is 0 when a run ended, 2 for refused input and 1 otherwise.
pub fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Solve(args) => solve::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Link(args) => link::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Example(args) => example::run(&args),
        Command::Qaoa(args) => qaoa::qaoa(&args),
        Command::QaoaTree(args) => qaoa::tree(&args),
        Command::Sequence(args) => atoms::sequence(&args),
        Command::Emulate(args) => atoms::emulate(&args),
        Command::Embed(args) => embed::run(&args),
        Command::Submit(args) => submit::run(&args),
        Command::Jobs(args) => jobs::run(&args),
        Command::Provider(args) => provider::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "annealab", &mut script);
            files::save("-".as_ref(), &script).map_err(Failure::from)
        }
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has seen all it wants.
        Err(Failure::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("error: {failure}");
            ExitCode::from(if matches!(failure, Failure::Refused(_)) { 2 } else { 1 })
        }
    }
}
