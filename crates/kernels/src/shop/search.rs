//! Runs of tabu search or of annealing, and where each one starts.

use std::sync::Arc;

use rand::Rng;

use super::anneal::Annealer;
use super::problem::Shop;
use super::schedule::Schedule;
use super::tabu::Tabu;
use crate::heuristic::{Best, Heuristic, Population, acceptable_rise};
use crate::{Random, STEP};

const POPULATION: usize = 8;
/// A tabu run ends after this many iterations for each task without a shorter schedule.
const PATIENCE_PER_TASK: u64 = 20;
/// Schedules are too alike to both be kept if their times differ, on average, by less than this
/// part of a task's mean duration.
const LEAST_DIFFERENCE: f64 = 0.3;
/// How much of a child's times comes from its first parent.
const BLEND: std::ops::Range<f64> = 0.3..0.7;
/// After this many runs without a better schedule, only the best member is kept.
const RUNS_BEFORE_RESTART: u32 = 120;
/// The target lies this part of a task's mean duration below the best makespan.
const TARGET_MARGIN: f64 = 1.0 / 1024.0;

/// Each anneal has twice the moves of the one before, from the first to the longest.
const FIRST_MOVES_PER_TASK: u64 = 20;
const MOST_MOVES_PER_TASK: u64 = 2500;
/// An anneal begins at this part of the cost of delaying the heaviest event by a mean task.
const FIRST_TEMPERATURE: std::ops::Range<f64> = 0.2..1.0;

enum Run {
    Tabu { tabu: Tabu, makespan: u32, shortest: f64 },
    Anneal { annealer: Annealer, first_temperature: f64, moves: u64 },
}

pub struct ShopSearch {
    shop: Arc<Shop>,
    rng: Random,
    pub(super) schedule: Schedule,
    run: Run,
    iterations_left: u64,
    run_best: Best<Vec<f64>>,
    population: Population<Vec<f64>>,
    fruitless_runs: u32,
    best: Best<Vec<f64>>,
}

impl ShopSearch {
    pub fn new(shop: &Arc<Shop>, mut rng: Random) -> Self {
        let schedule = random_schedule(shop, &mut rng);
        let best = Best { solution: schedule.heads.clone(), cost: shop.cost(&schedule.heads) };
        let run = match shop.makespan {
            Some(makespan) => Run::Tabu { tabu: Tabu::new(shop), makespan, shortest: 0.0 },
            None => Run::Anneal {
                annealer: Annealer::new(shop, &schedule),
                first_temperature: 0.0,
                moves: 0,
            },
        };
        Self {
            shop: Arc::clone(shop),
            rng,
            schedule,
            run,
            iterations_left: 0,
            run_best: best.clone(),
            population: Population::new(POPULATION),
            fruitless_runs: 0,
            best,
        }
    }

    fn begin_run(&mut self) {
        let work = self.schedule.work;
        self.schedule = self.starting_schedule();
        self.schedule.work += work;
        self.run_best.cost = f64::INFINITY;
        self.note_schedule();
        let shop = &self.shop;
        let tasks = shop.tasks.len() as u64;
        match &mut self.run {
            Run::Tabu { tabu, makespan, shortest } => {
                tabu.begin(
                    shop,
                    &mut self.schedule,
                    *makespan,
                    target(shop, &self.best.solution, *makespan),
                );
                *shortest = tabu.length;
                self.iterations_left = PATIENCE_PER_TASK * tasks;
            }
            Run::Anneal { annealer, first_temperature, moves } => {
                *annealer = Annealer::new(shop, &self.schedule);
                *first_temperature =
                    self.rng.random_range(FIRST_TEMPERATURE) * shop.mean_duration();
                *moves =
                    (2 * *moves).clamp(FIRST_MOVES_PER_TASK * tasks, MOST_MOVES_PER_TASK * tasks);
                self.iterations_left = *moves;
            }
        }
    }

    fn starting_schedule(&mut self) -> Schedule {
        if matches!(self.run, Run::Anneal { .. }) {
            return Schedule::new(&self.shop, &self.best.solution);
        }
        self.admit(self.run_best.clone());
        self.fruitless_runs += 1;
        if self.fruitless_runs > RUNS_BEFORE_RESTART {
            self.fruitless_runs = 0;
            self.population.members = vec![self.best.clone()];
        }
        if !self.population.is_full() {
            return random_schedule(&self.shop, &mut self.rng);
        }
        // A blend of two schedules' times keeps every order that they agree on.
        let [first, second] = self.population.parents(&mut self.rng);
        let blend = self.rng.random_range(BLEND);
        let times: Vec<f64> =
            first.iter().zip(second).map(|(a, b)| blend * a + (1.0 - blend) * b).collect();
        Schedule::new(&self.shop, &times)
    }

    fn admit(&mut self, newcomer: Best<Vec<f64>>) {
        let least_difference =
            LEAST_DIFFERENCE * self.shop.mean_duration() * self.shop.events.len() as f64;
        self.population.add(newcomer, |a, b| {
            a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>() < least_difference
        });
    }

    /// Remembers the present schedule if it is the best of the run, and returns whether it is the
    /// best of all.
    fn note_schedule(&mut self) -> bool {
        let times = &self.schedule.heads;
        let cost = self.shop.cost(times);
        self.run_best.update(cost, || times.clone());
        let is_best = self.best.update(cost, || times.clone());
        if is_best {
            self.fruitless_runs = 0;
        }
        is_best
    }

    fn iterate(&mut self) {
        self.iterations_left -= 1;
        match &mut self.run {
            Run::Tabu { tabu, shortest, .. } => {
                if !tabu.iterate(&self.shop, &mut self.schedule, *shortest, &mut self.rng) {
                    self.iterations_left = 0;
                } else if tabu.length < *shortest {
                    *shortest = tabu.length;
                    self.iterations_left = PATIENCE_PER_TASK * self.shop.tasks.len() as u64;
                    if self.note_schedule() {
                        self.aim_lower();
                    }
                }
            }
            Run::Anneal { annealer, first_temperature, moves } => {
                let temperature = *first_temperature * self.iterations_left as f64 / *moves as f64;
                let rise = acceptable_rise(temperature, &mut self.rng);
                if annealer.try_move(&self.shop, &mut self.schedule, rise, &mut self.rng)
                    && self.best.is_beaten_by(annealer.cost)
                {
                    self.note_schedule();
                }
            }
        }
    }

    /// Gives the tabu search the target that follows from a new best schedule.
    fn aim_lower(&mut self) {
        if let Run::Tabu { tabu, makespan, shortest } = &mut self.run {
            let target = target(&self.shop, &self.best.solution, *makespan);
            tabu.retarget(&self.shop, &mut self.schedule, *makespan, target);
            *shortest = tabu.length;
        }
    }
}

/// The makespan to aim at: a little below the best, or while that is late, well above it.
fn target(shop: &Shop, best_times: &[f64], makespan: u32) -> f64 {
    let is_late = shop.events.iter().zip(best_times).any(|(event, &time)| time > event.latest);
    let margin =
        shop.mean_duration() * if is_late { shop.tasks.len() as f64 } else { -TARGET_MARGIN };
    best_times[makespan as usize] + margin
}

/// A schedule in which the events come roughly in the order of their earliest times.
fn random_schedule(shop: &Shop, rng: &mut Random) -> Schedule {
    let mut priorities = vec![0.0; shop.events.len()];
    for event in shop.ordered_by(&priorities).into_iter().map(|event| event as usize) {
        let after_predecessors =
            shop.predecessors.get(event).iter().map(|&(other, _)| priorities[other as usize]);
        let ready = after_predecessors.fold(shop.events[event].earliest, f64::max);
        priorities[event] = ready + 2.0 * shop.mean_duration() * rng.random::<f64>();
    }
    Schedule::new(shop, &priorities)
}

impl Heuristic for ShopSearch {
    /// The time of each event.
    type Solution = Vec<f64>;

    fn advance(&mut self) {
        self.schedule.work = 0;
        while self.schedule.work < STEP {
            if self.iterations_left == 0 {
                self.begin_run();
            }
            self.iterate();
        }
    }

    fn best(&self) -> &Best<Vec<f64>> {
        &self.best
    }

    fn offer(&mut self, times: Vec<f64>) {
        let times = Schedule::new(&self.shop, &times).heads;
        if self.best.update(self.shop.cost(&times), || times) {
            self.admit(self.best.clone());
        }
    }
}
