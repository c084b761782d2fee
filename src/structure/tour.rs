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
    steps: Vec<usize>,
    /// The cities are the slots, and after them come none, one or two depots. With two, the journey
    /// leaves from the first and ends at the second, and they are tied by a very short leg.
    pub depots: usize,
    /// Between all cities and depots, row by row.
    pub distances: Vec<f64>,
    /// Whether the permutation has no other costs than the length of the tour.
    pub is_all: bool,
}

impl Tour {
    pub fn find(costs: &AssignmentCosts) -> Option<Self> {
        let cities = costs.slots();
        if costs.items() != cities {
            return None;
        }
        let (steps, is_ring) = chain(&costs.symmetric.flows, cities)?;
        let legs: Vec<[usize; 2]> = (0..cities - usize::from(!is_ring))
            .map(|step| [steps[step], steps[(step + 1) % cities]])
            .collect();
        let symmetric_flow = common_flow(&costs.symmetric.flows, &legs, 1.0)?;
        let antisymmetric_flow = common_flow(&costs.antisymmetric.flows, &legs, -1.0)?;
        let leg = |from: usize, to: usize| {
            let antisymmetric =
                costs.antisymmetric.distances.get(from * cities + to).unwrap_or(&0.0);
            symmetric_flow * costs.symmetric.distances[from * cities + to]
                + antisymmetric_flow * antisymmetric
        };

        // What a city costs at every step alike plays no part in the order.
        let usual = &costs.slot_costs[steps[1]];
        let extra = |step: usize, city: usize| {
            costs.slot_costs[steps[step]].get(city).unwrap_or(&0.0)
                - usual.get(city).unwrap_or(&0.0)
        };
        let is_ordinary =
            |step: usize| (0..cities).all(|city| is_close(extra(step, city), extra(step, 0)));
        let ordinary_steps = if is_ring { 0..cities } else { 1..cities - 1 };
        let is_all = costs.pair_tables.is_empty() && ordinary_steps.into_iter().all(is_ordinary);

        let leaving: Vec<f64> = (0..cities).map(|city| extra(0, city)).collect();
        let arriving: Vec<f64> = (0..cities).map(|city| extra(cities - 1, city)).collect();
        // Two depots keep symmetric distances symmetric, which the better moves need.
        let depots = match is_ring {
            true => 0,
            false if antisymmetric_flow == 0.0 && leaving != arriving => 2,
            false => 1,
        };
        let longest =
            |values: &[f64]| values.iter().fold(0.0, |longest, value| value.abs().max(longest));
        let tie = -4.0
            * (symmetric_flow.abs() * longest(&costs.symmetric.distances)
                + longest(&leaving)
                + longest(&arriving));
        let distance =
            |from: usize, to: usize| match (from.checked_sub(cities), to.checked_sub(cities)) {
                (None, None) => leg(from, to),
                (Some(_), Some(_)) => tie,
                (Some(0), None) => leaving[to],
                (Some(_), None) => arriving[to],
                (None, Some(0)) if depots == 2 => leaving[from],
                (None, Some(_)) => arriving[from],
            };
        let nodes = cities + depots;
        let distances = (0..nodes)
            .flat_map(|from| (0..nodes).map(move |to| (from, to)))
            .map(|(from, to)| distance(from, to));
        Some(Self { distances: distances.collect(), steps, depots, is_all })
    }

    /// The number of cities and depots.
    pub fn nodes(&self) -> usize {
        self.steps.len() + self.depots
    }

    /// The slot of each item, for a round trip through all cities and depots.
    pub fn slots(&self, round_trip: &[u32]) -> Vec<u32> {
        let cities = self.steps.len() as u32;
        let mut order = round_trip.to_vec();
        let start =
            order.iter().position(|&node| node == if self.depots == 0 { 0 } else { cities });
        order.rotate_left(start.unwrap_or(0));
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

    /// The way back from [`Tour::slots`].
    pub fn round_trip(&self, slots: &[u32]) -> Vec<u32> {
        let depots = (self.steps.len() as u32..self.nodes() as u32).rev();
        self.steps.iter().map(|&item| slots[item]).chain(depots).collect()
    }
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
    legs: &[[usize; 2]],
    mirror_sign: f64,
) -> Option<f64> {
    let flow_along = |&[from, to]: &[usize; 2]| {
        let flow = flows.get(&(from.min(to), from.max(to))).unwrap_or(&0.0);
        if from < to { *flow } else { mirror_sign * flow }
    };
    let first = flow_along(&legs[0]);
    let has_no_others = flows.len() == if first == 0.0 { 0 } else { legs.len() };
    (has_no_others && legs.iter().all(|leg| is_close(flow_along(leg), first))).then_some(first)
}
