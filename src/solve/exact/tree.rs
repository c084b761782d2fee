//! Depth-first branch and bound with bound propagation, for any model of finite variables.
//!
//! Pruning allows for rounding, and each leaf is judged by the model itself.

use std::collections::VecDeque;
use std::sync::Arc;

use super::rules::{Purpose, Rules};
use crate::model::{Polynomial, Role};
use crate::solve::{STEP, Search, Step};
use annealab_kernels::MOST_OPTIMA;

/// A change to undo: a variable's bounds, or the price that a soft rule is sure to cost.
enum Change {
    Bounds(usize, f64, f64),
    Price(usize, f64, f64),
}

/// Where a polynomial without its constant can lie, and the size of the terms that say so.
#[derive(Clone, Copy)]
struct Reach {
    least: f64,
    most: f64,
    size: f64,
    is_settled: bool,
}

pub struct Tree {
    rules: Arc<Rules>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    prices: Vec<f64>,
    owed: f64,
    trail: Vec<Change>,
    /// The branches not yet taken: the trail's length there, a variable, and its bounds.
    open: Vec<(usize, usize, f64, f64)>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// The variables that the last polynomial is linear in, given the fixed ones, and their slopes.
    linear: Vec<usize>,
    slopes: Vec<Option<f64>>,
    /// Variables of rules that fail often are branched on first.
    blame: Vec<f64>,
    /// How far the energy may still rise at this node.
    room: f64,
    best: f64,
    guide: Vec<f64>,
    found: Vec<Vec<f64>>,
    wants_all: bool,
    bound: Option<f64>,
    is_complete: bool,
    work: u64,
}

impl Tree {
    pub fn new(rules: &Arc<Rules>, wants_all: bool) -> Self {
        let (variables, count) = (rules.model.variables(), rules.rules.len());
        let last = |variable: &crate::model::Variable| {
            variable.fixed.unwrap_or_else(|| variable.domain.nearest(variable.bounds().1))
        };
        let mut blame: Vec<f64> = rules.uses.iter().map(|uses| uses.len() as f64).collect();
        let largest =
            rules.energy.terms().iter().map(|term| term.coefficient.abs()).fold(0.0, f64::max);
        for term in rules.energy.terms() {
            term.vars()
                .iter()
                .for_each(|var| blame[var.index()] += term.coefficient.abs() / largest);
        }
        let (trail, open, linear, found) = Default::default();
        Self {
            lower: variables.iter().map(|variable| variable.bounds().0).collect(),
            upper: variables.iter().map(last).collect(),
            guide: variables.iter().map(last).collect(),
            prices: vec![0.0; count],
            queue: (0..count as u32).collect(),
            is_queued: vec![true; count],
            slopes: vec![None; variables.len()],
            rules: Arc::clone(rules),
            owed: 0.0,
            room: f64::INFINITY,
            best: f64::INFINITY,
            bound: None,
            is_complete: false,
            work: 0,
            trail,
            open,
            linear,
            found,
            blame,
            wants_all,
        }
    }

    /// Leaves only a neighbourhood to search. Its bound then says nothing about the whole model.
    pub fn fix(&mut self, var: usize, value: f64) {
        (self.lower[var], self.upper[var]) = (value, value);
    }

    fn reach(&mut self, polynomial: &Polynomial) -> Reach {
        self.linear.drain(..).for_each(|var| self.slopes[var] = None);
        let mut reach = Reach { least: 0.0, most: 0.0, size: 0.0, is_settled: true };
        let mut add = |(low, high): (f64, f64), is_fixed: bool| {
            reach = Reach {
                least: reach.least + low,
                most: reach.most + high,
                size: reach.size + high.max(-low),
                is_settled: reach.is_settled && is_fixed,
            };
        };
        self.work += 10 + 4 * polynomial.terms().len() as u64;
        for term in polynomial.terms().iter().filter(|term| !term.vars().is_empty()) {
            let (mut factor, mut free, mut last) = (term.coefficient, 0, 0);
            for var in term.vars().iter().map(|var| var.index()) {
                if self.lower[var] == self.upper[var] {
                    factor *= self.lower[var]
                } else {
                    (free, last) = (free + 1, var)
                }
            }
            match free {
                _ if factor == 0.0 => {}
                0 => add((factor, factor), true),
                1 => {
                    self.linear.extend(self.slopes[last].is_none().then_some(last));
                    *self.slopes[last].get_or_insert(0.0) += factor;
                }
                _ => {
                    add(term.range(|var| (self.lower[var.index()], self.upper[var.index()])), false)
                }
            }
        }
        for &var in &self.linear {
            let [a, b] =
                [self.lower[var], self.upper[var]].map(|end| end * self.slopes[var].unwrap_or(0.0));
            add((a.min(b), a.max(b)), false);
        }
        reach
    }

    /// Narrows a variable to its values within some bounds, and returns whether any are left.
    fn narrow(&mut self, rules: &Rules, var: usize, lower: f64, upper: f64) -> bool {
        let (domain, old) =
            (rules.model.variables()[var].domain, (self.lower[var], self.upper[var]));
        if lower <= old.0 && upper >= old.1 {
            return true;
        }
        let step = domain.step().unwrap_or(1.0);
        let inwards = |distance: f64| (distance / step - 1e-6).ceil().max(0.0) * step;
        let (lower, upper) = (old.0 + inwards(lower - old.0), old.1 - inwards(old.1 - upper));
        if lower > upper + step / 2.0 {
            return false;
        }
        (self.lower[var], self.upper[var]) = (domain.nearest(lower), domain.nearest(upper));
        if (self.lower[var], self.upper[var]) != old {
            self.trail.push(Change::Bounds(var, old.0, old.1));
            self.queue.extend(
                rules.uses[var]
                    .iter()
                    .filter(|&&rule| !std::mem::replace(&mut self.is_queued[rule as usize], true)),
            );
        }
        true
    }

    /// Narrows the linear variables of the last polynomial, so that it rises at most `up` above
    /// its least value and falls at most `down` below its greatest.
    fn confine(&mut self, rules: &Rules, up: f64, down: f64) -> bool {
        (0..self.linear.len()).all(|place| {
            let (var, slope) = (self.linear[place], self.slopes[self.linear[place]].unwrap_or(0.0));
            let (rise, fall) =
                if slope > 0.0 { (up / slope, down / slope) } else { (down / -slope, up / -slope) };
            slope == 0.0 || self.narrow(rules, var, self.upper[var] - fall, self.lower[var] + rise)
        })
    }

    fn apply(&mut self, rules: &Rules, index: usize) -> bool {
        let rule = &rules.rules[index];
        let reach = self.reach(&rule.condition.body);
        let noise = if rule.is_whole && reach.size < 1e15 {
            0.0
        } else {
            2e-9 * (reach.size + rule.condition.body.constant().abs()) + f64::MIN_POSITIVE
        };
        let rooms = rule
            .limits
            .map(|(lower, upper)| (upper - reach.least + noise, reach.most - lower + noise));
        // Fixed variables are at their lower bound, and the others are multiplied by zero.
        let verdict = reach.is_settled.then(|| rule.condition.holds(&self.lower));
        let can_be = [false, true].map(|truth| {
            verdict.map_or(
                rooms[usize::from(truth)].0.min(rooms[usize::from(truth)].1) >= 0.0,
                |verdict| verdict == truth,
            )
        });
        let truth = match rule.purpose {
            Purpose::Hard => true,
            Purpose::Defines(var) => {
                if !self.narrow(rules, var, f64::from(!can_be[0]), f64::from(can_be[1])) {
                    return false;
                }
                if self.lower[var] < self.upper[var] {
                    return true;
                }
                self.lower[var] == 1.0
            }
            Purpose::Soft(strength) => {
                // A flat price is the same for any violation; the others are bounded by nothing.
                let least = strength.price(f64::MIN_POSITIVE);
                if !can_be[1] && self.prices[index] < least {
                    self.trail.push(Change::Price(index, self.prices[index], self.owed));
                    (self.owed, self.prices[index]) = (self.owed + least, least);
                }
                if !can_be[1] || least <= self.room {
                    return true;
                }
                true
            }
        };
        let (up, down) = rooms[usize::from(truth)];
        can_be[usize::from(truth)] && (reach.is_settled || self.confine(rules, up, down))
    }

    /// Propagates the rules and the best energy so far, and returns whether the node survives.
    fn propagate(&mut self, rules: &Rules) -> bool {
        // Wide ranges can shrink a step at a time for ever; branching is quicker.
        let mut patience = 50 + 20 * rules.rules.len();
        loop {
            let reach = self.reach(&rules.energy);
            let least = reach.least + rules.energy.constant() + self.owed;
            let noise =
                8.0 * f64::EPSILON * (reach.size + rules.energy.constant().abs() + self.owed);
            let wants_ties = self.wants_all && self.found.len() <= MOST_OPTIMA;
            let margin = match (rules.has_whole_steps && noise < 0.25, wants_ties) {
                (true, _) => {
                    if wants_ties {
                        0.5
                    } else {
                        -0.5
                    }
                }
                (false, true) => noise + 1e-12 * self.best.abs(),
                (false, false) => noise - 1e-12 * self.best.abs() - f64::MIN_POSITIVE,
            };
            self.room =
                if self.best.is_finite() { self.best + margin - least } else { f64::INFINITY };
            self.bound.get_or_insert(if rules.has_whole_steps && noise < 0.25 {
                least
            } else {
                least - noise
            });
            if self.room < 0.0 || !self.confine(rules, self.room, f64::INFINITY) {
                return false;
            }
            if self.queue.is_empty() || patience == 0 {
                return true;
            }
            while let Some(index) = (patience > 0).then(|| self.queue.pop_front()).flatten() {
                (self.is_queued[index as usize], patience) = (false, patience - 1);
                if !self.apply(rules, index as usize) {
                    let terms = rules.rules[index as usize].condition.body.terms();
                    terms
                        .iter()
                        .flat_map(|term| term.vars())
                        .for_each(|var| self.blame[var.index()] += 1.0);
                    return false;
                }
            }
        }
    }

    /// Splits the most blamed variable, and returns whether there was one left.
    fn branch(&mut self, rules: &Rules) -> bool {
        self.work += self.lower.len() as u64;
        let variables = rules.model.variables();
        let free = (0..variables.len()).filter(|&var| {
            self.lower[var] < self.upper[var] && !matches!(variables[var].role, Role::Indicator(_))
        });
        let Some(var) =
            free.reduce(|best, var| if self.blame[var] > self.blame[best] { var } else { best })
        else {
            return false;
        };
        let (lower, upper, step) =
            (self.lower[var], self.upper[var], variables[var].domain.step().unwrap_or(1.0));
        let middle = lower + (((upper - lower) / step).round() / 2.0 - 0.25).floor() * step;
        let (near, far) = if self.guide[var] > middle + step / 2.0 {
            ((middle + step, upper), (lower, middle))
        } else {
            ((lower, middle), (middle + step, upper))
        };
        self.open.push((self.trail.len(), var, far.0, far.1));
        self.narrow(rules, var, near.0 - step / 4.0, near.1 + step / 4.0)
    }

    fn visit_leaf(&mut self, rules: &Rules) {
        let mut point = self.lower.clone();
        rules.model.complete(&mut point);
        self.work += 20 * (rules.rules.len() + point.len()) as u64;
        let Some(energy) = rules.model.feasible_energy(&point) else { return };
        if energy < self.best {
            self.offer(&point, energy);
        }
        if energy <= self.best + self.tie()
            && self.found.len() <= if self.wants_all { MOST_OPTIMA } else { 0 }
        {
            self.found.push(point);
        }
    }

    /// The difference up to which two energies are one optimum.
    fn tie(&self) -> f64 {
        if self.wants_all && !self.rules.has_whole_steps { 1e-14 * self.best.abs() } else { 0.0 }
    }

    fn backtrack(&mut self, rules: &Rules) {
        self.queue.drain(..).for_each(|rule| self.is_queued[rule as usize] = false);
        let Some((length, var, lower, upper)) = self.open.pop() else {
            return self.is_complete = true;
        };
        for change in self.trail.drain(length..).rev() {
            match change {
                Change::Bounds(var, lower, upper) => {
                    (self.lower[var], self.upper[var]) = (lower, upper)
                }
                Change::Price(rule, price, owed) => (self.prices[rule], self.owed) = (price, owed),
            }
        }
        let step = rules.model.variables()[var].domain.step().unwrap_or(1.0);
        self.narrow(rules, var, lower - step / 4.0, upper + step / 4.0);
    }
}

impl Search<Vec<f64>> for Tree {
    fn advance(&mut self) -> Step {
        let (rules, end) = (Arc::clone(&self.rules), self.work + STEP);
        while self.work < end && !self.is_complete {
            let survives = self.propagate(&rules);
            if !(survives && self.branch(&rules)) {
                if survives {
                    self.visit_leaf(&rules);
                }
                self.backtrack(&rules);
            }
        }
        Step::ended_if(self.is_complete)
    }

    fn states(&self) -> Vec<Vec<f64>> {
        self.found.clone()
    }

    fn bound(&self) -> f64 {
        if self.is_complete { self.best } else { self.bound.unwrap_or(f64::NEG_INFINITY) }
    }

    fn offer(&mut self, point: &Vec<f64>, energy: f64) {
        if energy < self.best {
            if energy < self.best - self.tie() || self.best.is_infinite() {
                self.found.clear();
            }
            self.best = energy;
            self.guide.clone_from(point);
        }
    }
}
