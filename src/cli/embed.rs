//! `annealab embed`: chains for a problem's QUBO on one of D-Wave's chips.

use std::io::{self, Write};

use serde_json::json;

use super::Failure;
use super::qubo::QuboFlags;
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

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let (chip, (reading, compiled, _)) = (Chip::new(args.chip.parse()?), args.qubo.open()?);
    let embedding = Embedding::find(compiled.qubo(), &chip, args.qubo.seed)?;
    let names = compiled.qubo().to_model().map_err(Diagnostic::from)?.keys();
    let (mut chains, mut out) =
        (names.into_iter().zip(embedding.chains()), io::BufWriter::new(io::stdout().lock()));
    if args.qubo.json {
        let chains: indexmap::IndexMap<_, _> = chains.collect();
        writeln!(
            out,
            "{}",
            json!({"chains": chains, "qubits": embedding.qubits(), "longest": embedding.longest()})
        )?;
    } else {
        writeln!(
            out,
            "Read as    {}\nQubits     {}, in chains of at most {}\n",
            reading.description,
            embedding.qubits(),
            embedding.longest()
        )?;
        chains.try_for_each(|(name, chain)| writeln!(out, "{name:>9} = {chain:?}"))?;
    }
    Ok(out.flush()?)
}
