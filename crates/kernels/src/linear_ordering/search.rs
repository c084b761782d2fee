//! The order, the cost of flipping each pair, and the insertions.

use std::sync::Arc;

use rand::Rng;

use crate::heuristic::{Best, Heuristic};
use crate::lists::{Lists, shuffled};
use crate::{Random, STEP, below};

/// Each round has twice the insertions of the one before, from the first to the longest.
const FIRST_INSERTIONS_PER_ITEM: u64 = 10;
const MOST_INSERTIONS_PER_ITEM: u64 = 160;
/// A round begins at a temperature in this range, as a multiple of the mean cost of a flip.
const FIRST_TEMPERATURE: std::ops::Range<f64> = 0.3..3.0;

/// The number of the pair of two different items. Its bit is 1 when the lower comes first.
#[inline(always)]
pub fn pair(a: u32, b: u32) -> usize {
    let higher = a.max(b) as usize;
    higher * (higher - 1) / 2 + a.min(b) as usize
}

pub struct LinearOrdering {
    pub items: usize,
    /// The coefficient of each pair's bit.
    pub linear: Vec<f64>,
    /// The coefficients of products of two bits, listed under both.
    pub couplings: Lists<(u32, f64)>,
}

impl LinearOrdering {
    /// Each pair's bit in an order.
    pub fn bits(&self, order: &[u32]) -> Vec<bool> {
        let mut bits = vec![false; self.linear.len()];
        for (place, &first) in order.iter().enumerate() {
            for &second in &order[place + 1..] {
                bits[pair(first, second)] = first < second;
            }
        }
        bits
    }

    /// What setting each bit adds to the cost, given the others.
    fn fields(&self, bits: &[bool]) -> Vec<f64> {
        let field = |pair: usize| {
            let active =
                self.couplings.get(pair).iter().filter(|&&(other, _)| bits[other as usize]);
            self.linear[pair] + active.map(|(_, bias)| bias).sum::<f64>()
        };
        (0..bits.len()).map(field).collect()
    }

    pub fn cost(&self, order: &[u32]) -> f64 {
        let bits = self.bits(order);
        let fields = self.fields(&bits);
        (0..bits.len())
            .filter(|&pair| bits[pair])
            .map(|pair| (fields[pair] + self.linear[pair]) / 2.0)
            .sum()
    }
}

pub struct InsertionSearch {
    problem: Arc<LinearOrdering>,
    rng: Random,
    pub(super) order: Vec<u32>,
    fields: Vec<f64>,
    pub(super) cost: f64,
    /// The cost with the sliding item at each place.
    costs_by_place: Vec<f64>,
    first_temperature: f64,
    insertions: u64,
    insertions_left: u64,
    work: u64,
    best: Best<Vec<u32>>,
}

impl InsertionSearch {
    pub fn new(problem: &Arc<LinearOrdering>, rng: Random) -> Self {
        let order: Vec<u32> = (0..problem.items as u32).collect();
        Self {
            problem: Arc::clone(problem),
            rng,
            best: Best { cost: problem.cost(&order), solution: order.clone() },
            order,
            fields: Vec::new(),
            cost: 0.0,
            costs_by_place: vec![0.0; problem.items],
            first_temperature: 0.0,
            insertions: 0,
            insertions_left: 0,
            work: 0,
        }
    }

    fn begin_round(&mut self, problem: &LinearOrdering) {
        self.order = if self.rng.random() {
            self.best.solution.clone()
        } else {
            shuffled(problem.items, &mut self.rng)
        };
        self.fields = problem.fields(&problem.bits(&self.order));
        self.cost = problem.cost(&self.order);
        let mean_flip =
            self.fields.iter().map(|field| field.abs()).sum::<f64>() / self.fields.len() as f64;
        self.first_temperature = mean_flip * self.rng.random_range(FIRST_TEMPERATURE);
        let items = problem.items as u64;
        self.insertions = (2 * self.insertions)
            .clamp(FIRST_INSERTIONS_PER_ITEM * items, MOST_INSERTIONS_PER_ITEM * items);
        self.insertions_left = self.insertions;
    }

    /// Exchanges the items at `place` and the next.
    #[inline(always)]
    fn exchange(&mut self, problem: &LinearOrdering, place: usize) {
        self.order.swap(place, place + 1);
        let [first, second] = [self.order[place], self.order[place + 1]];
        let flipped = pair(first, second);
        let change = if first < second { 1.0 } else { -1.0 };
        self.cost += change * self.fields[flipped];
        let couplings = problem.couplings.get(flipped);
        self.work += 10 + couplings.len() as u64;
        for &(other, bias) in couplings {
            self.fields[other as usize] += change * bias;
        }
    }

    fn slide(&mut self, problem: &LinearOrdering, mut place: usize, to: usize) {
        self.costs_by_place[place] = self.cost;
        while place != to {
            let next = if place < to { place + 1 } else { place - 1 };
            self.exchange(problem, place.min(next));
            place = next;
            self.costs_by_place[place] = self.cost;
        }
    }

    fn reinsert_one(&mut self, problem: &LinearOrdering, temperature: f64) {
        let last = problem.items - 1;
        let place = below(&mut self.rng, problem.items);
        let [near_end, far_end] = if place < last / 2 { [0, last] } else { [last, 0] };
        self.slide(problem, place, near_end);
        self.slide(problem, near_end, far_end);
        // The least cost after Gumbel noise is a draw with Boltzmann weights.
        let mut chosen = place;
        let mut least = f64::INFINITY;
        for (candidate, &cost) in self.costs_by_place.iter().enumerate() {
            let uniform = self.rng.random::<f32>().max(f32::MIN_POSITIVE);
            let noisy = cost + temperature * f64::from(libm::logf(-libm::logf(uniform)));
            if noisy < least {
                chosen = candidate;
                least = noisy;
            }
        }
        self.work += 20 * problem.items as u64;
        self.slide(problem, far_end, chosen);
        self.best.update(self.cost, || self.order.clone());
    }
}

impl Heuristic for InsertionSearch {
    /// The items in their order.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        let problem = Arc::clone(&self.problem);
        self.work = 0;
        while self.work < STEP {
            if self.insertions_left == 0 {
                self.begin_round(&problem);
            }
            self.insertions_left -= 1;
            let remaining = self.insertions_left as f64 / self.insertions as f64;
            self.reinsert_one(&problem, self.first_temperature * remaining * remaining);
        }
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    fn offer(&mut self, order: Vec<u32>) {
        self.best.update(self.problem.cost(&order), || order);
    }
}
