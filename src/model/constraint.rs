//! Conditions on a polynomial's value, and the constraints made of them.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::polynomial::accurate_sum;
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
        let beyond = |bound: Bound<f64>, sign: f64| match bound {
            Included(limit) | Excluded(limit) if sign * (value - limit) > tolerance => {
                sign * (value - limit)
            }
            Excluded(limit) if (value - limit).abs() <= tolerance => 1.0,
            _ => 0.0_f64,
        };
        match self {
            Self::Within(lower, upper) => beyond(lower, -1.0).max(beyond(upper, 1.0)),
            Self::Not(banned) => f64::from((value - banned).abs() <= tolerance),
        }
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
    pub fn violation(&self, point: &[f64]) -> f64 {
        let mut tolerance = 0.0;
        let value = accurate_sum(self.body.terms().iter().map(|term| {
            let value = term.value(point);
            if term.vars().iter().any(|var| point[var.index()].fract() != 0.0) {
                let unit = term.coefficient.abs();
                tolerance +=
                    (1e-9 * value.abs()).min(1e-6 * unit).max(1e-9 * unit) + 1e-15 * value.abs();
            } else if term.coefficient.fract() != 0.0 {
                tolerance += (1e-13 * value.abs()).min(1e-6 + 1e-15 * value.abs());
            }
            value
        }));
        tolerance = f64::min(tolerance, 1e-3);
        // A limit like 0.1 * 30 misses the whole number it stands for by a rounding error.
        let (lower, upper) = match self.relation {
            Relation::Not(banned) => (banned, banned),
            within => within.limits(),
        };
        let nearest = if (value - lower).abs() < (value - upper).abs() { lower } else { upper };
        if nearest.is_finite() && nearest.fract() != 0.0 {
            tolerance += 4.0 * f64::EPSILON * nearest.abs();
        }
        self.relation.violation(value, tolerance)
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
        let unit = lower - self.body.constant();
        let bit = |term: &Term| match *term.vars() {
            [bit] if bit.algebra() == Algebra::Bit && term.coefficient == unit => Some(bit.index()),
            _ => None,
        };
        let terms = self.body.terms().iter().filter(|term| !term.vars().is_empty());
        (lower == upper && self.body.degree() == 1).then(|| terms.map(bit).collect())?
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

/// How the cost of a broken soft constraint grows with the violation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SoftCost {
    /// The weight, once: as for a Max-SAT clause.
    Flat,
    /// The weight times the violation, as in dimod.
    Linear,
    /// The weight times the squared violation, as in dimod.
    Quadratic,
}

/// Whether a constraint may be broken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strength {
    /// A point that breaks it is infeasible.
    Hard {
        /// What the smallest violation costs in the QUBO; `None` leaves it to the compiler.
        penalty: Option<f64>,
    },
    /// Breaking it worsens the objective.
    Soft {
        /// The price, above zero.
        weight: f64,
        /// How the price grows with the violation.
        cost: SoftCost,
    },
}

impl Strength {
    /// What a violation of this size adds to a minimised objective: nothing for a hard constraint.
    pub fn price(self, violation: f64) -> f64 {
        match self {
            Self::Soft { weight, cost } if violation > 0.0 => match cost {
                SoftCost::Flat => weight,
                SoftCost::Linear => weight * violation,
                SoftCost::Quadratic => weight * violation * violation,
            },
            _ => 0.0,
        }
    }
}

/// A named [`Condition`] that answers must, or should, keep.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    /// The name shown in reports, such as `one_team[Alice]`.
    pub name: String,
    /// What has to hold.
    pub condition: Condition,
    /// Whether it may be broken.
    pub strength: Strength,
}

impl Constraint {
    /// Whether a point that breaks this constraint is infeasible.
    pub fn is_hard(&self) -> bool {
        matches!(self.strength, Strength::Hard { .. })
    }
}
