//! Azure QIO's term lists, with their groups of squared sums.

use serde::Deserialize;

use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Limit, Model, Polynomial, Term, Vartype};
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
struct Blob {
    cost_function: CostFunction,
}

#[derive(Deserialize)]
struct CostFunction {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    terms: Vec<Monomial>,
    #[serde(default)]
    terms_slc: Vec<Group>,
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
struct Group {
    c: f64,
    terms: Vec<Monomial>,
}

pub(super) fn recognise(text: Source) -> bool {
    text.is_json_with(&["cost_function", "ids"])
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let is_list = text.text.trim_start().starts_with('[');
    let CostFunction { kind, terms, terms_slc } = if is_list {
        let kind = if options.vartype == Some(Vartype::Spin) { "ising" } else { "pubo" };
        CostFunction { kind: kind.to_owned(), terms: text::json(text.text)?, terms_slc: Vec::new() }
    } else if text.is_json_with(&["cost_function"]) {
        text::json::<Blob>(text.text)?.cost_function
    } else {
        text::json(text.text)?
    };
    let vartype = match kind.to_ascii_lowercase().trim_end_matches("_grouped") {
        "pubo" => Vartype::Binary,
        "ising" => Vartype::Spin,
        _ => {
            return Err(Diagnostic::new(format!(
                "expected the type pubo or ising, found `{kind}`"
            )));
        }
    };
    let all = terms.iter().chain(terms_slc.iter().flat_map(|group| &group.terms));
    let (mut model, mut ids) =
        (Model::new(), Vec::from_iter(all.flat_map(|term| &term.ids).copied()));
    ids.sort_unstable();
    ids.dedup();
    let vars = ids
        .iter()
        .map(|&id| model.variable(id, vartype.domain()))
        .collect::<Result<Vec<_>, _>>()?;
    let sum = |terms: &[Monomial]| -> Polynomial {
        let var = |id: &i64| vars[ids.partition_point(|other| other < id)];
        terms.iter().map(|term| Term::new(term.c, term.ids.iter().map(var))).collect()
    };
    Limit::TERMS
        .check(terms_slc.iter().map(|group| (group.terms.len() as u64).pow(2) / 2).sum::<u64>())?;
    let squares = terms_slc.iter().map(|group| group.c * sum(&group.terms).pow(2));
    model.minimize(squares.chain([sum(&terms)]).sum::<Polynomial>())?;
    let parsed = Reading::of_binary("Azure QIO terms", model);
    let doubt = "A bare term list does not say whether it means bits or spins; read as bits. Set the vartype to change that.";
    Ok(if is_list {
        parsed.warn_if(options.vartype.is_none(), doubt).offering_vartype(vartype)
    } else {
        parsed
    })
}
