//! `annealab qaoa` and `qaoa-tree`.

use super::problem::named;
use super::qubo::{QuboFlags, print};
use super::{Failure, threads};
use crate::quantum::circuit::Dialect;
use crate::quantum::qaoa::StateVector;
use crate::quantum::qaoa::tree::Tree;
use crate::run::Quantum;
use crate::run::shots::qaoa_facts;
use crate::text::Diagnostic;
use serde_json::json;
use std::io::{self, Write};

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
