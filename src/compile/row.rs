//! Conditions scaled to whole numbers, so that the smallest violation is 1.
//!
//! For example, `0.2x + 0.6y < 0.7` has the unit 0.2, and becomes `x + 3y <= 3`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::bits::bounds;
use super::unit::common_unit;
use crate::model::tolerance::feasibility;
use crate::model::{Condition, Polynomial, Relation, Term};

/// The units that the largest coefficient of a rounded row gets.
const ROUNDED_UNITS: f64 = 4096.0;

/// `lower <= body <= upper`, or its negation, with whole coefficients and limits.
pub(super) struct Row {
    pub body: Polynomial,
    pub lower: f64,
    pub upper: f64,
    pub is_negated: bool,
    /// Whether the condition's coefficients shared no unit, so that the row only approximates it.
    pub is_rounded: bool,
}

impl Row {
    /// A clamped row over bits, whose coefficients and limits are whole already.
    pub fn between(body: Polynomial, lower: f64, upper: f64) -> Self {
        Self { body, lower, upper, is_negated: false, is_rounded: false }.clamped()
    }

    /// A condition on whole numbers, divided by its unit. The body has no constant, and a limit
    /// that is absent is infinite.
    pub fn scaled(condition: &Condition) -> Self {
        let terms = condition.body.variable_terms();
        let sizes: Vec<f64> = terms.iter().map(|term| term.coefficient.abs()).collect();
        let exact_unit = common_unit(&sizes);
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        let unit = exact_unit.unwrap_or(largest / ROUNDED_UNITS);
        let in_units =
            |term: &Term| Term::new((term.coefficient / unit).round(), term.vars().iter().copied());
        let (lower, upper) = match condition.relation {
            Relation::Within(lower, upper) => (lower, upper),
            Relation::Not(value) => (Included(value), Included(value)),
        };
        let constant = condition.body.constant();
        Self {
            body: terms.iter().map(in_units).collect(),
            lower: least_units(lower, constant, unit),
            // An upper bound is a lower bound on the negated body.
            upper: -least_units(upper.map(|limit| -limit), -constant, unit),
            is_negated: matches!(condition.relation, Relation::Not(_)),
            is_rounded: exact_unit.is_none(),
        }
    }

    /// The same row over bits, with its limits moved in to what the body can reach.
    pub fn clamped(self) -> Self {
        let (least, most) = bounds(&self.body);
        Self { lower: self.lower.max(least), upper: self.upper.min(most), ..self }
    }

    /// Whether the row holds where its body has this value.
    pub fn admits(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value) != self.is_negated
    }

    /// Whether nothing lies between the limits.
    pub fn admits_no_value(&self) -> bool {
        self.lower > self.upper
    }

    /// Whether a body over bits can be below the lower limit.
    pub fn can_fall_short(&self) -> bool {
        let (least, _) = bounds(&self.body);
        least < self.lower
    }

    /// Whether a body over bits can be above the upper limit.
    pub fn can_exceed(&self) -> bool {
        let (_, most) = bounds(&self.body);
        most > self.upper
    }
}

/// The least whole k for which `constant + k * unit` keeps a lower bound.
fn least_units(bound: Bound<f64>, constant: f64, unit: f64) -> f64 {
    let units = |limit: f64| (limit - constant) / unit;
    let error = |limit: f64| {
        let error = feasibility::COEFFICIENT * (limit.abs() + constant.abs()) / unit;
        error.min(feasibility::MOST_PER_CONDITION)
    };
    match bound {
        Included(limit) => (units(limit) - error(limit)).ceil(),
        Excluded(limit) => (units(limit) + error(limit)).floor() + 1.0,
        Unbounded => f64::NEG_INFINITY,
    }
}

/// An equality on bits as a body with whole coefficients and no constant, and its right-hand side.
pub(crate) fn whole_equality(condition: &Condition) -> Option<(Polynomial, f64)> {
    let row = Row::scaled(condition);
    let is_equality = !row.is_rounded && !row.is_negated && row.lower == row.upper;
    is_equality.then_some((row.body, row.lower))
}
