//! `annealab qaoa` and `annealab qaoa-tree`: QAOA on a problem, and on the infinite regular tree.

use serde::Serialize;

use super::problem::named;
use super::qubo::{QuboFlags, print};
use super::{Failure, files, terminal, threads};
use crate::quantum::circuit::Dialect;
use crate::quantum::qaoa::StateVector;
use crate::quantum::qaoa::tree::{Expectations, Tree};
use crate::run::Quantum;
use crate::run::shots::QaoaSummary;
use crate::text::Diagnostic;

/// The layers of `qaoa-tree`, unless the user gives layers or angles.
const TREE_LAYERS: usize = 3;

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
    /// The settings that came with a link. Any of these flags replaces both its layers and its angles.
    pub fn over(&self, base: Quantum) -> Quantum {
        if self.layers.is_none() && self.gammas.is_empty() {
            return base;
        }
        Quantum {
            layers: self.layers,
            gammas: self.gammas.clone(),
            betas: self.betas.clone(),
            ..base
        }
    }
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

#[derive(Serialize)]
struct QaoaOutput {
    #[serde(flatten)]
    summary: QaoaSummary,
    /// The expectation in the model's own sense. With constraints it is null, as penalties are in it.
    objective: Option<f64>,
    gates: usize,
    two_qubit_gates: usize,
    depth: usize,
}

pub(super) fn qaoa(args: &QaoaArgs) -> Result<(), Failure> {
    let problem = args.qubo.open()?;
    let qubo = problem.compiled.qubo();
    let settings = args.angles.over(problem.quantum);
    // One layer has a closed form and a circuit needs no simulation, so both work at any size.
    let layers = settings.layers.unwrap_or(settings.gammas.len());
    if args.export.is_none() && layers > 1 {
        StateVector::admits(qubo.len())?;
    }
    let mut simulator = StateVector::new(threads::count(args.qubo.threads), args.qubo.seed);
    let (qaoa, expectation) = threads::watched(|watch| settings.qaoa(qubo, &mut simulator, watch))?;
    let circuit = qaoa.circuit()?.with_cx_only();
    if let Some(dialect) = args.export {
        terminal::note(format!(
            "{} qubits, {} gates with CX as the only one on two qubits, depth {}",
            qubo.len(),
            circuit.gates().len(),
            circuit.depth()
        ));
        return Ok(files::print(circuit.export(dialect).as_bytes())?);
    }
    let model = &problem.reading.model;
    let penalty_free = expectation.filter(|_| model.constraints().is_empty());
    let output = QaoaOutput {
        summary: QaoaSummary::new(&qaoa, expectation, &mut simulator)?,
        objective: penalty_free.map(|cost| model.sense().sign() * cost),
        gates: circuit.gates().len(),
        two_qubit_gates: circuit.two_qubit_gates(),
        depth: circuit.depth(),
    };
    print(&output, args.qubo.json)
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

#[derive(Serialize)]
struct TreeOutput {
    #[serde(flatten)]
    expectations: Expectations,
    gammas: Vec<f64>,
    betas: Vec<f64>,
}

pub(super) fn tree(args: &TreeArgs) -> Result<(), Failure> {
    let tree = Tree::new(args.degree, args.field)?;
    let given = &args.angles;
    let [gammas, betas] = if given.gammas.is_empty() {
        tree.best_angles(given.layers.unwrap_or(TREE_LAYERS))?
    } else if given.layers.is_some_and(|layers| layers != given.gammas.len()) {
        return Err(Diagnostic::new("the layers differ from the number of gammas").into());
    } else {
        [given.gammas.clone(), given.betas.clone()]
    };
    let expectations = tree.expectations(&gammas, &betas)?;
    print(&TreeOutput { expectations, gammas, betas }, args.json)
}
