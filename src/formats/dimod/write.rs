//! Writing BQM, CQM and DQM files.

use rustc_hash::FxHashSet;
use serde_json::json;

use super::parts::{domain_record, header, label_list, python_json, section};
use crate::formats::npy;
use crate::formats::write::rows::{Comparison, Side};
use crate::model::{Bqm, Domain, Model, Polynomial, Role, Strength, Term, Var};
use crate::text::archive::{self, Members};

fn index(position: usize) -> [u8; 4] {
    (position as u32).to_le_bytes()
}

pub(crate) fn bqm(bqm: &Bqm) -> Vec<u8> {
    let labels = label_list(bqm.labels().iter());
    let fields = json!({
        "dtype": "float64", "itype": "int32", "ntype": "int32", "shape": [bqm.len(), bqm.couplings().len()],
        "type": "BinaryQuadraticModel", "variables": labels.is_some(), "vartype": super::vartype_name(bqm.vartype()),
    });
    let mut bytes = header("DIMODBQM", [2, 0], &fields);
    bytes.extend(bqm.offset().to_le_bytes());
    // Each variable's degree, and then the place of its next neighbour.
    let (mut places, mut total) = (vec![0; bqm.len()], 0);
    bqm.couplings()
        .iter()
        .flat_map(|pair| [pair.u, pair.v])
        .for_each(|var| places[var as usize] += 1);
    for (place, bias) in places.iter_mut().zip(bqm.linear()) {
        (*place, total) = (total, total + *place);
        bytes.extend(index(*place).into_iter().chain(bias.to_le_bytes()));
    }
    let start = bytes.len();
    bytes.resize(start + 12 * total, 0);
    for (var, other, bias) in bqm
        .couplings()
        .iter()
        .flat_map(|pair| [(pair.u, pair.v, pair.bias), (pair.v, pair.u, pair.bias)])
    {
        let entry = &mut bytes[start + 12 * places[var as usize]..][..12];
        entry[..4].copy_from_slice(&other.to_le_bytes());
        entry[4..].copy_from_slice(&bias.to_le_bytes());
        places[var as usize] += 1;
    }
    bytes.extend(labels.into_iter().flat_map(|labels| section("VARS", labels)));
    bytes
}

fn pairs(polynomial: &Polynomial) -> impl Iterator<Item = &Term> {
    polynomial.terms().iter().filter(|term| term.vars().len() == 2)
}

fn expression(polynomial: &Polynomial, kind: &str) -> Vec<u8> {
    let vars = polynomial.vars();
    let (place, mut linear) =
        (|var: Var| vars.partition_point(|&other| other < var), vec![0.0; vars.len()]);
    polynomial
        .terms()
        .iter()
        .filter(|term| term.vars().len() == 1)
        .for_each(|term| linear[place(term.vars()[0])] = term.coefficient);
    let mut pairs: Vec<_> = pairs(polynomial)
        .map(|term| (place(term.vars()[1]), place(term.vars()[0]), term.coefficient))
        .collect();
    pairs.sort_by_key(|pair| (pair.0, pair.1));
    let fields = json!({"dtype": "float64", "itype": "int32", "shape": [vars.len(), pairs.len()], "type": kind});
    [
        header("DIMODEXPR", [2, 0], &fields),
        section("INDX", vars.iter().flat_map(|var| index(var.index()))),
        section("OFFS", polynomial.constant().to_le_bytes()),
        section("LINB", linear.into_iter().flat_map(f64::to_le_bytes)),
        section(
            "QUAD",
            pairs.into_iter().flat_map(|(u, v, bias)| {
                [index(u), index(v)].concat().into_iter().chain(bias.to_le_bytes())
            }),
        ),
    ]
    .concat()
}

/// A model in standard form, with its rows. The objective is negated for a maximisation.
pub(crate) fn cqm(model: &Model, rows: &[Comparison]) -> Vec<u8> {
    let (objective, mut members) = (model.objective() * model.sense().sign(), Members::new());
    members.insert(
        "varinfo".into(),
        section(
            "VTYP",
            model.variables().iter().flat_map(|variable| domain_record(variable.domain)),
        ),
    );
    members
        .extend(label_list(model.declared()).map(|labels| ("variable_labels.json".into(), labels)));
    members.insert("objective".into(), expression(&objective, "ObjectiveView"));
    let mut grouped = FxHashSet::default();
    for Comparison { name, constraint, side, limit } in rows {
        let mut add = |part: &str, bytes: &[u8]| {
            members
                .insert(format!("constraints/{}/{part}", python_json(&json!(name))), bytes.to_vec())
        };
        let body = &constraint.condition.body - constraint.condition.body.constant();
        add("lhs", &expression(&body, "ConstraintView"));
        add("rhs", &limit.to_le_bytes());
        add("sense", if *side == Side::Equal { "==" } else { side.mark() }.as_bytes());
        if let Strength::Soft { weight, .. } = constraint.strength {
            add("weight", &weight.to_le_bytes());
            add("penalty", b"linear");
        } else if let Some(bits) = constraint.condition.one_hot().filter(|bits| {
            *limit == 1.0 && bits.len() > 1 && bits.iter().all(|bit| !grouped.contains(bit))
        }) {
            grouped.extend(bits);
            add("discrete", &[1]);
        }
    }
    let is_real = |var: &Var| matches!(model.variables()[var.index()].domain, Domain::Real { .. });
    let quadratic =
        |body: &Polynomial| pairs(body).flat_map(Term::vars).copied().collect::<FxHashSet<Var>>();
    let bodies = || rows.iter().map(|row| &row.constraint.condition.body);
    let total = |count: &dyn Fn(&Polynomial) -> usize| {
        bodies().chain([&objective]).map(count).sum::<usize>()
    };
    let fields = json!({
        "num_biases": total(&|body| body.vars().len() + pairs(body).count()),
        "num_constraints": rows.len(),
        "num_linear_biases_real": total(&|body| body.vars().into_iter().filter(is_real).count()),
        "num_quadratic_variables": bodies().map(|body| quadratic(body).len()).sum::<usize>(),
        "num_quadratic_variables_real": total(&|body| quadratic(body).into_iter().filter(is_real).count()),
        "num_variables": model.variables().len(),
        "num_weighted_constraints": rows.iter().filter(|row| !row.constraint.is_hard()).count(),
    });
    let mut bytes = header("DIMODCQM", [2, 0], &fields);
    archive::append(&mut bytes, &members);
    bytes
}

/// A model of free discrete variables and degree 2. The objective is negated for a maximisation.
pub(crate) fn dqm(model: &Model) -> Vec<u8> {
    let (energy, mut linear) =
        (model.objective() * model.sense().sign(), vec![0.0; model.variables().len()]);
    energy
        .terms()
        .iter()
        .filter(|term| term.vars().len() == 1)
        .for_each(|term| linear[term.vars()[0].index()] = term.coefficient);
    let owners = |term: &Term| {
        [0, 1].map(|end| {
            if let Role::Case(owner) = model.variables()[term.vars()[end].index()].role {
                owner
            } else {
                0
            }
        })
    };
    // Two cases of one variable are never both taken.
    let pairs: Vec<&Term> =
        pairs(&energy).filter(|term| owners(term)[0] != owners(term)[1]).collect();
    let indices = |positions: Vec<usize>| {
        npy::array("<i4", &[positions.len()], positions.into_iter().flat_map(index))
    };
    let numbers = |shape: &[usize], values: Vec<f64>| {
        npy::array("<f8", shape, values.into_iter().flat_map(f64::to_le_bytes))
    };
    let members = [
        (
            "case_starts",
            indices(model.discretes().iter().map(|discrete| discrete.cases[0].1.index()).collect()),
        ),
        ("linear_biases", numbers(&[linear.len()], linear)),
        (
            "quadratic_row_indices",
            indices(pairs.iter().map(|term| term.vars()[1].index()).collect()),
        ),
        (
            "quadratic_col_indices",
            indices(pairs.iter().map(|term| term.vars()[0].index()).collect()),
        ),
        (
            "quadratic_biases",
            numbers(&[pairs.len()], pairs.iter().map(|term| term.coefficient).collect()),
        ),
        ("offset", numbers(&[], vec![energy.constant()])),
    ];
    let (mut biases, labels) = (Vec::new(), label_list(model.declared()));
    archive::append(
        &mut biases,
        &members.into_iter().map(|(name, bytes)| (format!("{name}.npy"), bytes)).collect(),
    );
    let fields = json!({
        "num_case_interactions": pairs.len(), "num_cases": model.variables().len(),
        "num_variable_interactions": pairs.iter().map(|term| owners(term)).collect::<FxHashSet<_>>().len(),
        "num_variables": model.discretes().len(), "variables": labels.is_some(),
    });
    let labels = labels.map(|labels| section("VARS", labels)).unwrap_or_default();
    [
        header("DIMODDQM", [1, 1], &fields),
        b"BIAS".to_vec(),
        index(biases.len()).to_vec(),
        biases,
        labels,
    ]
    .concat()
}
