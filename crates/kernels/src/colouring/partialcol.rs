//! Tabu search on the number of uncoloured vertices, where the coloured ones never conflict.

use crate::heuristic::Least;
use crate::lists::{Lists, NONE, SparseSet};
use crate::{Random, STEP, below};

/// A vertex that loses its colour may not take it back for up to this many iterations…
const RANDOM_TENURE: usize = 10;
/// …plus this many for each uncoloured vertex.
const TENURE_PER_UNCOLOURED: f64 = 0.6;
/// In a large graph, an iteration looks at only this many of the uncoloured vertices.
const MOST_VERTICES_TRIED: usize = 200;

pub(super) struct PartialCol {
    pub colour_count: usize,
    /// Each vertex's colour, or [`NONE`].
    pub colours: Vec<u32>,
    /// At `[vertex][colour]`: how many of the vertex's neighbours have the colour.
    neighbours_with: Vec<u32>,
    /// At `[vertex][colour]`: the iteration until which the vertex may not take the colour.
    tabu_until: Vec<u64>,
    pub uncoloured: SparseSet,
    pub iteration: u64,
    work: u64,
}

impl PartialCol {
    /// Starts with no vertex coloured.
    pub fn new(vertices: usize, colour_count: usize) -> Self {
        Self {
            colour_count,
            colours: vec![NONE; vertices],
            neighbours_with: vec![0; vertices * colour_count],
            tabu_until: vec![0; vertices * colour_count],
            uncoloured: SparseSet::full(vertices),
            iteration: 0,
            work: 0,
        }
    }

    /// Works for one step, or until every vertex is coloured.
    pub fn advance(&mut self, graph: &Lists<u32>, rng: &mut Random) {
        self.work = 0;
        while self.work < STEP && !self.uncoloured.is_empty() {
            self.iterate(graph, rng);
        }
    }

    /// Colours the vertex that takes the colour from the fewest neighbours.
    fn iterate(&mut self, graph: &Lists<u32>, rng: &mut Random) {
        self.iteration += 1;
        let uncoloured = self.uncoloured.members();
        let first = below(rng, uncoloured.len().saturating_sub(MOST_VERTICES_TRIED) + 1);
        let mut best = Least::default();
        for &vertex in uncoloured[first..].iter().take(MOST_VERTICES_TRIED) {
            self.work += 4 + self.colour_count as u64;
            let row = vertex as usize * self.colour_count;
            for (colour, &rivals) in
                self.neighbours_with[row..][..self.colour_count].iter().enumerate()
            {
                if f64::from(rivals) <= best.key && self.tabu_until[row + colour] < self.iteration {
                    best.consider((vertex, colour as u32), rivals.into(), rng);
                }
            }
        }
        let Some((vertex, colour)) = best.item else { return };
        let tenure =
            below(rng, RANDOM_TENURE) as f64 + TENURE_PER_UNCOLOURED * uncoloured.len() as f64;
        for &neighbour in graph.get(vertex as usize) {
            if self.colours[neighbour as usize] == colour {
                self.tabu_until[neighbour as usize * self.colour_count + colour as usize] =
                    self.iteration + tenure as u64;
                self.set_coloured(graph, neighbour, colour, false);
            }
        }
        self.set_coloured(graph, vertex, colour, true);
    }

    fn set_coloured(&mut self, graph: &Lists<u32>, vertex: u32, colour: u32, is_coloured: bool) {
        self.colours[vertex as usize] = if is_coloured { colour } else { NONE };
        self.uncoloured.set(vertex, !is_coloured);
        let neighbours = graph.get(vertex as usize);
        self.work += 30 + 2 * neighbours.len() as u64;
        for &neighbour in neighbours {
            let count =
                &mut self.neighbours_with[neighbour as usize * self.colour_count + colour as usize];
            *count = if is_coloured { *count + 1 } else { *count - 1 };
        }
    }
}
