//! Routes of several vehicles, written with a bit for each leg and a load or a time for each customer.
//!
//! As in a [circuit](super::circuit), a leg's bit forces that *level* to rise along it, and those
//! big-M rows tell which bits leave a customer and which enter it. Each customer is left and entered
//! once. That may be said by two one-hot rows, or by one and a row that balances the two *sides*.

use std::ops::RangeInclusive;

use annealab_kernels::linear::Limits;
use annealab_kernels::routing::{Leg, Routing};
use annealab_kernels::shop::Precedence;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::basics::Structure;
use super::circuit::leg_costs;
use super::rows::{hard_conditions, inclusive_limits, right_hand_side};
use crate::model::{Model, Term, Variable};

const FEWEST_CUSTOMERS: usize = 4;
/// The search keeps a table of all legs.
const MOST_CUSTOMERS: usize = 1000;

pub(crate) struct Routes {
    pub routing: Routing,
    pub variables: RouteVariables,
}

pub(crate) struct RouteVariables {
    /// The bit of each leg, in the order of [`Routing::legs`].
    bits: Vec<Option<usize>>,
    /// The variable of each customer's level.
    levels: Vec<usize>,
}

/// The bits that leave and enter the stop that has some level.
#[derive(Default)]
struct Sides {
    leaving: Vec<usize>,
    entering: Vec<usize>,
    has_one_hot_side: bool,
}

/// For each bit that forces a level up, the two levels' variables and the rise.
type Rises = FxHashMap<usize, Precedence>;

impl Routes {
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let one_hots = structure.exclusions.iter().filter(|exclusion| exclusion.is_exact);
        if one_hots.count() < FEWEST_CUSTOMERS || model.objective().degree() > 1 {
            return None;
        }
        let rises: Rises = structure.conditional_precedences(model).iter().copied().collect();
        let customers = customers(model, structure, &rises);
        if !(FEWEST_CUSTOMERS..=MOST_CUSTOMERS).contains(&customers.len()) {
            return None;
        }
        let variables = RouteVariables::of(&customers, structure)?;
        let bounds = stated_bounds(model);
        let window = |var: usize| {
            let Limits { lower, upper } = bounds[var];
            Limits { lower: if lower.is_finite() { lower } else { upper.min(0.0) }, upper }
        };
        let routing = Routing {
            windows: variables.levels.iter().map(|&var| window(var)).collect(),
            legs: variables.legs(model, &rises, window),
            route_counts: variables.route_counts(model),
        };
        let has_vehicles = !routing.route_counts.is_empty() && *routing.route_counts.end() > 0;
        let are_windows_open = routing.windows.iter().all(|window| window.width() >= 0.0);
        let is_plain_tour = routing.route_counts == (1..=1) && are_all_alike(&rises);
        (has_vehicles && are_windows_open && !is_plain_tour).then_some(Self { routing, variables })
    }
}

/// Each variable's bounds, narrowed by the rows that have no other variable.
fn stated_bounds(model: &Model) -> Vec<Limits> {
    let declared = model.variables().iter().map(Variable::bounds);
    let mut bounds: Vec<Limits> = declared.map(|(lower, upper)| Limits { lower, upper }).collect();
    for (_, condition) in hard_conditions(model) {
        if let [term] = condition.body.variable_terms()
            && let [var] = term.vars()
            && condition.relation.is_inclusive()
        {
            let (lower, upper) = condition.relation.limits();
            let constant = condition.body.constant();
            let of_term = Limits { lower: lower - constant, upper: upper - constant };
            let stated = of_term.times(term.coefficient.recip());
            let bounds = &mut bounds[var.index()];
            bounds.lower = bounds.lower.max(stated.lower);
            bounds.upper = bounds.upper.min(stated.upper);
        }
    }
    bounds
}

fn are_all_alike(rises: &Rises) -> bool {
    let first = rises.values().next().map(|rise| rise.lag);
    rises.values().all(|rise| Some(rise.lag) == first)
}

/// The sides of each customer, by the variable of its level.
fn customers(
    model: &Model,
    structure: &Structure,
    rises: &Rises,
) -> IndexMap<u32, Sides, FxBuildHasher> {
    let mut stops = IndexMap::<u32, Sides, FxBuildHasher>::default();
    if rises.is_empty() {
        return stops;
    }
    let mut note_side = |bits: Vec<usize>, is_one_hot: bool| {
        let ranked: Vec<&Precedence> = bits.iter().filter_map(|bit| rises.get(bit)).collect();
        let [first, _, ..] = ranked[..] else { return };
        if ranked.iter().all(|rise| rise.before == first.before) {
            let sides = stops.entry(first.before).or_default();
            sides.has_one_hot_side |= is_one_hot;
            sides.leaving = bits;
        } else if ranked.iter().all(|rise| rise.after == first.after) {
            let sides = stops.entry(first.after).or_default();
            sides.has_one_hot_side |= is_one_hot;
            sides.entering = bits;
        }
    };
    for (_, condition) in hard_conditions(model) {
        let terms = condition.body.variable_terms();
        if right_hand_side(condition) == Some(0.0) && condition.body.degree() == 1 {
            for sign in [1.0, -1.0] {
                let side = terms.iter().filter(|term| term.coefficient == sign);
                note_side(side.map(variable_of).collect(), false);
            }
        }
    }
    for one_hot in structure.exclusions.iter().filter(|exclusion| exclusion.is_exact) {
        note_side(one_hot.bits.iter().map(|&bit| bit as usize).collect(), true);
    }
    stops.retain(|_, sides| {
        sides.has_one_hot_side && !sides.leaving.is_empty() && !sides.entering.is_empty()
    });
    stops
}

fn variable_of(term: &Term) -> usize {
    term.vars()[0].index()
}

impl RouteVariables {
    /// `None` if two bits stand for one leg, as they do where each vehicle has its own.
    fn of(customers: &IndexMap<u32, Sides, FxBuildHasher>, structure: &Structure) -> Option<Self> {
        let depot = customers.len();
        let mut ends = IndexMap::<usize, [usize; 2], FxBuildHasher>::default();
        for (customer, sides) in customers.values().enumerate() {
            for (end, bits) in [&sides.leaving, &sides.entering].into_iter().enumerate() {
                for &bit in bits.iter().filter(|&&bit| structure.pinned[bit] != Some(0.0)) {
                    ends.entry(bit).or_insert([depot; 2])[end] = customer;
                }
            }
        }
        let mut bits = vec![None; (depot + 1) * (depot + 1)];
        for (bit, [from, to]) in ends {
            if bits[from * (depot + 1) + to].replace(bit).is_some() {
                return None;
            }
        }
        Some(Self { bits, levels: customers.keys().map(|&var| var as usize).collect() })
    }

    fn depot(&self) -> usize {
        self.levels.len()
    }

    fn bit(&self, from: usize, to: usize) -> Option<usize> {
        self.bits[from * (self.depot() + 1) + to]
    }

    /// The depot may have levels of its own, which are taken at their most helpful.
    fn legs(&self, model: &Model, rises: &Rises, window: impl Fn(usize) -> Limits) -> Vec<Leg> {
        let depot = self.depot();
        let costs = leg_costs(model, &self.bits, depot + 1);
        let mut legs = Vec::new();
        for from in 0..=depot {
            for to in 0..=depot {
                let rise = match self.bit(from, to).and_then(|bit| rises.get(&bit)) {
                    None => f64::NEG_INFINITY,
                    Some(rise) if from == depot => window(rise.before as usize).lower + rise.lag,
                    Some(rise) if to == depot => rise.lag - window(rise.after as usize).upper,
                    Some(rise) => rise.lag,
                };
                let cost = if from == to { 0.0 } else { costs[legs.len()] };
                legs.push(Leg { cost, rise });
            }
        }
        legs
    }

    /// The limits of any row that counts the legs out of the depot, or those into it.
    fn route_counts(&self, model: &Model) -> RangeInclusive<usize> {
        let depot = self.depot();
        let mut outward: Vec<usize> = (0..depot).filter_map(|to| self.bit(depot, to)).collect();
        let mut inward: Vec<usize> = (0..depot).filter_map(|from| self.bit(from, depot)).collect();
        outward.sort_unstable();
        inward.sort_unstable();
        let mut fewest = 1;
        let mut most = depot;
        for (_, condition) in hard_conditions(model) {
            let terms = condition.body.variable_terms();
            let Some(first) = terms.first().filter(|_| condition.body.degree() == 1) else {
                continue;
            };
            let counts = |bits: &Vec<usize>| terms.iter().map(variable_of).eq(bits.iter().copied());
            if (counts(&outward) || counts(&inward))
                && condition.relation.is_inclusive()
                && terms.iter().all(|term| term.coefficient == first.coefficient)
            {
                let (lower, upper) = inclusive_limits(model, condition);
                let count = Limits { lower, upper }.times(first.coefficient.recip());
                fewest = fewest.max(count.lower.ceil() as usize);
                most = most.min(count.upper as usize);
            }
        }
        fewest..=most
    }

    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().flatten().chain(&self.levels).copied()
    }

    /// Sets the legs of some routes, and gives each customer the lowest level that they allow.
    pub fn write(&self, routing: &Routing, routes: &[Vec<u32>], point: &mut [f64]) {
        for &bit in self.bits.iter().flatten() {
            point[bit] = 0.0;
        }
        let depot = routing.depot();
        for route in routes {
            let mut from = depot;
            let mut level = 0.0;
            for &to in route.iter().chain([&depot]) {
                if let Some(bit) = self.bit(from as usize, to as usize) {
                    point[bit] = 1.0;
                }
                if let Some(window) = routing.windows.get(to as usize) {
                    level = window.nearest(level + routing.leg(from, to).rise);
                    point[self.levels[to as usize]] = level;
                }
                from = to;
            }
        }
    }

    /// The routes of a point; `None` unless they serve each customer once.
    pub fn read(&self, point: &[f64]) -> Option<Vec<Vec<u32>>> {
        let depot = self.depot();
        let is_taken = |from, to| self.bit(from, to).is_some_and(|bit| point[bit] == 1.0);
        let mut is_served = vec![false; depot];
        let mut routes = Vec::new();
        for mut stop in (0..depot).filter(|&first| is_taken(depot, first)) {
            let mut route = Vec::new();
            while stop != depot {
                if std::mem::replace(&mut is_served[stop], true) {
                    return None;
                }
                route.push(stop as u32);
                stop = (0..=depot).find(|&next| is_taken(stop, next))?;
            }
            routes.push(route);
        }
        is_served.iter().all(|&is_served| is_served).then_some(routes)
    }
}
