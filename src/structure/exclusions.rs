//! Exclusions: sets of bits of which at most one may be set.
//!
//! `a + b <= 1`, `not (a and b)` and `a * b == 0` all say the same. Two discrete variables that
//! must differ give one exclusion for each case.

use smallvec::SmallVec;

use super::rows::hard_conditions;
use crate::model::{Algebra, Condition, Model, Relation, Term, Var};

pub(super) struct Exclusion {
    /// The position of the constraint that says so.
    pub constraint: usize,
    pub bits: SmallVec<[u32; 4]>,
    /// Whether one of the bits has to be set, too.
    pub is_exact: bool,
    /// Whether the constraint says more than this.
    pub is_implied: bool,
}

pub(super) fn find(model: &Model) -> Vec<Exclusion> {
    let is_decided_bit =
        |var: &Var| var.algebra() == Algebra::Bit && !model.variables()[var.index()].is_computed();
    let mut exclusions = Vec::new();
    for (constraint, condition) in hard_conditions(model) {
        let terms = condition.body.variable_terms();
        let is_over_bits = terms.iter().all(|term| term.vars().iter().all(is_decided_bit));
        if terms.is_empty() || !is_over_bits || matches!(condition.relation, Relation::Not(_)) {
            continue;
        }
        if condition.body.degree() == 1 {
            exclusions.extend(of_linear_row(constraint, condition));
        } else if terms.iter().all(|term| term.vars().len() == 2) && admits_none(condition, terms) {
            for term in terms {
                let bits = term.vars().iter().map(|var| var.index() as u32).collect();
                exclusions.push(Exclusion { constraint, bits, is_exact: false, is_implied: false });
            }
        }
    }
    exclusions
}

/// Terms of one sign of which no two may be on. One more term of the other sign may switch the row
/// on and off, as in `a + b <= used`.
fn of_linear_row(constraint: usize, condition: &Condition) -> Option<Exclusion> {
    let (positive, negative): (SmallVec<[&Term; 4]>, SmallVec<[&Term; 4]>) =
        condition.body.variable_terms().iter().partition(|term| term.coefficient > 0.0);
    let (terms, switches) =
        if positive.len() >= negative.len() { (positive, negative) } else { (negative, positive) };
    let room: f64 = switches.iter().map(|term| term.coefficient).sum();
    let admits = |sum: f64| holds_at(condition, room + sum);
    if terms.len() < 2 || switches.len() > 1 || !terms.iter().all(|term| admits(term.coefficient)) {
        return None;
    }
    let mut smallest = [f64::INFINITY; 2];
    for size in terms.iter().map(|term| term.coefficient.abs()) {
        smallest = [size.min(smallest[0]), size.max(smallest[0]).min(smallest[1])];
    }
    let least_pair = (smallest[0] + smallest[1]).copysign(terms[0].coefficient);
    (!admits(least_pair)).then(|| Exclusion {
        constraint,
        bits: terms.iter().map(|term| term.vars()[0].index() as u32).collect(),
        is_exact: switches.is_empty() && !admits(0.0),
        is_implied: !switches.is_empty(),
    })
}

/// Whether the condition holds where its terms in variables add up to `sum`.
pub(super) fn holds_at(condition: &Condition, sum: f64) -> bool {
    condition.relation.violation(condition.body.constant() + sum, 0.0) == 0.0
}

/// Whether the terms are of one sign, and all have to be off.
fn admits_none(condition: &Condition, terms: &[Term]) -> bool {
    let is_ruled_out = |term: &Term| {
        term.coefficient * terms[0].coefficient > 0.0 && !holds_at(condition, term.coefficient)
    };
    holds_at(condition, 0.0) && terms.iter().all(is_ruled_out)
}
