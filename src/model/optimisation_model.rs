//! The [`Model`]: an objective and constraints over named variables, checked as it is built.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Condition, Constraint, Discrete, Domain, Encoding, Label, Limit, ModelError, Polynomial, Role,
    Sense, SoftCost, Strength, Var, Variable,
};

/// An optimisation problem in its author's own terms.
///
/// ```
/// use annealab::model::Model;
///
/// let mut model = Model::new();
/// let tent = model.binary("tent")?;
/// let stove = model.binary("stove")?;
/// model.maximize(5.0 * tent + 3.0 * stove)?;
/// model.require("weight", (4.0 * tent + 2.0 * stove).at_most(5.0))?;
/// assert!(model.evaluate(&[1.0, 0.0]).is_feasible());
/// # Ok::<(), annealab::model::ModelError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub(super) variables: Vec<Variable>,
    pub(super) discretes: Vec<Discrete>,
    /// Declared labels, but for those that [count on](Model::counted) from the first. A discrete
    /// variable's label leads to its first case.
    pub(super) by_label: FxHashMap<Label, Var>,
    pub(super) sense: Sense,
    pub(super) objective: Polynomial,
    pub(super) constraints: Vec<Constraint>,
    /// The terms of all conditions and definitions, which count towards [`Limit::TERMS`].
    pub(super) terms_outside_objective: usize,
    /// `None` for the usual one.
    pub(super) tolerance: Option<f64>,
}

impl Model {
    /// A model with no variables that minimises zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a variable. The bounds of an integer are rounded inwards.
    pub fn variable(&mut self, label: impl Into<Label>, domain: Domain) -> Result<Var, ModelError> {
        let label = self.unused(label.into())?;
        let domain = domain.rounded_inwards();
        if !domain.has_values() {
            return Err(ModelError::EmptyDomain(label));
        }
        let var = self.push(label.clone(), domain, Role::Declared)?;
        if self.counted(&label).is_none() {
            self.by_label.insert(label, var);
        }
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
        let mut seen = FxHashSet::default();
        if let Some(repeated) = cases.iter().find(|&case| !seen.insert(case)) {
            return Err(ModelError::Duplicate(format!("{label}={repeated}").into()));
        }
        if cases.is_empty() {
            return Err(ModelError::EmptyDomain(label));
        }
        Limit::VARIABLES.check(self.variables.len() + cases.len())?;
        let role = Role::Case(self.discretes.len());
        let mut bits = Vec::with_capacity(cases.len());
        for case in &cases {
            bits.push(self.push(format!("{label}={case}").into(), Domain::Binary, role.clone())?);
        }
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
            Role::Declared | Role::Indicator(_) => {
                self.variables[var.index()].encoding = Some(encoding)
            }
        }
        Ok(())
    }

    /// Pins a variable to a value. Fixing a case to 1 fixes its siblings to 0.
    pub fn fix(&mut self, var: Var, value: f64) -> Result<(), ModelError> {
        let variable = self.own(var)?;
        if variable.definition.is_some() {
            return Err(ModelError::Malformed("a computed value cannot be fixed: require it"));
        }
        if !variable.domain.contains(value) {
            return Err(ModelError::OutsideDomain(variable.label.clone(), value));
        }
        let mut fixes = vec![(var, value)];
        if let Role::Case(discrete) = variable.role {
            let discrete = &self.discretes[discrete];
            let mut siblings = discrete.bits().filter(|&bit| bit != var);
            if value == 1.0 {
                fixes.extend(siblings.map(|bit| (bit, 0.0)));
            } else if siblings.all(|bit| self.variables[bit.index()].fixed == Some(0.0)) {
                return Err(ModelError::EmptyDomain(discrete.label.clone()));
            }
        }
        // Check them all first, so that a refusal leaves the model as it was.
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
        Limit::TERMS.check(self.terms_outside_objective + objective.terms().len())?;
        self.sense = sense;
        self.objective = objective;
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
        let weight = match constraint.strength {
            Strength::Hard { penalty } => penalty,
            Strength::Soft { weight, .. } => Some(weight),
        };
        if weight.is_some_and(|weight| !(weight.is_finite() && weight > 0.0)) {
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
        self.counted(label).or_else(|| self.by_label.get(label).copied())
    }

    /// The variable of a label that is the first variable's number plus its own index. Most large
    /// models number their variables so, and then need no hash table.
    fn counted(&self, label: &Label) -> Option<Var> {
        let (&Label::Int(first), &Label::Int(number)) = (&self.variables.first()?.label, label)
        else {
            return None;
        };
        let index = usize::try_from(number.checked_sub(first)?).ok()?;
        (self.variables.get(index)?.label == *label).then(|| self.var(index))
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

    /// Passes a label on, unless it is taken.
    fn unused(&self, label: Label) -> Result<Label, ModelError> {
        if self.find(&label).is_some() { Err(ModelError::Duplicate(label)) } else { Ok(label) }
    }

    /// Appends a variable, without making its label one that [`Model::find`] knows.
    pub(super) fn push(
        &mut self,
        label: Label,
        domain: Domain,
        role: Role,
    ) -> Result<Var, ModelError> {
        Limit::VARIABLES.check(self.variables.len() + 1)?;
        self.variables.push(Variable::new(label, domain, role));
        Ok(self.var(self.variables.len() - 1))
    }

    /// The variable behind a handle, unless the handle belongs to another model.
    pub(super) fn own(&self, var: Var) -> Result<&Variable, ModelError> {
        match self.variables.get(var.index()) {
            Some(variable) if variable.domain.algebra() == var.algebra() => Ok(variable),
            _ => Err(ModelError::Foreign(var)),
        }
    }

    /// Checks that a polynomial has finite coefficients and only this model's variables.
    pub(super) fn check(&self, owner: &str, polynomial: &Polynomial) -> Result<(), ModelError> {
        // For a long polynomial, a list of the handles is far quicker to look up than the variables.
        let is_long = polynomial.terms().len() >= self.variables.len();
        let listed = if is_long { self.variables.len() } else { 0 };
        let handles: Vec<Var> = (0..listed).map(|index| self.var(index)).collect();
        for term in polynomial.terms() {
            if !term.coefficient.is_finite() {
                return Err(ModelError::NotFinite(owner.to_owned()));
            }
            for &var in term.vars() {
                if handles.get(var.index()) != Some(&var) {
                    self.own(var)?;
                }
            }
        }
        Ok(())
    }

    /// Checks a condition that is about to be added, and counts its terms.
    fn admit(&mut self, name: &str, condition: &Condition) -> Result<(), ModelError> {
        let owner = format!("`{name}`");
        self.check(&owner, &condition.body)?;
        if !condition.relation.has_usable_limits() {
            return Err(ModelError::NotFinite(owner));
        }
        self.count_terms(condition.body.terms().len())
    }

    /// Counts new terms outside the objective, unless they would pass [`Limit::TERMS`].
    pub(super) fn count_terms(&mut self, count: usize) -> Result<(), ModelError> {
        let terms = self.terms_outside_objective + count;
        Limit::TERMS.check(terms + self.objective.terms().len())?;
        self.terms_outside_objective = terms;
        Ok(())
    }
}
