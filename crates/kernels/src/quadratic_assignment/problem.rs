//! The costs of giving each item a slot of its own.

/// Each pair of items i < j, in slots k and l, costs `flows[i][j] * distances[k][l]`.
///
/// Both matrices are symmetric, or both are antisymmetric, and their diagonals are 0. Any flows
/// and distances are the sum of one layer of each kind.
pub struct Layer {
    pub flows: Vec<f64>,
    pub distances: Vec<f64>,
    pub is_symmetric: bool,
}

/// What two different items cost together, for each slot of the first and each of the second. Its
/// diagonal is 0.
#[derive(Clone)]
pub struct PairTable {
    pub first: usize,
    pub second: usize,
    pub costs: Vec<f64>,
}

/// All matrices are `size` by `size`, row by row.
pub struct QuadraticAssignment {
    /// The number of slots.
    pub size: usize,
    /// The number of real items. The others cost nothing, and stand for empty slots.
    pub items: usize,
    /// What each item costs by itself in each slot.
    pub slot_costs: Vec<f64>,
    /// At most one of each kind.
    pub layers: Vec<Layer>,
    pub pair_tables: Vec<PairTable>,
}

impl QuadraticAssignment {
    /// The cost of an assignment, which lists each item's slot.
    pub fn cost(&self, slots: &[u32]) -> f64 {
        let mut cost = 0.0;
        for (item, &slot) in slots.iter().enumerate() {
            cost += self.slot_costs[item * self.size + slot as usize];
            for layer in &self.layers {
                let flows = self.row(&layer.flows, item);
                let distances = self.row(&layer.distances, slot as usize);
                for other in item + 1..self.items {
                    cost += flows[other] * distances[slots[other] as usize];
                }
            }
        }
        for table in &self.pair_tables {
            cost += self.entry(table, table.first, slots[table.first], slots[table.second]);
        }
        cost
    }

    /// A table's cost with one of its two items in `slot`, and the other in `other_slot`.
    #[inline(always)]
    pub(super) fn entry(&self, table: &PairTable, item: usize, slot: u32, other_slot: u32) -> f64 {
        let [row, column] =
            if item == table.first { [slot, other_slot] } else { [other_slot, slot] };
        table.costs[row as usize * self.size + column as usize]
    }

    #[inline(always)]
    pub(super) fn row<'a>(&self, matrix: &'a [f64], row: usize) -> &'a [f64] {
        &matrix[row * self.size..][..self.size]
    }
}
