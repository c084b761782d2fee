//! The JSON that dimod, Azure QIO and QCi take.

use serde_json::{Value, json};

use super::{matrices, rows};
use crate::formats::dimod::vartype_name;
use crate::model::{Bqm, Coupling, Model, Vartype};

/// What `BinaryQuadraticModel.to_serializable` gives.
pub(super) fn dimod(bqm: &Bqm) -> Vec<u8> {
    let pairs = bqm.couplings();
    let file = json!({
        "type": "BinaryQuadraticModel",
        "version": {"bqm_schema": "3.0.0"},
        "use_bytes": false,
        "index_type": "int32",
        "bias_type": "float64",
        "num_variables": bqm.len(),
        "num_interactions": pairs.len(),
        "variable_labels": bqm.labels(),
        "variable_type": vartype_name(bqm.vartype()),
        "offset": bqm.offset(),
        "info": {},
        "linear_biases": bqm.linear(),
        "quadratic_biases": pairs.iter().map(|pair| pair.bias).collect::<Vec<_>>(),
        "quadratic_head": pairs.iter().map(|pair| pair.u).collect::<Vec<_>>(),
        "quadratic_tail": pairs.iter().map(|pair| pair.v).collect::<Vec<_>>(),
    });
    file.to_string().into_bytes()
}

/// The terms of a model over bits or over spins. An unused variable gets a term of zero.
pub(super) fn qio(model: &Model) -> Vec<u8> {
    let mut terms = Vec::new();
    let mut is_used = vec![false; model.variables().len()];
    for term in rows::energy(model).terms() {
        let ids: Vec<usize> = term.vars().iter().map(|var| var.index()).collect();
        for &id in &ids {
            is_used[id] = true;
        }
        terms.push(json!({"c": term.coefficient, "ids": ids}));
    }
    for id in (0..is_used.len()).filter(|&id| !is_used[id]) {
        terms.push(json!({"c": 0.0, "ids": [id]}));
    }
    let kind = match model.vartype().unwrap_or_default() {
        Vartype::Binary => "pubo",
        Vartype::Spin => "ising",
    };
    let mut file = json!({
        "metadata": {"name": "annealab"},
        "cost_function": {"version": "1.0", "type": kind},
    });
    file["cost_function"]["terms"] = Value::Array(terms);
    file.to_string().into_bytes()
}

pub(super) fn qci(qubo: &Bqm) -> Vec<u8> {
    let file = json!({
        "file_name": "annealab",
        "file_config": {"qubo": {"num_variables": qubo.len(), "data": qci_entries(qubo)}},
    });
    file.to_string().into_bytes()
}

/// A symmetric matrix, with half of each pair's coefficient on either side.
pub(crate) fn qci_entries(qubo: &Bqm) -> Vec<Value> {
    debug_assert_eq!(qubo.vartype(), Vartype::Binary);
    let mut entries = Vec::new();
    for Coupling { u, v, bias } in matrices::entries(qubo).filter(|entry| entry.bias != 0.0) {
        if u == v {
            entries.push(json!({"i": u, "j": v, "val": bias}));
        } else {
            entries.push(json!({"i": u, "j": v, "val": bias / 2.0}));
            entries.push(json!({"i": v, "j": u, "val": bias / 2.0}));
        }
    }
    entries
}
