//! Elimination against brute force. These also run as wasm.

use std::sync::Arc;

use rand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{Decomposition, Elimination};
use crate::ising::Ising;
use crate::lists::{NONE, pairs};
use crate::{Random, Search, Step, random};

const SPINS: usize = 12;

/// Its biases are whole numbers, so that sums are exact and ties are many.
fn random_model(density: f64, rng: &mut Random) -> Arc<Ising> {
    let fields: Vec<f64> = (0..SPINS).map(|_| f64::from(rng.random_range(-2..=2))).collect();
    let mut couplings = Vec::new();
    for (u, v) in pairs(SPINS) {
        if rng.random_bool(density) {
            couplings.push((u as u32, v as u32, f64::from(rng.random_range(-4..=4))));
        }
    }
    Arc::new(Ising::new(&fields, &couplings))
}

fn grid(side: u32) -> Ising {
    let across = (0..side * side).filter(|spin| spin % side > 0).map(|spin| (spin - 1, spin, 1.0));
    let down = (side..side * side).map(|spin| (spin - side, spin, 1.0));
    Ising::new(&vec![0.0; (side * side) as usize], &Vec::from_iter(across.chain(down)))
}

fn solved(ising: &Arc<Ising>, decomposition: Decomposition, start: Vec<bool>) -> Vec<bool> {
    let mut elimination = Elimination::new(ising, decomposition, start);
    while elimination.advance() != Step::Ended {}
    elimination.states().swap_remove(0)
}

/// The least energy of the states that have the `held` spins as in `start`.
fn least_energy(ising: &Ising, held: &[usize], start: &[bool]) -> f64 {
    let state = |number: u32| Vec::from_iter((0..SPINS).map(|spin| number >> spin & 1 == 1));
    let states = (0..1 << SPINS).map(state);
    let allowed = states.filter(|state| held.iter().all(|&spin| state[spin] == start[spin]));
    allowed.map(|state| ising.energy(&state)).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_whole_model_ends_in_a_ground_state() {
    let rng = &mut random(1, 0);
    for round in 0..60 {
        let ising = random_model(f64::from(round) / 59.0, rng);
        let decomposition = Decomposition::of_whole(&ising, SPINS - 1).unwrap();
        let state = solved(&ising, decomposition, ising.random_state(rng));
        assert_eq!(ising.energy(&state), least_energy(&ising, &[], &state), "{round}");
    }
}

#[test]
fn a_subgraph_ends_in_the_lowest_state_that_keeps_the_held_spins() {
    let rng = &mut random(2, 0);
    let mut most_held = 0;
    for round in 0..60 {
        let ising = random_model(0.4, rng);
        let width = 3 + round % 2;
        let Some(decomposition) = Decomposition::of_subgraph(&ising, width, SPINS, rng) else {
            continue;
        };
        assert!(decomposition.table_entries() <= (SPINS << width) as u64);
        let held = Vec::from_iter((0..SPINS).filter(|&spin| decomposition.turns[spin] == NONE));
        most_held = most_held.max(held.len());
        let start = ising.random_state(rng);
        let state = solved(&ising, decomposition, start.clone());
        assert!(held.iter().all(|&spin| state[spin] == start[spin]));
        assert_eq!(ising.energy(&state), least_energy(&ising, &held, &start), "{round}");
    }
    assert!(most_held > 2);
}

#[test]
fn a_grid_needs_at_least_its_side_as_width_or_some_spins_held() {
    let ising = grid(10);
    assert!(Decomposition::of_whole(&ising, 9).is_none());
    assert!(Decomposition::of_whole(&ising, 10).is_some_and(|whole| whole.is_whole()));
    let rng = &mut random(3, 0);
    assert!(Decomposition::of_subgraph(&ising, 6, 0, rng).is_none());
    assert!(Decomposition::of_subgraph(&ising, 6, 30, rng).is_some_and(|part| !part.is_whole()));
}
