//! Short runs of tabu search, and where each one starts.

use std::sync::Arc;

use rand::Rng;

use super::problem::QuadraticAssignment;
use super::swaps::Swaps;
use crate::heuristic::{Best, Heuristic, Population};
use crate::lists::{NONE, shuffled};
use crate::{Random, STEP, below};

const POPULATION: usize = 10;
/// A run ends after this many iterations for each item without a better assignment.
const PATIENCE_PER_ITEM: u64 = 10;
/// Assignments that differ in less than this part of their items are too alike to both be kept.
const LEAST_DIFFERENCE: f64 = 0.15;
/// The part of the items that shaking swaps, and the longest tabu tenure as a part of their number.
const SHAKEN_PART: std::ops::Range<f64> = 0.05..0.2;
const TENURE_PART: std::ops::Range<f64> = 0.2..0.8;
/// After this many runs without a better member, the population is given up for a new one.
const RUNS_BEFORE_RESTART: u32 = 300;

pub struct AssignmentSearch {
    problem: Arc<QuadraticAssignment>,
    rng: Random,
    pub(super) swaps: Swaps,
    /// At `[item][slot]`: the iteration until which the item may not go back to the slot.
    tabu_until: Vec<u64>,
    longest_tenure: usize,
    iteration: u64,
    /// The best of this run, and the iteration at which it will end unless that improves.
    run_best: Best<Vec<u32>>,
    run_end: u64,
    population: Population<Vec<u32>>,
    /// The best since the population was started.
    leader: Best<Vec<u32>>,
    fruitless_runs: u32,
    best: Best<Vec<u32>>,
}

impl AssignmentSearch {
    pub fn new(problem: &Arc<QuadraticAssignment>, mut rng: Random) -> Self {
        let swaps = Swaps::new(problem, shuffled(problem.size, &mut rng));
        let best = Best { solution: swaps.slots.clone(), cost: swaps.cost };
        Self {
            problem: Arc::clone(problem),
            rng,
            swaps,
            tabu_until: vec![0; problem.size * problem.size],
            longest_tenure: problem.size,
            iteration: 0,
            run_best: best.clone(),
            run_end: PATIENCE_PER_ITEM * problem.items as u64,
            population: Population::new(POPULATION),
            leader: best.clone(),
            fruitless_runs: 0,
            best,
        }
    }

    /// Makes the best swap that is not tabu. A swap is tabu if it takes both items back to slots
    /// that they have just left, unless it gives the best assignment of the run.
    fn iterate(&mut self) {
        let size = self.problem.size;
        self.iteration += 1;
        let slots = &self.swaps.slots;
        let is_tabu = |item: usize, other: usize| {
            self.tabu_until[item * size + slots[other] as usize] > self.iteration
        };
        let mut chosen = None;
        let mut least = f64::INFINITY;
        for first in 0..self.problem.items {
            for (second, delta) in (first + 1..).zip(self.swaps.deltas(first)) {
                if delta < least
                    && (!(is_tabu(first, second) && is_tabu(second, first))
                        || self.run_best.is_beaten_by(self.swaps.cost + delta))
                {
                    chosen = Some([first, second]);
                    least = delta;
                }
            }
        }
        let Some([first, second]) = chosen else { return };
        for item in [first, second] {
            let tenure = 2 + below(&mut self.rng, self.longest_tenure) as u64;
            self.tabu_until[item * size + slots[item] as usize] = self.iteration + tenure;
        }
        self.swaps.swap(&self.problem, first, second, least);
        if self.run_best.update(self.swaps.cost, || self.swaps.slots.clone()) {
            self.run_end = self.iteration + PATIENCE_PER_ITEM * self.problem.items as u64;
            if self.best.is_beaten_by(self.swaps.cost) {
                self.best.update(self.problem.cost(&self.swaps.slots), || self.swaps.slots.clone());
            }
        }
    }

    fn admit(&mut self, newcomer: Best<Vec<u32>>) {
        self.fruitless_runs += 1;
        if self.leader.update(newcomer.cost, || newcomer.solution.clone()) {
            self.fruitless_runs = 0;
        }
        let items = self.problem.items;
        self.population.add(newcomer, |a, b| {
            let differences = a[..items].iter().zip(b).filter(|(a, b)| a != b).count();
            (differences as f64) < LEAST_DIFFERENCE * items as f64
        });
    }

    fn begin_run(&mut self) {
        self.admit(self.run_best.clone());
        if self.fruitless_runs > RUNS_BEFORE_RESTART {
            self.population.members.clear();
            self.leader.cost = f64::INFINITY;
        }
        let start = if !self.population.is_full() {
            shuffled(self.problem.size, &mut self.rng)
        } else if self.rng.random() {
            self.crossed()
        } else {
            self.shaken_leader()
        };
        self.swaps = Swaps::new(&self.problem, start);
        self.run_best = Best { solution: self.swaps.slots.clone(), cost: self.swaps.cost };
        self.best.update(self.swaps.cost, || self.swaps.slots.clone());
        self.tabu_until.fill(0);
        self.longest_tenure =
            4 + (self.rng.random_range(TENURE_PART) * self.problem.items as f64) as usize;
        self.run_end = self.iteration + PATIENCE_PER_ITEM * self.problem.items as u64;
    }

    fn shaken_leader(&mut self) -> Vec<u32> {
        let mut slots = self.leader.solution.clone();
        let swaps = 2 + (self.rng.random_range(SHAKEN_PART) * self.problem.items as f64) as usize;
        for _ in 0..swaps {
            let item = below(&mut self.rng, self.problem.items);
            slots.swap(item, below(&mut self.rng, self.problem.size));
        }
        slots
    }

    /// Uniform crossover: each item takes its slot in one parent or the other, if that is vacant.
    fn crossed(&mut self) -> Vec<u32> {
        let size = self.problem.size;
        let parents = self.population.parents(&mut self.rng);
        let mut child = vec![NONE; size];
        let mut is_taken = vec![false; size];
        for item in shuffled(size, &mut self.rng) {
            let first_choice = below(&mut self.rng, 2);
            let inherited =
                [first_choice, 1 - first_choice].map(|parent| parents[parent][item as usize]);
            if let Some(slot) = inherited.into_iter().find(|&slot| !is_taken[slot as usize]) {
                child[item as usize] = slot;
                is_taken[slot as usize] = true;
            }
        }
        let vacant =
            shuffled(size, &mut self.rng).into_iter().filter(|&slot| !is_taken[slot as usize]);
        for (slot, vacant) in child.iter_mut().filter(|slot| **slot == NONE).zip(vacant) {
            *slot = vacant;
        }
        child
    }
}

impl Heuristic for AssignmentSearch {
    /// The slot of each item, the empty ones included.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        let size = self.problem.size as u64;
        let work_per_iteration =
            100 + 20 * size + size * size * (1 + self.problem.layers.len() as u64) / 2;
        let work_on_tables = 24 * self.problem.pair_tables.len() as u64;
        for _ in 0..STEP.div_ceil(work_per_iteration + work_on_tables) {
            if self.iteration >= self.run_end {
                self.begin_run();
            }
            self.iterate();
        }
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    fn offer(&mut self, slots: Vec<u32>) {
        let cost = self.problem.cost(&slots);
        if self.best.update(cost, || slots) {
            self.admit(self.best.clone());
        }
    }
}
