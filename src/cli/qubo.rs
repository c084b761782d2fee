//! What `qaoa`, `sequence` and `embed` share: flags that name a problem's QUBO, and their output.

use std::io::{self, BufWriter, Write};
use std::num::NonZeroU8;
use std::path::PathBuf;

use serde::Serialize;
use serde_json::Value;

use super::problem::{CompileFlags, ReadFlags};
use super::{Failure, terminal};
use crate::compile::{Compiled, compile};
use crate::formats::Reading;
use crate::run::Quantum;
use crate::text::Refusal;

#[derive(clap::Args)]
pub(super) struct QuboFlags {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Seed of the random numbers
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroU8>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    compile: CompileFlags,
}

/// A problem that has been read and compiled.
pub(super) struct CompiledProblem {
    pub reading: Reading,
    pub compiled: Compiled,
    /// The settings of QAOA and atoms that came with a link, or else the defaults.
    pub quantum: Quantum,
}

impl QuboFlags {
    /// Reads and compiles the problem, and prints the warnings of both steps.
    pub fn open(&self) -> Result<CompiledProblem, Refusal> {
        let input = self.reading.open(&self.files)?;
        let reading = input.read()?;
        let settings = input.settings.unwrap_or_default();
        let compiled = compile(&reading.model, &self.compile.over(settings.compile))?;
        for warning in reading.warnings.iter().chain(compiled.warnings()) {
            terminal::warn(warning);
        }
        Ok(CompiledProblem { reading, compiled, quantum: settings.quantum })
    }
}

/// Prints a result as JSON, or else as a line for each of its fields that has a value.
pub(super) fn print(result: &impl Serialize, is_json: bool) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match serde_json::to_value(result).map_err(io::Error::from)? {
        Value::Object(fields) if !is_json => {
            for (name, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
                writeln!(out, "{:20} {value}", name.replace('_', " "))?;
            }
        }
        json => writeln!(out, "{json}")?,
    }
    Ok(out.flush()?)
}
