//! `annealab generate`: a data set of random QUBO matrices.

use std::path::PathBuf;
use std::time::Instant;

use super::problem::{pair, random_seed};
use super::{Failure, files, terminal};
use crate::model::Bqm;
use crate::problems::{DataSet, Recipe, Solution};
use crate::run::{self, Settings};
use crate::text::Refusal;

/// The best states that `--solve` stores with each matrix.
const STORED_SOLUTIONS: usize = 10;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Matrices for each density
    #[arg(long, value_name = "N", default_value = "1")]
    count: usize,
    /// Variables of each matrix
    #[arg(long, value_name = "N", default_value = "10")]
    size: usize,
    /// Shares of the entries that are not zero
    #[arg(
        long,
        alias = "density",
        value_name = "D,D",
        value_delimiter = ',',
        default_value = "0.5"
    )]
    densities: Vec<f64>,
    /// The least entry, below zero, and the greatest, above it
    #[arg(long, value_name = "LOW,HIGH", value_parser = pair, allow_hyphen_values = true, default_value = "-10,10")]
    bounds: [f64; 2],
    /// Seed of the random numbers [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Solve each matrix, and store its best states
    #[arg(long)]
    solve: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let seed = args.seed.unwrap_or_else(random_seed);
    let mut set = DataSet::random(&Recipe {
        count: args.count,
        size: args.size,
        densities: args.densities.clone(),
        bounds: args.bounds.into(),
        seed,
    })?;
    if args.solve {
        for instance in &mut set.instances {
            instance.solutions = best_solutions(&instance.to_bqm(), seed)?;
        }
    }
    terminal::note(format!("Drawn with seed {seed}"));
    Ok(files::save(&args.output, (set.to_json() + "\n").as_bytes())?)
}

fn best_solutions(qubo: &Bqm, seed: u64) -> Result<Vec<Solution>, Refusal> {
    let start = Instant::now();
    let model = qubo.to_model()?;
    let settings = Settings { seed, ..Settings::default() };
    let (_, samples) = run::sample(model.clone(), &settings, &|| start.elapsed().as_secs_f64())?;
    let mut solutions = Vec::new();
    for sample in samples.samples().iter().take(STORED_SOLUTIONS) {
        let Some(state) = &sample.state else { continue };
        solutions.push(Solution {
            bits: state.point(&model).iter().map(ToString::to_string).collect(),
            cost: sample.evaluation.objective,
            count: sample.count,
        });
    }
    Ok(solutions)
}
