//! Declared numbers that need no searching, because the other variables decide them.
//!
//! In `load == sum(...)`, an equality defines `load`. In `minimize makespan` with `end[j] <=
//! makespan` for each job, the objective pushes `makespan` down until a row stops it, so it is the
//! greatest of the ends. A search that computes such variables never has to repair their rows.

use super::basics::Structure;
use super::rows::{hard_conditions, right_hand_side};
use crate::model::{Axis, Condition, Definition, Domain, Model, Relation, Role};

/// A variable, and the constraints that give its value.
pub(super) struct ImpliedDefinition {
    pub var: usize,
    pub kind: Implied,
    pub constraints: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Implied {
    /// Its one constraint is an equality.
    ByEquality,
    /// Each constraint is a lower limit, and less is better.
    PushedDown,
    /// Each constraint is an upper limit, and more is better.
    PushedUp,
}

/// What is known of each variable while definitions are chosen.
#[derive(Clone, Default)]
struct Usage {
    /// The constraints that it is in.
    constraints: Vec<usize>,
    /// Whether it is in a product, in a constraint or in the objective.
    is_multiplied: bool,
    /// Its linear coefficient in the energy.
    cost: f64,
    /// Whether one of the model's own indicators or definitions reads it.
    is_argument: bool,
    /// Whether it depends on one of those.
    is_downstream: bool,
    /// Whether it is defined already, or a definition chosen earlier reads it.
    is_settled: bool,
}

struct Finder<'a> {
    model: &'a Model,
    usages: Vec<Usage>,
    is_claimed: Vec<bool>,
    found: Vec<ImpliedDefinition>,
}

impl ImpliedDefinition {
    /// No variable that is found depends on itself, and no constraint defines two.
    pub fn find(model: &Model, structure: &Structure) -> Vec<Self> {
        let is_candidate = |var: usize| {
            let variable = &model.variables()[var];
            matches!(variable.domain, Domain::Integer { .. } | Domain::Real { step: None, .. })
                && variable.domain.size() != Some(2)
                && !variable.is_computed()
                && structure.pinned[var].is_none()
                && structure.choices.owner(var).is_none()
        };
        let candidates: Vec<usize> =
            (0..model.variables().len()).filter(|&var| is_candidate(var)).collect();
        if candidates.is_empty() {
            return Vec::new();
        }
        let mut finder = Finder::new(model, is_candidate);
        for (position, condition) in hard_conditions(model) {
            finder.try_equality(position, condition);
        }
        for var in candidates {
            finder.try_pushing(var);
        }
        finder.found
    }
}

/// The coefficient of a variable's linear term in a condition, or 0.
pub(super) fn linear_coefficient(condition: &Condition, var: usize) -> f64 {
    let terms = condition.body.variable_terms();
    let linear = &terms[..terms.partition_point(|term| term.vars().len() == 1)];
    let position = linear.binary_search_by_key(&var, |term| term.vars()[0].index());
    position.map_or(0.0, |position| linear[position].coefficient)
}

/// The variables that an indicator or a defined variable reads; none for another variable.
pub(super) fn inputs(model: &Model, var: usize) -> Vec<usize> {
    let variable = &model.variables()[var];
    let mut inputs = Vec::new();
    if let Role::Indicator(condition) = &variable.role {
        inputs.extend(condition.body.vars());
    }
    if let Some(definition) = variable.definition.as_deref() {
        inputs.extend(definition.arguments().into_iter().flat_map(|argument| argument.vars()));
        if let Definition::Lookup { axes, .. } = definition {
            for axis in axes {
                if let Axis::Bits(bits) = axis {
                    inputs.extend_from_slice(bits);
                }
            }
        }
    }
    inputs.into_iter().map(|input| input.index()).collect()
}

impl<'a> Finder<'a> {
    fn new(model: &'a Model, is_candidate: impl Fn(usize) -> bool) -> Self {
        let mut usages = vec![Usage::default(); model.variables().len()];
        for (var, variable) in model.variables().iter().enumerate() {
            usages[var].is_settled = !is_candidate(var);
            usages[var].is_downstream = variable.is_computed();
            for input in inputs(model, var) {
                usages[input].is_argument = true;
            }
        }
        for (position, constraint) in model.constraints().iter().enumerate() {
            for term in constraint.condition.body.terms() {
                for var in term.vars().iter().filter(|var| is_candidate(var.index())) {
                    usages[var.index()].constraints.push(position);
                    usages[var.index()].is_multiplied |= term.vars().len() > 1;
                }
            }
        }
        for term in model.objective().terms() {
            for var in term.vars() {
                usages[var.index()].cost = model.sense().sign() * term.coefficient;
                usages[var.index()].is_multiplied |= term.vars().len() > 1;
            }
        }
        Self {
            model,
            usages,
            is_claimed: vec![false; model.constraints().len()],
            found: Vec::new(),
        }
    }

    /// Lets an equality define the variable of it that is in the fewest other constraints.
    fn try_equality(&mut self, position: usize, condition: &Condition) {
        let Some(right_hand_side) = right_hand_side(condition) else { return };
        let terms = condition.body.variable_terms();
        let has_only_integers = terms
            .iter()
            .flat_map(|term| term.vars())
            .all(|var| !matches!(self.model.variables()[var.index()].domain, Domain::Real { .. }));
        let can_be_solved_for = |&var: &usize| {
            let usage = &self.usages[var];
            let coefficient = linear_coefficient(condition, var);
            let is_multiple = |number: f64| (number / coefficient).fract() == 0.0;
            let stays_in_domain = || match self.model.variables()[var].domain {
                Domain::Real { .. } => true,
                _ => {
                    has_only_integers
                        && is_multiple(right_hand_side)
                        && terms.iter().all(|term| is_multiple(term.coefficient))
                }
            };
            !usage.is_settled
                && usage.constraints.iter().filter(|&&other| other == position).count() == 1
                && stays_in_domain()
        };
        let linear = terms.iter().filter(|term| term.vars().len() == 1);
        let solvable = linear.map(|term| term.vars()[0].index()).filter(can_be_solved_for);
        if let Some(var) = solvable.min_by_key(|&var| self.usages[var].constraints.len()) {
            self.accept(ImpliedDefinition {
                var,
                kind: Implied::ByEquality,
                constraints: vec![position],
            });
        }
    }

    /// Lets the rows that keep a variable from its cheaper end define it.
    fn try_pushing(&mut self, var: usize) {
        let usage = &self.usages[var];
        if usage.is_settled || usage.is_multiplied || usage.is_argument || usage.cost == 0.0 {
            return;
        }
        let mut stoppers = Vec::new();
        for &position in &usage.constraints {
            let constraint = &self.model.constraints()[position];
            let relation = constraint.condition.relation;
            let (lower, upper) = relation.limits();
            let is_one_sided = lower.is_finite() != upper.is_finite();
            if !(constraint.is_hard() && is_one_sided && relation.is_inclusive())
                || matches!(relation, Relation::Not(_))
            {
                return;
            }
            let is_lower_limit =
                lower.is_finite() == (linear_coefficient(&constraint.condition, var) > 0.0);
            if is_lower_limit == (usage.cost > 0.0) {
                stoppers.push(position);
            }
        }
        if !stoppers.is_empty() && stoppers.iter().all(|&position| !self.is_claimed[position]) {
            let kind = if usage.cost > 0.0 { Implied::PushedDown } else { Implied::PushedUp };
            self.accept(ImpliedDefinition { var, kind, constraints: stoppers });
        }
    }

    /// Takes a definition, unless it might close a circle through the model's own definitions.
    fn accept(&mut self, definition: ImpliedDefinition) {
        let bodies = (definition.constraints.iter())
            .map(|&position| &self.model.constraints()[position].condition.body);
        let vars: Vec<usize> = bodies.flat_map(|body| body.vars()).map(|var| var.index()).collect();
        let is_downstream = vars.iter().any(|&var| self.usages[var].is_downstream);
        if is_downstream && self.usages[definition.var].is_argument {
            return;
        }
        self.usages[definition.var].is_downstream = is_downstream;
        for var in vars {
            self.usages[var].is_settled = true;
        }
        for &position in &definition.constraints {
            self.is_claimed[position] = true;
        }
        self.found.push(definition);
    }
}
