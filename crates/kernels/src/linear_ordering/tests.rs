use std::sync::Arc;

use super::{InsertionSearch, LinearOrdering};
use crate::heuristic::Heuristic;
use crate::lists::Lists;
use crate::testing::permutations;
use crate::{below, random};

#[test]
fn the_running_cost_is_right_and_the_best_order_is_found() {
    const ITEMS: usize = 6;
    const PAIRS: usize = 15;
    for seed in 0..12 {
        let rng = &mut random(seed, 0);
        let linear: Vec<f64> = (0..PAIRS).map(|_| below(rng, 19) as f64 - 9.0).collect();
        let products: Vec<(usize, usize, f64)> =
            (1..PAIRS).map(|u| (u, below(rng, u), below(rng, 19) as f64 - 9.0)).collect();
        let both_ways = products
            .iter()
            .flat_map(|&(u, v, bias)| [(u, (v as u32, bias)), (v, (u as u32, bias))]);
        let problem = Arc::new(LinearOrdering {
            items: ITEMS,
            linear,
            couplings: Lists::new(PAIRS, both_ways),
        });
        let cost = |order: &Vec<u32>| {
            let bits = problem.bits(order);
            let singles = (0..PAIRS).filter(|&pair| bits[pair]).map(|pair| problem.linear[pair]);
            singles
                .chain(
                    products
                        .iter()
                        .filter(|&&(u, v, _)| bits[u] && bits[v])
                        .map(|product| product.2),
                )
                .sum::<f64>()
        };
        let mut search = InsertionSearch::new(&problem, random(seed, 1));
        search.advance();
        assert_eq!(search.cost, cost(&search.order));
        assert_eq!(
            cost(&search.best().solution),
            permutations(ITEMS).iter().map(cost).fold(f64::MAX, f64::min)
        );
    }
}
