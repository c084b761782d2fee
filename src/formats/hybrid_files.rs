//! The files that D-Wave's hybrid solvers take, with numbers for names.

use serde_json::Value;

use super::dimod::write;
pub(crate) use super::dimod::write::bqm;
use super::write::rows;
use crate::compile::standard::{Dialect, Standard};
use crate::model::{Bqm, Model, ModelKind, Polynomial};
use crate::text::Diagnostic;

/// The model with plain variables and rows of degree 2, unless that multiplies a real variable,
/// which dimod does not.
pub(crate) fn standard(model: &Model) -> Option<Standard> {
    Standard::new(model, Dialect { degree: 2, is_dimod: true }).filter(
        |Standard { model, .. }| {
            let bodies = model
                .constraints()
                .iter()
                .map(|row| &row.condition.body)
                .chain([model.objective()]);
            let mut factors = bodies
                .flat_map(Polynomial::terms)
                .filter(|term| term.vars().len() > 1)
                .flat_map(|term| term.vars());
            factors.all(|var| model.variables()[var.index()].domain.step().is_some())
        },
    )
}

pub(crate) fn is_dqm(model: &Model) -> bool {
    model.kind() == ModelKind::Dqm
        && model.objective().degree() <= 2
        && model.variables().iter().all(|variable| variable.fixed.is_none())
}

/// A QUBO as a DQM, whose case numbers are the bits.
pub(crate) fn with_two_cases(qubo: &Bqm) -> Result<Model, Diagnostic> {
    let (bits, mut model) = (qubo.to_model()?, Model::new());
    let cases = bits.declared().map(|label| Ok(model.discrete(label.clone(), 0..2)?[1].into()));
    let cases = cases.collect::<Result<Vec<Polynomial>, Diagnostic>>()?;
    model.minimize(bits.objective().compose(&cases)?)?;
    Ok(model)
}

/// Of a model in [`standard`] form.
pub(crate) fn cqm(model: &Model) -> Vec<u8> {
    let model = model.numbered();
    write::cqm(&model, &rows::comparisons(&model, str::to_owned))
}

pub(crate) fn dqm(model: &Model) -> Vec<u8> {
    write::dqm(&model.numbered())
}

/// The JSON that follows a file's magic, version and length.
pub(crate) fn header(file: &[u8]) -> Value {
    serde_json::Deserializer::from_slice(&file[14..])
        .into_iter()
        .flatten()
        .next()
        .unwrap_or_default()
}
