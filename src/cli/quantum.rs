//! `annealab qaoa`, `qaoa-tree`, `sequence` and `emulate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::problem::{CompileFlags, ReadFlags, named};
use super::{Failure, files, threads};
use crate::compile::{Compiled, compile};
use crate::formats::Reading;
use crate::quantum::atoms::Timeline;
use crate::quantum::circuit::Dialect;
use crate::quantum::qaoa::StateVector;
use crate::quantum::qaoa::tree::Tree;
use crate::quantum::{bits_of, bitstring};
use crate::run::quantum::qaoa_facts;
use crate::run::{Embedder, Quantum, Shaper};
use crate::text::{self, Diagnostic, Refusal};

#[derive(clap::Args)]
#[command(next_help_heading = "QAOA")]
pub(super) struct AngleFlags {
    /// The layers to train [default: 3, and fewer from 19 qubits up]
    #[arg(long, value_name = "P")]
    layers: Option<usize>,
    /// The cost's angles, in place of training
    #[arg(
        long,
        value_name = "A,B",
        value_delimiter = ',',
        allow_hyphen_values = true,
        requires = "betas"
    )]
    gammas: Vec<f64>,
    /// The mixer's angles
    #[arg(
        long,
        value_name = "A,B",
        value_delimiter = ',',
        allow_hyphen_values = true,
        requires = "gammas"
    )]
    betas: Vec<f64>,
}

impl AngleFlags {
    pub fn over(&self, base: Quantum) -> Quantum {
        if self.layers.is_none() && self.gammas.is_empty() {
            base
        } else {
            Quantum {
                layers: self.layers,
                gammas: self.gammas.clone(),
                betas: self.betas.clone(),
                ..base
            }
        }
    }
}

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
pub(super) struct QuboFlags {
    /// The problem, a project file or a link; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Seed of the random numbers
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<std::num::NonZeroU8>,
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
fn print(facts: &Value, is_json: bool) -> Result<(), Failure> {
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

#[derive(clap::Args)]
pub(super) struct QaoaArgs {
    /// Print the circuit as qasm2, qasm3, ionq, quil or iqm instead
    #[arg(long, value_name = "FORM", value_parser = named::<Dialect>)]
    export: Option<Dialect>,
    #[command(flatten)]
    qubo: QuboFlags,
    #[command(flatten)]
    angles: AngleFlags,
}

pub(super) fn qaoa(args: &QaoaArgs) -> Result<(), Failure> {
    let (reading, compiled, given) = args.qubo.open()?;
    let (qubo, given, mut simulator) = (
        compiled.qubo(),
        args.angles.over(given),
        StateVector::new(threads::count(args.qubo.threads), args.qubo.seed),
    );
    if args.export.is_none() && given.layers.unwrap_or(given.gammas.len()) > 1 {
        StateVector::admits(qubo.len())?;
    }
    let (qaoa, value) = threads::watched(|watch| given.qaoa(qubo, &mut simulator, watch))?;
    let circuit = qaoa.circuit()?.with_cx_only();
    if let Some(dialect) = args.export {
        eprintln!(
            "{} qubits, {} gates with CX as the only one on two qubits, depth {}",
            qubo.len(),
            circuit.gates().len(),
            circuit.depth()
        );
        return Ok(io::stdout().write_all(circuit.export(dialect).as_bytes())?);
    }
    let mut facts = qaoa_facts(&qaoa, value, &mut simulator)?;
    facts["objective"] = json!(
        value.filter(|_| reading.model.constraints().is_empty()).map(|value| reading
            .model
            .sense()
            .sign()
            * value)
    );
    (facts["gates"], facts["two_qubit_gates"], facts["depth"]) =
        (circuit.gates().len().into(), circuit.two_qubit_gates().into(), circuit.depth().into());
    print(&facts, args.qubo.json)
}

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct TreeArgs {
    /// The neighbours of each vertex
    #[arg(long, value_name = "d")]
    degree: u32,
    /// The field on each vertex
    #[arg(long, value_name = "H", default_value = "0")]
    field: f64,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    angles: AngleFlags,
}

pub(super) fn tree(TreeArgs { degree, field, json, angles }: &TreeArgs) -> Result<(), Failure> {
    let tree = Tree::new(*degree, *field)?;
    if !angles.gammas.is_empty()
        && angles.layers.is_some_and(|layers| layers != angles.gammas.len())
    {
        return Err(Diagnostic::new("the layers differ from the number of gammas").into());
    }
    let [gammas, betas] = if angles.gammas.is_empty() {
        tree.best_angles(angles.layers.unwrap_or(3))?
    } else {
        [angles.gammas.clone(), angles.betas.clone()]
    };
    let mut facts = json!(tree.expectations(&gammas, &betas)?);
    (facts["gammas"], facts["betas"]) = (gammas.into(), betas.into());
    print(&facts, *json)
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
