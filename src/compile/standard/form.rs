//! The standard form of a model, and the steps that build it.

use rustc_hash::FxHashMap;

use crate::compile::{Expansion, Style};
use crate::model::{Condition, Domain, Label, Model, Polynomial, Role, Var, Variable};

/// What the receiver can hold beyond bits, integers, continuous variables and hard `<=`, `>=`
/// and `==` rows.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    /// 1 or 2.
    pub degree: usize,
    /// Spins, and soft rows with a linear cost, as in dimod.
    pub is_dimod: bool,
}

/// A model with the same optima. Its first variables stand for the original's, in order, unless
/// the original has definitions.
pub(crate) struct Standard {
    pub model: Model,
    /// Each original variable in terms of the new ones.
    pub spellings: Vec<Polynomial>,
    pub(super) dialect: Dialect,
    /// The variable that stands for each product of a bit and another variable.
    pub(super) products: FxHashMap<[Var; 2], Var>,
}

impl Standard {
    /// `None` where no exact rewriting is known, or where it would be over a limit.
    pub fn new(original: &Model, dialect: Dialect) -> Option<Self> {
        if !original.has_definitions() {
            return Self::of_polynomials(original, dialect);
        }
        let expansion = Expansion::new(original, Style::RowsKeepingIntegers, &[]).ok()?;
        let standard = Self::of_polynomials(&expansion.model, dialect)?;
        let through_expansion = |spelling: &Polynomial| spelling.compose(&standard.spellings).ok();
        let spellings =
            expansion.spellings().iter().map(through_expansion).collect::<Option<_>>()?;
        Some(Self { spellings, ..standard })
    }

    fn of_polynomials(original: &Model, dialect: Dialect) -> Option<Self> {
        let mut standard = Self {
            model: original.empty_copy(),
            spellings: Vec::new(),
            dialect,
            products: FxHashMap::default(),
        };
        for variable in original.variables() {
            standard.add_variable(variable, original)?;
        }
        standard.add_one_hot_rows(original)?;
        standard.add_indicator_rows(original)?;
        let mut parts = Vec::new();
        for constraint in original.constraints() {
            let price = standard.add_constraint(constraint)?;
            parts.push(price * original.sense().sign());
        }
        parts.push(original.objective().compose(&standard.spellings).ok()?);
        let objective = standard.reduce_degree(parts.into_iter().sum())?;
        standard.model.set_objective(original.sense(), objective).ok()?;
        Some(standard)
    }

    /// Declares the counterpart of one of the original's variables.
    fn add_variable(&mut self, variable: &Variable, original: &Model) -> Option<()> {
        let mut label = match variable.role {
            Role::Declared | Role::Case(_) => variable.label.clone(),
            Role::Indicator(_) => "test".into(),
        };
        if variable.role != Role::Declared {
            // The author's own names, later ones included, come first.
            while original.find(&label).or(self.model.find(&label)).is_some() {
                label = self.with_suffix(&label);
            }
        }
        let (lower, upper) = variable.bounds();
        let is_free = lower < upper;
        let spelling = match variable.domain {
            Domain::Spin if self.dialect.is_dimod && is_free => {
                self.declare(label, Domain::Spin)?.into()
            }
            Domain::Spin => {
                let bit = Domain::Integer { lower: lower.max(0.0), upper: upper.max(0.0) };
                2.0 * self.declare(label, bit)? - 1.0
            }
            Domain::Binary | Domain::Integer { .. } => {
                self.declare(label, Domain::Integer { lower, upper })?.into()
            }
            grid @ Domain::Real { step: Some(step), .. } if is_free => {
                let most_steps = grid.size().map_or(f64::INFINITY, |size| (size - 1) as f64);
                step * self.declare(label, Domain::Integer { lower: 0.0, upper: most_steps })?
                    + lower
            }
            Domain::Real { .. } => {
                self.declare(label, Domain::Real { lower, upper, step: None })?.into()
            }
        };
        self.spellings.push(spelling);
        Some(())
    }

    /// Makes each discrete variable take exactly one case.
    fn add_one_hot_rows(&mut self, original: &Model) -> Option<()> {
        for discrete in original.discretes() {
            let taken: Polynomial = discrete.bits().map(|bit| &self.spellings[bit.index()]).sum();
            self.require(&discrete.label.to_string(), taken.equals(1.0))?;
        }
        Some(())
    }

    /// Ties each indicator to its condition.
    fn add_indicator_rows(&mut self, original: &Model) -> Option<()> {
        for (index, variable) in original.variables().iter().enumerate() {
            if let Role::Indicator(condition) = &variable.role {
                let truth = self.spellings[index].clone();
                let condition = self.respell(condition)?;
                self.tie_truth(&format!("test.{index}"), &condition, &truth)?;
            }
        }
        Some(())
    }

    /// One of the original's conditions in the new variables, and within the dialect's degree.
    pub(super) fn respell(&mut self, condition: &Condition) -> Option<Condition> {
        let body = self.reduce_degree(condition.body.compose(&self.spellings).ok()?)?;
        Some(Condition { body, relation: condition.relation })
    }

    /// Declares a variable, with a suffix if its label is taken.
    pub(super) fn declare(&mut self, label: impl Into<Label>, domain: Domain) -> Option<Var> {
        let mut label = label.into();
        while self.model.find(&label).is_some() {
            label = self.with_suffix(&label);
        }
        let is_bit = domain == Domain::Integer { lower: 0.0, upper: 1.0 };
        self.model.variable(label, if is_bit { Domain::Binary } else { domain }).ok()
    }

    pub(super) fn require(&mut self, name: &str, condition: Condition) -> Option<()> {
        self.model.require(name, condition).ok()
    }

    fn with_suffix(&self, label: &Label) -> Label {
        format!("{label}.{}", self.model.variables().len()).into()
    }
}
