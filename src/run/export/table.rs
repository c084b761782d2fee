//! The samples as CSV: a row for each sample, and a column for each variable.

use super::rows::{Row, rows};
use super::tidy::line;
use crate::model::{Model, SampleSet, Value};

pub(super) fn csv(model: &Model, samples: &SampleSet) -> String {
    let mut header = vec!["objective".to_owned(), "feasible".to_owned(), "count".to_owned()];
    header.extend(model.keys());
    let mut table = line(&header);
    for Row { sample, values } in rows(model, samples) {
        let mut cells = vec![
            sample.evaluation.objective.to_string(),
            sample.evaluation.is_feasible().to_string(),
            sample.count.to_string(),
        ];
        cells.extend(values.iter().map(Value::to_string));
        table += &line(&cells);
    }
    table
}
