//! `annealab embed`: chains for a problem's QUBO on one of D-Wave's chips.

use std::io::{self, BufWriter, Write};

use indexmap::IndexMap;
use serde::Serialize;

use super::Failure;
use super::qubo::{QuboFlags, print};
use super::terminal::printable;
use crate::quantum::chains::{Chip, Embedding};
use crate::text::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Args {
    /// chimera:16, pegasus:16 or zephyr:12, or another size
    #[arg(long, default_value = "pegasus:16")]
    chip: String,
    #[command(flatten)]
    qubo: QuboFlags,
}

#[derive(Serialize)]
struct Output<'a> {
    /// The qubits that stand for each variable.
    chains: IndexMap<String, &'a Vec<u32>>,
    qubits: usize,
    longest: usize,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let chip = Chip::new(args.chip.parse()?);
    let problem = args.qubo.open()?;
    let qubo = problem.compiled.qubo();
    let embedding = Embedding::find(qubo, &chip, args.qubo.seed)?;
    let names = qubo.to_model().map_err(Diagnostic::from)?.keys();
    let output = Output {
        chains: names.into_iter().zip(embedding.chains()).collect(),
        qubits: embedding.qubits(),
        longest: embedding.longest(),
    };
    if args.qubo.json {
        return print(&output, true);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "Read as    {}", printable(&problem.reading.description))?;
    writeln!(out, "Qubits     {}, in chains of at most {}\n", output.qubits, output.longest)?;
    for (name, chain) in &output.chains {
        writeln!(out, "{:>9} = {chain:?}", printable(name))?;
    }
    Ok(out.flush()?)
}
