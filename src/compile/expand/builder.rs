//! Building an expansion: the variables in order, then the constraints, then the objective.
//!
//! Polynomials that the methods take are in the original's variables unless they say otherwise, and
//! those that they return are in the expansion's.

use super::cases::KnownCases;
use super::extreme::Extreme;
use super::plan::{Plan, Rewrite};
use super::point_map::Source;
use super::{Expansion, PointMap};
use crate::compile::Origin;
use crate::model::{
    Condition, Constraint, Definition, Discrete, Domain, Label, Limit, Model, ModelError,
    Polynomial, Role, Strength, Var, Variable,
};

pub(super) type Result<T> = std::result::Result<T, ModelError>;

/// The name and the strength of some rows of the expansion.
#[derive(Clone, Copy)]
pub(super) struct RowKind<'a> {
    pub name: &'a str,
    pub strength: Strength,
}

impl<'a> RowKind<'a> {
    /// For the rows that give a new variable its value.
    pub fn defining(name: &'a str) -> Self {
        Self { name, strength: Strength::Hard { penalty: None } }
    }
}

pub(super) struct Builder<'a> {
    pub original: &'a Model,
    pub plan: &'a Plan<'a>,
    pub model: Model,
    pub points: PointMap,
    pub known_cases: KnownCases,
    /// The cells of tables that lookups have visited, which count towards [`Limit::LOOP_STEPS`].
    pub visited_cells: u64,
    variable_origins: Vec<Origin>,
    constraint_origins: Vec<Origin>,
}

impl<'a> Builder<'a> {
    pub fn new(original: &'a Model, plan: &'a Plan<'a>) -> Self {
        Self {
            original,
            plan,
            model: original.empty_copy(),
            points: PointMap::default(),
            known_cases: KnownCases::default(),
            visited_cells: 0,
            variable_origins: Vec::new(),
            constraint_origins: Vec::new(),
        }
    }

    pub fn build(mut self, shown: &[Var]) -> Result<Expansion> {
        self.add_variables()?;
        for (position, constraint) in self.original.constraints().iter().enumerate() {
            self.add_constraint(constraint, &self.plan.rewrites[position])?;
            self.credit_new_parts_to(Origin::Constraint(position));
        }
        let objective = self.spell(self.original.objective())?;
        self.model.set_objective(self.original.sense(), objective)?;
        self.forget_defined_spellings(shown);
        Ok(Expansion {
            model: self.model,
            original_variables: self.original.with_only(std::iter::empty()),
            points: self.points,
            variable_origins: self.variable_origins,
            constraint_origins: self.constraint_origins,
        })
    }

    fn add_variables(&mut self) -> Result<()> {
        let mut spelled_terms = 0;
        for (index, variable) in self.original.variables().iter().enumerate() {
            let var = self.original.var(index);
            if let Role::Case(position) = variable.role {
                // All the cases of a discrete variable are added with its first.
                if index == self.points.spellings.len() {
                    self.copy_discrete(&self.original.discretes()[position])?;
                    self.credit_new_parts_to(Origin::Discrete(position));
                }
                continue;
            }
            match &variable.definition {
                Some(definition) => {
                    let spelling = self.spell_definition(var, definition)?;
                    spelled_terms += spelling.terms().len();
                    Limit::TERMS.check(spelled_terms)?;
                    self.points.spellings.push(spelling);
                }
                None if self.plan.needs[index].one_hot => {
                    self.add_one_hot_integer(var, variable)?
                }
                None => self.copy_variable(var, variable)?,
            }
            self.credit_new_parts_to(Origin::Variable(var));
        }
        Ok(())
    }

    /// Copies a declared variable or an indicator.
    pub fn copy_variable(&mut self, var: Var, variable: &Variable) -> Result<()> {
        let copy = if let Role::Indicator(condition) = &variable.role {
            let condition = self.spell_condition(condition)?;
            self.model.indicator(variable.label.to_string(), condition)?
        } else {
            self.model.variable(variable.label.clone(), variable.domain)?
        };
        if let Some(encoding) = variable.encoding {
            self.model.set_encoding(copy, encoding)?;
        }
        self.finish_copy(var, copy)
    }

    fn copy_discrete(&mut self, discrete: &Discrete) -> Result<()> {
        let cases = discrete.cases.iter().map(|(case, _)| case.clone());
        let copies = self.model.discrete(discrete.label.clone(), cases)?;
        if let Some(encoding) = discrete.encoding {
            self.model.set_encoding(copies[0], encoding)?;
        }
        for (var, copy) in discrete.bits().zip(copies) {
            self.finish_copy(var, copy)?;
        }
        Ok(())
    }

    fn finish_copy(&mut self, var: Var, copy: Var) -> Result<()> {
        if let Some(value) = self.original.variables()[var.index()].fixed {
            self.model.fix(copy, value)?;
        }
        self.points.sources.push(Source::Copy(var));
        self.points.spellings.push(copy.into());
        Ok(())
    }

    fn spell_definition(&mut self, var: Var, definition: &Definition) -> Result<Polynomial> {
        let need = self.plan.needs[var.index()];
        if !need.push.is_any() {
            return Ok(Polynomial::default());
        }
        let name = &self.original.variables()[var.index()].label.to_string();
        match definition {
            Definition::Max(arguments) => self.extreme(name, var, &Extreme::max(arguments)),
            Definition::Min(arguments) => self.extreme(name, var, &Extreme::min(arguments)),
            Definition::Abs(argument) => self.extreme(name, var, &Extreme::abs(argument)),
            Definition::Lookup { table, axes } => self.lookup(name, table, axes),
            Definition::Repeats(arguments) => self.repeats(name, arguments),
            Definition::Overlap { starts, lengths } if need.amount => {
                self.total_overlap(name, starts, lengths)
            }
            // The number of such pairs is 0 exactly when the overlap is.
            Definition::Overlap { starts, lengths } => {
                self.overlapping_pairs(name, starts, lengths)
            }
        }
    }

    fn add_constraint(&mut self, constraint: &Constraint, rewrite: &Rewrite) -> Result<()> {
        let kind = RowKind { name: &constraint.name, strength: constraint.strength };
        let conditions = match rewrite {
            Rewrite::Plain => std::slice::from_ref(&constraint.condition),
            Rewrite::Split(conditions) => conditions,
            Rewrite::AllDifferent(arguments) => return self.require_all_different(kind, arguments),
            Rewrite::NoOverlap { starts, lengths } => {
                return self.require_no_overlap(kind, starts, lengths);
            }
        };
        for condition in conditions {
            self.add_row(kind, self.spell_condition(condition)?)?;
        }
        Ok(())
    }

    fn credit_new_parts_to(&mut self, origin: Origin) {
        self.variable_origins.resize(self.model.variables().len(), origin);
        self.constraint_origins.resize(self.model.constraints().len(), origin);
    }

    /// Frees the spellings of defined variables, which may be as large as the objective.
    fn forget_defined_spellings(&mut self, shown: &[Var]) {
        let mut is_kept: Vec<bool> = self
            .original
            .variables()
            .iter()
            .map(|variable| variable.definition.is_none())
            .collect();
        for var in shown {
            is_kept[var.index()] = true;
        }
        for (spelling, is_kept) in self.points.spellings.iter_mut().zip(is_kept) {
            if !is_kept {
                *spelling = Polynomial::default();
            }
        }
    }

    /// Puts each variable's spelling in its place.
    pub fn spell(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        Ok(polynomial.compose(&self.points.spellings)?)
    }

    pub fn spell_all(&self, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        polynomials.iter().map(|polynomial| self.spell(polynomial)).collect()
    }

    fn spell_condition(&self, condition: &Condition) -> Result<Condition> {
        Ok(Condition { body: self.spell(&condition.body)?, relation: condition.relation })
    }

    /// Adds a condition on the expansion's variables.
    pub fn add_row(&mut self, kind: RowKind, condition: Condition) -> Result<()> {
        let RowKind { name, strength } = kind;
        self.model.add_constraint(Constraint { name: name.to_owned(), condition, strength })
    }

    /// 1 where a condition on the expansion's variables holds, and 0 elsewhere.
    pub fn truth(&mut self, name: &str, condition: Condition) -> Result<Polynomial> {
        if condition.body.degree() == 0 {
            return Ok(f64::from(condition.holds(&[])).into());
        }
        self.points.sources.push(Source::Indicator);
        Ok(self.model.indicator(name, condition)?.into())
    }

    pub fn new_variable(&mut self, stem: &str, domain: Domain, source: Source) -> Result<Var> {
        self.points.sources.push(source);
        self.model.variable(self.unused_label(stem), domain)
    }

    /// A new discrete variable, as the bits of its cases.
    pub fn new_discrete(&mut self, stem: &str, count: usize, source: Source) -> Result<Vec<Var>> {
        Limit::VARIABLES.check(count)?;
        self.points.sources.push(source);
        self.model.discrete(self.unused_label(stem), 0..count)
    }

    /// A label such as `before.12`, which neither model has.
    fn unused_label(&self, stem: &str) -> Label {
        let mut text = format!("{stem}.{}", self.model.variables().len());
        loop {
            let label = Label::from(text.as_str());
            if self.original.find(&label).or(self.model.find(&label)).is_none() {
                return label;
            }
            text.push('_');
        }
    }

    /// Whether each of the polynomials has a greatest value, as [`Builder::require_one_of`] needs.
    pub fn are_bounded_above(&self, polynomials: &[Polynomial]) -> bool {
        polynomials.iter().all(|polynomial| self.greatest(polynomial).is_finite())
    }

    pub fn greatest(&self, polynomial: &Polynomial) -> f64 {
        let (_, most) = self.original.range(polynomial);
        most
    }

    /// Requires that at least one of the options is at most 0.
    ///
    /// New *selector* bits choose one. Each option gets the row `option <= M·(1 − selector)`, where M
    /// is its greatest value, so that the row says nothing unless the option is chosen.
    pub fn require_one_of(
        &mut self,
        kind: RowKind,
        stem: &str,
        options: &[Polynomial],
    ) -> Result<()> {
        let selectors: Vec<Polynomial> = match options {
            [_] => vec![1.0.into()],
            [first, second] => {
                let source = Source::FirstIsLeast([first.clone(), second.clone()]);
                let is_first = self.new_variable(stem, Domain::Binary, source)?;
                vec![is_first.into(), 1.0 - is_first]
            }
            _ => {
                let source = Source::WhichIsLeast(options.to_vec());
                self.new_discrete(stem, options.len(), source)?
                    .into_iter()
                    .map(Into::into)
                    .collect()
            }
        };
        for (option, selector) in options.iter().zip(selectors) {
            let allowance = self.greatest(option).max(0.0) * (1.0 - selector);
            self.add_row(kind, (self.spell(option)? - allowance).at_most(0.0))?;
        }
        Ok(())
    }
}
