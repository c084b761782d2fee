use std::sync::Arc;

use super::{Distances, TourSearch};
use crate::heuristic::Heuristic;
use crate::testing::permutations;
use crate::{below, random};

fn random_distances(cities: usize, is_symmetric: bool, seed: u64) -> Arc<Distances> {
    let mut rng = random(seed, 0);
    let values: Vec<f64> =
        (0..cities * cities).map(|_| below(&mut rng, 100) as f64 - 20.0).collect();
    let value = |cell: usize| {
        let mirrored = cell % cities * cities + cell / cities;
        values[if is_symmetric { cell.min(mirrored) } else { cell }]
    };
    Arc::new(Distances::new(cities, (0..cities * cities).map(value).collect()))
}

#[test]
fn small_tours_are_the_shortest() {
    for seed in 0..24 {
        let cities = 4 + seed as usize % 4;
        let distances = random_distances(cities, seed % 8 < 4, seed);
        let shortest =
            permutations(cities).iter().map(|tour| distances.length(tour)).fold(f64::MAX, f64::min);
        let mut search = TourSearch::new(&distances, random(seed, 1));
        for _ in 0..8 {
            search.advance();
        }
        assert_eq!(search.best().cost, shortest, "seed {seed}");
    }
}

#[test]
fn the_running_length_is_the_length_of_a_tour() {
    for seed in 0..6 {
        let distances = random_distances(60, seed % 2 == 0, seed);
        let mut search = TourSearch::new(&distances, random(seed, 1));
        for _ in 0..20 {
            search.advance();
            let mut order = search.improver.cycle.order.clone();
            assert_eq!(search.improver.length, distances.length(&order));
            order.sort_unstable();
            assert!(order.into_iter().eq(0..60));
        }
    }
}
