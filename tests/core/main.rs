//! The library through its public API.
#![cfg(not(target_arch = "wasm32"))]

mod formats;
mod language;
mod model;
mod solving;

use proptest::test_runner::{Config, RngSeed};

/// Property tests try the same cases every time.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn all_states(bits: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << bits).map(move |state| (0..bits).map(|bit| state >> bit & 1 == 1).collect())
}
