//! What each definition and each constraint of a model needs from its expansion.
//!
//! A variable is *pushed down* if a lower value may help a point, by a better objective or a kept
//! constraint, and *pushed up* if a higher one may. A `max` that is only pushed down needs no more
//! than `t >= a` for each argument, since a larger t never helps.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::Style;
use super::extreme::Extreme;
use crate::model::{
    Axis, Condition, Constraint, Definition, Domain, Model, Polynomial, Relation, Role, Sense,
    SoftCost, Strength, Term, Var,
};

/// A required `all_different` is written with one-hot bits if no argument has more than this many
/// values for each argument. With more, pairwise `!=` takes fewer bits.
const VALUES_PER_ARGUMENT: f64 = 8.0;

/// The directions in which a value is pushed. One that is pushed in neither is not used.
#[derive(Clone, Copy, Default)]
pub(super) struct Push {
    pub down: bool,
    pub up: bool,
}

impl Push {
    const BOTH: Self = Self { down: true, up: true };

    pub fn is_any(self) -> bool {
        self.down || self.up
    }

    /// How a relation pushes its body.
    fn by(relation: Relation) -> Self {
        match relation {
            Relation::Within(lower, upper) => {
                Self { down: upper != Unbounded, up: lower != Unbounded }
            }
            Relation::Not(_) => Self::BOTH,
        }
    }

    /// How this pushes a factor whose cofactor lies in a range.
    fn through(self, (least, most): (f64, f64)) -> Self {
        Self {
            down: (self.down && most > 0.0) || (self.up && least < 0.0),
            up: (self.up && most > 0.0) || (self.down && least < 0.0),
        }
    }
}

/// What is asked of one variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Need {
    pub push: Push,
    /// Whether more matters of it than whether it is 0.
    pub amount: bool,
    /// Whether it is an integer that gets a bit for each value.
    pub one_hot: bool,
    /// The first required `all_different` that has this very variable as an argument.
    pub differs_in: Option<usize>,
}

/// How a constraint is written.
pub(super) enum Rewrite<'a> {
    /// As it is, with each variable's spelling put in.
    Plain,
    /// As several: `max(a, b) <= 5` is `a <= 5` and `b <= 5`.
    Split(Vec<Condition>),
    AllDifferent(&'a [Polynomial]),
    NoOverlap {
        starts: &'a [Polynomial],
        lengths: &'a [Polynomial],
    },
}

pub(super) struct Plan<'a> {
    model: &'a Model,
    pub style: Style,
    /// By variable.
    pub needs: Vec<Need>,
    /// By constraint.
    pub rewrites: Vec<Rewrite<'a>>,
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a Model, style: Style, shown: &[Var]) -> Self {
        let needs = vec![Need::default(); model.variables().len()];
        let mut plan = Self { model, style, needs, rewrites: Vec::new() };
        for &var in shown {
            plan.push(&var.into(), Push::BOTH);
        }
        let is_minimised = model.sense() == Sense::Minimize;
        plan.push(model.objective(), Push { down: is_minimised, up: !is_minimised });
        let uses = count_uses(model);
        for constraint in model.constraints() {
            let rewrite = plan.choose_rewrite(constraint, &uses);
            plan.note_constraint(constraint, &rewrite);
            plan.rewrites.push(rewrite);
        }
        // A variable is only used by later ones, so its own needs are known when its turn comes.
        for (index, variable) in model.variables().iter().enumerate().rev() {
            if let Role::Indicator(condition) = &variable.role {
                plan.push_truth(condition, Push::BOTH);
            } else if let Some(definition) = &variable.definition {
                plan.note_definition(definition, plan.needs[index].push);
            } else if variable.cases.is_some() {
                plan.needs[index].one_hot = true;
            }
        }
        plan
    }

    fn definition(&self, var: Var) -> Option<&'a Definition> {
        self.model.variables()[var.index()].definition.as_deref()
    }

    fn choose_rewrite(&self, constraint: &Constraint, uses: &[u32]) -> Rewrite<'a> {
        let condition = &constraint.condition;
        if !constraint.is_hard() {
            return Rewrite::Plain;
        }
        if let Some((var, true)) = zero_test(condition) {
            match self.definition(var) {
                Some(Definition::Repeats(arguments)) => return Rewrite::AllDifferent(arguments),
                Some(Definition::Overlap { starts, lengths }) => {
                    return Rewrite::NoOverlap { starts, lengths };
                }
                _ => {}
            }
        }
        if self.style == Style::Indicators {
            return Rewrite::Plain;
        }
        let mut terms = condition.body.terms().iter();
        terms
            .find_map(|term| self.split(condition, term, uses))
            .map_or(Rewrite::Plain, Rewrite::Split)
    }

    /// The condition once for each argument, if `term` is a `max` that is only pushed down, or a
    /// `min` that is only pushed up, and nothing else uses it.
    fn split(&self, condition: &Condition, term: &Term, uses: &[u32]) -> Option<Vec<Condition>> {
        let &[var] = term.vars() else { return None };
        let extreme = Extreme::of(self.definition(var)?)?;
        let factor = term.coefficient;
        let push = Push::by(condition.relation).through((factor, factor));
        if uses[var.index()] > 1 || extreme.is_pushed_outwards(push) {
            return None;
        }
        let rest = &condition.body - factor * var;
        let with = |argument: &Polynomial| Condition {
            body: &rest + factor * argument,
            relation: condition.relation,
        };
        Some(extreme.arguments.iter().map(with).collect())
    }

    fn note_constraint(&mut self, constraint: &Constraint, rewrite: &Rewrite) {
        let condition = &constraint.condition;
        let push = Push::by(condition.relation);
        match (rewrite, constraint.strength) {
            (
                Rewrite::Plain,
                Strength::Soft { cost: SoftCost::Linear | SoftCost::Quadratic, .. },
            ) => {
                // A strict bound is broken by 1 when met, and by less just beyond it.
                let is_monotone = condition.relation.is_inclusive();
                self.push(&condition.body, if is_monotone { push } else { Push::BOTH });
            }
            (Rewrite::Plain, _) => self.push_truth(condition, push),
            (Rewrite::Split(conditions), _) => {
                for condition in conditions {
                    self.push(&condition.body, push);
                }
            }
            (Rewrite::AllDifferent(arguments), _) => self.note_all_different(arguments),
            (Rewrite::NoOverlap { starts, lengths }, _) => {
                for argument in starts.iter().chain(*lengths) {
                    self.push(argument, Push::BOTH);
                }
            }
        }
    }

    fn note_all_different(&mut self, arguments: &[Polynomial]) {
        let position = self.rewrites.len();
        let most_values = VALUES_PER_ARGUMENT * arguments.len() as f64;
        let suits_one_hot = |argument: &Polynomial| {
            let has_few_values = |var: Var| {
                let (lower, upper) = self.model.variables()[var.index()].bounds();
                upper - lower < most_values
            };
            self.model.is_whole_number(argument)
                && (self.has_cases(argument)
                    || self.only_integer(argument).is_some_and(has_few_values))
        };
        let is_one_hot = arguments.iter().all(suits_one_hot);
        for argument in arguments {
            self.push(argument, Push::BOTH);
            if is_one_hot {
                self.ask_for_one_hot(argument);
            }
            if let Some(var) = argument.as_var() {
                self.needs[var.index()].differs_in.get_or_insert(position);
            }
        }
    }

    fn note_definition(&mut self, definition: &Definition, push: Push) {
        if !push.is_any() {
            return;
        }
        if let Some(extreme) = Extreme::of(definition) {
            for argument in extreme.arguments.iter() {
                self.push(argument, push);
            }
            return;
        }
        for argument in definition.arguments() {
            self.push(argument, Push::BOTH);
        }
        if let Definition::Lookup { axes, .. } = definition {
            for index in axes.iter().filter_map(Axis::index) {
                self.ask_for_one_hot(index);
            }
        }
    }

    /// Notes a condition of which only the truth matters.
    fn push_truth(&mut self, condition: &Condition, push: Push) {
        match zero_test(condition) {
            Some((var, _)) => self.push_variable(var, push),
            None => self.push(&condition.body, push),
        }
    }

    /// Passes a push on a polynomial to the defined variables in it.
    fn push(&mut self, polynomial: &Polynomial, push: Push) {
        let variables = self.model.variables();
        for term in polynomial.terms() {
            for (position, &var) in term.vars().iter().enumerate() {
                if variables[var.index()].definition.is_none() {
                    continue;
                }
                let others = term.vars()[..position].iter().chain(&term.vars()[position + 1..]);
                let cofactor = Term::new(term.coefficient, others.copied());
                let range = cofactor.range(|other| variables[other.index()].bounds());
                self.push_variable(var, push.through(range));
                self.needs[var.index()].amount = true;
            }
        }
    }

    fn push_variable(&mut self, var: Var, push: Push) {
        let known = &mut self.needs[var.index()].push;
        known.down |= push.down;
        known.up |= push.up;
    }

    fn ask_for_one_hot(&mut self, polynomial: &Polynomial) {
        if let Some(var) = self.only_integer(polynomial)
            && self.style != Style::Indicators
        {
            self.needs[var.index()].one_hot = true;
        }
    }

    /// The declared integer that a polynomial is a function of, if it uses nothing else.
    fn only_integer(&self, polynomial: &Polynomial) -> Option<Var> {
        let [var] = polynomial.vars()[..] else { return None };
        let variable = &self.model.variables()[var.index()];
        let is_integer = matches!(variable.domain, Domain::Integer { .. });
        (is_integer && !variable.is_computed()).then_some(var)
    }

    /// Whether the bits that tell a polynomial's value exist, or are planned.
    pub fn has_cases(&self, polynomial: &Polynomial) -> bool {
        self.depends_on(polynomial).is_some()
    }

    /// The one thing with a bit for each value that a polynomial is a function of, if any.
    pub fn depends_on(&self, polynomial: &Polynomial) -> Option<Dependence> {
        let vars = polynomial.vars();
        let Some(&first) = vars.first() else { return Some(Dependence::Nothing) };
        let variable = &self.model.variables()[first.index()];
        if let Role::Case(discrete) = variable.role {
            let is_sibling = |var: &Var| self.model.variables()[var.index()].role == variable.role;
            return vars.iter().all(is_sibling).then_some(Dependence::Discrete(discrete));
        }
        let has_bits = matches!(variable.domain, Domain::Binary | Domain::Spin)
            || variable.cases.is_some()
            || self.needs[first.index()].one_hot;
        (vars.len() == 1 && has_bits).then_some(Dependence::Variable(first))
    }
}

/// What a polynomial is a function of.
pub(super) enum Dependence {
    Nothing,
    /// A bit, a spin or a one-hot integer.
    Variable(Var),
    /// The cases of the discrete variable at this position.
    Discrete(usize),
}

/// For `v <= 0`, `v == 0` and their negations: the variable, and whether the condition holds at 0.
fn zero_test(condition: &Condition) -> Option<(Var, bool)> {
    let holds_at_zero = match condition.relation {
        Relation::Within(Unbounded | Included(0.0), Included(0.0)) => true,
        Relation::Within(Excluded(0.0), Unbounded) | Relation::Not(0.0) => false,
        Relation::Within(..) | Relation::Not(_) => return None,
    };
    Some((condition.body.as_var()?, holds_at_zero))
}

/// How often each variable occurs in the model's polynomials.
fn count_uses(model: &Model) -> Vec<u32> {
    let mut polynomials = vec![model.objective()];
    polynomials.extend(model.constraints().iter().map(|constraint| &constraint.condition.body));
    for variable in model.variables() {
        if let Role::Indicator(condition) = &variable.role {
            polynomials.push(&condition.body);
        } else if let Some(definition) = &variable.definition {
            polynomials.extend(definition.arguments());
        }
    }
    let mut uses = vec![0; model.variables().len()];
    for var in polynomials.into_iter().flat_map(Polynomial::terms).flat_map(Term::vars) {
        uses[var.index()] += 1;
    }
    uses
}
