//! Conditions scaled to whole numbers, so that the smallest violation is 1.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::bits::bounds;
use crate::model::{Polynomial, Relation, Term};

/// The relative error at which a number still counts as whole.
const ROUNDING: f64 = 1e-13;
/// A row whose coefficients need more units than this is rounded instead.
const MOST_UNITS: f64 = 1e12;
/// The units that the largest coefficient of a rounded row gets.
const ROUNDED_UNITS: f64 = 4096.0;

/// `lower <= body <= upper`, or its negation, over bits and with whole coefficients.
pub(super) struct Row {
    pub body: Polynomial,
    /// Within the body's own bounds; above `upper` when no value fits.
    pub lower: f64,
    pub upper: f64,
    pub is_negated: bool,
}

impl Row {
    /// A row whose coefficients and limits are whole already.
    pub fn between(body: Polynomial, lower: f64, upper: f64) -> Self {
        let (least, most) = bounds(&body);
        Self { body, lower: lower.max(least), upper: upper.min(most), is_negated: false }
    }

    /// The row, and whether it means exactly what the condition does.
    pub fn scaled(body: &Polynomial, relation: Relation) -> (Self, bool) {
        let (Self { body, lower, upper, is_negated }, is_exact) = Self::unclamped(body, relation);
        (Self { is_negated, ..Self::between(body, lower, upper) }, is_exact)
    }

    /// The same for a body over any whole numbers, so its limits may lie beyond its reach.
    pub fn unclamped(body: &Polynomial, relation: Relation) -> (Self, bool) {
        let products = || body.terms().iter().filter(|term| !term.vars().is_empty());
        let sizes: Vec<f64> = products().map(|term| term.coefficient.abs()).collect();
        let exact = common_unit(&sizes);
        let unit =
            exact.unwrap_or_else(|| sizes.iter().copied().fold(0.0, f64::max) / ROUNDED_UNITS);
        let whole =
            |term: &Term| Term::new((term.coefficient / unit).round(), term.vars().iter().copied());

        // The least whole number that keeps a lower bound; with `sign` −1, the mirror image.
        let edge = |bound: Bound<f64>, sign: f64| {
            let (Included(limit) | Excluded(limit)) = bound else { return -sign * f64::INFINITY };
            let units = sign * (limit - body.constant()) / unit;
            let noise = (ROUNDING * (limit.abs() + body.constant().abs()) / unit).min(1e-3);
            sign * if bound == Included(limit) {
                (units - noise).ceil()
            } else {
                (units + noise).floor() + 1.0
            }
        };
        let (lower, upper) = match relation {
            Relation::Within(lower, upper) => (lower, upper),
            Relation::Not(value) => (Included(value), Included(value)),
        };
        let (body, is_negated) =
            (products().map(whole).collect(), matches!(relation, Relation::Not(_)));
        (
            Self { body, lower: edge(lower, 1.0), upper: edge(upper, -1.0), is_negated },
            exact.is_some(),
        )
    }

    /// Whether the row holds where its body has this value.
    pub fn admits(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value) != self.is_negated
    }
}

/// The relations that hold beyond each bound of `relation`, with the limit and its direction.
pub(super) fn beyond(relation: Relation) -> Option<Vec<(Relation, f64, f64)>> {
    let Relation::Within(lower, upper) = relation else { return None };
    let side = |bound, sign: f64| match bound {
        Included(limit) if sign > 0.0 => {
            Some(Some((Relation::Within(Excluded(limit), Unbounded), limit, sign)))
        }
        Included(limit) => Some(Some((Relation::Within(Unbounded, Excluded(limit)), limit, sign))),
        Excluded(_) => None,
        Unbounded => Some(None),
    };
    Some(side(lower, -1.0)?.into_iter().chain(side(upper, 1.0)?).collect())
}

/// The largest number of which every size is a whole multiple.
fn common_unit(sizes: &[f64]) -> Option<f64> {
    let Some(&first) = sizes.first() else { return Some(1.0) };
    // Kept as a whole divisor of the first size, the unit gathers no rounding error.
    let mut parts = 1.0;
    for size in sizes {
        parts *= denominator(size / first * parts)?;
    }
    let unit = first / parts;
    sizes.iter().all(|size| size / unit <= MOST_UNITS).then_some(unit)
}

/// The least multiplier that makes `ratio` whole, from its continued fraction.
fn denominator(ratio: f64) -> Option<f64> {
    let (mut previous, mut current, mut rest) = (0.0, 1.0, ratio);
    while current <= MOST_UNITS {
        let multiple: f64 = ratio * current;
        if (multiple - multiple.round()).abs() <= 4.0 * f64::EPSILON * multiple {
            return Some(current);
        }
        rest = rest.fract().recip();
        (previous, current) = (current, rest.floor() * current + previous);
    }
    None
}
