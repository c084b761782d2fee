//! The bounds that linear rows imply, for integers that were declared without any.
//!
//! For example, `2x + y <= 9` with `y >= 1` gives `x <= 4`: a term can be no larger than the limit
//! minus the least that the other terms can be.

use super::tolerance::feasibility;
use super::{Condition, Domain, Model, Polynomial, Term};

/// A chain of rows that is longer than this may leave a bound unfound.
const ROUNDS: usize = 8;

impl Model {
    /// Whether a declared variable takes whole steps without end.
    pub(crate) fn has_endless_integer(&self) -> bool {
        self.variables.iter().filter(|variable| !variable.is_computed()).any(|variable| {
            let (lower, upper) = variable.bounds();
            matches!(variable.domain, Domain::Integer { .. }) && (upper - lower).is_infinite()
        })
    }

    /// Whether a declared variable may take any value between its bounds.
    pub(crate) fn has_continuous_variable(&self) -> bool {
        let mut declared = self.variables.iter().filter(|variable| !variable.is_computed());
        declared.any(|variable| variable.domain.step().is_none() && variable.fixed.is_none())
    }

    /// For each variable, bounds that hold wherever the hard constraints and `extra` do. Only
    /// infinite ones are replaced.
    pub(crate) fn implied_bounds(&self, extra: Option<&Condition>) -> Vec<(f64, f64)> {
        let mut bounds: Vec<_> = self.variables.iter().map(|variable| variable.bounds()).collect();
        let hard = self.constraints.iter().filter(|constraint| constraint.is_hard());
        let conditions = hard.map(|constraint| &constraint.condition).chain(extra);
        for _ in 0..ROUNDS {
            for condition in conditions.clone() {
                let (lower, upper) = condition.relation.limits();
                let allowance = self.allowance(condition);
                close_bounds(&mut bounds, 1.0, &condition.body, upper + allowance);
                close_bounds(&mut bounds, -1.0, &condition.body, allowance - lower);
            }
        }
        bounds
    }

    /// The model with the implied bounds on its integers, if any of them lacks one. It has the
    /// same feasible points.
    pub(crate) fn bounded(&self) -> Option<Self> {
        if !self.has_endless_integer() {
            return None;
        }
        let mut model = self.clone();
        for (index, (lower, upper)) in self.implied_bounds(None).into_iter().enumerate() {
            let variable = &self.variables[index];
            if let Some(definition) = &variable.definition {
                model.variables[index].domain = definition.domain(&model);
            } else if let Domain::Integer { .. } = variable.domain {
                let lower = lower.ceil() + 0.0;
                let upper = upper.floor().max(lower);
                model.variables[index].domain = Domain::Integer { lower, upper };
            }
        }
        Some(model)
    }
}

/// Replaces the infinite bounds that `sign * body <= limit` makes finite.
fn close_bounds(bounds: &mut [(f64, f64)], sign: f64, body: &Polynomial, limit: f64) {
    let least_of = |term: &Term| {
        let (low, high) = term.range(|var| bounds[var.index()]);
        (sign * low).min(sign * high)
    };
    let least_values: Vec<f64> = body.terms().iter().map(least_of).collect();
    let finite = least_values.iter().filter(|least| least.is_finite());
    let unbounded_terms = least_values.len() - finite.clone().count();
    let size = finite.clone().fold(limit.abs(), |sum, least| sum + least.abs());
    let room = limit - finite.sum::<f64>() + feasibility::IMPLYING_ROW * size;

    for (term, &least) in body.terms().iter().zip(&least_values) {
        let [var] = term.vars() else { continue };
        // Every other term needs a least value.
        let room_for_term = match (unbounded_terms, least.is_finite()) {
            (0, true) => room + least,
            (1, false) => room,
            _ => continue,
        };
        let slope = sign * term.coefficient;
        let bound = room_for_term / slope;
        let (lower, upper) = &mut bounds[var.index()];
        if slope > 0.0 && *upper == f64::INFINITY {
            *upper = (bound + feasibility::IMPLIED_BOUND).max(*lower);
        } else if slope < 0.0 && *lower == f64::NEG_INFINITY {
            *lower = (bound - feasibility::IMPLIED_BOUND).min(*upper);
        }
    }
}
