//! Writing the pairs' tables as flows times one table of distances, without the pinned items.
//!
//! A pair of items pays `flow[i][j] * distance[k][l] + flow[j][i] * distance[l][k]`, which is no
//! multiple of one table. But its symmetric half is, and so is its antisymmetric half.

use std::collections::BTreeMap;

use annealab_kernels::order::sort_by;
use annealab_kernels::quadratic_assignment::PairTable;

use super::collect::{Collected, SharedTable, add_entry};
use crate::model::tolerance::proof as tolerance;

/// The entries of the tables that are kept whole, since they are no multiple of the distances.
const MOST_ENTRIES: usize = 8_000_000;
/// Breaking a hard constraint costs this many times the most that one item can cost.
const COST_OF_VIOLATION: f64 = 2.0;

/// Each pair of items i < j, in slots k and l, costs `flows[(i, j)] * distances[k][l]`.
#[derive(Default)]
pub(crate) struct Factors {
    pub flows: BTreeMap<(usize, usize), f64>,
    /// Row by row, with zeros on the diagonal; empty while there are no flows.
    pub distances: Vec<f64>,
}

/// Items and slots are numbered among the free ones here.
#[derive(Default)]
pub(super) struct Factored {
    pub slot_costs: Vec<Vec<f64>>,
    pub symmetric: Factors,
    pub antisymmetric: Factors,
    pub pair_tables: Vec<PairTable>,
}

/// Takes the pinned items and slots out of costs.
struct Reducer {
    pins: Vec<Option<usize>>,
    /// Each item's number among the free ones.
    numbers: Vec<usize>,
    free_slots: Vec<usize>,
    all_slots: usize,
}

impl Factored {
    pub fn of(collected: Collected) -> Self {
        let Collected { permutation, slot_costs, mut tables, slot_violations, pair_violations } =
            collected;
        let free_items = permutation.free_items();
        let reducer = Reducer {
            numbers: (0..permutation.items.len())
                .map(|item| free_items.partition_point(|&free| free < item))
                .collect(),
            free_slots: permutation.free_slots(),
            all_slots: permutation.slots,
            pins: permutation.pins,
        };
        let slots = reducer.free_slots.len();
        let mut this = Self { slot_costs: vec![Vec::new(); free_items.len()], ..Self::default() };
        reducer.add_slot_costs(&slot_costs, |cost| cost, &mut this.slot_costs);

        // The table that the most pairs pay sets the distances.
        sort_by(&mut tables, |table| -(table.payers.len() as f64));
        for table in tables {
            let table = reducer.reduce(table, &mut this.slot_costs);
            if !table.payers.is_empty() && !this.factor(&table, slots) {
                this.keep_whole(&table);
            }
        }

        let penalty = COST_OF_VIOLATION * this.largest_item_cost();
        // A slight violation costs nearly as much as a large one, which is still a little worse.
        let price = |violation: f64| {
            if violation > 0.0 { penalty * (2.0 - 1.0 / (1.0 + violation)) } else { 0.0 }
        };
        reducer.add_slot_costs(&slot_violations, price, &mut this.slot_costs);
        for mut table in pair_violations {
            for value in &mut table.values {
                *value = price(*value);
            }
            let table = reducer.reduce(table, &mut this.slot_costs);
            this.keep_whole(&table);
        }
        this
    }

    /// Adds a table to the flows, if both of its halves are multiples of the distances.
    fn factor(&mut self, table: &SharedTable, slots: usize) -> bool {
        let half = |sign: f64| -> Vec<f64> {
            let entry = |row: usize, column: usize| table.values[row * slots + column];
            let cells = (0..slots).flat_map(|row| (0..slots).map(move |column| (row, column)));
            cells
                .map(|(row, column)| (entry(row, column) + sign * entry(column, row)) / 2.0)
                .collect()
        };
        let noise = tolerance::SAME_COEFFICIENT * largest_size(&table.values);
        let symmetric_half = half(1.0);
        let antisymmetric_half = half(-1.0);
        let multiples = (
            self.symmetric.multiple(&symmetric_half, noise),
            self.antisymmetric.multiple(&antisymmetric_half, noise),
        );
        let (Some(symmetric), Some(antisymmetric)) = multiples else { return false };
        self.symmetric.add(symmetric_half, symmetric, &table.payers, 1.0);
        self.antisymmetric.add(antisymmetric_half, antisymmetric, &table.payers, -1.0);
        true
    }

    fn keep_whole(&mut self, table: &SharedTable) {
        for &(first, second, multiple) in &table.payers {
            if (self.pair_tables.len() + 1) * table.values.len() <= MOST_ENTRIES {
                let costs = table.values.iter().map(|value| multiple * value).collect();
                self.pair_tables.push(PairTable { first, second, costs });
            }
        }
    }

    /// The most that the place of one item can add to the cost.
    fn largest_item_cost(&self) -> f64 {
        let mut costs: Vec<f64> = self.slot_costs.iter().map(|costs| largest_size(costs)).collect();
        for factors in [&self.symmetric, &self.antisymmetric] {
            let longest = largest_size(&factors.distances);
            for (&(first, second), flow) in &factors.flows {
                costs[first] += flow.abs() * longest;
                costs[second] += flow.abs() * longest;
            }
        }
        for table in &self.pair_tables {
            costs[table.first] += largest_size(&table.costs);
            costs[table.second] += largest_size(&table.costs);
        }
        largest_size(&costs).max(f64::MIN_POSITIVE)
    }
}

impl Factors {
    /// The number that the distances are multiplied by to give a table, if there is one. The first
    /// table that is not all zeros will become the distances.
    fn multiple(&self, table: &[f64], noise: f64) -> Option<f64> {
        let Some(pivot) = table.iter().position(|value| value.abs() > noise) else {
            return Some(0.0);
        };
        let Some(&distance) = self.distances.get(pivot) else { return Some(1.0) };
        let multiple = table[pivot] / distance;
        let matches =
            |(value, distance): (&f64, &f64)| (value - multiple * distance).abs() <= noise;
        table.iter().zip(&self.distances).all(matches).then_some(multiple)
    }

    /// `mirror_sign` is what the table is multiplied by when its two items change roles.
    fn add(
        &mut self,
        table: Vec<f64>,
        multiple: f64,
        payers: &[(usize, usize, f64)],
        mirror_sign: f64,
    ) {
        if multiple == 0.0 {
            return;
        }
        if self.distances.is_empty() {
            self.distances = table;
        }
        for &(first, second, flow) in payers {
            let sign = if first < second { 1.0 } else { mirror_sign };
            *self.flows.entry((first.min(second), first.max(second))).or_default() +=
                sign * multiple * flow;
        }
    }
}

impl Reducer {
    fn add_slot_costs(
        &self,
        costs: &[Vec<f64>],
        price: impl Fn(f64) -> f64,
        reduced: &mut [Vec<f64>],
    ) {
        for (item, costs) in costs
            .iter()
            .enumerate()
            .filter(|(item, costs)| self.pins[*item].is_none() && !costs.is_empty())
        {
            self.add_item_costs(item, |slot| price(costs[slot]), reduced);
        }
    }

    fn add_item_costs(
        &self,
        item: usize,
        cost_in: impl Fn(usize) -> f64,
        reduced: &mut [Vec<f64>],
    ) {
        for (position, &slot) in self.free_slots.iter().enumerate() {
            add_entry(
                &mut reduced[self.numbers[item]],
                self.free_slots.len(),
                position,
                cost_in(slot),
            );
        }
    }

    /// The table over the free slots, with its free pairs. What an item pays together with a pinned
    /// one, or with itself, depends on its own slot alone, and goes to `slot_costs`.
    fn reduce(&self, table: SharedTable, slot_costs: &mut [Vec<f64>]) -> SharedTable {
        let entry = |row: usize, column: usize| table.values[row * self.all_slots + column];
        let mut payers = Vec::new();
        for &(first, second, multiple) in &table.payers {
            match (self.pins[first], self.pins[second]) {
                (Some(_), Some(_)) => {}
                (Some(pin), None) => {
                    self.add_item_costs(second, |slot| multiple * entry(pin, slot), slot_costs)
                }
                (None, Some(pin)) => {
                    self.add_item_costs(first, |slot| multiple * entry(slot, pin), slot_costs)
                }
                (None, None) if first == second => {
                    self.add_item_costs(first, |slot| multiple * entry(slot, slot), slot_costs)
                }
                (None, None) => payers.push((self.numbers[first], self.numbers[second], multiple)),
            }
        }
        let cells = self
            .free_slots
            .iter()
            .flat_map(|&row| self.free_slots.iter().map(move |&column| (row, column)));
        let values =
            cells.map(|(row, column)| if row == column { 0.0 } else { entry(row, column) });
        SharedTable { values: values.collect(), payers }
    }
}

fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}
