//! The set, the vertices that could join it, and the phases.

use std::sync::Arc;

use crate::heuristic::{Best, Heuristic, Least};
use crate::lists::SparseSet;
use crate::{Random, STEP, below};

/// Each phase, with the number of times that the set is grown in it.
const PHASES: [(Selection, u32); 3] =
    [(Selection::Random, 50), (Selection::Penalty, 100), (Selection::Greedy, 50)];
/// Penalties fade as often as it takes to keep about this part of the vertices penalised.
const PENALISED_PART: f64 = 0.75;

/// The vertices whose counts are tested together for a candidate, which few such runs have.
const VERTICES_PER_RUN: usize = 16;
/// A member of the set counts as blocked this often, so that it is never a candidate.
const SELF_BLOCKING: u8 = 2;

/// A graph as a matrix, so that a vertex's whole row is added in vectors.
pub struct WeightedGraph {
    /// Each is above zero.
    pub(super) weights: Vec<f64>,
    degrees: Vec<u32>,
    /// At `[u][v]`: how often u blocks v when it is in the set.
    blocks: Vec<u8>,
}

impl WeightedGraph {
    pub fn new(weights: Vec<f64>, edges: impl Iterator<Item = [u32; 2]>) -> Self {
        let count = weights.len();
        let mut graph = Self { weights, degrees: vec![0; count], blocks: vec![0; count * count] };
        for [u, v] in edges.flat_map(|[u, v]| [[u, v], [v, u]]) {
            graph.blocks[u as usize * count + v as usize] = 1;
            graph.degrees[u as usize] += 1;
        }
        for vertex in 0..count {
            graph.blocks[vertex * count + vertex] = SELF_BLOCKING;
        }
        graph
    }

    fn row(&self, vertex: u32) -> &[u8] {
        &self.blocks[vertex as usize * self.weights.len()..][..self.weights.len()]
    }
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
    /// For each vertex, how many of its neighbours are in the set.
    blockers: Vec<u16>,
    /// The vertices outside the set with no neighbour in it, and with exactly one.
    pub(super) addable: Vec<u32>,
    pub(super) swappable: Vec<u32>,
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
            addable: Vec::new(),
            swappable: Vec::new(),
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
            self.list_candidates();
            if let Some(vertex) = self.pick(graph, selection, false) {
                self.add(graph, vertex);
                swaps_left = 2 * self.set.members().len();
            } else if let Some(vertex) =
                self.pick(graph, selection, true).filter(|_| swaps_left > 0)
            {
                self.best.update(-self.weight, || self.set.members().to_vec());
                let blocker = self.blocker_of(graph, vertex).expect("one member blocks it");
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

    pub(super) fn list_candidates(&mut self) {
        self.addable.clear();
        self.swappable.clear();
        self.work += self.blockers.len() as u64 / 4;
        for (run, counts) in self.blockers.chunks(VERTICES_PER_RUN).enumerate() {
            if !counts.iter().fold(false, |has_candidate, &count| has_candidate | (count <= 1)) {
                continue;
            }
            self.work += VERTICES_PER_RUN as u64;
            for (vertex, &count) in ((run * VERTICES_PER_RUN) as u32..).zip(counts) {
                match count {
                    0 => self.addable.push(vertex),
                    1 => self.swappable.push(vertex),
                    _ => {}
                }
            }
        }
    }

    /// A neighbour of a vertex that is in the set.
    fn blocker_of(&self, graph: &WeightedGraph, vertex: u32) -> Option<u32> {
        let row = graph.row(vertex);
        self.set.members().iter().copied().find(|&member| row[member as usize] == 1)
    }

    /// The vertex to add, or to swap in.
    fn pick(&mut self, graph: &WeightedGraph, selection: Selection, is_swap: bool) -> Option<u32> {
        let candidates = if is_swap { &self.swappable } else { &self.addable };
        self.work += 10
            + (candidates.len() * (4 + usize::from(is_swap) * self.set.members().len() / 2)) as u64;
        let mut least = Least::default();
        for &vertex in candidates {
            let index = vertex as usize;
            if is_swap && self.swapped_out_in[index] == self.round {
                continue;
            }
            let blocker = (is_swap && selection != Selection::Penalty)
                .then(|| self.blocker_of(graph, vertex));
            let lost = blocker.flatten().map_or(0.0, |blocker| graph.weights[blocker as usize]);
            let key = match selection {
                Selection::Random if is_swap => lost - graph.weights[index],
                Selection::Random => 0.0,
                Selection::Penalty => f64::from(self.penalties[index]),
                Selection::Greedy => {
                    let degree = f64::from(graph.degrees[index]) + 1.0;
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
                self.set.remove(member);
            }
            self.blockers.fill(0);
            self.weight = 0.0;
        }
        while let Some(blocker) = self.blocker_of(graph, vertex) {
            self.remove(graph, blocker);
        }
        if !self.set.contains(vertex) {
            self.add(graph, vertex);
        }
    }

    fn add(&mut self, graph: &WeightedGraph, vertex: u32) {
        self.set.insert(vertex);
        self.weight += graph.weights[vertex as usize];
        self.work += 10 + self.blockers.len() as u64 / 6;
        for (count, &blocks) in self.blockers.iter_mut().zip(graph.row(vertex)) {
            *count += u16::from(blocks);
        }
    }

    fn remove(&mut self, graph: &WeightedGraph, vertex: u32) {
        self.set.remove(vertex);
        self.weight -= graph.weights[vertex as usize];
        self.work += 10 + self.blockers.len() as u64 / 6;
        for (count, &blocks) in self.blockers.iter_mut().zip(graph.row(vertex)) {
            *count -= u16::from(blocks);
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
