//! The attempt to colour a graph with a given number of colours.

use super::tabucol::TabuCol;
use crate::heuristic::{Best, Least};
use crate::lists::{Lists, NONE};
use crate::{Random, STEP, below};

/// The iterations of one tabu run, for each vertex.
const ITERATIONS_PER_VERTEX: u32 = 24;
/// After so many generations, the best colouring of the cycle before replaces one parent. That
/// keeps the two parents from becoming one.
const GENERATIONS_PER_CYCLE: u32 = 10;
/// Parents that put this part of the vertices in the same classes have nothing left to exchange.
const CONVERGED: f64 = 0.98;

pub(super) struct Duet {
    colour_count: usize,
    pub tabu: TabuCol,
    parents: Vec<Vec<u32>>,
    children: Vec<Vec<u32>>,
    /// The best colouring of this cycle, and of the one before.
    elite: Option<Best<Vec<u32>>>,
    earlier_elite: Option<Vec<u32>>,
    generation: u32,
}

impl Duet {
    /// Starts from a colouring whose colours from `colour_count` on are drawn afresh.
    pub fn new(graph: &Lists<u32>, colour_count: usize, start: &[u32], rng: &mut Random) -> Self {
        Self {
            colour_count,
            tabu: TabuCol::new(graph, colour_count, filled_in(start.to_vec(), colour_count, rng)),
            parents: Vec::new(),
            children: Vec::new(),
            elite: None,
            earlier_elite: None,
            generation: 0,
        }
    }

    /// Works for one step, or until no conflict is left.
    pub fn advance(&mut self, graph: &Lists<u32>, rng: &mut Random) {
        let mut work = 0;
        while work < STEP && self.tabu.conflicts > 0 {
            work += self.tabu.iterate(graph, rng);
            if self.tabu.conflicts > 0
                && self.tabu.iteration >= ITERATIONS_PER_VERTEX * graph.count() as u32
            {
                self.end_run(rng);
                self.tabu =
                    TabuCol::new(graph, self.colour_count, self.next_start(graph.count(), rng));
            }
        }
    }

    fn end_run(&mut self, rng: &mut Random) {
        let result = self.tabu.best.clone();
        self.children.push(result.solution.clone());
        if self.elite.as_ref().is_none_or(|elite| result.cost <= elite.cost) {
            self.elite = Some(result);
        }
        if self.children.len() < 2 {
            return;
        }
        self.parents = std::mem::take(&mut self.children);
        self.generation += 1;
        if self.generation.is_multiple_of(GENERATIONS_PER_CYCLE) {
            let elite = self.elite.take().map(|elite| elite.solution);
            if let Some(earlier) = std::mem::replace(&mut self.earlier_elite, elite) {
                self.parents[0] = earlier;
            }
        }
        if self.likeness() > CONVERGED {
            let vertices = self.parents[0].len();
            self.parents[0] = filled_in(vec![NONE; vertices], self.colour_count, rng);
        }
    }

    fn next_start(&self, vertices: usize, rng: &mut Random) -> Vec<u32> {
        let mut child = vec![NONE; vertices];
        if !self.parents.is_empty() {
            // The two children differ in which parent gives first.
            for colour in 0..self.colour_count {
                let parent = &self.parents[(colour + self.children.len()) % 2];
                self.inherit_largest_class(parent, &mut child, colour as u32, rng);
            }
        }
        filled_in(child, self.colour_count, rng)
    }

    /// Gives a colour to the parent's class that has the most vertices still without one.
    fn inherit_largest_class(
        &self,
        parent: &[u32],
        child: &mut [u32],
        colour: u32,
        rng: &mut Random,
    ) {
        let mut sizes = vec![0.0; self.colour_count];
        for (&class, _) in parent.iter().zip(&*child).filter(|&(_, &own)| own == NONE) {
            sizes[class as usize] += 1.0;
        }
        let mut largest = Least::default();
        for (class, size) in (0..).zip(sizes) {
            largest.consider(class, -size, rng);
        }
        for (own, &class) in child.iter_mut().zip(parent) {
            if *own == NONE && Some(class) == largest.item {
                *own = colour;
            }
        }
    }

    /// The part of the vertices on which the parents agree, if each class is matched with the one
    /// of the other parent that it overlaps most.
    fn likeness(&self) -> f64 {
        let mut overlaps = vec![0_u32; self.colour_count * self.colour_count];
        for (&first, &second) in self.parents[0].iter().zip(&self.parents[1]) {
            overlaps[first as usize * self.colour_count + second as usize] += 1;
        }
        let matched: u32 =
            overlaps.chunks(self.colour_count).filter_map(|row| row.iter().max()).sum();
        f64::from(matched) / self.parents[0].len() as f64
    }
}

/// Gives a random colour to each vertex that has none below `colour_count`.
fn filled_in(mut colours: Vec<u32>, colour_count: usize, rng: &mut Random) -> Vec<u32> {
    for colour in colours.iter_mut().filter(|colour| **colour as usize >= colour_count) {
        *colour = below(rng, colour_count) as u32;
    }
    colours
}
