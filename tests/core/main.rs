//! The library through its public API.
#![cfg(not(target_arch = "wasm32"))]

mod atoms;
mod compiling;
mod examples;
mod formats;
mod fuzz;
mod language;
mod library;
mod model;
mod public;
mod qaoa;
mod random;
mod solving;
mod surface;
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

/// A file of `../shared/quantum/vectors`, or null where that is absent.
fn vectors(name: &str) -> serde_json::Value {
    let text = std::fs::read_to_string(format!("../shared/quantum/vectors/{name}.json"));
    text.map(|text| serde_json::from_str(&text).unwrap())
        .inspect_err(|_| eprintln!("skipped: the vectors {name} are absent"))
        .unwrap_or_default()
}

fn list(value: &serde_json::Value) -> &[serde_json::Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn numbers<T: serde::de::DeserializeOwned>(value: &serde_json::Value) -> T {
    T::deserialize(value).unwrap()
}
