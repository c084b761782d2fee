//! Strict, `!=` and soft constraints, and indicators, as hard `<=`, `>=` and `==` rows.
//!
//! They use *big-M* rows such as `body <= upper + M·bit`, where M is just large enough that the row
//! says nothing once the bit is set.

use super::Standard;
use crate::compile::row::Row;
use crate::model::{Condition, Constraint, Domain, Polynomial, SoftCost, Strength, Var};

impl Standard {
    /// Adds a constraint, and returns what it adds to a minimised objective.
    pub(super) fn add_constraint(&mut self, constraint: &Constraint) -> Option<Polynomial> {
        let name = &constraint.name;
        let condition = self.respell(&constraint.condition)?;
        let is_inclusive = condition.relation.is_inclusive();
        match constraint.strength {
            Strength::Hard { .. } if is_inclusive => self.require(name, condition)?,
            Strength::Hard { .. } => self.require_strict(name, &condition)?,
            Strength::Soft { weight, cost: SoftCost::Flat } => {
                return Some(weight * self.is_broken(name, &condition)?);
            }
            // The violation of a strict bound has no size.
            Strength::Soft { .. } if !is_inclusive => return None,
            strength @ Strength::Soft { cost: SoftCost::Linear, .. } if self.dialect.is_dimod => {
                let constraint = Constraint { name: name.clone(), condition, strength };
                self.model.add_constraint(constraint).ok()?;
            }
            Strength::Soft { weight, cost: SoftCost::Linear } => {
                return Some(weight * self.excess(name, &condition)?);
            }
            Strength::Soft { weight, cost: SoftCost::Quadratic } => {
                let excess = self.excess(name, &condition)?;
                return Some(weight * (excess * excess));
            }
        }
        Some(Polynomial::default())
    }

    /// Requires a condition with `<`, `>` or `!=`.
    fn require_strict(&mut self, name: &str, condition: &Condition) -> Option<()> {
        let row = self.whole_row(condition)?;
        if row.is_negated {
            self.tie_truth(name, condition, &1.0.into())
        } else {
            self.require(name, row.body.between(row.lower, row.upper))
        }
    }

    /// A 0 or 1 that has to be 1 where the condition is broken.
    fn is_broken(&mut self, name: &str, condition: &Condition) -> Option<Polynomial> {
        if !condition.relation.is_inclusive() {
            let is_kept = self.declare("kept", Domain::Binary)?;
            self.tie_truth(name, condition, &is_kept.into())?;
            return Some(1.0 - is_kept);
        }
        let (lower, upper) = condition.relation.limits();
        let (least, most) = self.model.range(&condition.body);
        let is_broken = self.declare("broken", Domain::Binary)?;
        let below = (lower - least) * is_broken;
        let above = (most - upper) * is_broken;
        self.require_loosened(name, condition, below, above)?;
        Some(is_broken.into())
    }

    /// A new variable that is at least the violation of an inclusive condition.
    fn excess(&mut self, name: &str, condition: &Condition) -> Option<Var> {
        let body = &condition.body;
        let (lower, upper) = condition.relation.limits();
        let (least, most) = self.model.range(body);
        let worst = (lower - least).max(most - upper).max(0.0);
        let is_whole = self.model.is_whole(body)
            && [body.constant(), lower, upper].iter().all(|number| number.round() == *number);
        let domain = if is_whole {
            Domain::Integer { lower: 0.0, upper: worst }
        } else {
            Domain::Real { lower: 0.0, upper: worst, step: None }
        };
        let excess = self.declare("excess", domain)?;
        self.require_loosened(name, condition, excess.into(), excess.into())?;
        Some(excess)
    }

    /// Requires `lower − below <= body <= upper + above`, on each side that the body can pass.
    fn require_loosened(
        &mut self,
        name: &str,
        condition: &Condition,
        below: Polynomial,
        above: Polynomial,
    ) -> Option<()> {
        let (lower, upper) = condition.relation.limits();
        let (least, most) = self.model.range(&condition.body);
        if lower > least {
            self.require(name, (&condition.body + below).at_least(lower))?;
        }
        if upper < most {
            self.require(name, (&condition.body - above).at_most(upper))?;
        }
        Some(())
    }

    /// The condition in whole numbers, if its variables are whole and its coefficients share a unit.
    fn whole_row(&self, condition: &Condition) -> Option<Row> {
        let is_whole = |var: &Var| self.model.variables()[var.index()].domain.step().is_some();
        let row = Row::of_model(&self.model, condition);
        (!row.is_rounded && condition.body.vars().iter().all(is_whole)).then_some(row)
    }

    /// Makes `truth`, which is 0 or 1, tell whether the condition holds.
    pub(super) fn tie_truth(
        &mut self,
        name: &str,
        condition: &Condition,
        truth: &Polynomial,
    ) -> Option<()> {
        let Row { body, lower, upper, is_negated, .. } = self.whole_row(condition)?;
        let (least, most) = self.model.range(&body);
        let is_inside = if is_negated { 1.0 - truth } else { truth.clone() };
        if lower.max(least) > upper.min(most) {
            return self.require(name, is_inside.equals(0.0));
        }
        let can_fall_short = least < lower;
        let can_exceed = most > upper;
        match (can_fall_short, can_exceed) {
            (false, false) => self.require(name, is_inside.equals(1.0)),
            (true, false) => self.tie_level(name, &body, lower, is_inside),
            (false, true) => self.tie_level(name, &body, upper + 1.0, 1.0 - is_inside),
            (true, true) => {
                let is_above = self.declare("above", Domain::Binary)?;
                self.require(name, (&is_inside + is_above).at_most(1.0))?;
                self.tie_level(name, &body, lower, is_inside + is_above)?;
                self.tie_level(name, &body, upper + 1.0, is_above.into())
            }
        }
    }

    /// Makes `reaches`, which is 0 or 1, tell whether a whole body is at least `level`.
    fn tie_level(
        &mut self,
        name: &str,
        body: &Polynomial,
        level: f64,
        reaches: Polynomial,
    ) -> Option<()> {
        let (least, most) = self.model.range(body);
        self.require(name, (body - (level - least) * &reaches).at_least(least))?;
        self.require(name, (body - (most - level + 1.0) * reaches).at_most(level - 1.0))
    }
}
