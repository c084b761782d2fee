//! `annealab sequence` and `emulate`.

use super::problem::named;
use super::qubo::{QuboFlags, print};
use super::{Failure, files, threads};
use crate::quantum::atoms::Timeline;
use crate::quantum::{bits_of, bitstring};
use crate::run::{Embedder, Quantum, Shaper};
use crate::text::{self, Refusal};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Atoms")]
pub(super) struct AtomFlags {
    /// analog, digital-analog, or a file with a Pulser device description [default: digital-analog]
    #[arg(long, value_name = "DEVICE")]
    device: Option<String>,
    /// blade, triangular or square [default: blade]
    #[arg(long, value_name = "NAME", value_parser = named::<Embedder>)]
    embedder: Option<Embedder>,
    /// matched, optimised, adiabatic, heuristic or heuristic-global [default: matched]
    #[arg(long, value_name = "NAME", value_parser = named::<Shaper>)]
    shaper: Option<Shaper>,
}

impl AtomFlags {
    pub fn over(&self, base: Quantum) -> Result<Quantum, Refusal> {
        let device = self.device.as_ref().map(|name| match std::path::Path::new(name) {
            path if path.is_file() => text::json(&files::load_text(path)?)
                .map_err(|error| Refusal::from(error).in_file(name)),
            _ => Ok(json!(name)),
        });
        Ok(Quantum {
            device: device.transpose()?.or(base.device),
            embedder: self.embedder.or(base.embedder),
            shaper: self.shaper.or(base.shaper),
            ..base
        })
    }
}

#[derive(clap::Args)]
pub(super) struct SequenceArgs {
    #[command(flatten)]
    qubo: QuboFlags,
    #[command(flatten)]
    atoms: AtomFlags,
}

pub(super) fn sequence(args: &SequenceArgs) -> Result<(), Failure> {
    let (_, compiled, given) = args.qubo.open()?;
    let given = args.atoms.over(given)?;
    let (device, instance) = given.atoms(compiled.qubo())?;
    let sequence = threads::watched(|watch| {
        given.sequence(&device, &instance, args.qubo.seed, threads::count(args.qubo.threads), watch)
    })?;
    let name = |(label, source): (&crate::model::Label, &(Option<usize>, bool))| {
        source.0.map(|_| format!("{}{label}", if source.1 { "not " } else { "" }))
    };
    eprintln!(
        "The atoms are {}.",
        compiled
            .qubo()
            .labels()
            .iter()
            .zip(instance.sources())
            .filter_map(name)
            .collect::<Vec<_>>()
            .join(", ")
    );
    eprintln!(
        "The couplings are off by {:.2}%.",
        100.0 * sequence.register().mismatch(instance.matrix(), device.c6()).shape
    );
    print(&sequence.to_pulser(), true)
}

#[derive(clap::Args)]
pub(super) struct EmulateArgs {
    /// A Pulser sequence as JSON; `-` reads standard input
    #[arg(value_name = "SEQUENCE")]
    file: PathBuf,
    /// Also draw so many shots
    #[arg(long, alias = "reads", value_name = "N")]
    shots: Option<u64>,
    /// Seed of the shots
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<std::num::NonZeroU8>,
    /// Print every probability as JSON, and not the likeliest twenty
    #[arg(long)]
    json: bool,
}

pub(super) fn emulate(args: &EmulateArgs) -> Result<(), Failure> {
    let timeline = Timeline::from_pulser(&files::load_text(&args.file)?)
        .map_err(|error| Refusal::from(error).in_file(&args.file.to_string_lossy()))?;
    let emulation =
        threads::watched(|watch| timeline.emulate(threads::count(args.threads), watch))?;
    let mut states: Vec<(usize, f64)> = emulation.probabilities().enumerate().collect();
    if !args.json {
        states.sort_by(|a, b| b.1.total_cmp(&a.1));
        states.truncate(20);
    }
    let probabilities: Value = states
        .into_iter()
        .map(|(index, probability)| (bitstring(&bits_of(index, emulation.atoms())), probability))
        .collect();
    let counts = args.shots.map(|shots| emulation.sample(shots, args.seed)).transpose()?;
    let counts = counts.map(|counts| {
        Value::from_iter(counts.iter().map(|(bits, count)| (bitstring(bits), count)))
    });
    let mut facts = if args.json {
        json!({"probabilities": probabilities, "occupations": emulation.excitation().last().map(|last| &last.1)})
    } else {
        probabilities
    };
    counts.into_iter().for_each(|counts| facts["counts"] = counts);
    print(&facts, args.json)
}
