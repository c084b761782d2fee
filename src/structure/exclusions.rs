//! Exclusions: sets of bits of which at most one may be set.
//!
//! `a + b <= 1`, `not (a and b)` and `a * b == 0` all say the same. Two discrete variables that
//! must differ give one exclusion for each case.

use smallvec::SmallVec;

use super::rows::hard_conditions;
use crate::model::{Algebra, Condition, Model, Relation, Term};

pub(super) struct Exclusion {
    /// The position of the constraint that says so.
    pub constraint: usize,
    pub bits: SmallVec<[u32; 4]>,
    /// Whether one of the bits has to be set, too.
    pub is_exact: bool,
}

pub(super) fn find(model: &Model) -> Vec<Exclusion> {
    let is_decided_bit = |term: &Term| {
        term.vars().iter().all(|var| {
            var.algebra() == Algebra::Bit && !model.variables()[var.index()].is_computed()
        })
    };
    let mut exclusions = Vec::new();
    for (constraint, condition) in hard_conditions(model) {
        let terms = condition.body.variable_terms();
        let Some(first) = terms.first() else { continue };
        let is_uniform = terms.iter().all(|term| {
            term.vars().len() == first.vars().len()
                && (term.coefficient > 0.0) == (first.coefficient > 0.0)
                && is_decided_bit(term)
        });
        if !is_uniform || matches!(condition.relation, Relation::Not(_)) {
            continue;
        }
        let indices = |term: &Term| term.vars().iter().map(|var| var.index() as u32).collect();
        match first.vars().len() {
            1 if admits_one_but_not_two(condition, terms) => {
                let bits = terms.iter().map(|term| term.vars()[0].index() as u32).collect();
                exclusions.push(Exclusion {
                    constraint,
                    bits,
                    is_exact: !holds_at(condition, 0.0),
                });
            }
            2 if admits_none(condition, terms) => {
                let pair = |term| Exclusion { constraint, bits: indices(term), is_exact: false };
                exclusions.extend(terms.iter().map(pair));
            }
            _ => {}
        }
    }
    exclusions
}

/// Whether the condition holds where its terms in variables add up to `sum`.
pub(super) fn holds_at(condition: &Condition, sum: f64) -> bool {
    condition.relation.violation(condition.body.constant() + sum, 0.0) == 0.0
}

/// For terms of one sign: whether any one of them may be on, but no two.
fn admits_one_but_not_two(condition: &Condition, terms: &[Term]) -> bool {
    if terms.len() < 2 || !terms.iter().all(|term| holds_at(condition, term.coefficient)) {
        return false;
    }
    let mut smallest = [f64::INFINITY; 2];
    for size in terms.iter().map(|term| term.coefficient.abs()) {
        smallest = [size.min(smallest[0]), size.max(smallest[0]).min(smallest[1])];
    }
    !holds_at(condition, (smallest[0] + smallest[1]).copysign(terms[0].coefficient))
}

/// For terms of one sign: whether they all have to be off.
fn admits_none(condition: &Condition, terms: &[Term]) -> bool {
    holds_at(condition, 0.0) && terms.iter().all(|term| !holds_at(condition, term.coefficient))
}
