//! The library through its public API.
#![cfg(not(target_arch = "wasm32"))]

mod compiling;
mod examples;
mod formats;
mod language;
mod library;
mod model;
mod public;
mod random;
mod solving;
mod writing;

use annealab::formats::Reading;
use annealab::run::{Report, Settings};
use proptest::test_runner::{Config, RngSeed};

/// Property tests try the same cases every time.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn all_states(bits: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << bits).map(move |state| (0..bits).map(|bit| state >> bit & 1 == 1).collect())
}

/// Solves on a clock that moves by `tick` seconds each time it is read, so no test waits on time.
fn ticking(problem: impl Into<Reading>, settings: &Settings, tick: f64) -> Report {
    let now = std::cell::Cell::new(0.0);
    annealab::run::solve(problem, settings, &|| now.replace(now.get() + tick)).unwrap()
}
