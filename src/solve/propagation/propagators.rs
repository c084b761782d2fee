//! A model's conditions in the form that propagation reads.

use std::sync::Arc;

use crate::model::{Condition, Model, Polynomial, Relation, Role, Strength, Variable};
use crate::structure::{has_whole_energies, inclusive_limits};

/// A variable with this many values or more is too large to branch on in f64.
const MOST_VALUES: u64 = 1 << 50;

/// Why a condition is propagated.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// It must hold.
    Hard,
    /// Breaking it has a price.
    Soft(Strength),
    /// The indicator at this index is 1 exactly when it holds.
    Defines(usize),
}

/// Limits on the value of a condition's body, without its constant.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub lower: f64,
    pub upper: f64,
}

/// One condition.
pub(super) struct Propagator {
    pub condition: Condition,
    pub purpose: Purpose,
    /// The limits that the body keeps wherever the condition holds.
    pub when_true: Limits,
    /// The limits that it keeps wherever the condition is broken.
    pub when_false: Limits,
    /// Whether the body is a whole number at every point, so that no rounding needs allowing for.
    pub is_whole: bool,
}

/// Every condition of a model whose variables have finitely many values.
pub struct Propagators {
    pub model: Arc<Model>,
    pub(super) list: Vec<Propagator>,
    /// For each variable, the positions of the propagators that it occurs in.
    pub watchers: Vec<Vec<u32>>,
    /// The objective as a minimisation.
    pub energy: Polynomial,
    pub has_whole_energies: bool,
}

impl Propagators {
    /// `None` if a variable has endlessly many values.
    pub fn new(model: &Arc<Model>) -> Option<Arc<Self>> {
        if !model.variables().iter().all(is_finite) {
            return None;
        }
        let mut this = Self {
            model: Arc::clone(model),
            list: Vec::new(),
            watchers: vec![Vec::new(); model.variables().len()],
            energy: model.objective() * model.sense().sign(),
            has_whole_energies: has_whole_energies(model),
        };
        for discrete in model.discretes() {
            let cases_taken: Polynomial = discrete.cases.iter().map(|&(_, bit)| bit).sum();
            this.add(cases_taken.equals(1.0), Purpose::Hard);
        }
        for (index, variable) in model.variables().iter().enumerate() {
            if let Role::Indicator(condition) = &variable.role {
                this.add(Condition::clone(condition), Purpose::Defines(index));
            }
        }
        for constraint in model.constraints() {
            let purpose = match constraint.strength {
                Strength::Hard { .. } => Purpose::Hard,
                soft @ Strength::Soft { .. } => Purpose::Soft(soft),
            };
            this.add(constraint.condition.clone(), purpose);
        }
        Some(Arc::new(this))
    }

    /// The number of conditions.
    pub fn count(&self) -> usize {
        self.list.len()
    }

    fn add(&mut self, condition: Condition, purpose: Purpose) {
        let position = self.list.len() as u32;
        for var in condition.body.vars() {
            self.watchers[var.index()].push(position);
        }
        if let Purpose::Defines(indicator) = purpose {
            self.watchers[indicator].push(position);
        }
        let is_whole = self.model.is_whole(&condition.body);
        let when_true = self.limits(&condition, is_whole);
        let when_false = match condition.negated() {
            Some(negated) => self.limits(&negated, is_whole),
            None => Limits { lower: f64::NEG_INFINITY, upper: f64::INFINITY },
        };
        self.list.push(Propagator { condition, purpose, when_true, when_false, is_whole });
    }

    fn limits(&self, condition: &Condition, is_whole: bool) -> Limits {
        if is_whole && matches!(condition.relation, Relation::Within(..)) {
            let (lower, upper) = inclusive_limits(&self.model, condition);
            return Limits { lower, upper };
        }
        let (lower, upper) = condition.relation.limits();
        let constant = condition.body.constant();
        let allowance = self.model.allowance(condition);
        Limits { lower: lower - constant - allowance, upper: upper - constant + allowance }
    }
}

fn is_finite(variable: &Variable) -> bool {
    variable.fixed.is_some() || variable.domain.size().is_some_and(|size| size < MOST_VALUES)
}
