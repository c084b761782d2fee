//! The methods that prove. An objective with fractions is proved to twelve digits.

mod conflict;
mod milp;
mod rules;
mod tree;

pub(super) use conflict::Conflict;
pub(super) use milp::{Linear, Milp};
pub(super) use rules::Rules;
pub(super) use tree::Tree;

use crate::model::Model;

/// Whether energies differ only by whole numbers.
fn has_whole_steps(model: &Model) -> bool {
    let is_whole = |constraint: &crate::model::Constraint| {
        let price = constraint.strength.price(1.0);
        price.fract() == 0.0 && price == constraint.strength.price(0.5)
    };
    model.is_whole(model.objective()) && model.constraints().iter().all(is_whole)
}
