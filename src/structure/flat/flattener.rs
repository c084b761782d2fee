//! The passes that flatten a model, and its rows and objective.

use annealab_kernels::local_search::{
    Builder, Domain, FlatModel, Limits, Price, Product, Purpose, Sum,
};

use crate::model::{self, Condition, Model, Polynomial, Relation, SoftCost, Strength};
use crate::structure::Structure;
use crate::structure::rows::inclusive_limits;
use crate::structure::slack::Slack;

pub(super) struct Flattener<'a> {
    pub model: &'a Model,
    pub structure: &'a Structure,
    pub builder: Builder,
    /// Whether a constraint needs no row of its own: the moves keep it, or a definition has it.
    pub is_handled: Vec<bool>,
}

impl<'a> Flattener<'a> {
    pub fn flatten(model: &'a Model, structure: &'a Structure, slacks: &[Slack]) -> FlatModel {
        let domains = model.variables().iter().map(|variable| flat_domain(variable.domain));
        let builder = Builder::new(domains.collect());
        let is_handled = vec![false; model.constraints().len()];
        let mut this = Self { model, structure, builder, is_handled };
        this.fix_pinned_variables();
        this.add_choices();
        this.add_definitions();
        for slack in slacks {
            this.add_row_without_slack(slack);
        }
        this.add_implied_definitions();
        this.add_constraints();
        this.add_objective();
        this.builder.build()
    }

    fn fix_pinned_variables(&mut self) {
        for (var, pinned) in self.structure.pinned.iter().enumerate() {
            if let Some(value) = *pinned {
                self.builder.fix(var, value);
            }
        }
    }

    /// Requires a value of a variable that the search moves or computes, and so cannot fix.
    pub fn require_value(&mut self, var: usize, value: f64) {
        let sum = Sum { linear: vec![(var as u32, 1.0)], ..Sum::default() };
        self.builder.add_row(sum, Limits::between(value, value), Purpose::Hard);
    }

    pub fn add_condition(&mut self, condition: &Condition, purpose: Purpose) -> u32 {
        let (lower, upper) = inclusive_limits(self.model, condition);
        let is_negated = matches!(condition.relation, Relation::Not(_));
        let sum = Sum { constant: 0.0, ..flat_sum(&condition.body) };
        self.builder.add_row(sum, Limits { lower, upper, is_negated }, purpose)
    }

    /// Holds the slack bits at 0, and gives the rest of their row the room that they would fill.
    fn add_row_without_slack(&mut self, slack: &Slack) {
        if std::mem::replace(&mut self.is_handled[slack.constraint], true) {
            return;
        }
        let condition = &self.model.constraints()[slack.constraint].condition;
        let (wanted, _) = condition.relation.limits();
        let mut rest = flat_sum(&condition.body);
        rest.linear.retain(|&(var, _)| slack.digits.iter().all(|&(bit, _)| bit != var as usize));
        for &(bit, _) in &slack.digits {
            self.builder.fix(bit, 0.0);
        }
        // The slack is `sign * (wanted - rest)`, so its cost moves to the rest of the row.
        let cost_per_unit = -self.model.sense().sign() * slack.cost * slack.sign;
        if cost_per_unit != 0.0 {
            for &(var, coefficient) in &rest.linear {
                self.builder.add_energy_term(cost_per_unit * coefficient, &[var]);
            }
        }
        let other_end = wanted - slack.sign * slack.most();
        let limits = Limits::between(wanted.min(other_end), wanted.max(other_end));
        self.builder.add_row(rest, limits, Purpose::Hard);
    }

    fn add_constraints(&mut self) {
        for (position, constraint) in self.model.constraints().iter().enumerate() {
            if !self.is_handled[position] {
                self.add_condition(&constraint.condition, purpose(constraint.strength));
            }
        }
    }

    fn add_objective(&mut self) {
        let sign = self.model.sense().sign();
        let mut vars = Vec::new();
        for term in self.model.objective().terms() {
            vars.clear();
            vars.extend(term.vars().iter().map(|var| var.index() as u32));
            self.builder.add_energy_term(sign * term.coefficient, &vars);
        }
    }
}

pub(super) fn flat_sum(polynomial: &Polynomial) -> Sum {
    let mut sum = Sum { constant: polynomial.constant(), ..Sum::default() };
    for term in polynomial.variable_terms() {
        match term.vars() {
            [var] => sum.linear.push((var.index() as u32, term.coefficient)),
            vars => sum.products.push(Product {
                coefficient: term.coefficient,
                vars: vars.iter().map(|var| var.index() as u32).collect(),
            }),
        }
    }
    sum
}

fn flat_domain(domain: model::Domain) -> Domain {
    let (lower, upper) = domain.bounds();
    let upper = if upper.is_finite() { domain.nearest(upper) } else { upper };
    Domain { lower, upper, step: domain.step() }
}

fn purpose(strength: Strength) -> Purpose {
    let Strength::Soft { weight, cost } = strength else { return Purpose::Hard };
    Purpose::Soft(match cost {
        SoftCost::Flat => Price { flat: weight, ..Price::default() },
        SoftCost::Linear => Price { per_unit: weight, ..Price::default() },
        SoftCost::Quadratic => Price { per_squared_unit: weight, ..Price::default() },
    })
}
