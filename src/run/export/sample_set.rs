//! The samples as `dimod.SampleSet.from_serializable` takes them, with dimod's names for the fields.
//!
//! dimod always minimises, so the energies of a maximisation are negated. A discrete variable has
//! the number of its case, as in a DQM.

use serde::Serialize;

use super::rows::{Row, rows};
use crate::formats::vartype_name;
use crate::model::{Domain, Label, Model, Role, SampleSet, Value};

#[derive(Serialize)]
#[serde(tag = "type", rename = "SampleSet")]
pub(super) struct DimodSampleSet<'a> {
    version: Version,
    num_variables: usize,
    num_rows: usize,
    sample_data: Array<Vec<f64>>,
    sample_type: &'static str,
    sample_packed: bool,
    vectors: Vectors,
    variable_labels: Vec<&'a Label>,
    variable_type: &'static str,
    info: serde_json::Map<String, serde_json::Value>,
}

#[derive(Serialize)]
struct Version {
    sampleset_schema: &'static str,
}

/// One entry for each sample.
#[derive(Serialize)]
struct Vectors {
    energy: Array<f64>,
    num_occurrences: Array<u64>,
    is_feasible: Array<bool>,
}

/// A NumPy array.
#[derive(Serialize)]
#[serde(tag = "type", rename = "array")]
struct Array<T> {
    data: Vec<T>,
    data_type: &'static str,
    shape: Vec<usize>,
    use_bytes: bool,
}

impl<T> Array<T> {
    /// An array with an entry for each row.
    fn new(data_type: &'static str, rows: &[Row], entry: impl Fn(&Row) -> T) -> Self {
        Self {
            data: rows.iter().map(entry).collect(),
            data_type,
            shape: vec![rows.len()],
            use_bytes: false,
        }
    }
}

impl<'a> DimodSampleSet<'a> {
    pub fn new(model: &'a Model, samples: &SampleSet) -> Self {
        let rows: Vec<Row> = rows(model, samples).collect();
        let labels: Vec<&Label> = model.declared().collect();
        let has_reals =
            model.variables().iter().any(|variable| matches!(variable.domain, Domain::Real { .. }));
        let sample_type = if has_reals { "float64" } else { "int64" };
        let variable_type = match model.vartype() {
            Some(vartype) => vartype_name(vartype),
            None if has_reals => "REAL",
            None => "INTEGER",
        };
        let numbers = |row: &Row| {
            labels
                .iter()
                .zip(&row.values)
                .map(|(label, value)| number(model, label, value))
                .collect()
        };
        Self {
            version: Version { sampleset_schema: "3.2.0" },
            num_variables: labels.len(),
            num_rows: rows.len(),
            sample_data: Array {
                shape: vec![rows.len(), labels.len()],
                ..Array::new(sample_type, &rows, numbers)
            },
            sample_type,
            sample_packed: false,
            vectors: Vectors {
                energy: Array::new("float64", &rows, |row| {
                    model.sense().sign() * row.sample.evaluation.objective
                }),
                num_occurrences: Array::new("int64", &rows, |row| row.sample.count),
                is_feasible: Array::new("bool", &rows, |row| row.sample.evaluation.is_feasible()),
            },
            variable_labels: labels,
            variable_type,
            info: serde_json::Map::new(),
        }
    }
}

/// A variable's value, or for a discrete variable the position of its case.
fn number(model: &Model, label: &Label, value: &Value) -> f64 {
    let case = match value {
        Value::Number(number) => return *number,
        Value::Case(case) => case,
    };
    let Some(var) = model.find(label) else { return 0.0 };
    let variable = &model.variables()[var.index()];
    if let Some(cases) = &variable.cases {
        return cases.iter().take_while(|&name| name != case).count() as f64;
    }
    let Role::Case(discrete) = variable.role else { return 0.0 };
    let cases = &model.discretes()[discrete].cases;
    cases.iter().take_while(|(name, _)| name != case).count() as f64
}
