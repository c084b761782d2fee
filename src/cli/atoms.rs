//! `annealab sequence` and `annealab emulate`: a problem as a Pulser sequence, and its emulation.

use std::num::NonZeroU8;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;

use super::problem::named;
use super::qubo::{QuboFlags, print};
use super::{Failure, files, terminal, threads};
use crate::model::Bqm;
use crate::quantum::atoms::{Emulation, Instance, Timeline};
use crate::quantum::{bits_of, bitstring};
use crate::run::{Embedder, Quantum, Shaper};
use crate::text::{self, Refusal};

/// The states that `emulate` prints without `--json`.
const LIKELIEST: usize = 20;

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
    /// The settings that came with a link, with these flags on top.
    pub fn over(&self, base: Quantum) -> Result<Quantum, Refusal> {
        let device = self.device.as_deref().map(device_description).transpose()?;
        Ok(Quantum {
            device: device.or(base.device),
            embedder: self.embedder.or(base.embedder),
            shaper: self.shaper.or(base.shaper),
            ..base
        })
    }
}

/// The JSON in the file of this name, or else the name itself.
fn device_description(name: &str) -> Result<Value, Refusal> {
    let path = Path::new(name);
    if !path.is_file() {
        return Ok(name.into());
    }
    text::json(&files::load_text(path)?).map_err(|error| files::in_file(error, path))
}

#[derive(clap::Args)]
pub(super) struct SequenceArgs {
    #[command(flatten)]
    qubo: QuboFlags,
    #[command(flatten)]
    atoms: AtomFlags,
}

pub(super) fn sequence(args: &SequenceArgs) -> Result<(), Failure> {
    let problem = args.qubo.open()?;
    let qubo = problem.compiled.qubo();
    let settings = args.atoms.over(problem.quantum)?;
    let (device, instance) = settings.atoms(qubo)?;
    let thread_count = threads::count(args.qubo.threads);
    let sequence = threads::watched(|watch| {
        settings.sequence(&device, &instance, args.qubo.seed, thread_count, watch)
    })?;
    let mismatch = sequence.register().mismatch(instance.matrix(), device.c6());
    terminal::note(format!("The atoms are {}.", atom_names(qubo, &instance).join(", ")));
    terminal::note(format!("The couplings are off by {:.2}%.", 100.0 * mismatch.shape));
    print(&sequence.to_pulser(), true)
}

/// What each atom stands for when it is excited: a variable, or its negation.
fn atom_names(qubo: &Bqm, instance: &Instance) -> Vec<String> {
    let mut names = Vec::new();
    for (label, &(atom, is_flipped)) in qubo.labels().iter().zip(instance.sources()) {
        if atom.is_some() {
            names.push(if is_flipped { format!("not {label}") } else { label.to_string() });
        }
    }
    names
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
    threads: Option<NonZeroU8>,
    /// Print every probability as JSON, and not the likeliest twenty
    #[arg(long)]
    json: bool,
}

/// The output with `--json`.
#[derive(Serialize)]
struct AllStates<'a> {
    probabilities: IndexMap<String, f64>,
    /// The probability that each atom is excited at the end.
    occupations: Option<&'a Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counts: Option<IndexMap<String, u64>>,
}

/// The output without `--json`: a line for each state.
#[derive(Serialize)]
struct LikeliestStates {
    #[serde(flatten)]
    probabilities: IndexMap<String, f64>,
    counts: Option<IndexMap<String, u64>>,
}

pub(super) fn emulate(args: &EmulateArgs) -> Result<(), Failure> {
    let text = files::load_text(&args.file)?;
    let timeline =
        Timeline::from_pulser(&text).map_err(|error| files::in_file(error, &args.file))?;
    let emulation =
        threads::watched(|watch| timeline.emulate(threads::count(args.threads), watch))?;
    let mut counts = None;
    if let Some(shots) = args.shots {
        let measured = emulation.sample(shots, args.seed)?;
        counts = Some(measured.iter().map(|(bits, count)| (bitstring(bits), count)).collect());
    }
    let mut states: Vec<(usize, f64)> = emulation.probabilities().enumerate().collect();
    if args.json {
        let occupations = emulation.excitation().last().map(|(_, occupations)| occupations);
        let probabilities = by_bitstring(&emulation, states);
        return print(&AllStates { probabilities, occupations, counts }, true);
    }
    states.sort_by(|(_, first), (_, second)| second.total_cmp(first));
    states.truncate(LIKELIEST);
    print(&LikeliestStates { probabilities: by_bitstring(&emulation, states), counts }, false)
}

/// Keys each probability by its state's bitstring, in place of the state's index.
fn by_bitstring(emulation: &Emulation, states: Vec<(usize, f64)>) -> IndexMap<String, f64> {
    let key = |index| bitstring(&bits_of(index, emulation.atoms()));
    states.into_iter().map(|(index, probability)| (key(index), probability)).collect()
}
