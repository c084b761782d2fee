//! The files that D-Wave's hybrid solvers take, with numbers for names.

use serde_json::Value;

pub(crate) use super::write::dimod::bqm;
use super::write::{dimod, rows};
use crate::compile::standard::{Dialect, Standard};
use crate::model::{Bqm, Model, ModelKind, Polynomial};
use crate::text::Diagnostic;

/// The bytes of a file's magic word, version and header length.
const HEADER_START: usize = 14;

/// The model with plain variables and rows of degree 2, unless that multiplies a real variable,
/// which dimod does not allow.
pub(crate) fn standard(model: &Model) -> Option<Standard> {
    let standard = Standard::new(model, Dialect { degree: 2, is_dimod: true })?;
    if multiplies_a_real(&standard.model) { None } else { Some(standard) }
}

fn multiplies_a_real(model: &Model) -> bool {
    let bodies = model.constraints().iter().map(|row| &row.condition.body);
    let terms = bodies.chain([model.objective()]).flat_map(Polynomial::terms);
    let mut factors = terms.filter(|term| term.vars().len() > 1).flat_map(|term| term.vars());
    factors.any(|var| model.variables()[var.index()].domain.step().is_none())
}

/// Whether the model is a discrete quadratic model as it stands.
pub(crate) fn is_dqm(model: &Model) -> bool {
    model.kind() == ModelKind::Dqm
        && model.objective().degree() <= 2
        && model.variables().iter().all(|variable| variable.fixed.is_none())
}

/// A QUBO as a DQM, whose case numbers are the bits.
pub(crate) fn with_two_cases(qubo: &Bqm) -> Result<Model, Diagnostic> {
    let bits = qubo.to_model()?;
    let mut model = Model::new();
    let mut cases_of_one = Vec::new();
    for label in bits.declared() {
        let cases = model.discrete(label.clone(), 0..2)?;
        cases_of_one.push(Polynomial::from(cases[1]));
    }
    model.minimize(bits.objective().compose(&cases_of_one)?)?;
    Ok(model)
}

/// The CQM file of a model in [`standard`] form.
pub(crate) fn cqm(model: &Model) -> Vec<u8> {
    let model = model.numbered();
    dimod::cqm(&model, &rows::comparisons(&model, str::to_owned))
}

/// The DQM file of a model that [`is_dqm`].
pub(crate) fn dqm(model: &Model) -> Vec<u8> {
    dimod::dqm(&model.numbered())
}

/// The JSON header of one of these files.
pub(crate) fn header(file: &[u8]) -> Value {
    let mut values = serde_json::Deserializer::from_slice(&file[HEADER_START..]).into_iter();
    values.next().and_then(Result::ok).unwrap_or_default()
}
