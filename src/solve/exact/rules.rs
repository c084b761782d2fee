//! A model's conditions as branch and bound propagates them.

use std::sync::Arc;

use crate::model::{Condition, Model, Polynomial, Relation, Role, Strength, Var};
use crate::search::inclusive_limits;

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Hard,
    Soft(Strength),
    Defines(usize),
}

pub(super) struct Rule {
    pub condition: Condition,
    pub purpose: Purpose,
    /// Limits that the body without its constant keeps wherever the condition is false, and
    /// wherever it is true.
    pub limits: [(f64, f64); 2],
    pub is_whole: bool,
}

pub struct Rules {
    pub(super) model: Arc<Model>,
    pub(super) rules: Vec<Rule>,
    /// The rules that each variable is in.
    pub(super) uses: Vec<Vec<u32>>,
    /// The objective as a minimisation.
    pub(super) energy: Polynomial,
    pub(super) has_whole_steps: bool,
}

impl Rules {
    /// `None` if a variable has endlessly many values.
    pub fn new(model: &Arc<Model>) -> Option<Arc<Self>> {
        let is_finite = |variable: &crate::model::Variable| {
            variable.fixed.is_some() || variable.domain.size().is_some_and(|size| size < 1 << 50)
        };
        if !model.variables().iter().all(is_finite) {
            return None;
        }
        let cases = model.discretes().iter().map(|discrete| {
            (
                discrete.cases.iter().map(|case| case.1).sum::<Polynomial>().equals(1.0),
                Purpose::Hard,
            )
        });
        let indicators = model.variables().iter().enumerate().filter_map(|(index, variable)| {
            match &variable.role {
                Role::Indicator(condition) => {
                    Some(((**condition).clone(), Purpose::Defines(index)))
                }
                _ => None,
            }
        });
        let constraints = model.constraints().iter().map(|constraint| {
            (
                constraint.condition.clone(),
                if constraint.is_hard() {
                    Purpose::Hard
                } else {
                    Purpose::Soft(constraint.strength)
                },
            )
        });
        let (mut rules, mut uses) = (Vec::new(), vec![Vec::new(); model.variables().len()]);
        for (condition, purpose) in cases.chain(indicators).chain(constraints) {
            let is_whole = model.is_whole(&condition.body);
            let limits =
                [condition.negated().as_ref(), Some(&condition)].map(|condition| match condition {
                    Some(within @ Condition { relation: Relation::Within(..), .. }) if is_whole => {
                        inclusive_limits(model, within)
                    }
                    Some(Condition { body, relation }) => (
                        relation.limits().0 - body.constant(),
                        relation.limits().1 - body.constant(),
                    ),
                    None => (f64::NEG_INFINITY, f64::INFINITY),
                });
            let own = if let Purpose::Defines(index) = purpose { Some(index) } else { None };
            condition
                .body
                .vars()
                .into_iter()
                .map(Var::index)
                .chain(own)
                .for_each(|index| uses[index].push(rules.len() as u32));
            rules.push(Rule { condition, purpose, limits, is_whole });
        }
        let energy = model.objective() * model.sense().sign();
        Some(Arc::new(Self {
            model: Arc::clone(model),
            rules,
            uses,
            energy,
            has_whole_steps: super::has_whole_steps(model),
        }))
    }
}
