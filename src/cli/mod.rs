//! The `annealab` command.

mod bench;
mod convert;
mod files;
mod generate;
mod link;
mod problem;
mod serve;
mod solve;
mod threads;

use std::io;
use std::process::ExitCode;

use clap::Parser;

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
    /// Serve the playground on this machine
    Serve(serve::Args),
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

/// Runs the command. The exit code is 0 when a run ended, 2 for refused input and 1 otherwise.
pub fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Solve(args) => solve::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Link(args) => link::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Serve(args) => serve::run(&args).map_err(Failure::from),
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
