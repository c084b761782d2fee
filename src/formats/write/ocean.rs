//! A Python program that builds the model with dimod.

use super::rows::{Comparison, energy};
use crate::formats::dimod::vartype_name;
use crate::model::{Bqm, Coupling, Domain, Label, Model, Polynomial, Strength, Variable};

/// The widest bounds that are written; dimod refuses infinite ones.
const WIDEST_INTEGER: f64 = 9e15;
const WIDEST_REAL: f64 = 1e30;

/// A label as a literal. JSON's escapes are Python's too, so a name can never end its string.
fn python(label: &Label) -> String {
    match label {
        Label::Tuple(parts) => {
            let parts: Vec<String> = parts.iter().map(|part| python(part) + ",").collect();
            format!("({})", parts.join(" "))
        }
        Label::Int(_) | Label::Text(_) => serde_json::json!(label).to_string(),
    }
}

pub(super) fn bqm(bqm: &Bqm) -> Vec<u8> {
    let names: Vec<String> = bqm.labels().iter().map(python).collect();
    let mut text = String::from("import dimod\n\nlinear = {\n");
    for (name, bias) in names.iter().zip(bqm.linear()) {
        text += &format!("    {name}: {bias:?},\n");
    }
    text += "}\nquadratic = {\n";
    for &Coupling { u, v, bias } in bqm.couplings() {
        text += &format!("    ({}, {}): {bias:?},\n", names[u as usize], names[v as usize]);
    }
    text += &format!(
        "}}\nbqm = dimod.BinaryQuadraticModel(linear, quadratic, {:?}, \"{}\")\n",
        bqm.offset(),
        vartype_name(bqm.vartype())
    );
    text.into_bytes()
}

/// A model in standard form, with its rows.
pub(super) fn cqm(model: &Model, rows: &[Comparison]) -> Vec<u8> {
    let names: Vec<String> = model.declared().map(python).collect();
    let mut text = String::from("import dimod\n\ncqm = dimod.ConstrainedQuadraticModel()\n");
    for (variable, name) in model.variables().iter().zip(&names) {
        text += &add_variable(variable, name);
    }
    text += &format!("cqm.set_objective({})\n", term_list(&energy(model), &names));
    for row in rows {
        text += &add_constraint(row, &names);
    }
    text.into_bytes()
}

fn add_variable(variable: &Variable, name: &str) -> String {
    let (lower, upper) = variable.bounds();
    let bounds = |widest: f64| {
        format!(", lower_bound={:?}, upper_bound={:?}", lower.max(-widest), upper.min(widest))
    };
    let (vartype, bounds) = match variable.domain {
        Domain::Binary => ("BINARY", String::new()),
        Domain::Spin => ("SPIN", String::new()),
        Domain::Integer { .. } => ("INTEGER", bounds(WIDEST_INTEGER)),
        Domain::Real { .. } => ("REAL", bounds(WIDEST_REAL)),
    };
    format!("cqm.add_variable(\"{vartype}\", {name}{bounds})\n")
}

fn add_constraint(row: &Comparison, names: &[String]) -> String {
    let terms = term_list(&row.left_side(), names);
    let sense = row.side.operator();
    let limit = row.limit;
    let label = python(&row.name.as_str().into());
    let weight = match row.constraint.strength {
        Strength::Soft { weight, .. } => format!(", weight={weight:?}"),
        Strength::Hard { .. } => String::new(),
    };
    format!(
        "cqm.add_constraint_from_iterable({terms}, \"{sense}\", {limit:?}, label={label}{weight})\n"
    )
}

/// A list with a tuple for each term: its variables, and then its coefficient.
fn term_list(polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = String::from("[\n");
    for term in polynomial.terms() {
        let variables: String =
            term.vars().iter().map(|var| format!("{}, ", names[var.index()])).collect();
        text += &format!("    ({variables}{:?},),\n", term.coefficient);
    }
    text + "]"
}
