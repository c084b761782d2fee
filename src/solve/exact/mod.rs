//! The methods that prove. An objective with fractions is proved to twelve digits.

mod conflict;
mod enumerate;
mod milp;
mod rules;
mod tree;

pub(super) use conflict::Conflict;
pub(super) use enumerate::Enumeration;
pub(super) use milp::{Linear, Milp};
pub(super) use rules::Rules;
pub(super) use tree::Tree;

use crate::model::Model;

/// The most optima that are listed.
pub(crate) const MOST_OPTIMA: usize = 1000;

/// The energy of a feasible point.
fn feasible_energy(model: &Model, point: &[f64]) -> Option<f64> {
    let evaluation = model.evaluate(point);
    evaluation.is_feasible().then_some(model.sense().sign() * evaluation.objective)
}

/// Whether energies differ only by whole numbers.
fn has_whole_steps(model: &Model) -> bool {
    let is_whole = |constraint: &crate::model::Constraint| {
        let price = constraint.strength.price(1.0);
        price.fract() == 0.0 && price == constraint.strength.price(0.5)
    };
    model.is_whole(model.objective()) && model.constraints().iter().all(is_whole)
}
