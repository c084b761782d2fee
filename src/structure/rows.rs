//! Reading a constraint as a row: a sum between two limits.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use crate::model::tolerance::proof as tolerance;
use crate::model::{Condition, Constraint, Model, Relation};

/// Inclusive limits on the body without its constant, widened by the model's tolerance and by
/// what rounding may add up to. For `!=` they are the limits of the banned value.
pub(crate) fn inclusive_limits(model: &Model, condition: &Condition) -> (f64, f64) {
    let size: f64 = condition.body.terms().iter().map(|term| term.coefficient.abs()).sum();
    let is_whole = model.is_whole(&condition.body);
    let allowance = if condition.relation.is_inclusive() {
        model.allowance_for_search(condition)
    } else {
        model.allowance(condition)
    };
    // An upper limit is the lower limit of the negated body.
    let lower_limit = |bound: Bound<f64>, sign: f64| {
        let (limit, is_strict) = match bound {
            Included(limit) => (limit, false),
            Excluded(limit) => (limit, true),
            Unbounded => return f64::NEG_INFINITY,
        };
        let limit = sign * (limit - condition.body.constant());
        let limit = if is_strict { limit + allowance } else { limit - allowance };
        let size = size + limit.abs();
        let rounding = tolerance::ROW_SUM * size;
        match (is_whole, is_strict) {
            (true, false) => (limit - rounding.min(tolerance::WHOLE_ROW_SUM)).ceil(),
            (true, true) => (limit + rounding.min(tolerance::WHOLE_ROW_SUM)).floor() + 1.0,
            (false, false) => limit - rounding,
            (false, true) => limit + tolerance::STRICT_LIMIT * size,
        }
    };
    let (lower, upper) = match condition.relation {
        Relation::Within(lower, upper) => (lower, upper),
        Relation::Not(value) => (Included(value), Included(value)),
    };
    (lower_limit(lower, 1.0), -lower_limit(upper, -1.0))
}

/// Whether the energies of any two points differ by a whole number.
pub(crate) fn has_whole_energies(model: &Model) -> bool {
    let has_whole_flat_price = |constraint: &Constraint| {
        let price = constraint.strength.price(1.0);
        price.fract() == 0.0 && price == constraint.strength.price(0.5)
    };
    model.is_whole(model.objective()) && model.constraints().iter().all(has_whole_flat_price)
}

/// The hard constraints' conditions, each with its constraint's position.
pub(super) fn hard_conditions(model: &Model) -> impl Iterator<Item = (usize, &Condition)> + Clone {
    let constraints = model.constraints().iter().enumerate();
    constraints
        .filter(|(_, constraint)| constraint.is_hard())
        .map(|(position, constraint)| (position, &constraint.condition))
}

/// The right-hand side of an equality, less the body's constant.
pub(super) fn right_hand_side(condition: &Condition) -> Option<f64> {
    match condition.relation {
        Relation::Within(Included(lower), Included(upper)) if lower == upper => {
            Some(lower - condition.body.constant())
        }
        Relation::Within(..) | Relation::Not(_) => None,
    }
}

/// Whether two coefficients are the same but for rounding.
pub(super) fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= tolerance::SAME_COEFFICIENT * a.abs().max(b.abs())
}
