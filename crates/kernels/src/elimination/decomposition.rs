//! Choosing the order of elimination, and the spins to hold, mostly by the minimum-degree heuristic.

use crate::ising::Ising;
use crate::lists::{Lists, NONE, SparseSet};
use crate::{Random, below};

/// The spin to hold is the one with the most neighbours of so many that are drawn. A few are enough
/// to find a hub, and leave room for a different subgraph each time.
const CANDIDATES_TO_HOLD: usize = 8;
/// The work for a spin grows as the square of its degree. A model with a larger hub is given up.
const LARGEST_DEGREE: usize = 2000;

/// A tree decomposition of a model, or of the subgraph of the spins that are not held.
pub struct Decomposition {
    /// The spins in the order of their elimination. A spin's position here is its *turn*.
    pub(super) order: Vec<u32>,
    /// Each spin's turn, or [`NONE`] if it is held.
    pub(super) turns: Vec<u32>,
    /// For each turn, the later turns that its table depends on, in ascending order.
    pub(super) scopes: Lists<u32>,
}

impl Decomposition {
    /// Of the whole model; `None` if a table would depend on more than `width` spins.
    pub fn of_whole(ising: &Ising, width: usize) -> Option<Self> {
        let orders = [Self::by_least_degree(ising, width), Self::by_sweeping(ising, width)];
        orders.into_iter().flatten().min_by_key(Self::table_entries)
    }

    fn by_least_degree(ising: &Ising, width: usize) -> Option<Self> {
        let mut graph = FillGraph::new(ising, width, 0)?;
        graph.eliminate_narrow_spins();
        graph.remaining.is_empty().then(|| graph.into_decomposition())
    }

    /// Eliminates in breadth-first order, which keeps the front across a lattice straight.
    fn by_sweeping(ising: &Ising, width: usize) -> Option<Self> {
        let mut graph = FillGraph::new(ising, width, 0)?;
        for spin in ising.components().into_iter().flatten() {
            if graph.neighbours[spin].len() > width {
                return None;
            }
            graph.eliminate(spin);
        }
        Some(graph.into_decomposition())
    }

    /// Of a random subgraph whose tables depend on at most `width` spins; `None` if more than
    /// `most_held` spins would be left out of it.
    pub fn of_subgraph(
        ising: &Ising,
        width: usize,
        most_held: usize,
        rng: &mut Random,
    ) -> Option<Self> {
        let mut graph = FillGraph::new(ising, width, below(rng, ising.len()))?;
        for _ in 0..=most_held {
            graph.eliminate_narrow_spins();
            if graph.remaining.is_empty() {
                return Some(graph.into_decomposition());
            }
            let candidates = (0..CANDIDATES_TO_HOLD).map(|_| graph.remaining.draw(rng) as usize);
            let hub = candidates.max_by_key(|&spin| graph.neighbours[spin].len())?;
            graph.hold(hub);
        }
        None
    }

    /// Whether no spin is held.
    pub fn is_whole(&self) -> bool {
        self.order.len() == self.turns.len()
    }

    /// The entries of all its tables, to which the work of solving it is proportional.
    pub fn table_entries(&self) -> u64 {
        (0..self.order.len()).map(|turn| 1 << self.scopes.get(turn).len()).sum()
    }
}

/// A model's graph with the edges that the eliminations so far have added.
struct FillGraph {
    /// Each remaining spin's remaining neighbours. An eliminated spin keeps those that it had.
    neighbours: Vec<Vec<u32>>,
    /// The spins that are neither eliminated nor held.
    remaining: SparseSet,
    /// For each degree up to the width, spins that had it. Some may have another by now.
    by_degree: Vec<Vec<u32>>,
    order: Vec<u32>,
    /// For each spin, the last spin among whose neighbours it was seen.
    last_seen_by: Vec<u32>,
}

impl FillGraph {
    /// Of spins with equal degrees, those just before `first` are eliminated first.
    fn new(ising: &Ising, width: usize, first: usize) -> Option<Self> {
        let spins = ising.len();
        // Each elimination takes at most `width` of the model's own couplings with it.
        let is_too_dense = ising.neighbours.len() / 2 > width * spins;
        if is_too_dense || (0..spins).any(|spin| ising.entries(spin).len() > LARGEST_DEGREE) {
            return None;
        }
        let neighbours_of = |spin| ising.neighbours[ising.entries(spin)].to_vec();
        let mut graph = Self {
            neighbours: (0..spins).map(neighbours_of).collect(),
            remaining: SparseSet::full(spins),
            by_degree: vec![Vec::new(); width + 1],
            order: Vec::new(),
            last_seen_by: vec![NONE; spins],
        };
        for offset in 0..spins {
            graph.note_degree((first + offset) % spins);
        }
        Some(graph)
    }

    fn note_degree(&mut self, spin: usize) {
        if let Some(spins) = self.by_degree.get_mut(self.neighbours[spin].len()) {
            spins.push(spin as u32);
        }
    }

    /// Eliminates a spin of the least degree, until every degree is above the width.
    fn eliminate_narrow_spins(&mut self) {
        while let Some(degree) = self.by_degree.iter().position(|spins| !spins.is_empty()) {
            let spin = self.by_degree[degree].pop().unwrap_or_default() as usize;
            if self.remaining.contains(spin as u32) && self.neighbours[spin].len() == degree {
                self.eliminate(spin);
            }
        }
    }

    fn eliminate(&mut self, spin: usize) {
        let clique = self.remove(spin);
        for &member in &clique {
            self.connect(member, &clique);
            self.note_degree(member as usize);
        }
        self.neighbours[spin] = clique;
        self.order.push(spin as u32);
    }

    fn hold(&mut self, spin: usize) {
        for neighbour in self.remove(spin) {
            self.note_degree(neighbour as usize);
        }
    }

    /// Takes a spin out of the graph, and returns its neighbours.
    fn remove(&mut self, spin: usize) -> Vec<u32> {
        self.remaining.remove(spin as u32);
        let neighbours = std::mem::take(&mut self.neighbours[spin]);
        for &neighbour in &neighbours {
            let theirs = &mut self.neighbours[neighbour as usize];
            if let Some(position) = theirs.iter().position(|&other| other as usize == spin) {
                theirs.swap_remove(position);
            }
        }
        neighbours
    }

    /// Gives a spin each of `others` as a neighbour, but for itself and those that it has.
    fn connect(&mut self, spin: u32, others: &[u32]) {
        let own = &mut self.neighbours[spin as usize];
        for &neighbour in own.iter() {
            self.last_seen_by[neighbour as usize] = spin;
        }
        for &other in others {
            // An older mark is still true: an edge goes only when one of its ends does.
            if other != spin && self.last_seen_by[other as usize] != spin {
                own.push(other);
            }
        }
    }

    fn into_decomposition(self) -> Decomposition {
        let mut turns = vec![NONE; self.neighbours.len()];
        for (turn, &spin) in self.order.iter().enumerate() {
            turns[spin as usize] = turn as u32;
        }
        let mut scopes = Lists::empty();
        let mut scope = Vec::new();
        for &spin in &self.order {
            for &neighbour in &self.neighbours[spin as usize] {
                let turn = turns[neighbour as usize];
                if turn != NONE {
                    scope.insert(scope.partition_point(|&earlier| earlier < turn), turn);
                }
            }
            scopes.push(&scope);
            scope.clear();
        }
        Decomposition { order: self.order, turns, scopes }
    }
}
