//! dimod's binary BQM, CQM and DQM files. All numbers are little-endian.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::dimod_sections::{domains_section, header, label_list, python_json, section};
use super::matrices::npy_array;
use super::rows::{Comparison, energy, linear_coefficients, linear_terms, quadratic_terms};
use crate::formats::dimod::vartype_name;
use crate::model::{Bqm, Coupling, Domain, Model, Polynomial, Role, Strength, Var};
use crate::text::archive::{self, Members};

/// The bytes of one neighbour in a BQM file: its index and the bias.
const NEIGHBOUR_BYTES: usize = size_of::<u32>() + size_of::<f64>();

fn index_bytes(position: usize) -> [u8; 4] {
    (position as u32).to_le_bytes()
}

/// The offset; each variable's first neighbour and linear bias; then every variable's neighbours.
pub(crate) fn bqm(bqm: &Bqm) -> Vec<u8> {
    let labels = label_list(bqm.labels());
    let fields = json!({
        "dtype": "float64",
        "itype": "int32",
        "ntype": "int32",
        "shape": [bqm.len(), bqm.couplings().len()],
        "type": "BinaryQuadraticModel",
        "variables": labels.is_some(),
        "vartype": vartype_name(bqm.vartype()),
    });
    let mut bytes = header("DIMODBQM", [2, 0], &fields);
    bytes.extend(bqm.offset().to_le_bytes());

    let mut next_neighbour = neighbour_starts(bqm);
    for (&start, bias) in next_neighbour.iter().zip(bqm.linear()) {
        bytes.extend(index_bytes(start));
        bytes.extend(bias.to_le_bytes());
    }
    let mut neighbours = vec![[0; NEIGHBOUR_BYTES]; 2 * bqm.couplings().len()];
    for &Coupling { u, v, bias } in bqm.couplings() {
        for (var, neighbour) in [(u, v), (v, u)] {
            let entry = &mut neighbours[next_neighbour[var as usize]];
            let (index, value) = entry.split_at_mut(size_of::<u32>());
            index.copy_from_slice(&neighbour.to_le_bytes());
            value.copy_from_slice(&bias.to_le_bytes());
            next_neighbour[var as usize] += 1;
        }
    }
    bytes.extend(neighbours.as_flattened());
    if let Some(labels) = labels {
        bytes.extend(section("VARS", &labels));
    }
    bytes
}

/// Where each variable's neighbours start, in the list of them all.
fn neighbour_starts(bqm: &Bqm) -> Vec<usize> {
    let mut degrees = vec![0; bqm.len()];
    for pair in bqm.couplings() {
        degrees[pair.u as usize] += 1;
        degrees[pair.v as usize] += 1;
    }
    let mut starts = Vec::with_capacity(bqm.len());
    let mut total = 0;
    for degree in degrees {
        starts.push(total);
        total += degree;
    }
    starts
}

/// A model in standard form, with its rows: a header, and an archive with a member for each part.
/// The objective is negated for a maximisation.
pub(crate) fn cqm(model: &Model, rows: &[Comparison]) -> Vec<u8> {
    let objective = energy(model);
    let mut members = Members::new();
    let domains = model.variables().iter().map(|variable| variable.domain);
    members.insert("varinfo".into(), domains_section(domains));
    if let Some(labels) = label_list(model.declared()) {
        members.insert("variable_labels.json".into(), labels);
    }
    members.insert("objective".into(), expression(&objective, "ObjectiveView"));
    let mut grouped_bits = FxHashSet::default();
    for row in rows {
        add_constraint(&mut members, row, &mut grouped_bits);
    }
    let mut bytes = header("DIMODCQM", [2, 0], &cqm_counts(model, &objective, rows));
    archive::append(&mut bytes, &members);
    bytes
}

/// A one-hot row is marked as a discrete variable, unless one of its bits is in an earlier one.
fn add_constraint(members: &mut Members, row: &Comparison, grouped_bits: &mut FxHashSet<usize>) {
    let folder = format!("constraints/{}", python_json(&json!(row.name)));
    let mut add = |part: &str, bytes: &[u8]| {
        members.insert(format!("{folder}/{part}"), bytes.to_vec());
    };
    add("lhs", &expression(&row.left_side(), "ConstraintView"));
    add("rhs", &row.limit.to_le_bytes());
    add("sense", row.side.operator().as_bytes());
    if let Strength::Soft { weight, .. } = row.constraint.strength {
        add("weight", &weight.to_le_bytes());
        add("penalty", b"linear");
    } else if let Some(bits) = row.constraint.condition.one_hot()
        && row.limit == 1.0
        && bits.len() > 1
        && bits.iter().all(|bit| !grouped_bits.contains(bit))
    {
        grouped_bits.extend(bits);
        add("discrete", &[1]);
    }
}

/// The objective or a row's left side. It lists its variables, and refers to them by their place
/// in that list.
fn expression(polynomial: &Polynomial, kind: &str) -> Vec<u8> {
    let vars = polynomial.vars();
    let place = |var: Var| vars.partition_point(|&other| other < var);
    let indices: Vec<u8> = vars.iter().flat_map(|var| index_bytes(var.index())).collect();

    let mut linear = vec![0.0_f64.to_le_bytes(); vars.len()];
    for (var, bias) in linear_terms(polynomial) {
        linear[place(var)] = bias.to_le_bytes();
    }
    let mut pairs: Vec<_> =
        quadratic_terms(polynomial).map(|(u, v, bias)| (place(v), place(u), bias)).collect();
    pairs.sort_by_key(|&(row, column, _)| (row, column));
    let mut quadratic = Vec::new();
    for &(row, column, bias) in &pairs {
        quadratic.extend(index_bytes(row));
        quadratic.extend(index_bytes(column));
        quadratic.extend(bias.to_le_bytes());
    }
    let shape = [vars.len(), pairs.len()];
    let fields = json!({"dtype": "float64", "itype": "int32", "shape": shape, "type": kind});
    [
        header("DIMODEXPR", [2, 0], &fields),
        section("INDX", &indices),
        section("OFFS", &polynomial.constant().to_le_bytes()),
        section("LINB", linear.as_flattened()),
        section("QUAD", &quadratic),
    ]
    .concat()
}

/// The fields of a CQM's header, by which Leap checks its limits.
fn cqm_counts(model: &Model, objective: &Polynomial, rows: &[Comparison]) -> Value {
    let is_real = |var: &&Var| matches!(model.variables()[var.index()].domain, Domain::Real { .. });
    let multiplied_vars = |body: &Polynomial| -> FxHashSet<Var> {
        quadratic_terms(body).flat_map(|(u, v, _)| [u, v]).collect()
    };
    let mut biases = 0;
    let mut linear_reals = 0;
    let mut multiplied_reals = 0;
    for body in rows.iter().map(Comparison::body).chain([objective]) {
        let vars = body.vars();
        biases += vars.len() + quadratic_terms(body).count();
        linear_reals += vars.iter().filter(is_real).count();
        multiplied_reals += multiplied_vars(body).iter().filter(is_real).count();
    }
    let multiplied_in_rows: usize = rows.iter().map(|row| multiplied_vars(row.body()).len()).sum();
    json!({
        "num_biases": biases,
        "num_constraints": rows.len(),
        "num_linear_biases_real": linear_reals,
        "num_quadratic_variables": multiplied_in_rows,
        "num_quadratic_variables_real": multiplied_reals,
        "num_variables": model.variables().len(),
        "num_weighted_constraints": rows.iter().filter(|row| !row.constraint.is_hard()).count(),
    })
}

/// A model of free discrete variables and degree 2: a header, and a `.npz` archive of its biases.
/// The objective is negated for a maximisation.
pub(crate) fn dqm(model: &Model) -> Vec<u8> {
    let energy = energy(model);
    let owner = |case: Var| match model.variables()[case.index()].role {
        Role::Case(discrete) => discrete,
        Role::Declared | Role::Indicator(_) => 0,
    };
    // Two cases of one variable are never both taken.
    let pairs: Vec<(Var, Var, f64)> =
        quadratic_terms(&energy).filter(|&(u, v, _)| owner(u) != owner(v)).collect();
    let joined_variables: FxHashSet<(usize, usize)> =
        pairs.iter().map(|&(u, v, _)| (owner(u), owner(v))).collect();

    let labels = label_list(model.declared());
    let fields = json!({
        "num_case_interactions": pairs.len(),
        "num_cases": model.variables().len(),
        "num_variable_interactions": joined_variables.len(),
        "num_variables": model.discretes().len(),
        "variables": labels.is_some(),
    });
    let biases = dqm_biases(model, &energy, &pairs);
    let mut bytes = header("DIMODDQM", [1, 1], &fields);
    bytes.extend(b"BIAS");
    bytes.extend(index_bytes(biases.len()));
    bytes.extend(biases);
    if let Some(labels) = labels {
        bytes.extend(section("VARS", &labels));
    }
    bytes
}

fn dqm_biases(model: &Model, energy: &Polynomial, pairs: &[(Var, Var, f64)]) -> Vec<u8> {
    let indices = |cases: Vec<Var>| {
        npy_array("<i4", &[cases.len()], cases.iter().flat_map(|case| index_bytes(case.index())))
    };
    let numbers = |values: Vec<f64>| {
        npy_array("<f8", &[values.len()], values.iter().flat_map(|value| value.to_le_bytes()))
    };
    let first_cases = model.discretes().iter().filter_map(|discrete| discrete.cases.first());
    let arrays = [
        ("case_starts", indices(first_cases.map(|&(_, bit)| bit).collect())),
        ("linear_biases", numbers(linear_coefficients(energy, model.variables().len()))),
        ("quadratic_row_indices", indices(pairs.iter().map(|&(_, v, _)| v).collect())),
        ("quadratic_col_indices", indices(pairs.iter().map(|&(u, ..)| u).collect())),
        ("quadratic_biases", numbers(pairs.iter().map(|&(.., bias)| bias).collect())),
        ("offset", npy_array("<f8", &[], energy.constant().to_le_bytes())),
    ];
    let members = arrays.into_iter().map(|(name, bytes)| (format!("{name}.npy"), bytes)).collect();
    let mut bytes = Vec::new();
    archive::append(&mut bytes, &members);
    bytes
}
