use std::sync::Arc;

use super::{IndependentSetSearch, WeightedGraph};
use crate::heuristic::Heuristic;
use crate::testing::{random_graph, subsets};
use crate::{below, random};

#[test]
fn the_counts_are_right_and_the_heaviest_set_is_found() {
    const VERTICES: u32 = 12;
    for seed in 0..16 {
        let rng = &mut random(seed, 0);
        let neighbours = random_graph(VERTICES as usize, 0.3, rng);
        let weights =
            (0..VERTICES).map(|_| 1.0 + below(rng, 1 + 8 * (seed as usize % 2)) as f64).collect();
        let edges =
            (0..VERTICES).flat_map(|u| neighbours.get(u as usize).iter().map(move |&v| [u, v]));
        let graph = Arc::new(WeightedGraph::new(weights, edges.filter(|[u, v]| u < v)));
        let blockers = |set: &[u32], vertex: u32| {
            neighbours.get(vertex as usize).iter().filter(|other| set.contains(other)).count()
        };
        let is_independent = |set: &Vec<u32>| set.iter().all(|&vertex| blockers(set, vertex) == 0);
        let weight =
            |set: &[u32]| set.iter().map(|&vertex| graph.weights[vertex as usize]).sum::<f64>();

        let mut search = IndependentSetSearch::new(&graph, random(seed, 1));
        search.advance();
        search.list_candidates();
        let set = search.set.members();
        assert_eq!(search.weight, weight(set));
        for vertex in 0..VERTICES {
            let count = blockers(set, vertex);
            assert_eq!(search.addable.contains(&vertex), count == 0 && !set.contains(&vertex));
            assert_eq!(search.swappable.contains(&vertex), count == 1);
        }
        let heaviest =
            subsets(VERTICES).filter(is_independent).map(|set| weight(&set)).fold(0.0, f64::max);
        assert!(is_independent(&search.best().solution));
        assert_eq!(weight(&search.best().solution), heaviest, "seed {seed}");
    }
}
