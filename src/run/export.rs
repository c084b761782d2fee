//! A run's results as files for other tools.

use serde_json::json;

use crate::model::{Model, SampleSet, Value};
use crate::text::Diagnostic;
use crate::text::table::cell;

/// Each format's name, its file's ending, and its title.
pub(crate) const RESULTS: [(&str, &str, &str); 4] = [
    ("csv", "csv", "CSV"),
    ("sampleset", "sampleset.json", "dimod SampleSet"),
    ("qio", "qio.json", "Azure QIO result"),
    ("json", "json", "JSON report"),
];

/// The samples that still have their point, with the values of the declared variables.
fn rows<'a>(
    model: &'a Model,
    samples: &'a SampleSet,
) -> impl Iterator<Item = (&'a crate::model::Sample, Vec<Value>)> {
    samples
        .samples()
        .iter()
        .filter_map(|sample| Some((sample, model.values(&sample.state.as_ref()?.point(model)))))
}

/// The samples in one of the formats that are not the report itself.
pub(crate) fn export(
    format: &str,
    model: &Model,
    samples: &SampleSet,
) -> Result<String, Diagnostic> {
    match format {
        "csv" => Ok(csv(model, samples)),
        "qio" => Ok(qio(model, samples)),
        "sampleset" => Ok(sample_set(model, samples)),
        _ => Err(Diagnostic::new(format!("results cannot be written as `{format}`"))
            .with_hint("the formats are csv, json, qio and sampleset")),
    }
}

fn csv(model: &Model, samples: &SampleSet) -> String {
    let line = |cells: Vec<String>| {
        cells.iter().map(|text| cell(text)).collect::<Vec<_>>().join(",") + "\n"
    };
    let header =
        ["objective", "feasible", "count"].map(String::from).into_iter().chain(model.keys());
    let rows = rows(model, samples).map(|(sample, values)| {
        let facts = [
            sample.evaluation.objective.to_string(),
            sample.evaluation.is_feasible().to_string(),
            sample.count.to_string(),
        ];
        line(facts.into_iter().chain(values.iter().map(Value::to_string)).collect())
    });
    [line(header.collect())].into_iter().chain(rows).collect()
}

/// What `dimod.SampleSet.from_serializable` takes. Energies are negated for a maximisation, and
/// a discrete variable has the number of its case, as in a DQM.
fn sample_set(model: &Model, samples: &SampleSet) -> String {
    let number = |(label, value): (&crate::model::Label, &Value)| match (
        value,
        model.find(label).map(|var| &model.variables()[var.index()].role),
    ) {
        (Value::Number(number), _) => *number,
        (Value::Case(case), Some(crate::model::Role::Case(discrete))) => {
            model.discretes()[*discrete].cases.iter().take_while(|other| other.0 != *case).count()
                as f64
        }
        (Value::Case(_), _) => 0.0,
    };
    let (kept, data): (Vec<_>, Vec<Vec<f64>>) = rows(model, samples)
        .map(|(sample, values)| (sample, model.declared().zip(&values).map(number).collect()))
        .unzip();
    let has_reals = model
        .variables()
        .iter()
        .any(|variable| matches!(variable.domain, crate::model::Domain::Real { .. }));
    let array = |kind: &str, shape: &[usize], data| json!({"type": "array", "data": data, "data_type": kind, "shape": shape, "use_bytes": false});
    let vector = |kind: &str, value: &dyn Fn(&crate::model::Sample) -> serde_json::Value| {
        array(kind, &[kept.len()], kept.iter().map(|sample| value(sample)).collect())
    };
    let (labels, kind): (Vec<_>, _) =
        (model.declared().collect(), if has_reals { "float64" } else { "int64" });
    let vartype = model
        .vartype()
        .map_or(if has_reals { "REAL" } else { "INTEGER" }, crate::formats::vartype_name);
    let file = json!({
        "type": "SampleSet", "version": {"sampleset_schema": "3.2.0"}, "num_variables": labels.len(), "num_rows": kept.len(),
        "sample_data": array(kind, &[kept.len(), labels.len()], json!(data)), "sample_type": kind, "sample_packed": false,
        "vectors": {
            "energy": vector("float64", &|sample| json!(model.sense().sign() * sample.evaluation.objective)),
            "num_occurrences": vector("int64", &|sample| json!(sample.count)),
            "is_feasible": vector("bool", &|sample| json!(sample.evaluation.is_feasible())),
        },
        "variable_labels": labels, "variable_type": vartype, "info": {},
    });
    file.to_string()
}

/// What Azure's retired solvers returned: the ten best feasible samples, each with the objective as its cost.
fn qio(model: &Model, samples: &SampleSet) -> String {
    let solution = |(sample, values): (&crate::model::Sample, Vec<Value>)| json!({"configuration": indexmap::IndexMap::<_, _>::from_iter(model.keys().into_iter().zip(values)), "cost": sample.evaluation.objective});
    let solutions: serde_json::Value = rows(model, samples)
        .filter(|row| row.0.evaluation.is_feasible())
        .take(10)
        .map(solution)
        .collect();
    json!({"version": "1.0", "configuration": solutions[0]["configuration"], "cost": solutions[0]["cost"], "parameters": {}, "solutions": solutions}).to_string()
}
