//! Conditions on a polynomial's value, and how far a point is from keeping one.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::polynomial::accurate_sum;
use super::tolerance::feasibility;
use super::{Algebra, Polynomial, Term};

/// Where a value has to lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    /// Between a lower and an upper bound; an equality has both the same.
    Within(Bound<f64>, Bound<f64>),
    /// Anywhere but here.
    Not(f64),
}

impl Relation {
    /// The limits of a [`Relation::Within`] as numbers, strict or not, infinite where absent.
    pub fn limits(self) -> (f64, f64) {
        let number = |bound, absent| match bound {
            Included(limit) | Excluded(limit) => limit,
            Unbounded => absent,
        };
        match self {
            Self::Within(lower, upper) => {
                (number(lower, f64::NEG_INFINITY), number(upper, f64::INFINITY))
            }
            Self::Not(_) => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// How far `value` is from keeping the relation, counting `tolerance` or less as equal.
    ///
    /// The result is 0 exactly when the relation holds. Sitting on a strict bound, or on the
    /// value of `!=`, has no natural distance and counts as 1.
    pub fn violation(self, value: f64, tolerance: f64) -> f64 {
        if !value.is_finite() {
            return f64::INFINITY;
        }
        // `outwards` is the direction in which a value leaves the bound: −1 or +1.
        let beyond = |bound: Bound<f64>, outwards: f64| match bound {
            Included(limit) | Excluded(limit) if outwards * (value - limit) > tolerance => {
                outwards * (value - limit)
            }
            Excluded(limit) if (value - limit).abs() <= tolerance => 1.0,
            Included(_) | Excluded(_) | Unbounded => 0.0_f64,
        };
        match self {
            Self::Within(lower, upper) => beyond(lower, -1.0).max(beyond(upper, 1.0)),
            Self::Not(banned) => f64::from((value - banned).abs() <= tolerance),
        }
    }

    /// Whether it is made of `<=`, `>=` and `==` only.
    pub(crate) fn is_inclusive(self) -> bool {
        matches!(self, Self::Within(Included(_) | Unbounded, Included(_) | Unbounded))
    }

    /// Whether no limit is NaN, and none is infinite but where that means "no limit".
    pub(super) fn has_usable_limits(self) -> bool {
        let (lower, upper) = self.limits();
        match self {
            Self::Within(..) => lower < f64::INFINITY && upper > f64::NEG_INFINITY,
            Self::Not(banned) => banned.is_finite(),
        }
    }

    /// The rounding error of the limit nearest to `value`: a limit like 0.1 * 30 misses the whole
    /// number that it stands for.
    pub(super) fn error_of_limit(self, value: f64) -> f64 {
        let (lower, upper) = match self {
            Self::Not(banned) => (banned, banned),
            Self::Within(..) => self.limits(),
        };
        let nearest = if (value - lower).abs() < (value - upper).abs() { lower } else { upper };
        if nearest.is_finite() && nearest.fract() != 0.0 {
            feasibility::FEW_ROUNDINGS * nearest.abs()
        } else {
            0.0
        }
    }
}

/// A polynomial's value at a point, with the most that rounding may have moved it.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub value: f64,
    /// 0 where all coefficients and values are whole.
    pub error: f64,
}

impl Measured {
    pub fn at(polynomial: &Polynomial, point: &[f64]) -> Self {
        let mut error = 0.0;
        let value = accurate_sum(polynomial.terms().iter().map(|term| {
            let value = term.value(point);
            error += error_of_term(term, value.abs(), point);
            value
        }));
        Self { value, error: f64::min(error, feasibility::MOST_PER_CONDITION) }
    }
}

/// The error allowed to a term whose value at the point has this size.
#[inline]
fn error_of_term(term: &Term, size: f64, point: &[f64]) -> f64 {
    use feasibility::{COEFFICIENT, FRACTIONAL_VALUE, MOST_PER_TERM, PRODUCT};

    if term.vars().iter().any(|var| point[var.index()].fract() != 0.0) {
        let unit = term.coefficient.abs();
        let of_values = (FRACTIONAL_VALUE * size).min(MOST_PER_TERM * unit);
        of_values.max(FRACTIONAL_VALUE * unit) + PRODUCT * size
    } else if term.coefficient.fract() != 0.0 {
        (COEFFICIENT * size).min(MOST_PER_TERM + PRODUCT * size)
    } else {
        0.0
    }
}

/// A statement about a polynomial that is true or false at each point.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// The polynomial that is compared. It may have a constant term.
    pub body: Polynomial,
    /// Where its value has to lie.
    pub relation: Relation,
}

impl Condition {
    /// The distance from holding at a point: 0 exactly when the condition holds.
    ///
    /// Whole numbers compare exactly. A fractional coefficient is allowed a relative error of
    /// 10⁻¹³, so 0.1 + 0.2 + 0.4 ≤ 0.7 holds. A fractional value may come from an LP, and is
    /// allowed 10⁻⁹ of its size or of 1, but no more than about 10⁻⁶. No sum is allowed over 10⁻³.
    ///
    /// That only allows for rounding. [`Model::violation`](super::Model::violation) also allows a
    /// model's tolerance, and is what a point is judged by.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let Measured { value, error } = Measured::at(&self.body, point);
        self.relation.violation(value, error + self.relation.error_of_limit(value))
    }

    /// The condition that holds exactly where this one does not, if a single one can say it.
    pub(crate) fn negated(&self) -> Option<Self> {
        let other_side = |bound| match bound {
            Included(limit) => Excluded(limit),
            Excluded(limit) => Included(limit),
            Unbounded => Unbounded,
        };
        let relation = match self.relation {
            Relation::Not(value) => Relation::Within(Included(value), Included(value)),
            Relation::Within(Included(lower), Included(upper)) if lower == upper => {
                Relation::Not(lower)
            }
            Relation::Within(Unbounded, Unbounded) => return None,
            Relation::Within(Unbounded, upper) => Relation::Within(other_side(upper), Unbounded),
            Relation::Within(lower, Unbounded) => Relation::Within(Unbounded, other_side(lower)),
            Relation::Within(..) => return None,
        };
        Some(Self { body: self.body.clone(), relation })
    }

    /// The positions of some bits, if the condition says that exactly one of them is set.
    pub(crate) fn one_hot(&self) -> Option<Vec<usize>> {
        let Relation::Within(Included(lower), Included(upper)) = self.relation else { return None };
        if lower != upper || self.body.degree() != 1 {
            return None;
        }
        // The row may be scaled, as in 2x + 2y = 2.
        let unit = lower - self.body.constant();
        let bit = |term: &Term| match *term.vars() {
            [bit] if bit.algebra() == Algebra::Bit && term.coefficient == unit => Some(bit.index()),
            _ => None,
        };
        self.body.variable_terms().iter().map(bit).collect()
    }

    /// Whether the condition holds at a point.
    pub fn holds(&self, point: &[f64]) -> bool {
        self.violation(point) == 0.0
    }
}

impl Polynomial {
    fn within(self, lower: Bound<f64>, upper: Bound<f64>) -> Condition {
        Condition { body: self, relation: Relation::Within(lower, upper) }
    }

    /// `lower <= self <= upper`; an infinite limit is no limit.
    pub fn between(self, lower: f64, upper: f64) -> Condition {
        self.within(
            if lower == f64::NEG_INFINITY { Unbounded } else { Included(lower) },
            if upper == f64::INFINITY { Unbounded } else { Included(upper) },
        )
    }

    /// `self == value`.
    pub fn equals(self, value: f64) -> Condition {
        self.between(value, value)
    }

    /// `self <= limit`.
    pub fn at_most(self, limit: f64) -> Condition {
        self.between(f64::NEG_INFINITY, limit)
    }

    /// `self >= limit`.
    pub fn at_least(self, limit: f64) -> Condition {
        self.between(limit, f64::INFINITY)
    }

    /// `self < limit`.
    pub fn below(self, limit: f64) -> Condition {
        self.within(Unbounded, Excluded(limit))
    }

    /// `self > limit`.
    pub fn above(self, limit: f64) -> Condition {
        self.within(Excluded(limit), Unbounded)
    }

    /// `self != value`.
    pub fn differs_from(self, value: f64) -> Condition {
        Condition { body: self, relation: Relation::Not(value) }
    }
}
