//! The way back from a provider's samples to the model's variables.
//!
//! A provider returns rows of numbers, whose columns are the bits, atoms or levels that it was sent.
//! Each variable of the model is a linear function of those columns: an integer `k` in `[0, 3]` that
//! went as two bits is `k = 0 + 1·column₀ + 2·column₁`. These functions are stored with the job, by
//! the variables' names, so an old job's answer does not depend on how a later release compiles.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::error::{Result, malformed, refused};
use crate::compile::Compiled;
use crate::model::{Model, Polynomial, Role};

/// No solver returns a larger value, and sums of smaller ones cannot overflow.
const MAX_VALUE: f64 = 1e100;

/// A linear function of the columns for each variable, and for each case of a discrete variable.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Decoder {
    pub columns: usize,
    #[serde(rename = "forms")]
    functions: IndexMap<String, LinearFunction>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredFunction", into = "StoredFunction")]
struct LinearFunction {
    constant: f64,
    /// Columns and their coefficients.
    terms: Vec<(usize, f64)>,
}

type StoredFunction = (f64, Vec<(usize, f64)>);

impl From<StoredFunction> for LinearFunction {
    fn from((constant, terms): StoredFunction) -> Self {
        Self { constant, terms }
    }
}

impl From<LinearFunction> for StoredFunction {
    fn from(function: LinearFunction) -> Self {
        (function.constant, function.terms)
    }
}

impl LinearFunction {
    fn of(polynomial: &Polynomial) -> Self {
        let mut terms = Vec::new();
        for term in polynomial.terms() {
            if let Some(column) = term.vars().first() {
                terms.push((column.index(), term.coefficient));
            }
        }
        Self { constant: polynomial.constant(), terms }
    }

    fn at(&self, row: &[f64]) -> f64 {
        let terms = self.terms.iter().map(|&(column, coefficient)| coefficient * row[column]);
        self.constant + terms.sum::<f64>()
    }
}

impl Decoder {
    /// `spellings` has a linear polynomial in the columns for each of the model's variables.
    pub fn new(model: &Model, spellings: &[Polynomial], columns: usize) -> Self {
        let functions = stored_names(model)
            .into_iter()
            .map(|(variable, name)| (name, LinearFunction::of(&spellings[variable])));
        Self { columns, functions: functions.collect() }
    }

    /// For a job whose columns are the bits of the compiled QUBO.
    pub fn of_bits(model: &Model, compiled: &Compiled) -> Self {
        Self::new(model, &compiled.spellings(), compiled.qubo().len())
    }

    /// For a job whose columns are the model's own variables.
    pub fn of_variables(model: &Model) -> Self {
        let functions = stored_names(model).into_iter().map(|(variable, name)| {
            (name, LinearFunction { constant: 0.0, terms: vec![(variable, 1.0)] })
        });
        Self { columns: model.variables().len(), functions: functions.collect() }
    }

    /// Rewrites a decoder of bits for a job whose columns are atoms.
    ///
    /// `sources` gives each bit's atom, and whether the bit is 1 minus that atom. A bit with no
    /// atom is fixed: at 1 if it is marked as flipped, and otherwise at 0.
    pub fn through_atoms(mut self, sources: &[(Option<usize>, bool)], atoms: usize) -> Self {
        for function in self.functions.values_mut() {
            let mut shift = 0.0;
            for (bit, coefficient) in std::mem::take(&mut function.terms) {
                let (atom, is_flipped) = sources[bit];
                if is_flipped {
                    shift += coefficient;
                }
                if let Some(atom) = atom {
                    function
                        .terms
                        .push((atom, if is_flipped { -coefficient } else { coefficient }));
                }
            }
            function.constant += shift;
        }
        Self { columns: atoms, ..self }
    }

    /// Checks that a row has a finite number for each column.
    pub fn check(&self, row: &[f64]) -> Result<()> {
        if row.len() == self.columns && row.iter().all(|value| value.abs() < MAX_VALUE) {
            return Ok(());
        }
        Err(malformed(format!(
            "a sample has {} values where {} numbers were expected",
            row.len(),
            self.columns
        )))
    }

    /// Matches the stored functions with the model's variables, by name.
    pub fn for_model<'a>(&'a self, model: &'a Model) -> Result<ModelDecoder<'a>> {
        let is_in_range = |function: &&LinearFunction| {
            function.terms.iter().all(|&(column, _)| column < self.columns)
        };
        let mut functions = Vec::new();
        for (variable, name) in stored_names(model) {
            let Some(function) = self.functions.get(&name).filter(is_in_range) else {
                return Err(refused(
                    "the job's record does not fit its problem",
                    "fetch the answer from the provider's site",
                ));
            };
            functions.push((variable, function));
        }
        Ok(ModelDecoder { decoder: self, model, functions })
    }
}

/// A [`Decoder`] that is known to fit a model.
pub(super) struct ModelDecoder<'a> {
    decoder: &'a Decoder,
    model: &'a Model,
    /// The indices of variables, and their functions.
    functions: Vec<(usize, &'a LinearFunction)>,
}

impl ModelDecoder<'_> {
    /// The point that a row stands for. Hardware may break an encoding, so each variable takes the
    /// nearest value of its domain, and each discrete variable the case with the highest value.
    pub fn decode(&self, row: &[f64]) -> Result<Vec<f64>> {
        self.decoder.check(row)?;
        let variables = self.model.variables();
        let mut raw = vec![0.0; variables.len()];
        for &(variable, function) in &self.functions {
            raw[variable] = function.at(row);
        }
        let mut point: Vec<f64> = variables
            .iter()
            .zip(&raw)
            .map(|(variable, &value)| variable.fixed.unwrap_or(variable.domain.nearest(value)))
            .collect();
        for discrete in self.model.discretes() {
            let cases = discrete.cases.iter().map(|(_, case)| case.index());
            let allowed = cases.clone().filter(|&case| variables[case].fixed != Some(0.0));
            // `max_by` keeps the last of equals, and the first case should win a tie.
            let chosen = allowed.rev().max_by(|&a, &b| raw[a].total_cmp(&raw[b]));
            for case in cases {
                point[case] = f64::from(Some(case) == chosen);
            }
        }
        self.model.complete(&mut point);
        Ok(point)
    }
}

/// The index and the stored name of each variable that is not computed from the others.
fn stored_names(model: &Model) -> Vec<(usize, String)> {
    let mut names = Vec::new();
    for (index, variable) in model.variables().iter().enumerate() {
        match variable.role {
            Role::Declared if variable.is_computed() => {}
            Role::Declared => names.push((index, variable.label.quoted())),
            Role::Case(discrete) => {
                let discrete = &model.discretes()[discrete];
                let (_, first_case) = &discrete.cases[0];
                let (case, _) = &discrete.cases[index - first_case.index()];
                names.push((index, format!("{}={}", discrete.label.quoted(), case.quoted())));
            }
            Role::Indicator(_) => {}
        }
    }
    names
}
