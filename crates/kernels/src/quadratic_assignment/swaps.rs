//! An assignment with the matrix from which the cost of any swap is read off.

use super::problem::QuadraticAssignment;

pub(super) struct Swaps {
    /// The slot of each item.
    pub slots: Vec<u32>,
    pub cost: f64,
    /// At `[i][j]`: what item i would cost in the slot of item j, with all others where they are.
    costs_in_place: Vec<f64>,
    /// The same at `[j][i]`, so that both are read along a row.
    transposed: Vec<f64>,
    /// The diagonal of those: what each item costs where it is.
    own_costs: Vec<f64>,
    /// At `[i][j]`: what the pair of items i and j costs as it is, plus what it would cost swapped.
    pair_costs: Vec<f64>,
    /// For each item, the positions of its pair tables, each with the other item.
    tables_of: Vec<Vec<(usize, usize)>>,
    flow_changes: Vec<f64>,
    distance_changes: Vec<f64>,
}

impl Swaps {
    pub fn new(problem: &QuadraticAssignment, slots: Vec<u32>) -> Self {
        let size = problem.size;
        // First by slot, where the sums run along rows.
        let mut by_slot = problem.slot_costs.clone();
        for layer in &problem.layers {
            let sign = if layer.is_symmetric { 1.0 } else { -1.0 };
            for (item, costs) in by_slot.chunks_mut(size).enumerate() {
                for (&flow, &slot) in problem.row(&layer.flows, item).iter().zip(&slots) {
                    add_multiple(costs, sign * flow, problem.row(&layer.distances, slot as usize));
                }
            }
        }
        let mut tables_of = vec![Vec::new(); size];
        for (position, table) in problem.pair_tables.iter().enumerate() {
            for [item, partner] in [[table.first, table.second], [table.second, table.first]] {
                tables_of[item].push((position, partner));
                for (slot, cost) in (0..).zip(&mut by_slot[item * size..][..size]) {
                    *cost += problem.entry(table, item, slot, slots[partner]);
                }
            }
        }
        let cost_in_place =
            |item: usize, other: usize| by_slot[item * size + slots[other] as usize];
        let mut this = Self {
            cost: problem.cost(&slots),
            costs_in_place: (0..size * size)
                .map(|cell| cost_in_place(cell / size, cell % size))
                .collect(),
            transposed: (0..size * size)
                .map(|cell| cost_in_place(cell % size, cell / size))
                .collect(),
            own_costs: (0..size).map(|item| cost_in_place(item, item)).collect(),
            pair_costs: vec![0.0; size * size],
            flow_changes: vec![0.0; size],
            distance_changes: vec![0.0; size],
            tables_of,
            slots,
        };
        for item in 0..size {
            this.update_pair_costs(problem, item);
        }
        this
    }

    /// The change in cost if `item` swapped slots with each later item, in their order.
    #[inline(always)]
    pub fn deltas(&self, item: usize) -> impl Iterator<Item = f64> {
        let size = self.slots.len();
        let later = item * size + item + 1..(item + 1) * size;
        let own_cost = self.own_costs[item];
        let moved = self.costs_in_place[later.clone()].iter().zip(&self.transposed[later.clone()]);
        // The pair's own cost is in both items' present costs, and in neither of their new ones.
        let staying = self.pair_costs[later].iter().zip(&self.own_costs[item + 1..]);
        moved
            .zip(staying)
            .map(move |((there, here), (pair, other))| there + here + pair - other - own_cost)
    }

    /// Swaps the slots of two items, where `delta` is what that changes the cost by.
    pub fn swap(&mut self, problem: &QuadraticAssignment, first: usize, second: usize, delta: f64) {
        let size = problem.size;
        self.cost += delta;
        self.slots.swap(first, second);
        for costs in self.costs_in_place.chunks_mut(size) {
            costs.swap(first, second);
        }
        for item in 0..size {
            self.transposed.swap(first * size + item, second * size + item);
        }
        for layer in &problem.layers {
            // In an antisymmetric layer, reading rows for columns changes both signs, so neither.
            let [first_flows, second_flows] =
                [first, second].map(|item| problem.row(&layer.flows, item));
            let [first_distances, second_distances] = [first, second]
                .map(|item| problem.row(&layer.distances, self.slots[item] as usize));
            for (item, &slot) in self.slots.iter().enumerate() {
                self.flow_changes[item] = first_flows[item] - second_flows[item];
                self.distance_changes[item] =
                    first_distances[slot as usize] - second_distances[slot as usize];
            }
            for (costs, &flow) in self.costs_in_place.chunks_mut(size).zip(&self.flow_changes) {
                add_multiple(costs, flow, &self.distance_changes);
            }
            for (costs, &distance) in self.transposed.chunks_mut(size).zip(&self.distance_changes) {
                add_multiple(costs, distance, &self.flow_changes);
            }
        }
        self.update_partners(problem, first, self.slots[second]);
        self.update_partners(problem, second, self.slots[first]);
        for item in 0..size {
            self.own_costs[item] = self.costs_in_place[item * size + item];
        }
        self.update_pair_costs(problem, first);
        self.update_pair_costs(problem, second);
    }

    /// Updates the items that share a pair table with one that has left `old_slot`.
    fn update_partners(&mut self, problem: &QuadraticAssignment, item: usize, old_slot: u32) {
        let size = problem.size;
        for &(table, partner) in &self.tables_of[item] {
            let entry = |slot, other_slot| {
                problem.entry(&problem.pair_tables[table], partner, slot, other_slot)
            };
            for (holder, &slot) in self.slots.iter().enumerate() {
                let change = entry(slot, self.slots[item]) - entry(slot, old_slot);
                self.costs_in_place[partner * size + holder] += change;
                self.transposed[holder * size + partner] += change;
            }
        }
    }

    fn update_pair_costs(&mut self, problem: &QuadraticAssignment, item: usize) {
        let size = problem.size;
        let slot = self.slots[item];
        let costs = &mut self.pair_costs[item * size..][..size];
        costs.fill(0.0);
        // In an antisymmetric layer the two orders cancel.
        for layer in problem.layers.iter().filter(|layer| layer.is_symmetric) {
            let distances = problem.row(&layer.distances, slot as usize);
            for ((cost, flow), &other_slot) in
                costs.iter_mut().zip(problem.row(&layer.flows, item)).zip(&self.slots)
            {
                *cost = 2.0 * flow * distances[other_slot as usize];
            }
        }
        for &(table, partner) in &self.tables_of[item] {
            let entry = |slot, other_slot| {
                problem.entry(&problem.pair_tables[table], item, slot, other_slot)
            };
            costs[partner] += entry(slot, self.slots[partner]) + entry(self.slots[partner], slot);
        }
        for other in 0..size {
            self.pair_costs[other * size + item] = self.pair_costs[item * size + other];
        }
    }
}

#[inline(always)]
fn add_multiple(sums: &mut [f64], factor: f64, values: &[f64]) {
    if factor != 0.0 {
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += factor * value;
        }
    }
}
