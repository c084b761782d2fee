//! What the searches for particular kinds of problem have in common.

use rand::Rng;

use crate::{Random, below};

/// A search for one kind of problem. It proves nothing and never ends. Equal steps give equal
/// solutions on any machine.
pub trait Heuristic {
    type Solution;

    /// Does about one [`STEP`](crate::STEP) of work.
    fn advance(&mut self);

    fn best(&self) -> &Best<Self::Solution>;

    /// Tells of a solution that was found elsewhere.
    fn offer(&mut self, solution: Self::Solution);
}

/// A solution with its cost.
#[derive(Clone)]
pub struct Best<Solution> {
    pub solution: Solution,
    pub cost: f64,
}

impl<Solution> Best<Solution> {
    /// Whether a cost is lower than this one by more than a running sum can drift.
    #[inline(always)]
    pub fn is_beaten_by(&self, cost: f64) -> bool {
        cost + crate::tolerance::RUNNING_COST * cost.abs() < self.cost
    }

    /// Takes a solution if it is better, and returns whether it was.
    #[inline(always)]
    pub fn update(&mut self, cost: f64, solution: impl FnOnce() -> Solution) -> bool {
        let is_better = self.is_beaten_by(cost);
        if is_better {
            *self = Self { solution: solution(), cost };
        }
        is_better
    }
}

/// The rise in cost up to which the Metropolis rule accepts the next move.
#[inline(always)]
pub fn acceptable_rise(temperature: f64, rng: &mut Random) -> f64 {
    -temperature * f64::from(libm::logf(1.0 - rng.random::<f32>()))
}

/// Picks the least of some keys, and among equals each with the same chance.
pub struct Least<T> {
    pub item: Option<T>,
    pub key: f64,
    ties: usize,
}

impl<T> Default for Least<T> {
    fn default() -> Self {
        Self { item: None, key: f64::INFINITY, ties: 0 }
    }
}

impl<T> Least<T> {
    #[inline(always)]
    pub fn consider(&mut self, item: T, key: f64, rng: &mut Random) {
        if key < self.key {
            *self = Self { item: Some(item), key, ties: 1 };
        } else if key == self.key {
            self.ties += 1;
            if below(rng, self.ties) == 0 {
                self.item = Some(item);
            }
        }
    }
}

/// Good solutions that differ from one another, to breed from.
pub struct Population<Solution> {
    pub members: Vec<Best<Solution>>,
    capacity: usize,
}

impl<Solution> Population<Solution> {
    pub fn new(capacity: usize) -> Self {
        Self { members: Vec::new(), capacity }
    }

    pub fn is_full(&self) -> bool {
        self.members.len() == self.capacity
    }

    /// Adds a solution. It competes with a member that is similar, or else with the worst.
    pub fn add(
        &mut self,
        newcomer: Best<Solution>,
        are_similar: impl Fn(&Solution, &Solution) -> bool,
    ) {
        let members = &self.members;
        let similar =
            members.iter().position(|member| are_similar(&member.solution, &newcomer.solution));
        let worst = (0..members.len()).max_by(|&a, &b| members[a].cost.total_cmp(&members[b].cost));
        match similar.or(worst.filter(|_| self.is_full())) {
            Some(rival) if newcomer.cost <= members[rival].cost => self.members[rival] = newcomer,
            Some(_) => {}
            None => self.members.push(newcomer),
        }
    }

    /// Two different members of a population that has that many.
    pub fn parents(&self, rng: &mut Random) -> [&Solution; 2] {
        let count = self.members.len();
        let first = below(rng, count);
        let second = (first + 1 + below(rng, count - 1)) % count;
        [first, second].map(|member| &self.members[member].solution)
    }
}
