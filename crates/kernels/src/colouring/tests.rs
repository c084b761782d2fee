use std::sync::Arc;

use super::ColouringSearch;
use super::tabucol::TabuCol;
use crate::heuristic::Heuristic;
use crate::lists::Lists;
use crate::testing::random_graph;
use crate::{below, random};

fn conflicts(graph: &Lists<u32>, colours: &[u32]) -> usize {
    let ends = |vertex: usize| {
        graph.get(vertex).iter().filter(move |&&other| colours[other as usize] == colours[vertex])
    };
    (0..colours.len()).flat_map(ends).count() / 2
}

#[test]
fn the_running_conflicts_are_the_counted_ones() {
    let rng = &mut random(0, 0);
    let graph = random_graph(40, 0.5, rng);
    let mut tabu = TabuCol::new(&graph, 5, (0..40).map(|_| below(rng, 5) as u32).collect());
    for _ in 0..2000 {
        tabu.iterate(&graph, rng);
        assert_eq!(tabu.conflicts as usize, conflicts(&graph, &tabu.colours));
    }
    assert_eq!(tabu.best.cost as usize, conflicts(&graph, &tabu.best.solution));
}

#[test]
fn small_graphs_get_their_chromatic_number() {
    const VERTICES: u32 = 7;
    for seed in 0..12 {
        let graph = Arc::new(random_graph(VERTICES as usize, 0.5, &mut random(seed, 0)));
        let is_colourable = |&count: &u32| {
            let colouring = |code: u32| {
                (0..VERTICES).map(|vertex| code / count.pow(vertex) % count).collect::<Vec<_>>()
            };
            (0..count.pow(VERTICES)).any(|code| conflicts(&graph, &colouring(code)) == 0)
        };
        let chromatic_number = (1..).find(is_colourable).unwrap();
        let mut search = ColouringSearch::new(&graph, VERTICES as usize, random(seed, 1));
        for _ in 0..6 {
            search.advance();
        }
        assert_eq!(conflicts(&graph, &search.best().solution), 0);
        assert_eq!(search.best().solution.iter().max(), Some(&(chromatic_number - 1)));
    }
}
