//! Reading the values that a run starts from.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::model::{Discrete, Model, Role, Value, Variable};
use crate::text::Diagnostic;

/// The point that these values describe, by the keys of a report's assignment. A variable that
/// they leave out starts as near 0 as it can.
pub(super) fn point(
    model: &Model,
    values: &IndexMap<String, Value>,
) -> Result<Vec<f64>, Diagnostic> {
    let variables = model.variables();
    let keys = model.keys();
    let known: FxHashSet<&String> = keys.iter().collect();
    if let Some(unknown) = values.keys().find(|key| !known.contains(key)) {
        return Err(Diagnostic::new(format!(
            "the start names `{unknown}`, which is not a variable"
        )));
    }

    let nearest_to_zero =
        |variable: &Variable| variable.fixed.unwrap_or(variable.domain.nearest(0.0));
    let mut point: Vec<f64> = variables.iter().map(nearest_to_zero).collect();
    for (key, var) in keys.iter().zip(model.declared().filter_map(|label| model.find(label))) {
        let variable = &variables[var.index()];
        let given = values.get(key);
        let refusal = || {
            let value = given.unwrap_or(&Value::Number(0.0));
            Diagnostic::new(format!("`{key}` cannot start at {value}"))
        };
        if let Role::Case(discrete) = variable.role {
            let bit = case_bit(model, &model.discretes()[discrete], given).ok_or_else(refusal)?;
            point[bit] = 1.0;
        } else if let Some(value) = given {
            point[var.index()] = number(variable, value).ok_or_else(refusal)?;
        }
    }
    model.complete(&mut point);
    Ok(point)
}

/// The bit of the given case, or of the first that is allowed.
fn case_bit(model: &Model, discrete: &Discrete, given: Option<&Value>) -> Option<usize> {
    let mut allowed =
        discrete.cases.iter().filter(|(_, bit)| model.variables()[bit.index()].fixed != Some(0.0));
    let (_, bit) = allowed
        .find(|(case, _)| given.is_none_or(|value| value.to_string() == case.to_string()))?;
    Some(bit.index())
}

/// A value as the variable holds it, if it is allowed. A permutation holds its case's position.
fn number(variable: &Variable, value: &Value) -> Option<f64> {
    let number = match (&variable.cases, value) {
        (Some(cases), _) => {
            let wanted = value.to_string();
            cases.iter().position(|case| case.to_string() == wanted)? as f64
        }
        (None, &Value::Number(number)) => number,
        (None, Value::Case(_)) => return None,
    };
    let is_allowed =
        variable.domain.contains(number) && variable.fixed.is_none_or(|fixed| fixed == number);
    is_allowed.then_some(number)
}
