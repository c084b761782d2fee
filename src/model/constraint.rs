//! Constraints: named conditions that must hold, or that cost something when they do not.

use super::Condition;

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
            Self::Soft { .. } | Self::Hard { .. } => 0.0,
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
