//! A model's terms by degree, and its constraints as single comparisons with distinct names.

use rustc_hash::FxHashSet;

use crate::model::{Constraint, Model, Polynomial, Var};

/// The name of the objective's row, which no constraint may take.
pub(super) const OBJECTIVE_NAME: &str = "obj";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    AtLeast,
    Equal,
    AtMost,
}

impl Side {
    /// As Python and dimod write it.
    pub(super) fn operator(self) -> &'static str {
        match self {
            Self::AtLeast => ">=",
            Self::Equal => "==",
            Self::AtMost => "<=",
        }
    }
}

/// The constraint's body, without its constant, compared with a limit.
pub(crate) struct Comparison<'a> {
    pub name: String,
    pub constraint: &'a Constraint,
    pub side: Side,
    pub limit: f64,
}

impl Comparison<'_> {
    /// The constraint's body, whose constant is already part of the limit.
    pub(super) fn body(&self) -> &Polynomial {
        &self.constraint.condition.body
    }

    pub(super) fn left_side(&self) -> Polynomial {
        self.body() - self.body().constant()
    }
}

/// Makes names distinct.
#[derive(Default)]
pub(super) struct Names {
    taken: FxHashSet<String>,
}

impl Names {
    pub fn distinct(&mut self, mut name: String) -> String {
        while !self.taken.insert(name.clone()) {
            name = format!("{name}_{}", self.taken.len());
        }
        name
    }
}

/// The rows of a model in standard form, with their names passed through `spell`. A range
/// becomes two rows.
pub(crate) fn comparisons(model: &Model, spell: impl Fn(&str) -> String) -> Vec<Comparison<'_>> {
    let mut names = Names::default();
    names.distinct(OBJECTIVE_NAME.to_owned());
    let mut rows = Vec::new();
    for constraint in model.constraints() {
        let (lower, upper) = constraint.condition.relation.limits();
        let sides = if lower == upper {
            vec![(Side::Equal, lower)]
        } else {
            vec![(Side::AtLeast, lower), (Side::AtMost, upper)]
        };
        for (side, limit) in sides.into_iter().filter(|(_, limit)| limit.is_finite()) {
            let name = names.distinct(spell(&constraint.name));
            // Adding zero turns −0 into 0.
            let limit = limit - constraint.condition.body.constant() + 0.0;
            rows.push(Comparison { name, constraint, side, limit });
        }
    }
    rows
}

/// The variable and coefficient of each term of degree 1.
pub(super) fn linear_terms(polynomial: &Polynomial) -> impl Iterator<Item = (Var, f64)> {
    polynomial.terms().iter().filter_map(|term| match *term.vars() {
        [var] => Some((var, term.coefficient)),
        _ => None,
    })
}

/// The two variables, lower first, and the coefficient of each term of degree 2.
pub(super) fn quadratic_terms(polynomial: &Polynomial) -> impl Iterator<Item = (Var, Var, f64)> {
    polynomial.terms().iter().filter_map(|term| match *term.vars() {
        [u, v] => Some((u, v, term.coefficient)),
        _ => None,
    })
}

/// The linear coefficient of each of `count` variables, zeros included.
pub(super) fn linear_coefficients(polynomial: &Polynomial, count: usize) -> Vec<f64> {
    let mut coefficients = vec![0.0; count];
    for (var, coefficient) in linear_terms(polynomial) {
        coefficients[var.index()] = coefficient;
    }
    coefficients
}

/// The objective as something to minimise: negated if the model maximises.
pub(super) fn energy(model: &Model) -> Polynomial {
    model.objective() * model.sense().sign()
}
