use std::sync::Arc;

use super::{AssignmentSearch, Layer, PairTable, QuadraticAssignment};
use crate::heuristic::Heuristic;
use crate::testing::permutations;
use crate::{Random, below, random};

/// A matrix whose rows and columns from `used` on are zero.
fn random_matrix(size: usize, used: usize, is_symmetric: bool, rng: &mut Random) -> Vec<f64> {
    let mut matrix = vec![0.0; size * size];
    for row in 0..used {
        for column in 0..row {
            let value = below(rng, 9) as f64 - 2.0;
            matrix[row * size + column] = value;
            matrix[column * size + row] = if is_symmetric { value } else { -value };
        }
    }
    matrix
}

#[test]
fn every_delta_is_right_and_the_optimum_is_found() {
    for seed in 0..16 {
        let rng = &mut random(seed, 0);
        let size = 6;
        let items = size - seed as usize % 3;
        let layer = |is_symmetric| Layer {
            flows: random_matrix(size, items, is_symmetric, rng),
            distances: random_matrix(size, size, is_symmetric, rng),
            is_symmetric,
        };
        let layers = [true, false].map(layer).into();
        let table = |[first, second]: [usize; 2]| {
            let cost = |cell| if cell % (size + 1) == 0 { 0.0 } else { below(rng, 9) as f64 };
            PairTable { first, second, costs: (0..size * size).map(cost).collect() }
        };
        let pair_tables = [[0, 1], [3, 1], [1, 0]].map(table).into();
        let slot_costs = (0..size * size)
            .map(|cell| if cell < items * size { below(rng, 9) as f64 } else { 0.0 });
        let problem = Arc::new(QuadraticAssignment {
            size,
            items,
            slot_costs: slot_costs.collect(),
            layers,
            pair_tables,
        });

        let mut search = AssignmentSearch::new(&problem, random(seed, 1));
        search.advance();
        let swaps = &search.swaps;
        assert_eq!(swaps.cost, problem.cost(&swaps.slots));
        for first in 0..size {
            for (second, delta) in (first + 1..).zip(swaps.deltas(first)) {
                let mut swapped = swaps.slots.clone();
                swapped.swap(first, second);
                assert_eq!(swaps.cost + delta, problem.cost(&swapped), "seed {seed}");
            }
        }
        let optimum =
            permutations(size).iter().map(|slots| problem.cost(slots)).fold(f64::MAX, f64::min);
        assert_eq!(search.best().cost, optimum, "seed {seed}");
    }
}
