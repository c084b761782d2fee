//! The assignment, its ejection chains, and the rounds of annealing.

use std::sync::Arc;

use rand::Rng;

use super::problem::GeneralisedAssignment;
use crate::heuristic::{Best, Heuristic, acceptable_rise};
use crate::{Random, STEP, below};

/// The most tasks that one chain moves before it closes.
const LONGEST_CHAIN: usize = 4;
/// Each round has twice the sweeps of the one before, from the first to the longest. A sweep tries
/// a chain for each task.
const FIRST_SWEEPS: u64 = 50;
const MOST_SWEEPS: u64 = 12_800;
/// A round cools from a temperature in this range, in usual regrets, to [`LAST_TEMPERATURE`].
const FIRST_TEMPERATURE: std::ops::Range<f64> = 0.15..0.5;
const LAST_TEMPERATURE: f64 = 0.03;
/// After each sweep, the factor on the surcharge of an overloaded agent, and on that of another.
const SURCHARGE_GROWTH: f64 = 1.03;
const SURCHARGE_FADING: f64 = 0.995;
/// Surcharges stay within this factor of a usual regret for a usual load.
const SURCHARGE_RANGE: f64 = 1e3;
/// What a unit of overload adds to the cost by which assignments are ranked, in usual regrets.
const COST_OF_INFEASIBILITY: f64 = 1e9;

pub struct EjectionChains {
    problem: Arc<GeneralisedAssignment>,
    rng: Random,
    pub(super) agents: Vec<u32>,
    tasks_of: Vec<Vec<u32>>,
    pub(super) loads: Vec<f64>,
    pub(super) cost: f64,
    /// A unit of overload costs its agent's price and this much more.
    surcharges: Vec<f64>,
    /// The tasks of the chain in hand, each with the agent that it came from.
    chain: Vec<(u32, u32)>,
    first_temperature: f64,
    sweeps: u64,
    swept: u64,
    work: u64,
    best: Best<Vec<u32>>,
}

impl EjectionChains {
    pub fn new(problem: &Arc<GeneralisedAssignment>, rng: Random) -> Self {
        let agent_count = problem.capacities.len();
        let mut search = Self {
            problem: Arc::clone(problem),
            rng,
            agents: Vec::new(),
            tasks_of: Vec::new(),
            loads: Vec::new(),
            cost: 0.0,
            surcharges: vec![problem.usual_regret / problem.mean_load; agent_count],
            chain: Vec::new(),
            first_temperature: FIRST_TEMPERATURE.end,
            sweeps: FIRST_SWEEPS,
            swept: 0,
            work: 0,
            best: Best { solution: Vec::new(), cost: f64::INFINITY },
        };
        search.start_from(problem, problem.ranked_agents.iter().map(|agents| agents[0]).collect());
        search
    }

    fn start_from(&mut self, problem: &GeneralisedAssignment, agents: Vec<u32>) {
        self.tasks_of = vec![Vec::new(); problem.capacities.len()];
        self.loads = vec![0.0; problem.capacities.len()];
        self.cost = 0.0;
        for (task, &agent) in (0..).zip(&agents) {
            self.tasks_of[agent as usize].push(task);
            self.loads[agent as usize] += problem.offer(task, agent).load;
            self.cost += problem.offer(task, agent).cost;
        }
        self.agents = agents;
        self.note_assignment(problem);
    }

    fn note_assignment(&mut self, problem: &GeneralisedAssignment) {
        if self.best.is_beaten_by(self.cost) {
            let overloads = self
                .loads
                .iter()
                .zip(&problem.capacities)
                .map(|(load, capacity)| (load - capacity).max(0.0));
            let charge = COST_OF_INFEASIBILITY * problem.usual_regret * overloads.sum::<f64>();
            self.best.update(self.cost + charge, || self.agents.clone());
        }
    }

    /// What an agent's penalty would change by, if its load changed by so much.
    #[inline(always)]
    fn penalty_change(&self, problem: &GeneralisedAssignment, agent: u32, change: f64) -> f64 {
        let agent = agent as usize;
        let excess = self.loads[agent] - problem.capacities[agent];
        let overload = |excess: f64| if excess > 0.0 { excess } else { 0.0 };
        (problem.prices[agent] + self.surcharges[agent])
            * (overload(excess + change) - overload(excess))
    }

    /// What moving a task to another agent would change the cost and the penalties by.
    #[inline(always)]
    fn shift_cost(&self, problem: &GeneralisedAssignment, task: u32, to: u32) -> f64 {
        let from = self.agents[task as usize];
        let [old, new] = [from, to].map(|agent| problem.offer(task, agent));
        new.cost - old.cost
            + self.penalty_change(problem, from, -old.load)
            + self.penalty_change(problem, to, new.load)
    }

    /// Moves a task, leaving the agents' lists of tasks as they are.
    #[inline(always)]
    fn shift(&mut self, problem: &GeneralisedAssignment, task: u32, to: u32) -> u32 {
        let from = std::mem::replace(&mut self.agents[task as usize], to);
        self.loads[from as usize] -= problem.offer(task, from).load;
        self.loads[to as usize] += problem.offer(task, to).load;
        from
    }

    /// One of a task's agents other than its own, the cheaper the likelier.
    fn draw_agent(&mut self, problem: &GeneralisedAssignment, task: u32) -> Option<u32> {
        let mut others = problem.ranked_agents[task as usize]
            .iter()
            .filter(|&&agent| agent != self.agents[task as usize]);
        others.nth(self.rng.random::<u32>().trailing_ones() as usize).copied()
    }

    /// Lengthens a chain from `task` until it can end within the acceptable rise, or gives it up.
    fn try_chain(&mut self, problem: &GeneralisedAssignment, mut task: u32, acceptable_rise: f64) {
        let origin = self.agents[task as usize];
        let mut rise = 0.0;
        while self.chain.len() < LONGEST_CHAIN
            && let Some(agent) = self.draw_agent(problem, task)
        {
            rise += self.shift_cost(problem, task, agent);
            let from = self.shift(problem, task, agent);
            self.chain.push((task, from));
            let residents = &self.tasks_of[agent as usize];
            self.work += 40 + 6 * residents.len() as u64;
            // The chain may end here, or with the best of this agent's tasks going to the origin.
            let mut closing = None;
            let mut closing_cost = 0.0;
            for &resident in
                residents.iter().filter(|&&resident| self.agents[resident as usize] == agent)
            {
                let cost = self.shift_cost(problem, resident, origin);
                if cost < closing_cost && agent != origin && resident != task {
                    closing = Some(resident);
                    closing_cost = cost;
                }
            }
            if rise + closing_cost < acceptable_rise {
                if let Some(resident) = closing {
                    self.shift(problem, resident, origin);
                    self.chain.push((resident, agent));
                }
                return self.keep_chain(problem);
            }
            match residents.get(below(&mut self.rng, residents.len())) {
                Some(&next) if self.chain.iter().all(|&(moved, _)| moved != next) => task = next,
                _ => break,
            }
        }
        while let Some((task, from)) = self.chain.pop() {
            self.shift(problem, task, from);
        }
    }

    fn keep_chain(&mut self, problem: &GeneralisedAssignment) {
        for (task, from) in self.chain.drain(..) {
            let to = self.agents[task as usize];
            self.cost += problem.offer(task, to).cost - problem.offer(task, from).cost;
            self.tasks_of[from as usize].retain(|&other| other != task);
            self.tasks_of[to as usize].push(task);
        }
        self.note_assignment(problem);
    }

    fn sweep(&mut self, problem: &GeneralisedAssignment) {
        let cooling = libm::pow(
            LAST_TEMPERATURE / self.first_temperature,
            self.swept as f64 / self.sweeps as f64,
        );
        let temperature = problem.usual_regret * self.first_temperature * cooling;
        for task in 0..problem.tasks() as u32 {
            self.work += 30;
            let rise = acceptable_rise(temperature, &mut self.rng);
            self.try_chain(problem, task, rise);
        }
        let usual = problem.usual_regret / problem.mean_load;
        for (agent, surcharge) in self.surcharges.iter_mut().enumerate() {
            let factor = if self.loads[agent] > problem.capacities[agent] {
                SURCHARGE_GROWTH
            } else {
                SURCHARGE_FADING
            };
            *surcharge =
                (*surcharge * factor).clamp(usual / SURCHARGE_RANGE, usual * SURCHARGE_RANGE);
        }
        self.swept += 1;
        if self.swept == self.sweeps {
            self.swept = 0;
            self.sweeps = (2 * self.sweeps).min(MOST_SWEEPS);
            self.first_temperature = self.rng.random_range(FIRST_TEMPERATURE);
            self.start_from(problem, self.best.solution.clone());
        }
    }
}

impl Heuristic for EjectionChains {
    /// The agent of each task.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        let problem = Arc::clone(&self.problem);
        while self.work < STEP {
            self.sweep(&problem);
        }
        self.work -= STEP;
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    /// The assignment is one that keeps the capacities.
    fn offer(&mut self, agents: Vec<u32>) {
        let cost =
            (0..).zip(&agents).map(|(task, &agent)| self.problem.offer(task, agent).cost).sum();
        self.best.update(cost, || agents);
    }
}
