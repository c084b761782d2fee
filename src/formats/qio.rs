//! Azure QIO's term lists, with their groups of squared sums.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::lines::Text;
use super::{Parsed, ReadOptions};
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

#[derive(Serialize, Deserialize)]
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

pub(super) fn recognise(text: Text) -> bool {
    text.is_json_with(&["cost_function", "ids"])
}

pub(super) fn read(text: Text, options: &ReadOptions) -> Result<Parsed, Diagnostic> {
    let is_list = text.0.trim_start().starts_with('[');
    let CostFunction { kind, terms, terms_slc } = if is_list {
        let kind = if options.vartype == Some(Vartype::Spin) { "ising" } else { "pubo" };
        CostFunction { kind: kind.to_owned(), terms: text::json(text.0)?, terms_slc: Vec::new() }
    } else if text.is_json_with(&["cost_function"]) {
        text::json::<Blob>(text.0)?.cost_function
    } else {
        text::json(text.0)?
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
    let parsed = Parsed::of_binary("Azure QIO terms", model);
    let doubt = "A bare term list does not say whether it means bits or spins; read as bits. Set the vartype to change that.";
    Ok(if is_list {
        parsed.warn_if(options.vartype.is_none(), doubt).offer_vartype(vartype)
    } else {
        parsed
    })
}

/// The terms of an energy over `count` variables. An unused variable gets a term of zero.
pub(super) fn write(energy: &Polynomial, count: usize, vartype: Vartype) -> Vec<u8> {
    let used = energy.vars();
    let unused =
        (0..count).filter(|&index| used.binary_search_by_key(&index, |var| var.index()).is_err());
    let terms = energy.terms().iter().map(|term| Monomial {
        c: term.coefficient,
        ids: term.vars().iter().map(|var| var.index() as i64).collect(),
    });
    let terms: Vec<Monomial> =
        terms.chain(unused.map(|index| Monomial { c: 0.0, ids: vec![index as i64] })).collect();
    let kind = if vartype == Vartype::Spin { "ising" } else { "pubo" };
    let blob = json!({"metadata": {"name": "annealab"}, "cost_function": {"version": "1.0", "type": kind, "terms": terms}});
    blob.to_string().into_bytes()
}
