//! What was understood of a file, for `annealab inspect` to show.

use serde::{Deserialize, Serialize};

use super::reading::Choice;
use super::{Preview, ReadOptions, Reading, read_whole};
use crate::model::Sense;
use crate::structure::{Finding, findings};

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
    #[serde(flatten)]
    pub preview: Preview,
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
            preview: Preview::new(model),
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
