//! What was understood of a file, for `annealab inspect` and the page to show.

use serde::{Deserialize, Serialize};

use super::reading::Choice;
use super::{ReadOptions, Reading, read_whole};
use crate::model::{Model, Polynomial, Sense};
use crate::structure::{Finding, findings};
use crate::text::rounded;

/// The terms of the objective that are shown.
const SHOWN_TERMS: usize = 6;

/// Each alternative of a problem up to these sizes is tried, and left out if it is refused.
const MOST_TRIED_BYTES: usize = 20_000;
const MOST_TRIED_VARIABLES: usize = 50;
const MOST_TRIED_VALUES: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Summary {
    /// The reading's description.
    pub reading: String,
    pub sense: Sense,
    /// The declared variables.
    pub variables: usize,
    pub constraints: usize,
    /// The terms of the objective, without its constant.
    pub terms: usize,
    /// The objective's constant.
    pub offset: f64,
    /// The start of the objective, such as `-5 x0 + 4 x0 x1`.
    pub first_terms: String,
    /// What the model was found to be made of.
    pub structure: Vec<Finding>,
    pub warnings: Vec<String>,
    pub alternatives: Vec<Alternative>,
}

/// Another way to read the same file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Alternative {
    /// How it differs, such as "over spins".
    pub reading: String,
    /// The reading option to set, and its value.
    pub option: String,
    pub value: String,
    /// The same for the command line.
    pub flags: Vec<String>,
}

impl Summary {
    /// Sums up the reading that these bytes and options gave.
    pub fn new(reading: &Reading, bytes: &[u8], options: &ReadOptions) -> Self {
        let model = &reading.model;
        let variables = model.declared().count();
        let terms = model.objective().terms().iter().filter(|term| !term.vars().is_empty()).count();
        let is_small = bytes.len() <= MOST_TRIED_BYTES && variables <= MOST_TRIED_VARIABLES;

        let mut alternatives = Vec::new();
        for Choice { option, values, chosen } in &reading.choices {
            let is_tried = is_small && values.len() <= MOST_TRIED_VALUES;
            for value in values.iter().filter(|value| *value != chosen) {
                let alternative = Alternative::new(option, value);
                if !is_tried || alternative.is_readable(bytes, options) {
                    alternatives.push(alternative);
                }
            }
        }
        Self {
            reading: reading.description.clone(),
            sense: model.sense(),
            variables,
            constraints: model.constraints().len(),
            terms,
            offset: rounded(model.objective().constant()),
            first_terms: first_terms(model, terms),
            structure: findings(model),
            warnings: reading.warnings.clone(),
            alternatives,
        }
    }
}

impl Alternative {
    fn new(option: &str, value: &str) -> Self {
        let reading = match (option, value) {
            ("vartype", "spin") => "over spins".to_owned(),
            ("vartype", _) => "over bits".to_owned(),
            ("sense", "max") => "maximising".to_owned(),
            ("sense", _) => "minimising".to_owned(),
            ("instance", _) => format!("instance {value}"),
            ("format", _) => format!("in the format {value}"),
            _ => format!("as {value}"),
        };
        let flags = vec![format!("--{option}"), value.to_owned()];
        Self { reading, option: option.to_owned(), value: value.to_owned(), flags }
    }

    fn is_readable(&self, bytes: &[u8], options: &ReadOptions) -> bool {
        let mut changed = serde_json::json!(options);
        changed[&self.option] = match self.value.parse::<u64>() {
            Ok(number) => number.into(),
            Err(_) => self.value.as_str().into(),
        };
        serde_json::from_value(changed).is_ok_and(|options| read_whole(bytes, &options).is_ok())
    }
}

fn first_terms(model: &Model, term_count: usize) -> String {
    let terms = model.objective().terms().iter().filter(|term| !term.vars().is_empty());
    let mut first: Vec<_> = terms.take(SHOWN_TERMS).cloned().collect();
    for term in &mut first {
        term.coefficient = rounded(term.coefficient);
    }
    let text = Polynomial::from(first).pretty(|var| {
        let name = model.variables()[var.index()].label.to_string();
        // A variable called 3 must not look like a coefficient.
        if name.starts_with(char::is_alphabetic) { name } else { format!("x[{name}]") }
    });
    if term_count > SHOWN_TERMS { text + " + …" } else { text }
}
