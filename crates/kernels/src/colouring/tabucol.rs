//! Tabu search on the number of *conflicts*: edges with the same colour at both ends.

use crate::heuristic::{Best, Least};
use crate::lists::{Lists, SparseSet};
use crate::{Random, below};

/// A vertex may not take its old colour back for up to this many iterations…
const RANDOM_TENURE: usize = 10;
/// …plus this many for each vertex that is in a conflict.
const TENURE_PER_CONFLICT: f64 = 0.6;
/// In a large graph, an iteration looks at only this many of the vertices in a conflict.
const MOST_VERTICES_TRIED: usize = 200;

pub(super) struct TabuCol {
    colour_count: usize,
    pub colours: Vec<u32>,
    /// At `[vertex][colour]`: how many of the vertex's neighbours have the colour.
    neighbours_with: Vec<i32>,
    /// At `[vertex][colour]`: the iteration until which the vertex may not take the colour.
    tabu_until: Vec<u32>,
    conflicted: SparseSet,
    pub conflicts: i32,
    pub iteration: u32,
    /// The latest colouring with the fewest conflicts.
    pub best: Best<Vec<u32>>,
}

impl TabuCol {
    pub fn new(graph: &Lists<u32>, colour_count: usize, colours: Vec<u32>) -> Self {
        let mut neighbours_with = vec![0; colours.len() * colour_count];
        let mut conflicted = SparseSet::new(colours.len());
        let mut conflict_ends = 0;
        for (vertex, counts) in neighbours_with.chunks_mut(colour_count).enumerate() {
            for &neighbour in graph.get(vertex) {
                counts[colours[neighbour as usize] as usize] += 1;
            }
            let own_conflicts = counts[colours[vertex] as usize];
            conflicted.set(vertex as u32, own_conflicts > 0);
            conflict_ends += own_conflicts;
        }
        Self {
            colour_count,
            tabu_until: vec![0; neighbours_with.len()],
            neighbours_with,
            conflicted,
            conflicts: conflict_ends / 2,
            iteration: 0,
            best: Best { solution: colours.clone(), cost: f64::from(conflict_ends / 2) },
            colours,
        }
    }

    /// Makes the best recolouring that is not tabu, and returns the work that this took.
    pub fn iterate(&mut self, graph: &Lists<u32>, rng: &mut Random) -> u64 {
        self.iteration += 1;
        let conflicted = self.conflicted.members();
        let first = below(rng, conflicted.len().saturating_sub(MOST_VERTICES_TRIED) + 1);
        let tried = &conflicted[first..conflicted.len().min(first + MOST_VERTICES_TRIED)];
        let aspiration = self.best.cost as i32 - self.conflicts;
        let mut best = Least::default();
        let mut least_change = i32::MAX;
        for &vertex in tried {
            let row =
                vertex as usize * self.colour_count..(vertex as usize + 1) * self.colour_count;
            let counts = &self.neighbours_with[row.clone()];
            let own_colour = self.colours[vertex as usize] as usize;
            let own_conflicts = counts[own_colour];
            for (colour, (&count, &until)) in counts.iter().zip(&self.tabu_until[row]).enumerate() {
                let change = count - own_conflicts;
                if change <= least_change
                    && colour != own_colour
                    && (until < self.iteration || change < aspiration)
                {
                    least_change = change;
                    best.consider((vertex, colour as u32), f64::from(change), rng);
                }
            }
        }
        let mut work = 50 + (tried.len() * (self.colour_count + 4)) as u64;
        if let Some((vertex, colour)) = best.item {
            self.recolour(graph, vertex, colour, rng);
            work += 3 * graph.get(vertex as usize).len() as u64;
        }
        work
    }

    fn recolour(&mut self, graph: &Lists<u32>, vertex: u32, new: u32, rng: &mut Random) {
        let cell = |vertex: u32, colour: u32| vertex as usize * self.colour_count + colour as usize;
        let old = std::mem::replace(&mut self.colours[vertex as usize], new);
        self.conflicts +=
            self.neighbours_with[cell(vertex, new)] - self.neighbours_with[cell(vertex, old)];
        self.conflicted.set(vertex, self.neighbours_with[cell(vertex, new)] > 0);
        for &neighbour in graph.get(vertex as usize) {
            self.neighbours_with[cell(neighbour, old)] -= 1;
            self.neighbours_with[cell(neighbour, new)] += 1;
            let colour = self.colours[neighbour as usize];
            if colour == old || colour == new {
                self.conflicted.set(neighbour, self.neighbours_with[cell(neighbour, colour)] > 0);
            }
        }
        let tenure = below(rng, RANDOM_TENURE) as f64
            + TENURE_PER_CONFLICT * self.conflicted.members().len() as f64;
        self.tabu_until[cell(vertex, old)] = self.iteration + tenure as u32;
        if f64::from(self.conflicts) <= self.best.cost {
            self.best.cost = f64::from(self.conflicts);
            self.best.solution.copy_from_slice(&self.colours);
        }
    }
}
