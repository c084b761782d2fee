//! The options taken, their costs, and the rounds of annealing and of tabu search.

use std::ops::Range;
use std::sync::Arc;

use rand::Rng;

use crate::heuristic::{Best, Heuristic, Least};
use crate::lists::Lists;
use crate::{Random, STEP, below};

/// Each anneal has this many times the sweeps of the one before, from the first to the longest.
const SWEEP_GROWTH: f64 = 1.5;
const FIRST_SWEEPS: f64 = 50.0;
const MOST_SWEEPS: f64 = 50_000.0;
/// The first and the last temperature of an anneal, as parts of what it usually costs to give a
/// variable its second best option at a local minimum.
const FIRST_TEMPERATURE: Range<f64> = 0.3..0.8;
const LAST_TEMPERATURE: f64 = 0.08;
/// An option that costs this many temperatures more than the best is as good as never drawn.
const HOPELESS_COST: f64 = 12.0;
/// The tabu search after an anneal has one iteration for every so many of its sweeps.
const ITERATIONS_PER_SWEEP: f64 = 1.0;
const SHORTEST_TENURE: u64 = 5;
const TENURE_SPREAD: usize = 20;

/// The options of all variables are numbered together, one variable after another.
pub struct Potts {
    pub options_of: Vec<Range<u32>>,
    /// What each option costs by itself.
    pub linear: Vec<f64>,
    /// What two options of different variables cost together, listed under both.
    pub couplings: Lists<(u32, f64)>,
}

impl Potts {
    /// What each option would cost, if the other variables took these options.
    fn fields(&self, taken: &[u32]) -> Vec<f64> {
        let mut fields = self.linear.clone();
        for &(other, bias) in taken.iter().flat_map(|&option| self.couplings.get(option as usize)) {
            fields[other as usize] += bias;
        }
        fields
    }

    pub fn cost(&self, taken: &[u32]) -> f64 {
        let fields = self.fields(taken);
        // Each coupling is in two fields, and each option's own cost in one.
        taken
            .iter()
            .map(|&option| (fields[option as usize] + self.linear[option as usize]) / 2.0)
            .sum()
    }
}

pub struct PottsSearch {
    problem: Arc<Potts>,
    rng: Random,
    pub(super) taken: Vec<u32>,
    fields: Vec<f64>,
    pub(super) cost: f64,
    usual_regret: f64,
    first_temperature: f64,
    sweeps: f64,
    /// The sweeps, and after them the tabu iterations, that this round has made.
    ticks: u64,
    tabu_until: Vec<u64>,
    weights: Vec<f32>,
    work: u64,
    best: Best<Vec<u32>>,
}

impl PottsSearch {
    pub fn new(problem: &Arc<Potts>, mut rng: Random) -> Self {
        let draw = |options: &Range<u32>| options.start + below(&mut rng, options.len()) as u32;
        let taken: Vec<u32> = problem.options_of.iter().map(draw).collect();
        let cost = problem.cost(&taken);
        let mut search = Self {
            problem: Arc::clone(problem),
            rng,
            fields: problem.fields(&taken),
            cost,
            best: Best { solution: taken.clone(), cost },
            taken,
            usual_regret: 0.0,
            first_temperature: FIRST_TEMPERATURE.end,
            sweeps: FIRST_SWEEPS,
            ticks: 0,
            tabu_until: vec![0; problem.linear.len()],
            weights: Vec::new(),
            work: 0,
        };
        for _ in 0..3 {
            search.sweep(problem, 0.0);
        }
        search.usual_regret = search.usual_regret(problem);
        search
    }

    /// The mean cost of a variable's cheapest change, among those that cost anything.
    fn usual_regret(&self, problem: &Potts) -> f64 {
        let regret = |(options, &taken): (&Range<u32>, &u32)| {
            let rises = options
                .clone()
                .map(|option| self.fields[option as usize] - self.fields[taken as usize]);
            rises.filter(|&rise| rise > 0.0).reduce(f64::min)
        };
        let regrets: Vec<f64> =
            problem.options_of.iter().zip(&self.taken).filter_map(regret).collect();
        regrets.iter().sum::<f64>() / regrets.len().max(1) as f64
    }

    #[inline(always)]
    fn take(&mut self, problem: &Potts, variable: usize, option: u32) {
        let old = std::mem::replace(&mut self.taken[variable], option);
        self.cost += self.fields[option as usize] - self.fields[old as usize];
        for (changed, sign) in [(old, -1.0), (option, 1.0)] {
            let couplings = problem.couplings.get(changed as usize);
            self.work += 10 + couplings.len() as u64;
            for &(other, bias) in couplings {
                self.fields[other as usize] += sign * bias;
            }
        }
    }

    /// Draws each variable's option afresh, with Boltzmann weights.
    fn sweep(&mut self, problem: &Potts, temperature: f64) {
        for (variable, options) in problem.options_of.iter().enumerate() {
            let fields = &self.fields[options.start as usize..options.end as usize];
            let least = fields
                .iter()
                .fold(f64::INFINITY, |least, &field| if field < least { field } else { least });
            self.weights.clear();
            let mut total = 0.0;
            for &field in fields {
                if field == least {
                    total += 1.0;
                } else if field - least < HOPELESS_COST * temperature {
                    total += libm::expf(((least - field) / temperature) as f32);
                }
                self.weights.push(total);
            }
            self.work += 15 + 5 * fields.len() as u64;
            let drawn = total * self.rng.random::<f32>();
            let position = self.weights.iter().filter(|&&below| below <= drawn).count();
            let option = (options.start + position as u32).min(options.end - 1);
            if option != self.taken[variable] {
                self.take(problem, variable, option);
            }
        }
    }

    /// Makes the cheapest change that does not take a recent option back, or gives a new best.
    fn iterate_tabu(&mut self, problem: &Potts) {
        let mut best = Least::default();
        for (variable, options) in problem.options_of.iter().enumerate() {
            let taken = self.taken[variable];
            let own = self.fields[taken as usize];
            for option in options.clone() {
                let rise = self.fields[option as usize] - own;
                if rise <= best.key
                    && option != taken
                    && (self.tabu_until[option as usize] < self.ticks
                        || self.best.is_beaten_by(self.cost + rise))
                {
                    best.consider((variable, option), rise, &mut self.rng);
                }
            }
        }
        self.work += 50 + 2 * self.fields.len() as u64;
        if let Some((variable, option)) = best.item {
            let tenure = SHORTEST_TENURE + below(&mut self.rng, TENURE_SPREAD) as u64;
            self.tabu_until[self.taken[variable] as usize] = self.ticks + tenure;
            self.take(problem, variable, option);
        }
    }

    fn tick(&mut self, problem: &Potts) {
        self.ticks += 1;
        let progress = self.ticks as f64 / self.sweeps;
        if progress <= 1.0 {
            let cooling = libm::pow(LAST_TEMPERATURE / self.first_temperature, progress);
            self.sweep(problem, self.usual_regret * self.first_temperature * cooling);
        } else if progress <= 1.0 + ITERATIONS_PER_SWEEP {
            self.iterate_tabu(problem);
        } else {
            self.ticks = 0;
            self.tabu_until.fill(0);
            self.sweeps = (SWEEP_GROWTH * self.sweeps).min(MOST_SWEEPS);
            self.first_temperature = self.rng.random_range(FIRST_TEMPERATURE);
            self.fields = problem.fields(&self.taken);
            self.cost = problem.cost(&self.taken);
        }
        self.best.update(self.cost, || self.taken.clone());
    }
}

impl Heuristic for PottsSearch {
    /// The option that each variable takes.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        let problem = Arc::clone(&self.problem);
        while self.work < STEP {
            self.tick(&problem);
        }
        self.work -= STEP;
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    fn offer(&mut self, taken: Vec<u32>) {
        self.best.update(self.problem.cost(&taken), || taken);
    }
}
