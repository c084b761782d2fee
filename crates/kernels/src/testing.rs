//! Brute force, for the tests of the heuristics.

use rand::Rng;

use crate::Random;
use crate::lists::Lists;

/// Every order of the numbers below `count`.
pub fn permutations(count: usize) -> Vec<Vec<u32>> {
    let mut orders = vec![Vec::new()];
    for number in 0..count as u32 {
        let insertions = |order: &Vec<u32>| {
            let with_number = |place| [&order[..place], &[number], &order[place..]].concat();
            (0..=order.len()).map(with_number).collect::<Vec<_>>()
        };
        orders = orders.iter().flat_map(insertions).collect();
    }
    orders
}

/// Each vertex's neighbours, where each pair is joined with some probability.
pub fn random_graph(vertices: usize, density: f64, rng: &mut Random) -> Lists<u32> {
    let mut ends = Vec::new();
    for u in 0..vertices {
        for v in (0..u).filter(|_| rng.random_bool(density)) {
            ends.extend([(u, v as u32), (v, u as u32)]);
        }
    }
    Lists::new(vertices, ends.into_iter())
}

/// Every subset of the numbers below `count`.
pub fn subsets(count: u32) -> impl Iterator<Item = Vec<u32>> {
    (0..1_u32 << count)
        .map(move |mask| (0..count).filter(|member| mask >> member & 1 == 1).collect())
}
