//! A Python program that builds the model with dimod.

use super::rows::{Comparison, Side};
use crate::formats::dimod::vartype_name;
use crate::model::{Bqm, Domain, Label, Model, Polynomial, Strength};

/// JSON's escapes are Python's too, so a name can never end its string.
fn python(label: &Label) -> String {
    match label {
        Label::Tuple(parts) => format!(
            "({})",
            parts.iter().map(|part| python(part) + ",").collect::<Vec<_>>().join(" ")
        ),
        other => serde_json::json!(other).to_string(),
    }
}

fn block(lines: impl Iterator<Item = String>) -> String {
    lines.map(|line| format!("    {line},\n")).collect()
}

pub(super) fn bqm(bqm: &Bqm) -> Vec<u8> {
    let names: Vec<String> = bqm.labels().iter().map(python).collect();
    let linear =
        block(names.iter().zip(bqm.linear()).map(|(name, bias)| format!("{name}: {bias:?}")));
    let quadratic = block(bqm.couplings().iter().map(|pair| {
        format!("({}, {}): {:?}", names[pair.u as usize], names[pair.v as usize], pair.bias)
    }));
    let (offset, vartype) = (bqm.offset(), vartype_name(bqm.vartype()));
    let model =
        format!("bqm = dimod.BinaryQuadraticModel(linear, quadratic, {offset:?}, \"{vartype}\")");
    format!("import dimod\n\nlinear = {{\n{linear}}}\nquadratic = {{\n{quadratic}}}\n{model}\n")
        .into_bytes()
}

pub(super) fn cqm(model: &Model, rows: &[Comparison]) -> Vec<u8> {
    let names: Vec<String> = model.declared().map(python).collect();
    let terms = |polynomial: &Polynomial| {
        let terms = polynomial.terms().iter().map(|term| {
            format!(
                "({}{:?},)",
                term.vars()
                    .iter()
                    .map(|var| format!("{}, ", names[var.index()]))
                    .collect::<String>(),
                term.coefficient
            )
        });
        format!("[\n{}]", block(terms))
    };
    let mut text = String::from("import dimod\n\ncqm = dimod.ConstrainedQuadraticModel()\n");
    for (variable, name) in model.variables().iter().zip(&names) {
        let bounds = |most: f64| {
            format!(
                ", lower_bound={:?}, upper_bound={:?}",
                variable.bounds().0.max(-most),
                variable.bounds().1.min(most)
            )
        };
        let (kind, bounds) = match variable.domain {
            Domain::Binary => ("BINARY", String::new()),
            Domain::Spin => ("SPIN", String::new()),
            Domain::Integer { .. } => ("INTEGER", bounds(9e15)),
            Domain::Real { .. } => ("REAL", bounds(1e30)),
        };
        text += &format!("cqm.add_variable(\"{kind}\", {name}{bounds})\n");
    }
    text += &format!("cqm.set_objective({})\n", terms(&(model.objective() * model.sense().sign())));
    for Comparison { name, constraint, side, limit } in rows {
        let (body, name) = (
            terms(&(&constraint.condition.body - constraint.condition.body.constant())),
            python(&name.as_str().into()),
        );
        let weight = if let Strength::Soft { weight, .. } = constraint.strength {
            format!(", weight={weight:?}")
        } else {
            String::new()
        };
        let side = if *side == Side::Equal { "==" } else { side.mark() };
        text += &format!(
            "cqm.add_constraint_from_iterable({body}, \"{side}\", {limit:?}, label={name}{weight})\n"
        );
    }
    text.into_bytes()
}
