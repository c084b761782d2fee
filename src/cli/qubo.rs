//! What the commands that work on a problem's QUBO share.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde_json::Value;

use super::Failure;
use super::problem::{CompileFlags, ReadFlags};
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
    pub threads: Option<std::num::NonZeroU8>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    compile: CompileFlags,
}

impl QuboFlags {
    /// The problem, its QUBO, and the quantum settings that came with it.
    pub fn open(&self) -> Result<(Reading, Compiled, Quantum), Refusal> {
        let input = self.reading.open(&self.files)?;
        let (reading, settings) = (input.read()?, input.settings.unwrap_or_default());
        let compiled = compile(&reading.model, &self.compile.over(settings.compile))?;
        reading
            .warnings
            .iter()
            .chain(compiled.warnings())
            .for_each(|warning| eprintln!("warning: {warning}"));
        Ok((reading, compiled, settings.quantum))
    }
}

/// An object as JSON, or as a line for each field.
pub(super) fn print(facts: &Value, is_json: bool) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match facts.as_object().filter(|_| !is_json) {
        Some(fields) => fields
            .iter()
            .filter(|field| !field.1.is_null())
            .try_for_each(|(name, value)| writeln!(out, "{:20} {value}", name.replace('_', " ")))?,
        None => writeln!(out, "{facts}")?,
    }
    Ok(out.flush()?)
}
