//! Costs, loads and capacities, and the prices that balance them.

use crate::order::sort_by;

const SUBGRADIENT_ITERATIONS: usize = 300;
/// The subgradient method's steps shrink to this part of the first.
const LAST_STEP: f64 = 0.002;

/// What it takes for one agent to do one task.
#[derive(Clone, Copy)]
pub struct Offer {
    /// Infinite if the agent cannot do the task.
    pub cost: f64,
    pub load: f64,
}

impl Offer {
    pub const NONE: Self = Self { cost: f64::INFINITY, load: 0.0 };
}

pub struct GeneralisedAssignment {
    pub(super) capacities: Vec<f64>,
    /// At `[task][agent]`.
    offers: Vec<Offer>,
    /// What a unit of each agent's capacity is worth.
    pub(super) prices: Vec<f64>,
    /// For each task, the agents that can do it, the cheapest first at those prices.
    pub(super) ranked_agents: Vec<Vec<u32>>,
    /// By how much a task's second agent is usually dearer than its first.
    pub(super) usual_regret: f64,
    pub(super) mean_load: f64,
}

impl GeneralisedAssignment {
    /// `offers` lists each agent for the first task, then for the second, and so on. Every task has
    /// an agent that can do it.
    pub fn new(capacities: Vec<f64>, offers: Vec<Offer>) -> Self {
        let possible = || offers.iter().filter(|offer| offer.cost.is_finite());
        let mean_load = possible().map(|offer| offer.load).sum::<f64>() / possible().count() as f64;
        let mut this = Self {
            prices: vec![0.0; capacities.len()],
            capacities,
            offers,
            ranked_agents: Vec::new(),
            usual_regret: 0.0,
            mean_load,
        };
        this.rank_agents();
        this.find_prices();
        this.rank_agents();
        this
    }

    pub fn tasks(&self) -> usize {
        self.offers.len() / self.capacities.len()
    }

    #[inline(always)]
    pub fn offer(&self, task: u32, agent: u32) -> Offer {
        self.offers[task as usize * self.capacities.len() + agent as usize]
    }

    #[inline(always)]
    pub(super) fn priced_cost(&self, task: u32, agent: u32) -> f64 {
        let offer = self.offer(task, agent);
        offer.cost + self.prices[agent as usize] * offer.load
    }

    fn rank_agents(&mut self) {
        let ranked = |task: u32| {
            let mut agents: Vec<u32> = (0..self.capacities.len() as u32).collect();
            agents.retain(|&agent| self.offer(task, agent).cost.is_finite());
            sort_by(&mut agents, |&agent| self.priced_cost(task, agent));
            agents
        };
        self.ranked_agents = (0..self.tasks() as u32).map(ranked).collect();
        let regret = |(task, agents): (u32, &Vec<u32>)| {
            Some(self.priced_cost(task, *agents.get(1)?) - self.priced_cost(task, agents[0]))
        };
        let regrets: f64 = (0..).zip(&self.ranked_agents).filter_map(regret).sum();
        // With equal costs only the loads matter, and any scale will do.
        self.usual_regret = if regrets > 0.0 { regrets / self.tasks() as f64 } else { 1.0 };
    }

    /// The subgradient method: an agent's price rises while the tasks that find it cheapest overload it.
    fn find_prices(&mut self) {
        let first_step = 4.0 * self.usual_regret / self.mean_load;
        for iteration in 0..SUBGRADIENT_ITERATIONS {
            let mut excesses: Vec<f64> = self.capacities.iter().map(|capacity| -capacity).collect();
            for (task, agents) in (0..).zip(&self.ranked_agents) {
                let by_cost = |a: &&u32, b: &&u32| {
                    self.priced_cost(task, **a).total_cmp(&self.priced_cost(task, **b))
                };
                if let Some(&agent) = agents.iter().min_by(by_cost) {
                    excesses[agent as usize] += self.offer(task, agent).load;
                }
            }
            for (excess, &price) in excesses.iter_mut().zip(&self.prices) {
                if price == 0.0 {
                    *excess = excess.max(0.0);
                }
            }
            let largest =
                excesses.iter().fold(self.mean_load, |largest, excess| excess.abs().max(largest));
            let step =
                first_step * libm::pow(LAST_STEP, iteration as f64 / SUBGRADIENT_ITERATIONS as f64);
            for (price, excess) in self.prices.iter_mut().zip(excesses) {
                *price = (*price + step * excess / largest).max(0.0);
            }
        }
    }
}
