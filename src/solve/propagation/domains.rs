//! The variables' bounds at one node of a search tree, with the trail that restores earlier nodes.
//!
//! A polynomial is bounded term by term. Where it is linear in a variable, given those that are
//! fixed, the slack of its condition limits how far that variable can move. Every conclusion allows
//! for rounding, so propagation never removes a point that the model accepts.

use std::collections::VecDeque;
use std::sync::Arc;

use super::propagators::{Limits, Propagator, Propagators, Purpose};
use crate::model::tolerance::proof as tolerance;
use crate::model::{Polynomial, Strength};

/// Wide ranges can shrink one step at a time for ever, where branching is quicker. So a node stops
/// after this many propagations for each condition, and [`SPARE_PROPAGATIONS`] more.
const PROPAGATIONS_PER_CONDITION: usize = 20;
const SPARE_PROPAGATIONS: usize = 50;
/// Sums of whole numbers are exact in f64 while their terms' sizes add up to less than this.
const EXACT_WHOLE_SUM: f64 = 1e15;

/// The energy that a node has to reach in order to be worth searching.
#[derive(Clone, Copy)]
pub struct Cutoff {
    /// The best energy so far; infinite if there is none.
    pub energy: f64,
    /// Whether a point of that same energy is wanted too.
    pub admits_ties: bool,
}

/// A change that backtracking undoes, with the values from before it.
enum Change {
    Bounds { var: usize, lower: f64, upper: f64 },
    Price { propagator: usize, price: f64, total: f64 },
}

/// Where a polynomial without its constant can lie.
#[derive(Clone, Copy)]
struct Activity {
    least: f64,
    most: f64,
    /// The summed size of the terms, to which rounding errors are proportional.
    size: f64,
    is_fixed: bool,
}

impl Activity {
    fn add(&mut self, least: f64, most: f64) {
        self.least += least;
        self.most += most;
        self.size += most.max(-least);
    }

    fn slack(self, limits: Limits, rounding: f64) -> Slack {
        Slack {
            rise: limits.upper - self.least + rounding,
            fall: self.most - limits.lower + rounding,
        }
    }
}

/// How far a polynomial may rise above its least value, and fall below its greatest.
#[derive(Clone, Copy)]
struct Slack {
    rise: f64,
    fall: f64,
}

/// The state of propagation. A method that returns `false` has found the node infeasible.
pub struct Domains {
    propagators: Arc<Propagators>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The price that each soft condition is sure to cost at this node, and their sum.
    prices: Vec<f64>,
    total_price: f64,
    trail: Vec<Change>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// The variables that the latest polynomial is linear in, and its slope along each variable.
    linear_vars: Vec<usize>,
    slopes: Vec<Option<f64>>,
    /// How far the energy may still rise at this node.
    energy_slack: f64,
    /// The least energy at the root.
    pub root_bound: Option<f64>,
    /// How often each variable was in a condition that failed, on top of a starting score.
    pub conflict_scores: Vec<f64>,
    pub work: u64,
}

impl Domains {
    pub fn new(propagators: &Arc<Propagators>, conflict_scores: Vec<f64>) -> Self {
        let variables = propagators.model.variables();
        let greatest_values = variables.iter().map(|variable| {
            variable.fixed.unwrap_or_else(|| variable.domain.nearest(variable.bounds().1))
        });
        Self {
            propagators: Arc::clone(propagators),
            lower: variables.iter().map(|variable| variable.bounds().0).collect(),
            upper: greatest_values.collect(),
            prices: vec![0.0; propagators.count()],
            total_price: 0.0,
            trail: Vec::new(),
            queue: (0..propagators.count() as u32).collect(),
            is_queued: vec![true; propagators.count()],
            linear_vars: Vec::new(),
            slopes: vec![None; variables.len()],
            energy_slack: f64::INFINITY,
            root_bound: None,
            conflict_scores,
            work: 0,
        }
    }

    /// Fixes a variable for good, before the first propagation.
    pub fn fix(&mut self, var: usize, value: f64) {
        self.lower[var] = value;
        self.upper[var] = value;
    }

    /// A mark that [`Domains::restore`] returns to.
    pub fn checkpoint(&self) -> usize {
        self.trail.len()
    }

    pub fn restore(&mut self, checkpoint: usize) {
        for position in self.queue.drain(..) {
            self.is_queued[position as usize] = false;
        }
        for change in self.trail.drain(checkpoint..).rev() {
            match change {
                Change::Bounds { var, lower, upper } => {
                    self.lower[var] = lower;
                    self.upper[var] = upper;
                }
                Change::Price { propagator, price, total } => {
                    self.prices[propagator] = price;
                    self.total_price = total;
                }
            }
        }
    }

    /// Narrows a variable to its values within some bounds, and queues its conditions.
    pub fn narrow(&mut self, var: usize, lower: f64, upper: f64) -> bool {
        let old_lower = self.lower[var];
        let old_upper = self.upper[var];
        if lower <= old_lower && upper >= old_upper {
            return true;
        }
        let domain = self.propagators.model.variables()[var].domain;
        let step = domain.step().unwrap_or(1.0);
        let whole_steps =
            |distance: f64| (distance / step - tolerance::STEP_FRACTION).ceil().max(0.0) * step;
        let lower = old_lower + whole_steps(lower - old_lower);
        let upper = old_upper - whole_steps(old_upper - upper);
        if lower > upper + step / 2.0 {
            return false;
        }
        self.lower[var] = domain.nearest(lower);
        self.upper[var] = domain.nearest(upper);
        if self.lower[var] != old_lower || self.upper[var] != old_upper {
            self.trail.push(Change::Bounds { var, lower: old_lower, upper: old_upper });
            for &position in &self.propagators.watchers[var] {
                if !self.is_queued[position as usize] {
                    self.is_queued[position as usize] = true;
                    self.queue.push_back(position);
                }
            }
        }
        true
    }

    /// Propagates the cutoff and the queued conditions, until nothing changes any more.
    pub fn propagate(&mut self, cutoff: Cutoff) -> bool {
        let propagators = Arc::clone(&self.propagators);
        let mut budget = SPARE_PROPAGATIONS + PROPAGATIONS_PER_CONDITION * propagators.count();
        loop {
            if !self.propagate_cutoff(&propagators, cutoff) {
                return false;
            }
            if self.queue.is_empty() || budget == 0 {
                return true;
            }
            while budget > 0
                && let Some(position) = self.queue.pop_front()
            {
                budget -= 1;
                self.is_queued[position as usize] = false;
                let propagator = &propagators.list[position as usize];
                if !self.propagate_condition(propagator, position as usize) {
                    self.note_conflict(&propagator.condition.body);
                    return false;
                }
            }
        }
    }

    fn note_conflict(&mut self, body: &Polynomial) {
        for var in body.terms().iter().flat_map(|term| term.vars()) {
            self.conflict_scores[var.index()] += 1.0;
        }
    }

    fn propagate_cutoff(&mut self, propagators: &Propagators, cutoff: Cutoff) -> bool {
        let constant = propagators.energy.constant();
        let activity = self.activity(&propagators.energy);
        let least_energy = activity.least + constant + self.total_price;
        let rounding = tolerance::ENERGY_SUM * (activity.size + constant.abs() + self.total_price);
        // Whole energies differ by 1 or more, so half of that tells a tie from an improvement.
        let is_exact = propagators.has_whole_energies && rounding < 0.25;
        let resolution = tolerance::PROOF * cutoff.energy.abs();
        let margin = match (is_exact, cutoff.admits_ties) {
            (true, true) => 0.5,
            (true, false) => -0.5,
            (false, true) => rounding + resolution,
            (false, false) => rounding - resolution - f64::MIN_POSITIVE,
        };
        self.energy_slack = if cutoff.energy.is_finite() {
            cutoff.energy + margin - least_energy
        } else {
            f64::INFINITY
        };
        self.root_bound.get_or_insert(if is_exact {
            least_energy
        } else {
            least_energy - rounding
        });
        self.energy_slack >= 0.0
            && self.narrow_linear_vars(Slack { rise: self.energy_slack, fall: f64::INFINITY })
    }

    fn propagate_condition(&mut self, propagator: &Propagator, position: usize) -> bool {
        let condition = &propagator.condition;
        let activity = self.activity(&condition.body);
        let rounding = if propagator.is_whole && activity.size < EXACT_WHOLE_SUM {
            0.0
        } else {
            let size = activity.size + condition.body.constant().abs();
            tolerance::PROPAGATION * size + f64::MIN_POSITIVE
        };
        let slack_if_true = activity.slack(propagator.when_true, rounding);
        let slack_if_false = activity.slack(propagator.when_false, rounding);
        // Once the body is fixed the model itself decides. Fixed variables are at their lower
        // bound, and the others are multiplied by zero.
        let verdict =
            activity.is_fixed.then(|| self.propagators.model.holds(condition, &self.lower));
        let is_possible = |truth: bool, slack: Slack| match verdict {
            Some(verdict) => verdict == truth,
            None => slack.rise.min(slack.fall) >= 0.0,
        };
        let can_hold = is_possible(true, slack_if_true);
        let can_break = is_possible(false, slack_if_false);

        let must_hold = match propagator.purpose {
            Purpose::Hard => true,
            Purpose::Defines(indicator) => {
                if !self.narrow(indicator, f64::from(!can_break), f64::from(can_hold)) {
                    return false;
                }
                if self.lower[indicator] < self.upper[indicator] {
                    return true;
                }
                self.lower[indicator] == 1.0
            }
            Purpose::Soft(strength) if !can_hold => {
                self.charge(position, least_price(strength));
                return true;
            }
            Purpose::Soft(strength) if least_price(strength) <= self.energy_slack => return true,
            Purpose::Soft(_) => true,
        };
        let is_feasible = if must_hold { can_hold } else { can_break };
        let slack = if must_hold { slack_if_true } else { slack_if_false };
        is_feasible && (activity.is_fixed || self.narrow_linear_vars(slack))
    }

    /// Records the price of a soft condition that is sure to be broken.
    fn charge(&mut self, propagator: usize, price: f64) {
        let old_price = self.prices[propagator];
        if old_price < price {
            self.trail.push(Change::Price {
                propagator,
                price: old_price,
                total: self.total_price,
            });
            self.prices[propagator] = price;
            self.total_price += price;
        }
    }

    /// Bounds a polynomial, and notes the variables that it is linear in.
    fn activity(&mut self, polynomial: &Polynomial) -> Activity {
        for var in self.linear_vars.drain(..) {
            self.slopes[var] = None;
        }
        self.work += 10 + 4 * polynomial.terms().len() as u64;
        let mut activity = Activity { least: 0.0, most: 0.0, size: 0.0, is_fixed: true };
        for term in polynomial.terms().iter().filter(|term| !term.vars().is_empty()) {
            let mut factor = term.coefficient;
            let mut free_count = 0;
            let mut free_var = 0;
            for var in term.vars().iter().map(|var| var.index()) {
                if self.lower[var] == self.upper[var] {
                    factor *= self.lower[var];
                } else {
                    free_count += 1;
                    free_var = var;
                }
            }
            if factor == 0.0 {
                continue;
            }
            activity.is_fixed &= free_count == 0;
            match free_count {
                0 => activity.add(factor, factor),
                1 => self.add_slope(free_var, factor),
                _ => {
                    let (least, most) =
                        term.range(|var| (self.lower[var.index()], self.upper[var.index()]));
                    activity.add(least, most);
                }
            }
        }
        for &var in &self.linear_vars {
            let slope = self.slopes[var].unwrap_or(0.0);
            let at_lower = self.lower[var] * slope;
            let at_upper = self.upper[var] * slope;
            activity.add(at_lower.min(at_upper), at_lower.max(at_upper));
        }
        activity
    }

    fn add_slope(&mut self, var: usize, slope: f64) {
        if self.slopes[var].is_none() {
            self.linear_vars.push(var);
        }
        *self.slopes[var].get_or_insert(0.0) += slope;
    }

    /// Narrows the variables that the latest polynomial is linear in, so that it keeps its slack.
    fn narrow_linear_vars(&mut self, slack: Slack) -> bool {
        for position in 0..self.linear_vars.len() {
            let var = self.linear_vars[position];
            let slope = self.slopes[var].unwrap_or(0.0);
            if slope == 0.0 {
                continue;
            }
            let most_increase = if slope > 0.0 { slack.rise } else { slack.fall } / slope.abs();
            let most_decrease = if slope > 0.0 { slack.fall } else { slack.rise } / slope.abs();
            if !self.narrow(var, self.upper[var] - most_decrease, self.lower[var] + most_increase) {
                return false;
            }
        }
        true
    }
}

/// What any violation costs at least: the whole of a flat price, and next to nothing of another.
fn least_price(strength: Strength) -> f64 {
    strength.price(f64::MIN_POSITIVE)
}
