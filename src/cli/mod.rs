//! The `annealab` command.

mod serve;
mod solve;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::text::Refusal;

/// QUBO and Ising optimisation.
#[derive(Parser)]
#[command(name = "annealab", version)]
enum Command {
    /// Solve a problem and print the checked answer
    Solve(solve::Args),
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

/// Runs the command. The exit code is 0 when a run ended, 2 for refused input and 1 otherwise.
pub fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Solve(args) => solve::run(&args),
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
