//! What LP, MPS, QPLIB and OPB share: columns whose kind and bounds come after their terms.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::{Algebra, Domain, Limit, LimitExceeded, Model, Polynomial, Sense, Term, Var};
use crate::text::Diagnostic;

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub lower: f64,
    pub upper: f64,
    pub is_integer: bool,
    /// It is an integer, and its bounds are narrowed to 0 and 1.
    pub is_binary: bool,
}

pub(super) struct Row {
    pub name: String,
    pub terms: Vec<Term>,
    pub lower: f64,
    pub upper: f64,
    /// The row applies only when this bit has this value.
    pub when: Option<(Var, bool)>,
}

impl Row {
    pub fn new(name: String, lower: f64, upper: f64) -> Self {
        Self { name, terms: Vec::new(), lower, upper, when: None }
    }
}

/// Terms are over [`Algebra::Number`] until [`Builder::finish`] knows better.
#[derive(Default)]
pub(super) struct Builder<'a> {
    pub columns: IndexMap<Cow<'a, str>, Column, FxBuildHasher>,
    pub sense: Sense,
    pub objective: Vec<Term>,
    pub rows: Vec<Row>,
    terms: u64,
}

/// By convention, a bound of this size is no bound.
pub(super) fn bound(value: f64) -> f64 {
    if value.abs() >= 1e20 { value * f64::INFINITY } else { value }
}

impl<'a> Builder<'a> {
    /// The column of this name; a new one is continuous and not negative.
    pub fn var(&mut self, name: impl Into<Cow<'a, str>>) -> Result<Var, LimitExceeded> {
        let entry = self.columns.entry(name.into());
        let index = entry.index();
        Limit::VARIABLES.check(index + 1)?;
        entry.or_insert(Column {
            lower: 0.0,
            upper: f64::INFINITY,
            is_integer: false,
            is_binary: false,
        });
        Ok(Var::new(index, Algebra::Number))
    }

    pub fn column(&mut self, var: Var) -> &mut Column {
        &mut self.columns[var.index()]
    }

    /// A term that counts towards the limit.
    pub fn term(
        &mut self,
        coefficient: f64,
        vars: impl IntoIterator<Item = Var>,
    ) -> Result<Term, LimitExceeded> {
        self.terms += 1;
        Limit::TERMS.check(self.terms).map(|()| Term::new(coefficient, vars))
    }

    pub fn finish(self) -> Result<Model, Diagnostic> {
        let (mut model, mut vars) = (Model::new(), Vec::with_capacity(self.columns.len()));
        for (name, Column { mut lower, mut upper, is_integer, is_binary }) in self.columns {
            if is_binary {
                (lower, upper) = (lower.max(0.0), upper.min(1.0));
            }
            let domain = match (lower.ceil(), upper.floor()) {
                _ if !(is_integer || is_binary) => Domain::Real { lower, upper, step: None },
                (0.0, 0.0 | 1.0) | (1.0, 1.0) => Domain::Binary,
                _ => Domain::Integer { lower, upper },
            };
            let var = model.variable(name.into_owned(), domain)?;
            if domain == Domain::Binary && lower.ceil() == upper.floor() {
                model.fix(var, upper.floor())?;
            }
            vars.push(var);
        }
        let typed = |terms: Vec<Term>| -> Polynomial {
            terms
                .into_iter()
                .map(|term| {
                    Term::new(term.coefficient, term.vars().iter().map(|var| vars[var.index()]))
                })
                .collect()
        };
        model.set_objective(self.sense, typed(self.objective))?;
        for Row { name, terms, lower, upper, when } in self.rows {
            let mut condition = typed(terms).between(lower, upper);
            if let Some((bit, value)) = when.map(|(bit, value)| (vars[bit.index()], value)) {
                if bit.algebra() != Algebra::Bit {
                    return Err(Diagnostic::new(format!(
                        "the indicator of `{name}` is not a binary variable"
                    )));
                }
                let holds = model.indicator(name.clone(), condition)?;
                condition =
                    if value { (holds - bit).at_least(0.0) } else { (holds + bit).at_least(1.0) };
            }
            model.require(name, condition)?;
        }
        Ok(model)
    }
}
