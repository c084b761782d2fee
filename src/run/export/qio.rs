//! The samples as Azure's retired optimisation solvers returned them.

use indexmap::IndexMap;
use serde::Serialize;

use super::rows::{Row, rows};
use crate::model::{Model, SampleSet, Value};

const MOST_SOLUTIONS: usize = 10;

/// The best feasible samples. The first is repeated at the top, which is null if there is none.
#[derive(Serialize)]
pub(super) struct QioResult {
    version: &'static str,
    configuration: Option<IndexMap<String, Value>>,
    cost: Option<f64>,
    parameters: serde_json::Map<String, serde_json::Value>,
    solutions: Vec<Solution>,
}

#[derive(Serialize)]
struct Solution {
    configuration: IndexMap<String, Value>,
    /// The objective, in the model's own sense.
    cost: f64,
}

impl QioResult {
    pub fn new(model: &Model, samples: &SampleSet) -> Self {
        let solution = |row: Row| Solution {
            configuration: model.keys().into_iter().zip(row.values).collect(),
            cost: row.sample.evaluation.objective,
        };
        let feasible = rows(model, samples).filter(|row| row.sample.evaluation.is_feasible());
        let solutions: Vec<Solution> = feasible.take(MOST_SOLUTIONS).map(solution).collect();
        Self {
            version: "1.0",
            configuration: solutions.first().map(|best| best.configuration.clone()),
            cost: solutions.first().map(|best| best.cost),
            parameters: serde_json::Map::new(),
            solutions,
        }
    }
}
