//! The steps that several problems share.

use crate::model::{Label, Model, ModelError, Polynomial, Term, Var};

/// A model of one bit for each label.
pub(super) fn with_bits(
    labels: impl IntoIterator<Item = impl Into<Label>>,
) -> Result<(Model, Vec<Var>), ModelError> {
    let mut model = Model::new();
    let bits = labels.into_iter().map(|label| model.binary(label)).collect::<Result<_, _>>()?;
    Ok((model, bits))
}

/// The sum of each weight times its variable.
pub(super) fn dot(weights: impl IntoIterator<Item = f64>, vars: &[Var]) -> Polynomial {
    weights.into_iter().zip(vars).map(|(weight, &var)| Term::new(weight, [var])).collect()
}

/// The positions of the bits that are set.
pub(super) fn chosen(point: &[f64]) -> Vec<usize> {
    (0..point.len()).filter(|&position| point[position] > 0.0).collect()
}

/// Whether these are different positions below `count`.
pub(super) fn is_subset(positions: &[usize], count: usize) -> bool {
    let mut seen = vec![false; count];
    for &position in positions {
        if position >= count || seen[position] {
            return false;
        }
        seen[position] = true;
    }
    true
}

/// Refuses a problem's data, in the words of `what`, unless something holds.
pub(super) fn ensure(holds: bool, what: &'static str) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(ModelError::Malformed(what)) }
}
