//! Azure QIO's term lists, with their groups of squared sums.

use serde::Deserialize;

use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Limit, Model, Polynomial, Term, Vartype};
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
struct ProblemFile {
    cost_function: CostFunction,
}

#[derive(Deserialize)]
struct CostFunction {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    terms: Vec<Monomial>,
    /// "slc" stands for squared linear combination.
    #[serde(default)]
    terms_slc: Vec<SquaredSum>,
}

#[derive(Deserialize)]
struct Monomial {
    #[serde(alias = "w")]
    c: f64,
    #[serde(alias = "indices")]
    ids: Vec<i64>,
}

/// c times the square of the terms' sum.
#[derive(Deserialize)]
struct SquaredSum {
    c: f64,
    terms: Vec<Monomial>,
}

pub(super) fn is_qio(source: Source) -> bool {
    source.is_json_with(&["cost_function", "ids"])
}

pub(super) fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    const KIND: &str = "Azure QIO terms";
    // A bare list of terms does not say what its variables are.
    if source.text.trim_start().starts_with('[') {
        let terms: Vec<Monomial> = text::json(source.text)?;
        let model = model(&terms, &[], options.vartype.unwrap_or_default())?;
        let mut reading = Reading::of_binary(KIND, model);
        reading.doubt_vartype(options);
        return Ok(reading);
    }
    let function: CostFunction = if source.is_json_with(&["cost_function"]) {
        text::json::<ProblemFile>(source.text)?.cost_function
    } else {
        text::json(source.text)?
    };
    let vartype = match function.kind.to_ascii_lowercase().trim_end_matches("_grouped") {
        "pubo" => Vartype::Binary,
        "ising" => Vartype::Spin,
        _ => {
            let message = format!("expected the type pubo or ising, found `{}`", function.kind);
            return Err(Diagnostic::new(message));
        }
    };
    Ok(Reading::of_binary(KIND, model(&function.terms, &function.terms_slc, vartype)?))
}

/// The variables are the ids that occur, in ascending order.
fn model(
    terms: &[Monomial],
    squares: &[SquaredSum],
    vartype: Vartype,
) -> Result<Model, Diagnostic> {
    let monomials = terms.iter().chain(squares.iter().flat_map(|square| &square.terms));
    let mut ids: Vec<i64> = monomials.flat_map(|term| &term.ids).copied().collect();
    ids.sort_unstable();
    ids.dedup();
    let mut model = Model::new();
    let mut vars = Vec::new();
    for &id in &ids {
        vars.push(model.variable(id, vartype.domain())?);
    }
    let var = |id: &i64| vars[ids.partition_point(|other| other < id)];
    let sum = |terms: &[Monomial]| -> Polynomial {
        terms.iter().map(|term| Term::new(term.c, term.ids.iter().map(var))).collect()
    };
    let products: u64 = squares.iter().map(|square| (square.terms.len() as u64).pow(2) / 2).sum();
    Limit::TERMS.check(products)?;
    let squares = squares.iter().map(|square| square.c * sum(&square.terms).pow(2));
    model.minimize(squares.chain([sum(terms)]).sum::<Polynomial>())?;
    Ok(model)
}
