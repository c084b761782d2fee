//! Slack bits: the binary digits of a number that only turns an inequality into an equality.
//!
//! In `x + y + z + s0 + 2 s1 == 3`, where `s0` and `s1` occur nowhere else, the row really says
//! `0 <= x + y + z <= 3`. A search keeps that, and the bits are filled in afterwards.

use annealab_kernels::order::sort_by;

use super::basics::Structure;
use super::implied_definitions::inputs;
use super::rows::{hard_conditions, is_close, right_hand_side};
use crate::model::{Condition, Domain, Model};

/// The slack of one equality.
pub(super) struct Slack {
    pub constraint: usize,
    /// Its bits with their weights, ascending. Together they can make every number up to their sum.
    pub digits: Vec<(usize, f64)>,
    /// What one unit of slack adds to the row: 1 or −1.
    pub sign: f64,
    /// What one unit of slack adds to the objective.
    pub cost: f64,
}

/// A bit that is in one term of one constraint, and at most in a linear term of the objective.
#[derive(Clone, Copy)]
struct Loner {
    bit: usize,
    coefficient: f64,
    cost: f64,
}

impl Slack {
    pub fn find(model: &Model, structure: &Structure) -> Vec<Self> {
        let is_candidate = |condition: &Condition| {
            let terms = condition.body.variable_terms();
            right_hand_side(condition).is_some_and(|side| side.fract() == 0.0)
                && condition.body.degree() == 1
                && terms.iter().any(|term| term.coefficient.abs() == 2.0)
                && model.is_whole(&condition.body)
        };
        let rows: Vec<_> =
            hard_conditions(model).filter(|(_, condition)| is_candidate(condition)).collect();
        if rows.is_empty() {
            return Vec::new();
        }
        let costs = costs_of_loners(model, structure);
        let slack_of = |(constraint, condition): (usize, &Condition)| {
            let loners = condition.body.variable_terms().iter().filter_map(|term| {
                let bit = term.vars()[0].index();
                Some(Loner { bit, coefficient: term.coefficient, cost: costs[bit]? })
            });
            Self::among(constraint, loners.collect())
        };
        rows.into_iter().filter_map(slack_of).collect()
    }

    /// The digits 1, 2, 4, … among a row's loners, where the last may be cut short.
    fn among(constraint: usize, mut loners: Vec<Loner>) -> Option<Self> {
        let two = *loners.iter().rev().find(|loner| loner.coefficient.abs() == 2.0)?;
        let sign = two.coefficient.signum();
        let cost = two.cost / 2.0;
        loners.retain(|loner| {
            loner.coefficient.signum() == sign
                && is_close(loner.cost, cost * loner.coefficient.abs())
        });
        sort_by(&mut loners, |loner| loner.coefficient.abs());
        let mut digits = Vec::new();
        let mut total = 0.0;
        for loner in loners {
            let weight = loner.coefficient.abs();
            if weight > total + 1.0 {
                break;
            }
            digits.push((loner.bit, weight));
            total += weight;
        }
        (digits.len() >= 2).then_some(Self { constraint, digits, sign, cost })
    }

    /// The greatest slack.
    pub fn most(&self) -> f64 {
        self.digits.iter().map(|&(_, weight)| weight).sum()
    }

    /// Sets the bits so that the equality holds, or comes as near as it can.
    pub fn fill_in(&self, model: &Model, point: &mut [f64]) {
        for &(bit, _) in &self.digits {
            point[bit] = 0.0;
        }
        let condition = &model.constraints()[self.constraint].condition;
        let (wanted, _) = condition.relation.limits();
        let mut rest = self.sign * (wanted - condition.body.value(point));
        for &(bit, weight) in self.digits.iter().rev() {
            if weight <= rest {
                point[bit] = 1.0;
                rest -= weight;
            }
        }
    }
}

/// For each variable that is a loner, its coefficient in the objective.
fn costs_of_loners(model: &Model, structure: &Structure) -> Vec<Option<f64>> {
    let mut occurrences = vec![0; model.variables().len()];
    let bodies = model.constraints().iter().map(|constraint| &constraint.condition.body);
    for var in bodies.flat_map(|body| body.terms()).flat_map(|term| term.vars()) {
        occurrences[var.index()] += 1;
    }
    let mut costs: Vec<Option<f64>> = Vec::new();
    for (var, variable) in model.variables().iter().enumerate() {
        let is_free_bit = variable.domain == Domain::Binary
            && !variable.is_computed()
            && structure.pinned[var].is_none()
            && structure.choices.owner(var).is_none();
        costs.push((is_free_bit && occurrences[var] == 1).then_some(0.0));
        for input in inputs(model, var) {
            costs[input] = None;
        }
    }
    for term in model.objective().terms() {
        for var in term.vars() {
            let is_linear = term.vars().len() == 1;
            costs[var.index()] = costs[var.index()].filter(|_| is_linear).map(|_| term.coefficient);
        }
    }
    costs
}
