//! How far a model lets a condition be missed.
//!
//! PuLP, docplex and Qiskit write a third as 0.333333333333, so three of them miss 1. Their users
//! expect a row to hold when it is missed by no more than a *tolerance*. The check of a point,
//! propagation, the searches, the penalties and the proofs all take that distance from here.

use super::condition::Measured;
use super::tolerance::feasibility;
use super::{Condition, Model, ModelError, Term, Var};

impl Condition {
    /// The distance from a limit that counts as none. It is the tolerance, or less where the
    /// condition has numbers so small that the tolerance would hide them. `step` gives the least
    /// that a variable changes by.
    pub(crate) fn allowance(&self, tolerance: f64, step: impl Fn(Var) -> f64) -> f64 {
        let least_change = |term: &Term| {
            term.coefficient.abs() * term.vars().iter().map(|&var| step(var)).product::<f64>()
        };
        let (lower, upper) = self.relation.limits();
        let limits = [lower.abs(), upper.abs()].into_iter().filter(|&limit| limit > 0.0);
        let smallest = self.body.terms().iter().map(least_change).chain(limits).fold(1.0, f64::min);
        tolerance * (smallest / feasibility::SMALL_NUMBER).min(1.0)
    }
}

impl Model {
    /// The distance by which a condition may be missed and still hold: 10⁻⁶ unless it was set.
    ///
    /// A condition with a number below 10⁻³ is allowed that much less. One of whole numbers cannot
    /// be missed by less than 1, so it is exact at any tolerance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(feasibility::USUAL)
    }

    /// Sets the [tolerance](Model::tolerance), from 0 to 0.1.
    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<(), ModelError> {
        if !(0.0..=feasibility::LARGEST).contains(&tolerance) {
            return Err(ModelError::Malformed("the tolerance must be from 0 to 0.1"));
        }
        self.tolerance = Some(tolerance);
        Ok(())
    }

    /// An empty model with the same tolerance, to be filled with a rewriting of this one.
    pub(crate) fn empty_copy(&self) -> Self {
        Self { tolerance: self.tolerance, ..Self::default() }
    }

    /// The distance from its limits that counts as none for one of the model's conditions.
    pub(crate) fn allowance(&self, condition: &Condition) -> f64 {
        let step = |var: Var| self.variables[var.index()].domain.step().unwrap_or(1.0);
        condition.allowance(self.tolerance(), step)
    }

    /// The part of the allowance that a search should use. Continuous variables can meet a limit
    /// exactly, and are not pushed into the usual tolerance for a millionth of a gain.
    pub(crate) fn allowance_for_search(&self, condition: &Condition) -> f64 {
        let allowance = self.allowance(condition);
        let is_continuous = |var: &Var| self.variables[var.index()].domain.step().is_none();
        let mut vars = condition.body.terms().iter().flat_map(Term::vars);
        if !vars.any(is_continuous) {
            allowance
        } else if self.tolerance() > feasibility::USUAL {
            allowance * (1.0 - feasibility::USUAL / self.tolerance())
        } else {
            0.0
        }
    }

    /// How far a point is from keeping a condition on the model's variables: 0 if it is within
    /// the [tolerance](Model::tolerance).
    pub fn violation(&self, condition: &Condition, point: &[f64]) -> f64 {
        let Measured { value, error } = Measured::at(&condition.body, point);
        let rounding = error + condition.relation.error_of_limit(value);
        let violation = |allowance: f64| condition.relation.violation(value, rounding + allowance);
        // Working out the allowance takes another pass, and it hardly ever matters.
        if violation(0.0) == violation(self.tolerance()) {
            violation(0.0)
        } else {
            violation(self.allowance(condition))
        }
    }

    /// Whether a point keeps a condition, within the [tolerance](Model::tolerance).
    pub fn holds(&self, condition: &Condition, point: &[f64]) -> bool {
        self.violation(condition, point) == 0.0
    }
}
