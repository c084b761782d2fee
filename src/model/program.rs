//! The [`Model`]: an objective and constraints over named variables, checked as it is built.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{
    Condition, Constraint, Domain, Encoding, Label, Limit, ModelError, Polynomial, Relation, Role,
    SoftCost, Strength, Var, Variable,
};

/// Which way the objective should go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sense {
    /// Lower is better.
    #[default]
    #[serde(rename = "min")]
    Minimize,
    /// Higher is better.
    #[serde(rename = "max")]
    Maximize,
}

impl Sense {
    /// The factor that turns an objective into an energy, which is always minimised.
    pub fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}

/// A variable that takes exactly one of several cases. Polynomials use one bit for each case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Discrete {
    /// Its name.
    pub label: Label,
    /// Each case, with the bit that is 1 when it is taken.
    pub cases: Vec<(Label, Var)>,
    /// The author's choice of encoding, if any.
    pub encoding: Option<Encoding>,
}

/// An optimisation problem in its author's own terms.
///
/// ```
/// use annealab::model::Model;
///
/// let mut model = Model::new();
/// let (tent, stove) = (model.binary("tent")?, model.binary("stove")?);
/// model.maximize(5.0 * tent + 3.0 * stove)?;
/// model.require("weight", (4.0 * tent + 2.0 * stove).at_most(5.0))?;
/// assert!(model.evaluate(&[1.0, 0.0]).is_feasible());
/// # Ok::<(), annealab::model::ModelError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    variables: Vec<Variable>,
    discretes: Vec<Discrete>,
    /// Declared labels; a discrete variable's label leads to its first case.
    by_label: FxHashMap<Label, Var>,
    sense: Sense,
    objective: Polynomial,
    constraints: Vec<Constraint>,
    condition_terms: usize,
}

impl Model {
    /// A model with no variables that minimises zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a variable. The bounds of an integer are rounded inwards.
    pub fn variable(&mut self, label: impl Into<Label>, domain: Domain) -> Result<Var, ModelError> {
        let label = self.unused(label.into())?;
        let domain = match domain {
            Domain::Integer { lower, upper } => {
                Domain::Integer { lower: lower.ceil() + 0.0, upper: upper.floor() }
            }
            other => other,
        };
        let (lower, upper) = domain.bounds();
        let has_values = lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        let has_grid = match domain {
            Domain::Real { step: Some(step), .. } => step > 0.0 && (step + lower).is_finite(),
            _ => true,
        };
        if !(has_values && has_grid) {
            return Err(ModelError::EmptyDomain(label));
        }
        let var = self.push(label.clone(), domain, Role::Declared)?;
        self.by_label.insert(label, var);
        Ok(var)
    }

    /// Declares a variable that is 0 or 1.
    pub fn binary(&mut self, label: impl Into<Label>) -> Result<Var, ModelError> {
        self.variable(label, Domain::Binary)
    }

    /// Declares a variable that is −1 or +1.
    pub fn spin(&mut self, label: impl Into<Label>) -> Result<Var, ModelError> {
        self.variable(label, Domain::Spin)
    }

    /// Declares a whole number between inclusive bounds.
    pub fn integer(
        &mut self,
        label: impl Into<Label>,
        lower: i64,
        upper: i64,
    ) -> Result<Var, ModelError> {
        self.variable(label, Domain::Integer { lower: lower as f64, upper: upper as f64 })
    }

    /// Declares a variable that takes one of `cases`, and returns the bit of each case.
    pub fn discrete(
        &mut self,
        label: impl Into<Label>,
        cases: impl IntoIterator<Item = impl Into<Label>>,
    ) -> Result<Vec<Var>, ModelError> {
        let label = self.unused(label.into())?;
        let cases: Vec<Label> = cases.into_iter().map(Into::into).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        if let Some(repeated) = cases.iter().find(|&case| !seen.insert(case)) {
            return Err(ModelError::Duplicate(format!("{label}={repeated}").into()));
        }
        if cases.is_empty() {
            return Err(ModelError::EmptyDomain(label));
        }
        Limit::VARIABLES.check(self.variables.len() + cases.len())?;
        let role = Role::Case(self.discretes.len());
        let bits = (cases.iter())
            .map(|case| self.push(format!("{label}={case}").into(), Domain::Binary, role.clone()))
            .collect::<Result<Vec<_>, _>>()?;
        self.by_label.insert(label.clone(), bits[0]);
        let cases = cases.into_iter().zip(bits.iter().copied()).collect();
        self.discretes.push(Discrete { label, cases, encoding: None });
        Ok(bits)
    }

    /// Adds a bit that is 1 exactly when `condition` holds. Answers do not list it.
    pub fn indicator(
        &mut self,
        name: impl Into<String>,
        condition: Condition,
    ) -> Result<Var, ModelError> {
        let name = name.into();
        self.admit(&name, &condition)?;
        self.push(name.into(), Domain::Binary, Role::Indicator(Box::new(condition)))
    }

    /// Chooses the encoding of a variable, or of the discrete variable that `var` is a case of.
    pub fn set_encoding(&mut self, var: Var, encoding: Encoding) -> Result<(), ModelError> {
        match self.own(var)?.role {
            Role::Case(discrete) => self.discretes[discrete].encoding = Some(encoding),
            _ => self.variables[var.index()].encoding = Some(encoding),
        }
        Ok(())
    }

    /// Pins a variable to a value. Fixing a case to 1 fixes its siblings to 0.
    pub fn fix(&mut self, var: Var, value: f64) -> Result<(), ModelError> {
        let variable = self.own(var)?;
        if !variable.domain.contains(value) {
            return Err(ModelError::OutsideDomain(variable.label.clone(), value));
        }
        let mut fixes = vec![(var, value)];
        if let Role::Case(discrete) = variable.role {
            let discrete = &self.discretes[discrete];
            let mut others = discrete.cases.iter().map(|case| case.1).filter(|&bit| bit != var);
            if value == 1.0 {
                fixes.extend(others.map(|bit| (bit, 0.0)));
            } else if others.all(|bit| self.variables[bit.index()].fixed == Some(0.0)) {
                return Err(ModelError::EmptyDomain(discrete.label.clone()));
            }
        }
        for &(var, value) in &fixes {
            let Variable { label, fixed, .. } = &self.variables[var.index()];
            if let Some(earlier) = fixed.filter(|&earlier| earlier != value) {
                return Err(ModelError::ConflictingFix(label.clone(), earlier, value));
            }
        }
        for (var, value) in fixes {
            self.variables[var.index()].fixed = Some(value);
        }
        Ok(())
    }

    /// Sets the objective and its sense.
    pub fn set_objective(
        &mut self,
        sense: Sense,
        objective: impl Into<Polynomial>,
    ) -> Result<(), ModelError> {
        let objective = objective.into();
        self.check("the objective", &objective)?;
        Limit::TERMS.check(self.condition_terms + objective.terms().len())?;
        (self.sense, self.objective) = (sense, objective);
        Ok(())
    }

    /// Sets an objective to minimise.
    pub fn minimize(&mut self, objective: impl Into<Polynomial>) -> Result<(), ModelError> {
        self.set_objective(Sense::Minimize, objective)
    }

    /// Sets an objective to maximise.
    pub fn maximize(&mut self, objective: impl Into<Polynomial>) -> Result<(), ModelError> {
        self.set_objective(Sense::Maximize, objective)
    }

    /// Keeps the objective and changes the direction.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Adds a constraint of any strength.
    pub fn add_constraint(&mut self, constraint: Constraint) -> Result<(), ModelError> {
        if let Strength::Hard { penalty: Some(weight) } | Strength::Soft { weight, .. } =
            constraint.strength
            && !(weight.is_finite() && weight > 0.0)
        {
            return Err(ModelError::BadWeight(constraint.name));
        }
        self.admit(&constraint.name, &constraint.condition)?;
        self.constraints.push(constraint);
        Ok(())
    }

    /// Adds a hard constraint and leaves its penalty to the compiler.
    pub fn require(
        &mut self,
        name: impl Into<String>,
        condition: Condition,
    ) -> Result<(), ModelError> {
        let strength = Strength::Hard { penalty: None };
        self.add_constraint(Constraint { name: name.into(), condition, strength })
    }

    /// Adds a soft constraint that costs `weight` when broken.
    pub fn prefer(
        &mut self,
        name: impl Into<String>,
        weight: f64,
        condition: Condition,
    ) -> Result<(), ModelError> {
        let strength = Strength::Soft { weight, cost: SoftCost::Flat };
        self.add_constraint(Constraint { name: name.into(), condition, strength })
    }

    /// Every variable by [`Var::index`], cases and indicators included.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The handle of the variable at `index`.
    pub fn var(&self, index: usize) -> Var {
        Var::new(index, self.variables[index].domain.algebra())
    }

    /// The declared variable with this label; for a discrete variable, its first case.
    pub fn find(&self, label: &Label) -> Option<Var> {
        self.by_label.get(label).copied()
    }

    /// The discrete variables.
    pub fn discretes(&self) -> &[Discrete] {
        &self.discretes
    }

    /// Which way the objective should go.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The objective, without the price of soft constraints.
    pub fn objective(&self) -> &Polynomial {
        &self.objective
    }

    /// The constraints, hard and soft, in the order they were added.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The same variables with only these constraints, and no objective.
    pub(crate) fn with_only(&self, constraints: impl Iterator<Item = usize>) -> Self {
        let constraints = constraints.map(|position| self.constraints[position].clone()).collect();
        let (variables, discretes, by_label) =
            (self.variables.clone(), self.discretes.clone(), self.by_label.clone());
        Self { variables, discretes, by_label, constraints, ..Self::default() }
    }

    /// The same model, with each variable's domain passed through `change`.
    pub(super) fn with_domains(&self, change: impl Fn(usize, Domain) -> Domain) -> Self {
        let mut model = self.clone();
        for (index, variable) in model.variables.iter_mut().enumerate() {
            variable.domain = change(index, variable.domain);
        }
        model
    }

    /// From the parts of a model that was whole.
    #[cfg(feature = "web")]
    pub(super) fn from_parts(
        variables: Vec<Variable>,
        discretes: Vec<Discrete>,
        sense: Sense,
        objective: Polynomial,
        constraints: Vec<Constraint>,
    ) -> Self {
        let mut model =
            Self { variables, discretes, sense, objective, constraints, ..Self::default() };
        let singles = (0..model.variables.len())
            .filter(|&index| model.variables[index].role == Role::Declared)
            .map(|index| (model.variables[index].label.clone(), model.var(index)));
        model.by_label = singles
            .chain(
                model
                    .discretes
                    .iter()
                    .map(|discrete| (discrete.label.clone(), discrete.cases[0].1)),
            )
            .collect();
        model
    }

    /// The same model with numbers in place of every name.
    pub(crate) fn numbered(&self) -> Self {
        let mut model = self.clone();
        model
            .variables
            .iter_mut()
            .enumerate()
            .for_each(|(index, variable)| variable.label = index.into());
        model
            .discretes
            .iter_mut()
            .enumerate()
            .for_each(|(index, discrete)| discrete.label = index.into());
        model
            .constraints
            .iter_mut()
            .enumerate()
            .for_each(|(index, row)| row.name = format!("c{index}"));
        model.by_label.clear();
        model
    }

    fn unused(&self, label: Label) -> Result<Label, ModelError> {
        if self.by_label.contains_key(&label) {
            Err(ModelError::Duplicate(label))
        } else {
            Ok(label)
        }
    }

    fn push(&mut self, label: Label, domain: Domain, role: Role) -> Result<Var, ModelError> {
        Limit::VARIABLES.check(self.variables.len() + 1)?;
        self.variables.push(Variable { label, domain, role, encoding: None, fixed: None });
        Ok(self.var(self.variables.len() - 1))
    }

    fn own(&self, var: Var) -> Result<&Variable, ModelError> {
        match self.variables.get(var.index()) {
            Some(variable) if variable.domain.algebra() == var.algebra() => Ok(variable),
            _ => Err(ModelError::Foreign(var)),
        }
    }

    fn check(&self, owner: &str, polynomial: &Polynomial) -> Result<(), ModelError> {
        for term in polynomial.terms() {
            if !term.coefficient.is_finite() {
                return Err(ModelError::NotFinite(owner.to_owned()));
            }
            term.vars().iter().try_for_each(|&var| self.own(var).map(drop))?;
        }
        Ok(())
    }

    fn admit(&mut self, name: &str, condition: &Condition) -> Result<(), ModelError> {
        let owner = format!("`{name}`");
        self.check(&owner, &condition.body)?;
        let (lower, upper) = condition.relation.limits();
        let bans_a_number =
            !matches!(condition.relation, Relation::Not(value) if !value.is_finite());
        if !(lower < f64::INFINITY && upper > f64::NEG_INFINITY && bans_a_number) {
            return Err(ModelError::NotFinite(owner));
        }
        let terms = self.condition_terms + condition.body.terms().len();
        Limit::TERMS.check(terms + self.objective.terms().len())?;
        self.condition_terms = terms;
        Ok(())
    }
}
