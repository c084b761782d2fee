//! Tours: permutations whose items are the steps of a journey, and whose slots are the cities.
//!
//! That is so when the flows join the items in one ring, or in one chain, all with the same weight.
//! A chain is a path, or a round trip whose first city is pinned. It is closed with a *depot*,
//! whose distances are what the first and the last step cost in each city.

use std::collections::BTreeMap;

use super::assignment_costs::AssignmentCosts;
use super::rows::is_close;

pub(crate) struct Tour {
    /// The item of each step.
    pub(super) steps: Vec<usize>,
    /// The cities are the slots, and after them come none, one or two depots. With two, the journey
    /// leaves from the first and ends at the second, and they are tied by a very short leg.
    depots: usize,
    /// Between all cities and depots, row by row.
    pub distances: Vec<f64>,
    /// Whether the permutation has no other costs than the length of the tour.
    pub is_all: bool,
}

/// The items of a step and of the next.
type Leg = [usize; 2];

impl Tour {
    pub fn find(costs: &AssignmentCosts) -> Option<Self> {
        let cities = costs.slots();
        if costs.items() != cities {
            return None;
        }
        let (steps, is_ring) = chain(&costs.symmetric.flows, cities)?;
        let next_steps = steps.iter().cycle().skip(1).take(cities - usize::from(!is_ring));
        let legs: Vec<Leg> = steps.iter().zip(next_steps).map(|(&from, &to)| [from, to]).collect();
        let mut distances = factored_distances(costs, &legs)?;
        let has_all_tables = add_common_table(costs, &legs, &mut distances);

        // What a city costs at every step alike plays no part in the order.
        let extra_costs = |step: usize| -> Vec<f64> {
            let extra = |city| costs.slot_cost(steps[step], city) - costs.slot_cost(steps[1], city);
            (0..cities).map(extra).collect()
        };
        let is_ordinary =
            |step: usize| extra_costs(step).windows(2).all(|two| is_close(two[0], two[1]));
        let mut ordinary_steps = if is_ring { 0..cities } else { 1..cities - 1 };
        let is_all = has_all_tables && ordinary_steps.all(is_ordinary);
        if is_ring {
            return Some(Self { steps, depots: 0, distances, is_all });
        }
        let (depots, distances) =
            with_depots(&distances, &extra_costs(0), &extra_costs(cities - 1));
        Some(Self { steps, depots, distances, is_all })
    }

    /// The number of cities and depots.
    pub fn nodes(&self) -> usize {
        self.steps.len() + self.depots
    }

    /// The slot of each item, for a round trip through all cities and depots.
    pub fn slots(&self, costs: &AssignmentCosts, round_trip: &[u32]) -> Vec<u32> {
        let cities = self.steps.len() as u32;
        let mut order = round_trip.to_vec();
        let first_depot = order.iter().position(|&node| node == cities);
        order.rotate_left(first_depot.unwrap_or_else(|| self.best_start(costs, round_trip)));
        if self.depots == 2 && order[1] > cities {
            order.reverse();
        }
        let mut slots = vec![0; self.steps.len()];
        for (&item, city) in self.steps.iter().zip(order.into_iter().filter(|&node| node < cities))
        {
            slots[item] = city;
        }
        slots
    }

    /// Where a ring should begin: at the first city, unless some steps cost more in some cities.
    fn best_start(&self, costs: &AssignmentCosts, ring: &[u32]) -> usize {
        if self.is_all {
            return ring.iter().position(|&city| city == 0).unwrap_or(0);
        }
        let cost_from = |start: usize| -> f64 {
            let visits = self.steps.iter().zip(ring.iter().cycle().skip(start));
            visits.map(|(&item, &city)| costs.slot_cost(item, city as usize)).sum()
        };
        let costs: Vec<f64> = (0..ring.len()).map(cost_from).collect();
        (0..ring.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0)
    }

    /// The way back from [`Tour::slots`].
    pub fn round_trip(&self, slots: &[u32]) -> Vec<u32> {
        let depots = (self.steps.len() as u32..self.nodes() as u32).rev();
        self.steps.iter().map(|&item| slots[item]).chain(depots).collect()
    }
}

/// What the flows charge for a leg between each two cities, if that is the same on every leg.
fn factored_distances(costs: &AssignmentCosts, legs: &[Leg]) -> Option<Vec<f64>> {
    let mut distances = vec![0.0; costs.slots() * costs.slots()];
    for (factors, mirror_sign) in [(&costs.symmetric, 1.0), (&costs.antisymmetric, -1.0)] {
        let flow = common_flow(&factors.flows, legs, mirror_sign)?;
        for (total, distance) in distances.iter_mut().zip(&factors.distances) {
            *total += flow * distance;
        }
    }
    Some(distances)
}

/// Adds what the pair tables charge for a leg, such as a toll or a ban on long legs, if that is the
/// same on every leg. Returns whether no table is left out.
fn add_common_table(costs: &AssignmentCosts, legs: &[Leg], distances: &mut [f64]) -> bool {
    let cities = costs.slots();
    let mut tables_used = 0;
    let mut table_of = |&[from, to]: &Leg| {
        let mut total = vec![0.0; distances.len()];
        for table in &costs.pair_tables {
            let is_mirrored = [table.first, table.second] == [to, from];
            if is_mirrored || [table.first, table.second] == [from, to] {
                tables_used += 1;
                for (cell, cost) in table.costs.iter().enumerate() {
                    total[if is_mirrored {
                        cell % cities * cities + cell / cities
                    } else {
                        cell
                    }] += cost;
                }
            }
        }
        total
    };
    if costs.pair_tables.len() < legs.len() {
        return costs.pair_tables.is_empty();
    }
    let common = table_of(&legs[0]);
    if legs[1..].iter().any(|leg| table_of(leg) != common) {
        return false;
    }
    for (distance, cost) in distances.iter_mut().zip(common) {
        *distance += cost;
    }
    tables_used == costs.pair_tables.len()
}

/// The number of depots that close a chain, and the distances with them. `leaving` and `arriving`
/// are what each city costs as the first and as the last.
fn with_depots(distances: &[f64], leaving: &[f64], arriving: &[f64]) -> (usize, Vec<f64>) {
    let cities = leaving.len();
    let between = |from: usize, to: usize| distances[from * cities + to];
    let is_symmetric =
        (0..cities).all(|from| (0..from).all(|to| between(from, to) == between(to, from)));
    // Two depots keep symmetric distances symmetric, which the better moves need.
    let depots = if is_symmetric && leaving != arriving { 2 } else { 1 };
    let longest =
        |values: &[f64]| values.iter().fold(0.0, |longest, value| value.abs().max(longest));
    let tie = -4.0 * (longest(distances) + longest(leaving) + longest(arriving));
    let distance = |from: usize, to: usize| match (from.checked_sub(cities), to.checked_sub(cities))
    {
        (None, None) => between(from, to),
        (Some(_), Some(_)) => tie,
        (Some(0), None) => leaving[to],
        (Some(_), None) => arriving[to],
        (None, Some(0)) if depots == 2 => leaving[from],
        (None, Some(_)) => arriving[from],
    };
    let nodes = cities + depots;
    let cells = (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to)));
    (depots, cells.map(|(from, to)| distance(from, to)).collect())
}

/// The items in the order in which the flows join them, and whether the last joins the first.
fn chain(flows: &BTreeMap<(usize, usize), f64>, items: usize) -> Option<(Vec<usize>, bool)> {
    let is_ring = flows.len() == items;
    if !(is_ring || flows.len() + 1 == items) {
        return None;
    }
    let mut neighbours = vec![Vec::new(); items];
    for &(first, second) in flows.keys() {
        neighbours[first].push(second);
        neighbours[second].push(first);
    }
    let mut steps = vec![neighbours.iter().position(|joined| is_ring || joined.len() == 1)?];
    let mut is_visited = vec![false; items];
    while steps.len() < items {
        let here = steps[steps.len() - 1];
        is_visited[here] = true;
        steps.push(*neighbours[here].iter().find(|&&next| !is_visited[next])?);
    }
    Some((steps, is_ring))
}

/// The flow along every leg, if it is the same on each and there is no other. `mirror_sign` is what
/// a flow is multiplied by when it is read backwards.
fn common_flow(
    flows: &BTreeMap<(usize, usize), f64>,
    legs: &[Leg],
    mirror_sign: f64,
) -> Option<f64> {
    let flow_along = |&[from, to]: &Leg| {
        let flow = flows.get(&(from.min(to), from.max(to))).unwrap_or(&0.0);
        if from < to { *flow } else { mirror_sign * flow }
    };
    let first = flow_along(&legs[0]);
    let has_no_others = flows.len() == if first == 0.0 { 0 } else { legs.len() };
    (has_no_others && legs.iter().all(|leg| is_close(flow_along(leg), first))).then_some(first)
}
