//! Quick bounds on the number of colours: a greedy colouring, and a greedy clique.

use crate::lists::{Lists, NONE};
use crate::order::sort_by;
use crate::{Random, STEP, below};

/// The work that may go into looking for a clique.
const CLIQUE_WORK: u64 = 10 * STEP;
const MOST_CLIQUE_ATTEMPTS: usize = 500;

/// Gives each vertex, the busiest first, the lowest colour that its neighbours leave.
pub(super) fn colouring(graph: &Lists<u32>) -> Vec<u32> {
    let mut order: Vec<usize> = (0..graph.count()).collect();
    sort_by(&mut order, |&vertex| -(graph.get(vertex).len() as f64));
    let mut colours = vec![NONE; graph.count()];
    for vertex in order {
        let mut is_taken = vec![false; graph.get(vertex).len() + 1];
        for &neighbour in graph.get(vertex) {
            if let Some(is_taken) = is_taken.get_mut(colours[neighbour as usize] as usize) {
                *is_taken = true;
            }
        }
        colours[vertex] = is_taken.iter().take_while(|&&is_taken| is_taken).count() as u32;
    }
    colours
}

/// The size of the largest clique that some greedy attempts find. No colouring has fewer colours.
pub(super) fn clique_size(graph: &Lists<u32>, rng: &mut Random) -> usize {
    let mut is_marked = vec![false; graph.count()];
    let mut largest = 1;
    let mut work = 0;
    for _ in 0..MOST_CLIQUE_ATTEMPTS {
        // The vertices that are joined to all of the clique so far.
        let mut candidates = graph.get(below(rng, graph.count())).to_vec();
        let mut size = 1;
        while !candidates.is_empty() && work < CLIQUE_WORK {
            mark(&mut is_marked, &candidates, true);
            let marked_neighbours = |vertex: u32| {
                graph.get(vertex as usize).iter().filter(|&&other| is_marked[other as usize])
            };
            let best =
                candidates.iter().copied().max_by_key(|&vertex| marked_neighbours(vertex).count());
            work += candidates
                .iter()
                .map(|&vertex| graph.get(vertex as usize).len() as u64)
                .sum::<u64>();
            let remaining = best.into_iter().flat_map(marked_neighbours).copied().collect();
            mark(&mut is_marked, &candidates, false);
            candidates = remaining;
            size += 1;
        }
        largest = largest.max(size);
    }
    largest
}

fn mark(is_marked: &mut [bool], vertices: &[u32], value: bool) {
    for &vertex in vertices {
        is_marked[vertex as usize] = value;
    }
}
