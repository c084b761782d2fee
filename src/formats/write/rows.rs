//! Constraints as single comparisons with distinct names.

use rustc_hash::FxHashSet;

use crate::model::{Constraint, Model};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    AtLeast,
    Equal,
    AtMost,
}

impl Side {
    pub fn mark(self) -> &'static str {
        [">=", "=", "<="][self as usize]
    }
}

/// The constraint's body, without its constant, compared with a limit.
pub(crate) struct Comparison<'a> {
    pub name: String,
    pub constraint: &'a Constraint,
    pub side: Side,
    pub limit: f64,
}

/// Makes names distinct.
#[derive(Default)]
pub(super) struct Names(FxHashSet<String>);

impl Names {
    pub fn distinct(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name = format!("{name}_{}", self.0.len());
        }
        name
    }
}

/// The rows of a model in standard form. A range becomes two.
pub(crate) fn comparisons(model: &Model, spell: impl Fn(&str) -> String) -> Vec<Comparison<'_>> {
    let (mut names, mut rows) = (Names(["obj".to_owned()].into_iter().collect()), Vec::new());
    for constraint in model.constraints() {
        let sides = match constraint.condition.relation.limits() {
            (lower, upper) if lower == upper => vec![(Side::Equal, lower)],
            (lower, upper) => vec![(Side::AtLeast, lower), (Side::AtMost, upper)],
        };
        for (side, limit) in sides.into_iter().filter(|side| side.1.is_finite()) {
            let (name, limit) = (
                names.distinct(spell(&constraint.name)),
                limit - constraint.condition.body.constant() + 0.0,
            );
            rows.push(Comparison { name, constraint, side, limit });
        }
    }
    rows
}
