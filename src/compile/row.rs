//! Conditions scaled to whole numbers, so that the smallest violation is 1.
//!
//! For example, `0.2x + 0.6y < 0.7` has the unit 0.2, and becomes `x + 3y <= 3`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::bits::bounds;
use super::unit::{common_unit, unit_within};
use crate::model::tolerance::feasibility;
use crate::model::{Condition, Model, Polynomial, Relation, Term};

/// The units that the largest coefficient of a rounded row gets.
const ROUNDED_UNITS: f64 = 4096.0;
/// Any two numbers are near multiples of a unit finer than this, so it is not one that was meant.
const MOST_UNITS_MEANT: f64 = 20_000.0;

/// `lower <= body <= upper`, or its negation, with whole coefficients and limits.
pub(crate) struct Row {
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

    /// A condition on bits, divided by its unit. The body has no constant, and a limit that is
    /// absent is infinite.
    pub fn of_bits(condition: &Condition, tolerance: f64) -> Self {
        Self::scaled(condition, condition.allowance(tolerance, |_| 1.0), bounds)
    }

    /// The same for a condition on a model's whole variables.
    pub fn of_model(model: &Model, condition: &Condition) -> Self {
        Self::scaled(condition, model.allowance(condition), |body| model.range(body))
    }

    /// `range` bounds the value of a polynomial in the condition's variables.
    fn scaled(
        condition: &Condition,
        allowance: f64,
        range: impl Fn(&Polynomial) -> (f64, f64),
    ) -> Self {
        let terms = condition.body.variable_terms();
        let sizes: Vec<f64> = terms.iter().map(|term| term.coefficient.abs()).collect();
        let exact_unit = common_unit(&sizes);
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        let is_whole = sizes.iter().all(|size| size.fract() == 0.0);
        if !is_whole
            && let Some(unit) = unit_within(&sizes, feasibility::TWELVE_DIGITS)
            && largest <= MOST_UNITS_MEANT * unit
            && exact_unit.is_none_or(|exact_unit| exact_unit < unit)
            && let Some(row) = Self::unrounded(condition, unit, allowance, range)
        {
            return row;
        }
        let unit = exact_unit.unwrap_or(largest / ROUNDED_UNITS);
        Self { is_rounded: exact_unit.is_none(), ..Self::in_units(condition, unit, allowance) }
    }

    /// The row that a writer rounded: 0.416666666667x + 1.666666666667y <= 10 is x + 4y <= 24.
    /// `None` if what the unit leaves over could decide whether the condition holds.
    fn unrounded(
        condition: &Condition,
        unit: f64,
        allowance: f64,
        range: impl Fn(&Polynomial) -> (f64, f64),
    ) -> Option<Self> {
        let row = Self::in_units(condition, unit, allowance);
        let left_over = &condition.body - condition.body.constant() - &row.body * unit;
        let (least, most) = range(&left_over);
        let error = most.max(-least);
        let has_same_limits = |allowance: f64| {
            let other = Self::in_units(condition, unit, allowance);
            other.lower == row.lower && other.upper == row.upper
        };
        (has_same_limits(allowance - error) && has_same_limits(allowance + error)).then_some(row)
    }

    fn in_units(condition: &Condition, unit: f64, allowance: f64) -> Self {
        let in_units =
            |term: &Term| Term::new((term.coefficient / unit).round(), term.vars().iter().copied());
        let (lower, upper) = match condition.relation {
            Relation::Within(lower, upper) => (lower, upper),
            Relation::Not(value) => (Included(value), Included(value)),
        };
        let constant = condition.body.constant();
        Self {
            body: condition.body.variable_terms().iter().map(in_units).collect(),
            lower: least_units(lower, constant, unit, allowance),
            // An upper bound is a lower bound on the negated body.
            upper: -least_units(upper.map(|limit| -limit), -constant, unit, allowance),
            is_negated: matches!(condition.relation, Relation::Not(_)),
            is_rounded: false,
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

/// The least whole k for which `constant + k * unit` keeps a lower bound, within an allowance.
fn least_units(bound: Bound<f64>, constant: f64, unit: f64, allowance: f64) -> f64 {
    let units = |limit: f64| (limit - constant) / unit;
    let error = |limit: f64| {
        let error = feasibility::COEFFICIENT * (limit.abs() + constant.abs()) / unit;
        error.min(feasibility::MOST_PER_CONDITION) + allowance / unit
    };
    match bound {
        Included(limit) => (units(limit) - error(limit)).ceil(),
        Excluded(limit) => (units(limit) + error(limit)).floor() + 1.0,
        Unbounded => f64::NEG_INFINITY,
    }
}

/// An equality on bits as a body with whole coefficients and no constant, and its right-hand side.
pub(crate) fn whole_equality(model: &Model, condition: &Condition) -> Option<(Polynomial, f64)> {
    let row = Row::of_model(model, condition);
    let is_equality = !row.is_rounded && !row.is_negated && row.lower == row.upper;
    is_equality.then_some((row.body, row.lower))
}
