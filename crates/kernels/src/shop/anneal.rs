//! One move of the annealing that lowers a weighted sum of times.

use super::problem::Shop;
use super::schedule::{Move, Schedule};
use crate::{Random, below};

/// What a unit of lateness costs while annealing, as a multiple of all weights together. It is
/// low enough for the search to pass through late schedules.
const COST_OF_LATENESS: f64 = 1.0;

pub(super) struct Annealer {
    pub cost: f64,
    lateness_cost: f64,
    /// The events that cost more than they have to.
    costly: Vec<u32>,
    waiting: Vec<u32>,
    saved_heads: Vec<f64>,
}

impl Annealer {
    pub fn new(shop: &Shop, schedule: &Schedule) -> Self {
        let total_weight: f64 = shop.events.iter().map(|event| event.weight).sum();
        let mut this = Self {
            cost: 0.0,
            lateness_cost: COST_OF_LATENESS * total_weight.max(1.0),
            costly: Vec::new(),
            waiting: Vec::new(),
            saved_heads: Vec::new(),
        };
        this.cost = this.cost_of(shop, schedule);
        this.list_costly(shop, schedule);
        this
    }

    fn cost_of(&self, shop: &Shop, schedule: &Schedule) -> f64 {
        let costs = shop.events.iter().zip(&schedule.heads).map(|(event, &time)| {
            event.weight * time + self.lateness_cost * (time - event.latest).max(0.0)
        });
        costs.sum()
    }

    fn list_costly(&mut self, shop: &Shop, schedule: &Schedule) {
        self.costly.clear();
        for (position, (event, &time)) in (0..).zip(shop.events.iter().zip(&schedule.heads)) {
            if time > event.latest || (event.weight > 0.0 && time > event.earliest) {
                self.costly.push(position);
            }
        }
    }

    /// Moves a task that holds up a costly event ahead of the one or more before it, unless the
    /// cost would rise by more than `acceptable_rise`. Returns whether it did.
    pub fn try_move(
        &mut self,
        shop: &Shop,
        schedule: &mut Schedule,
        acceptable_rise: f64,
        rng: &mut Random,
    ) -> bool {
        schedule.work += 50 + 3 * shop.events.len() as u64;
        let Some(&event) = self.costly.get(below(rng, self.costly.len())) else { return false };
        schedule.critical_tasks(shop, event as usize, rng, &mut self.waiting);
        let Some(&task) = self.waiting.get(below(rng, self.waiting.len())) else { return false };
        let neighbour = schedule.previous[task as usize];
        let mut target = neighbour;
        while below(rng, 3) == 0 && (schedule.previous[target as usize] as usize) < shop.tasks.len()
        {
            target = schedule.previous[target as usize];
        }
        let Some(places) = schedule.apply(shop, Move { task, target, is_forward: false }) else {
            return false;
        };
        self.saved_heads.clone_from(&schedule.heads);
        schedule.update_heads(shop, places.start);
        let cost = self.cost_of(shop, schedule);
        if cost > self.cost + acceptable_rise {
            schedule.apply(shop, Move { task, target: neighbour, is_forward: true });
            std::mem::swap(&mut schedule.heads, &mut self.saved_heads);
            return false;
        }
        self.cost = cost;
        self.list_costly(shop, schedule);
        true
    }
}
