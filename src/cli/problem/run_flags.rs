//! The flags that say how to compile a problem, and how hard to work on it.

use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroU8;

use super::pair;
use crate::cli::threads;
use crate::compile;
use crate::run::{Settings, Solver};

/// A fresh seed. It has 32 bits, so that it survives as a JSON number in JavaScript.
pub(crate) fn random_seed() -> u64 {
    RandomState::new().hash_one(0) >> 32
}

#[derive(clap::Args)]
#[command(next_help_heading = "The QUBO")]
pub(crate) struct CompileFlags {
    /// A factor on every automatic penalty weight; below 1 the QUBO is inexact
    #[arg(long, value_name = "FACTOR")]
    penalty: Option<f64>,
    /// Inexact: −A·h + B·h² in place of slack bits, where h is an inequality's room
    #[arg(long, value_name = "A,B", value_parser = pair)]
    unbalanced: Option<[f64; 2]>,
    /// Warn if a device that resolves this share of its largest coefficient would blur the objective
    #[arg(long, value_name = "SHARE")]
    resolution: Option<f64>,
}

impl CompileFlags {
    /// The options that came with a link, with these flags on top.
    pub fn over(&self, base: compile::Options) -> compile::Options {
        compile::Options {
            penalty: self.penalty.or(base.penalty),
            unbalanced: self.unbalanced.or(base.unbalanced),
            resolution: self.resolution,
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct EffortFlags {
    /// Seconds for the whole call [default: 1 to 5 by size; 30 with --target or exact]
    #[arg(long, alias = "timeout", value_name = "SECONDS")]
    time: Option<f64>,
    /// Independent reads, or shots [default with --sweeps: 64]
    #[arg(long, alias = "shots", value_name = "N")]
    reads: Option<u64>,
    /// Sweeps of each read [default with --reads: 1000]
    #[arg(long, value_name = "N")]
    sweeps: Option<u64>,
    /// Stop once this objective is reached
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    target: Option<f64>,
    /// Seed of the random numbers [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
}

impl EffortFlags {
    pub fn threads(&self) -> usize {
        threads::count(self.threads)
    }

    /// The settings that came with a link, or else the defaults, with these flags on top.
    ///
    /// A link records the steps of its run, so that the run can be replayed without a clock. Any
    /// change to its settings drops the record, and makes this a new run.
    pub fn over(&self, base: Option<&Settings>, solver: Option<Solver>) -> Settings {
        let mut settings = match base {
            Some(settings) => settings.clone(),
            None => Settings { seed: random_seed(), ..Settings::default() },
        };
        settings.reads = self.reads.or(settings.reads);
        settings.sweeps = self.sweeps.or(settings.sweeps);
        settings.target = self.target.or(settings.target);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.solver = solver.unwrap_or(settings.solver);
        if base != Some(&settings) || self.time.is_some() {
            settings.steps.clear();
        }
        let is_replay = !settings.steps.is_empty();
        settings.time = if is_replay { None } else { self.time.or(settings.time) };
        settings
    }
}
