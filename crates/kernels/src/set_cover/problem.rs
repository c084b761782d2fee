//! The rows and columns, and the *core* of columns that are worth trying.

use crate::lists::Lists;
use crate::order::sort_by;

/// With more than this many columns for each row, the search is confined to a core.
const COLUMNS_PER_ROW_FOR_CORE: usize = 3;
/// The core holds each row's most promising columns, this many.
const CORE_COLUMNS_PER_ROW: usize = 8;
/// The subgradient method gets about this much work, within these numbers of iterations.
const SUBGRADIENT_WORK: usize = 40_000_000;
const SUBGRADIENT_ITERATIONS: std::ops::RangeInclusive<usize> = 20..=300;
/// Its steps shrink to this part of the first.
const LAST_STEP: f64 = 0.01;

pub struct SetCover {
    /// Each column's cost, above zero.
    pub(super) costs: Vec<f64>,
    /// The columns that cover each row, at least one.
    pub(super) columns_of: Lists<u32>,
    pub(super) rows_of: Lists<u32>,
}

impl SetCover {
    pub fn new(costs: Vec<f64>, columns_of: Lists<u32>) -> Self {
        let entries = (0..columns_of.count()).flat_map(|row| {
            columns_of.get(row).iter().map(move |&column| (column as usize, row as u32))
        });
        Self { rows_of: Lists::new(costs.len(), entries), costs, columns_of }
    }

    pub fn cost(&self, cover: &[u32]) -> f64 {
        cover.iter().map(|&column| self.costs[column as usize]).sum()
    }

    /// The same rows, where only the columns of a low reduced cost cover any (Caprara, Fischetti
    /// and Toth, 1999). A problem with few columns, or with equal costs, stays as it is.
    pub fn into_core(self) -> Self {
        let rows = self.columns_of.count();
        let has_equal_costs = self.costs.iter().all(|&cost| cost == self.costs[0]);
        if has_equal_costs || self.costs.len() <= COLUMNS_PER_ROW_FOR_CORE * rows {
            return self;
        }
        let reduced_costs = self.reduced_costs();
        let mut is_in_core: Vec<bool> = reduced_costs.iter().map(|&cost| cost <= 0.0).collect();
        for row in 0..rows {
            let mut columns = self.columns_of.get(row).to_vec();
            sort_by(&mut columns, |&column| reduced_costs[column as usize]);
            for &column in columns.iter().take(CORE_COLUMNS_PER_ROW) {
                is_in_core[column as usize] = true;
            }
        }
        let entries = (0..rows)
            .flat_map(|row| self.columns_of.get(row).iter().map(move |&column| (row, column)));
        let core = Lists::new(rows, entries.filter(|&(_, column)| is_in_core[column as usize]));
        Self::new(self.costs, core)
    }

    /// Each column's cost less the prices of its rows, for prices near the best Lagrangian ones.
    fn reduced_costs(&self) -> Vec<f64> {
        let rows = self.columns_of.count();
        let cost_per_row = |&column: &u32| {
            self.costs[column as usize] / self.rows_of.get(column as usize).len() as f64
        };
        let cheapest = |row: usize| {
            self.columns_of.get(row).iter().map(cost_per_row).fold(f64::INFINITY, f64::min)
        };
        let mut prices: Vec<f64> = (0..rows).map(cheapest).collect();
        let entries: usize = (0..rows).map(|row| self.columns_of.get(row).len()).sum();
        let iterations = (SUBGRADIENT_WORK / entries)
            .clamp(*SUBGRADIENT_ITERATIONS.start(), *SUBGRADIENT_ITERATIONS.end());
        let first_step = prices.iter().map(|price| price * price).sum::<f64>().sqrt() / 4.0;

        let mut reduced_costs = self.costs.clone();
        for iteration in 0..iterations {
            // A row's price rises if the columns that pay for themselves miss it, and falls if
            // they cover it more than once.
            let mut shortfalls = vec![1.0; rows];
            for (column, reduced_cost) in reduced_costs.iter_mut().enumerate() {
                let covered = self.rows_of.get(column);
                *reduced_cost = self.costs[column]
                    - covered.iter().map(|&row| prices[row as usize]).sum::<f64>();
                if *reduced_cost < 0.0 {
                    for &row in covered {
                        shortfalls[row as usize] -= 1.0;
                    }
                }
            }
            let can_move = |row: &usize| shortfalls[*row] > 0.0 || prices[*row] > 0.0;
            let norm = (0..rows)
                .filter(can_move)
                .map(|row| shortfalls[row] * shortfalls[row])
                .sum::<f64>()
                .sqrt();
            let step = first_step * libm::pow(LAST_STEP, iteration as f64 / iterations as f64)
                / norm.max(1.0);
            for (price, shortfall) in prices.iter_mut().zip(shortfalls) {
                *price = (*price + step * shortfall).max(0.0);
            }
        }
        reduced_costs
    }
}
