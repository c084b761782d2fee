//! The size and the start of an objective, by which a user can tell that a file was read as meant.

use serde::{Deserialize, Serialize};

use crate::model::{Model, Polynomial};
use crate::text::rounded;

/// The terms of the objective that are shown.
const SHOWN_TERMS: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Preview {
    /// The terms of the objective, without its constant.
    pub terms: usize,
    /// The objective's constant.
    pub offset: f64,
    /// The start of the objective, such as `-5 x0 + 4 x0 x1`.
    pub first_terms: String,
}

impl Preview {
    pub fn new(model: &Model) -> Self {
        let objective = model.objective();
        Self {
            terms: objective.variable_terms().len(),
            offset: rounded(objective.constant()),
            first_terms: first_terms(model),
        }
    }
}

fn first_terms(model: &Model) -> String {
    let terms = model.objective().variable_terms();
    let mut first: Vec<_> = terms.iter().take(SHOWN_TERMS).cloned().collect();
    for term in &mut first {
        term.coefficient = rounded(term.coefficient);
    }
    let text = Polynomial::from(first).pretty(|var| {
        let name = model.variables()[var.index()].label.to_string();
        // A variable called 3 must not look like a coefficient.
        if name.starts_with(char::is_alphabetic) { name } else { format!("x[{name}]") }
    });
    if terms.len() > SHOWN_TERMS { text + " + …" } else { text }
}
