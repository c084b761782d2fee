//! Problems of choosing some items. An answer lists the positions of the chosen ones.

use std::cmp::Ordering;

use super::Problem;
use super::shared::{chosen, dot, ensure, is_subset, with_bits};
use crate::model::tolerance::feasibility;
use crate::model::{Model, ModelError, Polynomial, Term};

/// How the summed sizes of some items compare with a target, with rounding errors forgiven. `None`
/// if an item is repeated or unknown.
fn compare_total(sizes: &[f64], items: &[usize], target: f64) -> Option<Ordering> {
    if !is_subset(items, sizes.len()) {
        return None;
    }
    let sizes = items.iter().map(|&item| sizes[item]);
    let total: f64 = sizes.clone().sum();
    let rounding = feasibility::COEFFICIENT * sizes.map(f64::abs).sum::<f64>();
    if (total - target).abs() <= rounding {
        Some(Ordering::Equal)
    } else {
        total.partial_cmp(&target)
    }
}

/// The most valuable items that fit.
#[derive(Clone, Debug, PartialEq)]
pub struct Knapsack {
    /// The value of each item.
    pub values: Vec<f64>,
    /// The weight of each item.
    pub weights: Vec<f64>,
    /// The most that they may weigh together.
    pub capacity: f64,
}

impl Problem for Knapsack {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        ensure(self.values.len() == self.weights.len(), "each item needs a value and a weight")?;
        let (mut model, bits) = with_bits(0..self.values.len())?;
        model.maximize(dot(self.values.iter().copied(), &bits))?;
        model
            .require("capacity", dot(self.weights.iter().copied(), &bits).at_most(self.capacity))?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, items: &Vec<usize>) -> bool {
        compare_total(&self.weights, items, self.capacity).is_some_and(Ordering::is_le)
    }
}

/// The cheapest sets that together hold every element.
#[derive(Clone, Debug, PartialEq)]
pub struct SetCover {
    /// The elements are `0..elements`.
    pub elements: usize,
    /// Each set's elements, and its cost.
    pub sets: Vec<(Vec<usize>, f64)>,
}

impl Problem for SetCover {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, bits) = with_bits(0..self.sets.len())?;
        model.minimize(dot(self.sets.iter().map(|&(_, cost)| cost), &bits))?;
        let mut covers = vec![Vec::new(); self.elements];
        for ((set, _), &bit) in self.sets.iter().zip(&bits) {
            ensure(
                is_subset(set, self.elements),
                "a set repeats an element or has an unknown one",
            )?;
            for &element in set {
                covers[element].push(Term::new(1.0, [bit]));
            }
        }
        for (element, terms) in covers.into_iter().enumerate() {
            model.require(format!("cover[{element}]"), Polynomial::from(terms).at_least(1.0))?;
        }
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, sets: &Vec<usize>) -> bool {
        let holds = |set: usize, element: usize| {
            let (elements, _) = &self.sets[set];
            elements.contains(&element)
        };
        is_subset(sets, self.sets.len())
            && (0..self.elements).all(|element| sets.iter().any(|&set| holds(set, element)))
    }
}

/// Binary integer linear programming: minimise cᵀx over bits with Sx = b.
#[derive(Clone, Debug, PartialEq)]
pub struct Bilp {
    /// The vector c.
    pub costs: Vec<f64>,
    /// Each row of S, with its entry of b.
    pub rows: Vec<(Vec<f64>, f64)>,
}

impl Problem for Bilp {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, bits) = with_bits(0..self.costs.len())?;
        model.minimize(dot(self.costs.iter().copied(), &bits))?;
        for (position, (row, right)) in self.rows.iter().enumerate() {
            ensure(row.len() == bits.len(), "each row needs one entry for each cost")?;
            model.require(
                format!("row[{position}]"),
                dot(row.iter().copied(), &bits).equals(*right),
            )?;
        }
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, ones: &Vec<usize>) -> bool {
        self.rows
            .iter()
            .all(|(row, right)| compare_total(row, ones, *right) == Some(Ordering::Equal))
    }
}

/// Choose numbers whose sum is as near as can be to that of the rest. The objective is the
/// squared difference, and only an even split is valid.
#[derive(Clone, Debug, PartialEq)]
pub struct NumberPartitioning {
    /// The numbers.
    pub numbers: Vec<f64>,
}

impl Problem for NumberPartitioning {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, bits) = with_bits(0..self.numbers.len())?;
        let difference =
            2.0 * dot(self.numbers.iter().copied(), &bits) - self.numbers.iter().sum::<f64>();
        model.minimize(difference.checked_mul(&difference)?)?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, part: &Vec<usize>) -> bool {
        let half = self.numbers.iter().sum::<f64>() / 2.0;
        compare_total(&self.numbers, part, half) == Some(Ordering::Equal)
    }
}
