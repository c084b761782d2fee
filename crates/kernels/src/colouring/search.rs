//! Which number of colours to try.

use std::sync::Arc;

use super::duet::Duet;
use super::greedy;
use super::partialcol::PartialCol;
use crate::Random;
use crate::heuristic::{Best, Heuristic};
use crate::lists::Lists;
use crate::order::sort_by;

/// PartialCol gets one step in this many.
const STEPS_PER_PARTIAL_STEP: u64 = 3;
/// A graph that was built around a hidden colouring is easier with just that many colours than with
/// a few more. So PartialCol first tries the size of a clique, for this many iterations for each
/// vertex. After that it tries one colour fewer than the best, with a fresh start ever more rarely.
const FIRST_ITERATIONS_PER_VERTEX: u64 = 2000;

pub struct ColouringSearch {
    /// Each vertex's neighbours.
    graph: Arc<Lists<u32>>,
    rng: Random,
    available: usize,
    clique_size: usize,
    /// The attempt with one colour fewer than the best; `None` once a clique rules that out.
    duet: Option<Duet>,
    partial: PartialCol,
    partial_iterations: u64,
    steps: u64,
    /// Its cost is the number of colours, or else all that are available plus its conflicts.
    best: Best<Vec<u32>>,
}

impl ColouringSearch {
    /// A search that uses no more than `available` colours.
    pub fn new(graph: &Arc<Lists<u32>>, available: usize, mut rng: Random) -> Self {
        let greedy = greedy::colouring(graph);
        let clique_size = greedy::clique_size(graph, &mut rng).min(available);
        let duet = Duet::new(graph, available, &greedy, &mut rng);
        let mut search = Self {
            graph: Arc::clone(graph),
            available,
            clique_size,
            best: Best { solution: Vec::new(), cost: f64::INFINITY },
            partial: PartialCol::new(graph.count(), clique_size),
            partial_iterations: FIRST_ITERATIONS_PER_VERTEX * graph.count() as u64,
            duet: None,
            steps: 0,
            rng,
        };
        let first = duet.tabu.best.clone();
        search.duet = Some(duet);
        search.note(first);
        search
    }

    fn advance_partial(&mut self) {
        let wanted = (self.best.cost as usize - 1).min(self.available);
        let is_spent = self.partial.iteration > self.partial_iterations;
        if is_spent || self.partial.colour_count > wanted {
            self.partial = PartialCol::new(self.graph.count(), wanted);
        }
        if is_spent {
            self.partial_iterations += self.partial_iterations / 2;
        }
        self.partial.advance(&self.graph, &mut self.rng);
        if self.partial.uncoloured.is_empty() {
            self.note(Best { solution: self.partial.colours.clone(), cost: 0.0 });
        }
    }

    /// Takes note of a colouring, whose cost is its number of conflicts.
    fn note(&mut self, colouring: Best<Vec<u32>>) {
        if colouring.cost > 0.0 {
            self.best.update(self.available as f64 + colouring.cost, || colouring.solution);
            return;
        }
        let (colours, count) = renumbered(&colouring.solution);
        if self.best.update(count as f64, || colours) {
            let can_do_with_fewer = count > self.clique_size;
            self.duet = can_do_with_fewer
                .then(|| Duet::new(&self.graph, count - 1, &self.best.solution, &mut self.rng));
        }
    }
}

/// The same classes with the colours 0, 1, … from the largest class down, and how many there are.
fn renumbered(colours: &[u32]) -> (Vec<u32>, usize) {
    let mut sizes = vec![0_usize; colours.iter().max().map_or(0, |&last| last as usize + 1)];
    for &colour in colours {
        sizes[colour as usize] += 1;
    }
    let mut by_size: Vec<usize> = (0..sizes.len()).filter(|&colour| sizes[colour] > 0).collect();
    sort_by(&mut by_size, |&colour| -(sizes[colour] as f64));
    let mut numbers = vec![0; sizes.len()];
    for (number, &colour) in (0..).zip(&by_size) {
        numbers[colour] = number;
    }
    (colours.iter().map(|&colour| numbers[colour as usize]).collect(), by_size.len())
}

impl Heuristic for ColouringSearch {
    /// The colour of each vertex.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        self.steps += 1;
        let Some(duet) = &mut self.duet else { return };
        if self.steps.is_multiple_of(STEPS_PER_PARTIAL_STEP) {
            return self.advance_partial();
        }
        duet.advance(&self.graph, &mut self.rng);
        let found = duet.tabu.best.clone();
        self.note(found);
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    fn offer(&mut self, colours: Vec<u32>) {
        let is_proper = |vertex: usize| {
            self.graph.get(vertex).iter().all(|&other| colours[other as usize] != colours[vertex])
        };
        if (0..colours.len()).all(is_proper) {
            self.note(Best { solution: colours, cost: 0.0 });
        }
    }
}
