//! The set, the vertices that could join it, and the phases.

use std::sync::Arc;

use crate::heuristic::{Best, Heuristic, Least};
use crate::lists::{Lists, SparseSet};
use crate::{Random, STEP, below};

/// Each phase, with the number of times that the set is grown in it.
const PHASES: [(Selection, u32); 3] =
    [(Selection::Random, 50), (Selection::Penalty, 100), (Selection::Greedy, 50)];
/// Penalties fade as often as it takes to keep about this part of the vertices penalised.
const PENALISED_PART: f64 = 0.75;

pub struct WeightedGraph {
    pub neighbours: Lists<u32>,
    /// Each is above zero.
    pub weights: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Selection {
    Random,
    Penalty,
    Greedy,
}

pub struct IndependentSetSearch {
    graph: Arc<WeightedGraph>,
    rng: Random,
    pub(super) set: SparseSet,
    pub(super) weight: f64,
    /// For each vertex, how many of its neighbours are in the set, and all their numbers xored.
    /// Where it is one neighbour, that is its number.
    pub(super) blockers: Vec<u32>,
    blockers_xored: Vec<u32>,
    /// The vertices outside the set with no neighbour in it, and with exactly one.
    pub(super) addable: SparseSet,
    pub(super) swappable: SparseSet,
    /// The last round in which each vertex was swapped out. It stays out for that round.
    swapped_out_in: Vec<u32>,
    round: u32,
    /// How often each vertex was in the set at the end of a round, less what has faded.
    penalties: Vec<u32>,
    rounds_between_fadings: u32,
    rounds_since_fading: u32,
    work: u64,
    /// Its cost is its weight, negated.
    best: Best<Vec<u32>>,
}

impl IndependentSetSearch {
    pub fn new(graph: &Arc<WeightedGraph>, rng: Random) -> Self {
        let count = graph.weights.len();
        Self {
            graph: Arc::clone(graph),
            rng,
            set: SparseSet::new(count),
            weight: 0.0,
            blockers: vec![0; count],
            blockers_xored: vec![0; count],
            addable: SparseSet::full(count),
            swappable: SparseSet::new(count),
            swapped_out_in: vec![0; count],
            round: 0,
            penalties: vec![0; count],
            rounds_between_fadings: 2,
            rounds_since_fading: 0,
            work: 0,
            best: Best { solution: Vec::new(), cost: 0.0 },
        }
    }

    fn selection(&self) -> Selection {
        let mut position = self.round % PHASES.iter().map(|&(_, rounds)| rounds).sum::<u32>();
        for (selection, rounds) in PHASES {
            if position < rounds {
                return selection;
            }
            position -= rounds;
        }
        Selection::Random
    }

    /// Grows the set and swaps on its plateau, and then disturbs it for the next round.
    fn run_round(&mut self, graph: &WeightedGraph) {
        self.round = self.round.wrapping_add(1);
        let selection = self.selection();
        let mut swaps_left = 0;
        loop {
            if let Some(vertex) = self.pick(graph, selection, false) {
                self.add(graph, vertex);
                swaps_left = 2 * self.set.members().len();
            } else if let Some(vertex) =
                self.pick(graph, selection, true).filter(|_| swaps_left > 0)
            {
                self.best.update(-self.weight, || self.set.members().to_vec());
                let blocker = self.blockers_xored[vertex as usize];
                self.swapped_out_in[blocker as usize] = self.round;
                self.remove(graph, blocker);
                self.add(graph, vertex);
                swaps_left -= 1;
            } else {
                break;
            }
        }
        self.best.update(-self.weight, || self.set.members().to_vec());
        self.penalise();
        self.disturb(graph, selection);
    }

    /// The vertex to add, or to swap in.
    fn pick(&mut self, graph: &WeightedGraph, selection: Selection, is_swap: bool) -> Option<u32> {
        let candidates = if is_swap { self.swappable.members() } else { self.addable.members() };
        self.work += 10 + 4 * candidates.len() as u64;
        let mut least = Least::default();
        for &vertex in candidates {
            let index = vertex as usize;
            if is_swap && self.swapped_out_in[index] == self.round {
                continue;
            }
            let lost =
                if is_swap { graph.weights[self.blockers_xored[index] as usize] } else { 0.0 };
            let key = match selection {
                Selection::Random if is_swap => lost - graph.weights[index],
                Selection::Random => 0.0,
                Selection::Penalty => f64::from(self.penalties[index]),
                Selection::Greedy => {
                    let degree = graph.neighbours.get(index).len() as f64 + 1.0;
                    degree * if is_swap { lost } else { 1.0 } / graph.weights[index]
                }
            };
            least.consider(vertex, key, &mut self.rng);
        }
        least.item
    }

    fn penalise(&mut self) {
        for &vertex in self.set.members() {
            self.penalties[vertex as usize] += 1;
        }
        self.rounds_since_fading += 1;
        if self.rounds_since_fading < self.rounds_between_fadings {
            return;
        }
        self.rounds_since_fading = 0;
        self.work += self.penalties.len() as u64;
        let mut penalised = 0;
        for penalty in &mut self.penalties {
            *penalty = penalty.saturating_sub(1);
            penalised += u32::from(*penalty > 0);
        }
        if f64::from(penalised) < PENALISED_PART * self.penalties.len() as f64 {
            self.rounds_between_fadings += 1;
        } else {
            self.rounds_between_fadings = (self.rounds_between_fadings - 1).max(1);
        }
    }

    /// Forces a random vertex into the set. The penalty phase starts afresh from it.
    fn disturb(&mut self, graph: &WeightedGraph, selection: Selection) {
        let vertex = below(&mut self.rng, graph.weights.len()) as u32;
        if selection == Selection::Penalty {
            while let Some(&member) = self.set.members().last() {
                self.remove(graph, member);
            }
            self.weight = 0.0;
        }
        for &neighbour in graph.neighbours.get(vertex as usize) {
            if self.set.contains(neighbour) {
                self.remove(graph, neighbour);
            }
        }
        if !self.set.contains(vertex) {
            self.add(graph, vertex);
        }
    }

    fn add(&mut self, graph: &WeightedGraph, vertex: u32) {
        self.set.insert(vertex);
        self.addable.remove(vertex);
        self.weight += graph.weights[vertex as usize];
        let neighbours = graph.neighbours.get(vertex as usize);
        self.work += 10 + 3 * neighbours.len() as u64;
        for &neighbour in neighbours {
            self.blockers_xored[neighbour as usize] ^= vertex;
            self.blockers[neighbour as usize] += 1;
            match self.blockers[neighbour as usize] {
                1 => {
                    self.addable.remove(neighbour);
                    self.swappable.insert(neighbour);
                }
                2 => self.swappable.remove(neighbour),
                _ => {}
            }
        }
    }

    fn remove(&mut self, graph: &WeightedGraph, vertex: u32) {
        self.set.remove(vertex);
        self.addable.insert(vertex);
        self.weight -= graph.weights[vertex as usize];
        let neighbours = graph.neighbours.get(vertex as usize);
        self.work += 10 + 3 * neighbours.len() as u64;
        for &neighbour in neighbours {
            self.blockers_xored[neighbour as usize] ^= vertex;
            self.blockers[neighbour as usize] -= 1;
            match self.blockers[neighbour as usize] {
                0 => {
                    self.swappable.remove(neighbour);
                    self.addable.insert(neighbour);
                }
                1 => self.swappable.insert(neighbour),
                _ => {}
            }
        }
    }
}

impl Heuristic for IndependentSetSearch {
    /// The vertices of the set.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        let graph = Arc::clone(&self.graph);
        // A round is never cut short, so a long one is paid off over several steps.
        while self.work < STEP {
            self.run_round(&graph);
        }
        self.work -= STEP;
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    fn offer(&mut self, set: Vec<u32>) {
        let weight: f64 = set.iter().map(|&vertex| self.graph.weights[vertex as usize]).sum();
        self.best.update(-weight, || set);
    }
}
