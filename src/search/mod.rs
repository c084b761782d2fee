//! The constraint-aware search, for a [`Model`].

mod groups;
mod tables;

use std::sync::Arc;

use annealab_kernels::walk::Anneal;
use annealab_kernels::{Search, Step, random};
pub(crate) use tables::{inclusive_limits, tables};

use crate::model::Model;

/// A walk's point with its grid values as they would be written, and its indicators set.
pub(crate) fn tidied(model: &Model, mut point: Vec<f64>) -> Vec<f64> {
    for (value, variable) in
        point.iter_mut().zip(model.variables()).filter(|pair| pair.1.fixed.is_none())
    {
        *value = variable.domain.nearest(*value);
    }
    model.complete(&mut point);
    point
}

/// The energy of a feasible point, if a short search with a fixed seed finds one.
pub(crate) fn feasible_energy(model: &Model) -> Option<f64> {
    let mut anneal = Anneal::new(&Arc::new(tables(model)), random(0, 0), 200, None);
    _ = (0..12).any(|_| anneal.advance() == Step::Ended);
    model.feasible_energy(&tidied(model, anneal.states().remove(0)))
}
