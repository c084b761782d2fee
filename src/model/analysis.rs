//! What can be told from a finished model without solving it.

use serde::{Deserialize, Serialize};

use super::{Constraint, Domain, Model, Polynomial, Role, Var, Variable, Vartype};

/// The narrowest of Ocean's model classes that fits a model's variables and constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum ModelKind {
    /// Bits only or spins only, and no constraints.
    Bqm,
    /// Discrete variables only, and no constraints.
    Dqm,
    /// Any mix of bits, spins, integers and reals, and no constraints.
    Qm,
    /// Anything else.
    Cqm,
}

impl std::fmt::Display for ModelKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Bqm => "BQM",
            Self::Dqm => "DQM",
            Self::Qm => "QM",
            Self::Cqm => "CQM",
        })
    }
}

impl Model {
    /// The class of model by variables and constraints. The degree plays no part.
    pub fn kind(&self) -> ModelKind {
        let all = |test: fn(&Variable) -> bool| self.variables().iter().all(test);
        if !self.constraints().is_empty() || self.has_definitions() {
            ModelKind::Cqm
        } else if all(|variable| variable.role == Role::Declared) {
            let is_binary = all(|variable| variable.domain == Domain::Binary)
                || all(|variable| variable.domain == Domain::Spin);
            if is_binary { ModelKind::Bqm } else { ModelKind::Qm }
        } else if all(|variable| matches!(variable.role, Role::Case(_))) {
            ModelKind::Dqm
        } else {
            ModelKind::Cqm
        }
    }

    /// Whether it asks only that some rules be kept, with nothing to make better.
    pub(crate) fn has_only_hard_constraints(&self) -> bool {
        self.objective.terms().is_empty()
            && !self.constraints.is_empty()
            && self.constraints.iter().all(Constraint::is_hard)
    }

    /// Each variable's only value, if it has one. A bit that is fixed to 1 in a one-hot constraint
    /// leaves the other declared bits there only 0.
    pub(crate) fn pinned(&self) -> Vec<Option<f64>> {
        let only_value = |variable: &Variable| {
            let (lower, upper) = variable.bounds();
            (lower == upper).then_some(lower)
        };
        let mut pinned: Vec<Option<f64>> = self.variables.iter().map(only_value).collect();
        for constraint in self.constraints.iter().filter(|constraint| constraint.is_hard()) {
            let Some(bits) = constraint.condition.one_hot() else { continue };
            if !bits.iter().any(|&bit| self.variables[bit].fixed == Some(1.0)) {
                continue;
            }
            for bit in bits {
                if self.variables[bit].role == Role::Declared {
                    pinned[bit].get_or_insert(0.0);
                }
            }
        }
        pinned
    }

    /// Bounds on a polynomial's value, term by term.
    pub(crate) fn range(&self, polynomial: &Polynomial) -> (f64, f64) {
        let mut least = 0.0;
        let mut most = 0.0;
        for term in polynomial.terms() {
            let (low, high) = term.range(|var| self.variables[var.index()].bounds());
            least += low;
            most += high;
        }
        (least, most)
    }

    /// Whether the model is a polynomial over free bits only, or free spins only.
    pub(crate) fn vartype(&self) -> Option<Vartype> {
        let is_spin =
            self.variables().first().is_some_and(|variable| variable.domain == Domain::Spin);
        let vartype = if is_spin { Vartype::Spin } else { Vartype::Binary };
        let is_free = |variable: &Variable| {
            variable.domain == vartype.domain()
                && variable.role == Role::Declared
                && variable.fixed.is_none()
                && variable.definition.is_none()
        };
        (self.constraints().is_empty() && self.variables().iter().all(is_free)).then_some(vartype)
    }

    /// Whether the variables are bits or spins, if the model is a QUBO or an Ising model already.
    pub(crate) fn quadratic_vartype(&self) -> Option<Vartype> {
        self.vartype().filter(|_| self.objective.degree() <= 2)
    }

    /// Whether a polynomial is a whole number at every point, apart from its constant.
    pub(crate) fn is_whole(&self, polynomial: &Polynomial) -> bool {
        let is_integer =
            |var: &Var| !matches!(self.variables()[var.index()].domain, Domain::Real { .. });
        let mut terms = polynomial.variable_terms().iter();
        terms.all(|term| term.coefficient.fract() == 0.0 && term.vars().iter().all(is_integer))
    }
}
