//! Choosing a subset: independent sets of a conflict graph, and covers.
//!
//! In a *conflict graph* no two chosen vertices may be joined; a clique is that in the complement.
//! In a *cover* each row needs a chosen column. The two meet where every row has two columns: the
//! vertices outside a vertex cover are independent. So such a model is found as both.

use std::sync::Arc;

use annealab_kernels::independent_set::WeightedGraph;
use smallvec::SmallVec;

use super::basics::Structure;
use super::exclusions::holds_at;
use super::rows::hard_conditions;
use crate::model::{Algebra, Condition, Model, Relation};

/// The pairs that long exclusions may be spelled out into.
const MOST_EDGES: u64 = 20_000_000;

type Row = SmallVec<[u32; 4]>;

/// Which bits stand for the members of a subset.
#[derive(Clone)]
pub(crate) struct Members {
    /// The bit of each member.
    pub bits: Vec<usize>,
    /// The value of a chosen member's bit: 1, or 0 where the model chooses the complement.
    chosen_value: f64,
    /// The bits whose best value is plain without any search, with that value.
    settled: Vec<(usize, f64)>,
}

impl Members {
    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().copied().chain(self.settled.iter().map(|&(bit, _)| bit))
    }

    pub fn write(&self, chosen: &[u32], point: &mut [f64]) {
        for &(bit, value) in &self.settled {
            point[bit] = value;
        }
        for &bit in &self.bits {
            point[bit] = 1.0 - self.chosen_value;
        }
        for &member in chosen {
            point[self.bits[member as usize]] = self.chosen_value;
        }
    }

    pub fn read(&self, point: &[f64]) -> Vec<u32> {
        (0..self.bits.len() as u32)
            .filter(|&member| point[self.bits[member as usize]] == self.chosen_value)
            .collect()
    }

    /// The same bits, where the members that were left out are chosen.
    fn complement(&self) -> Self {
        Self { chosen_value: 1.0 - self.chosen_value, ..self.clone() }
    }
}

/// The cheapest columns that cover every row.
pub(crate) struct Cover {
    pub members: Members,
    pub costs: Vec<f64>,
    pub rows: Vec<Row>,
}

impl Cover {
    /// `None` unless most constraints are rows of a cover or exclusions, and the objective is linear.
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        if model.objective().degree() != 1 {
            return None;
        }
        let mut rows: Vec<Row> = hard_conditions(model)
            .filter_map(|(_, condition)| covering_row(model, condition))
            .collect();
        if 2 * rows.len() <= model.constraints().len() {
            return Self::of_exclusions(model, structure);
        }
        rows.sort_unstable();
        rows.dedup();
        Self::of_rows(model, structure, rows, 1.0)
    }

    /// The exclusions as a cover of pairs, whose chosen columns are the bits that are clear.
    fn of_exclusions(model: &Model, structure: &Structure) -> Option<Self> {
        let exclusions = structure
            .exclusions
            .iter()
            .filter(|exclusion| !(exclusion.is_exact || exclusion.is_implied));
        let pairs: u64 =
            exclusions.clone().map(|exclusion| (exclusion.bits.len() as u64).pow(2) / 2).sum();
        if pairs > MOST_EDGES
            || !structure.choices.list.is_empty()
            || 2 * exclusions.clone().count() <= model.constraints().len()
        {
            return None;
        }
        let mut rows = Vec::new();
        for exclusion in exclusions {
            for (position, &bit) in exclusion.bits.iter().enumerate() {
                rows.extend(
                    exclusion.bits[..position].iter().map(|&other| Row::from_slice(&[other, bit])),
                );
            }
        }
        rows.sort_unstable();
        rows.dedup();
        Self::of_rows(model, structure, rows, 0.0)
    }

    /// From rows of bits, of which each needs one at `chosen_value`.
    fn of_rows(
        model: &Model,
        structure: &Structure,
        mut rows: Vec<Row>,
        chosen_value: f64,
    ) -> Option<Self> {
        let sign = model.sense().sign() * (2.0 * chosen_value - 1.0);
        let mut costs = vec![0.0; model.variables().len()];
        for term in model.objective().variable_terms() {
            costs[term.vars()[0].index()] = sign * term.coefficient;
        }
        // A column that costs nothing may as well be chosen.
        let plain_value = |bit: u32| {
            structure.pinned[bit as usize].or((costs[bit as usize] <= 0.0).then_some(chosen_value))
        };
        let mut is_listed = vec![false; costs.len()];
        let mut members = Members { bits: Vec::new(), chosen_value, settled: Vec::new() };
        let mut numbers = vec![0; costs.len()];
        for &bit in rows.iter().flatten() {
            if !std::mem::replace(&mut is_listed[bit as usize], true) {
                match plain_value(bit) {
                    Some(value) => members.settled.push((bit as usize, value)),
                    None => {
                        numbers[bit as usize] = members.bits.len() as u32;
                        members.bits.push(bit as usize);
                    }
                }
            }
        }
        rows.retain(|row| row.iter().all(|&bit| plain_value(bit) != Some(chosen_value)));
        for row in &mut rows {
            *row = row
                .iter()
                .filter(|&&bit| plain_value(bit).is_none())
                .map(|&bit| numbers[bit as usize])
                .collect();
        }
        let costs = members.bits.iter().map(|&bit| costs[bit]).collect();
        (!rows.is_empty() && rows.iter().all(|row| !row.is_empty())).then_some(Self {
            members,
            costs,
            rows,
        })
    }

    /// Whether its rows are the edges of a graph.
    pub fn is_of_pairs(&self) -> bool {
        self.rows.iter().all(|row| row.len() <= 2)
    }

    /// Whether the model chooses the columns that are outside the cover.
    pub fn is_complement(&self) -> bool {
        self.members.chosen_value == 0.0
    }

    /// The conflict graph of the columns that stay outside a cover of pairs.
    pub fn conflict_graph(&self) -> Option<(Members, Arc<WeightedGraph>)> {
        if self.rows.iter().any(|row| row.len() != 2) {
            return None;
        }
        let graph =
            WeightedGraph::new(self.costs.clone(), self.rows.iter().map(|row| [row[0], row[1]]));
        Some((self.members.complement(), Arc::new(graph)))
    }
}

/// The bits of a condition that holds exactly when at least one of them is set.
fn covering_row(model: &Model, condition: &Condition) -> Option<Row> {
    let terms = condition.body.variable_terms();
    let total: f64 = terms.iter().map(|term| term.coefficient).sum();
    if matches!(condition.relation, Relation::Not(_))
        || holds_at(condition, 0.0)
        || !holds_at(condition, total)
    {
        return None;
    }
    let column = |term: &crate::model::Term| match term.vars() {
        [bit] if bit.algebra() == Algebra::Bit && !model.variables()[bit.index()].is_computed() => {
            holds_at(condition, term.coefficient).then_some(bit.index() as u32)
        }
        _ => None,
    };
    terms.iter().map(column).collect()
}
