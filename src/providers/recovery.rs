//! The way back from a provider's columns to a model's variables. It is stored with each job, so it
//! does not depend on how a later release compiles.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Result, malformed, refused};
use crate::compile::Compiled;
use crate::model::{Model, Polynomial, Role};

/// A constant, and a factor for each of some columns.
type Form = (f64, Vec<(usize, f64)>);

/// Each variable, and each case of a discrete one, as a linear form.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Recovery {
    pub columns: usize,
    forms: IndexMap<String, Form>,
}

/// The position and the name of each variable that is not computed from the others.
fn named(model: &Model) -> impl Iterator<Item = (usize, String)> {
    model.variables().iter().enumerate().filter_map(|(index, variable)| match variable.role {
        Role::Declared => Some((index, variable.label.quoted())),
        Role::Case(discrete) => {
            let discrete = &model.discretes()[discrete];
            Some((
                index,
                format!(
                    "{}={}",
                    discrete.label.quoted(),
                    discrete.cases[index - discrete.cases[0].1.index()].0.quoted()
                ),
            ))
        }
        Role::Indicator(_) => None,
    })
}

impl Recovery {
    /// `spellings` has a linear polynomial in the columns for each of the model's variables.
    pub fn new(model: &Model, spellings: &[Polynomial], columns: usize) -> Self {
        let form = |spelling: &Polynomial| {
            (
                spelling.constant(),
                spelling
                    .terms()
                    .iter()
                    .filter_map(|term| Some((term.vars().first()?.index(), term.coefficient)))
                    .collect(),
            )
        };
        Self {
            columns,
            forms: named(model).map(|(index, name)| (name, form(&spellings[index]))).collect(),
        }
    }

    /// The columns are the QUBO's bits.
    pub fn of_bits(model: &Model, compiled: &Compiled) -> Self {
        Self::new(model, &compiled.spellings(), compiled.qubo().len())
    }

    /// The columns are the model's own variables.
    pub fn of_variables(model: &Model) -> Self {
        Self {
            columns: model.variables().len(),
            forms: named(model).map(|(index, name)| (name, (0.0, vec![(index, 1.0)]))).collect(),
        }
    }

    /// For new columns, where each old one is a constant, or a new one, or one minus that.
    pub fn through(mut self, sources: &[(Option<usize>, bool)], columns: usize) -> Self {
        for (constant, terms) in self.forms.values_mut() {
            *constant +=
                terms.iter().map(|&(old, factor)| factor * f64::from(sources[old].1)).sum::<f64>();
            *terms = terms
                .iter()
                .filter_map(|&(old, factor)| {
                    Some((sources[old].0?, if sources[old].1 { -factor } else { factor }))
                })
                .collect();
        }
        Self { columns, ..self }
    }

    pub fn check(&self, row: &[f64]) -> Result<()> {
        let is_whole = row.len() == self.columns && row.iter().all(|value| value.abs() < 1e100);
        is_whole.then_some(()).ok_or_else(|| {
            malformed(format!(
                "a sample has {} values where {} numbers were expected",
                row.len(),
                self.columns
            ))
        })
    }

    /// A function from a row to a point whose values are legal: each the nearest, and of a discrete
    /// variable's cases the highest.
    pub fn decoder(&self, model: &Model) -> Result<impl Fn(&[f64]) -> Result<Vec<f64>>> {
        let is_inside = |form: &&Form| form.1.iter().all(|term| term.0 < self.columns);
        let forms: Option<Vec<_>> = named(model)
            .map(|(index, name)| Some((index, self.forms.get(&name).filter(is_inside)?)))
            .collect();
        let forms = forms.ok_or_else(|| {
            refused(
                "the job's record does not fit its problem",
                "fetch the answer from the provider's site",
            )
        })?;
        Ok(move |row: &[f64]| {
            self.check(row)?;
            let mut raw = vec![0.0; model.variables().len()];
            for (index, (constant, terms)) in &forms {
                raw[*index] = constant
                    + terms.iter().map(|&(column, factor)| factor * row[column]).sum::<f64>();
            }
            let mut point: Vec<f64> = model
                .variables()
                .iter()
                .zip(&raw)
                .map(|(variable, &value)| variable.fixed.unwrap_or(variable.domain.nearest(value)))
                .collect();
            for discrete in model.discretes() {
                let cases = discrete.cases.iter().map(|case| case.1.index());
                let taken = cases
                    .clone()
                    .rev()
                    .filter(|&case| model.variables()[case].fixed != Some(0.0))
                    .max_by(|&a, &b| raw[a].total_cmp(&raw[b]));
                cases.for_each(|case| point[case] = f64::from(Some(case) == taken));
            }
            model.complete(&mut point);
            Ok(point)
        })
    }
}
