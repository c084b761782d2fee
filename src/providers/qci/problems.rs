//! A model as each of QCi's kinds of problem, with its files.

use serde_json::{Value, json};

use crate::compile::whole_equality;
use crate::formats::qci_entries;
use crate::model::{Algebra, Bqm, Domain, Model, Polynomial, Role, Sense, Var, Vartype};
use crate::providers::recovery::Recovery;
use crate::providers::{Result, Submission, given_only, refused};

/// Dirac-3's levels in all, and its highest degree.
const LEVELS: u64 = 949;
const DEGREE: usize = 5;

/// A model as one kind of job.
pub(super) struct Posed {
    /// The problem's name in the protocol, and its settings.
    pub problem: (&'static str, Value),
    pub device: Value,
    pub files: Vec<Value>,
    /// The coefficients that the device will see.
    pub sizes: Vec<f64>,
    pub recovery: Recovery,
    pub warnings: Vec<String>,
}

fn coefficients(qubo: &Bqm) -> Vec<f64> {
    qubo.couplings().iter().map(|pair| pair.bias).chain(qubo.linear().iter().copied()).collect()
}

fn matrix_file(kind: &str, qubo: &Bqm) -> Value {
    json!([kind, {"num_variables": qubo.len()}, {"data": qci_entries(qubo)}])
}

fn is_plain(model: &Model, test: impl Fn(Domain) -> bool) -> bool {
    model.variables().iter().all(|variable| {
        variable.role == Role::Declared && variable.fixed.is_none() && test(variable.domain)
    })
}

pub(super) fn qubo(wish: &Submission) -> Result<Posed> {
    let compiled = wish.compiled(None)?;
    let (files, sizes, recovery) = (
        vec![matrix_file("qubo", compiled.qubo())],
        coefficients(compiled.qubo()),
        Recovery::of_bits(wish.model, &compiled),
    );
    Ok(Posed {
        problem: ("quadratic_unconstrained_binary_optimization", json!({})),
        device: json!({}),
        files,
        sizes,
        recovery,
        warnings: compiled.warnings().to_vec(),
    })
}

/// The objective of a model of bits, without its constraints.
fn objective(model: &Model) -> Option<Bqm> {
    let mut free = model.with_only(std::iter::empty());
    free.minimize(model.objective() * model.sense().sign()).ok()?;
    crate::compile::own_bqm(&free)
        .filter(|qubo| qubo.vartype() == Vartype::Binary && !model.constraints().is_empty())
}

/// Bits, a quadratic objective and linear equalities. The service adds α·‖Ax − b‖², and with whole
/// rows α is enough once it is above all that the objective could gain.
pub(super) fn constraint(wish: &Submission, alpha: Option<f64>) -> Option<Posed> {
    let (model, qubo) = (wish.model, objective(wish.model)?);
    let rows = model.constraints().iter().map(|row| {
        whole_equality(&row.condition).filter(|(body, _)| row.is_hard() && body.degree() == 1)
    });
    let rows: Vec<(Polynomial, f64)> = rows.collect::<Option<_>>()?;
    let sizes = coefficients(&qubo);
    let finest = sizes
        .iter()
        .map(|size| size.abs())
        .filter(|&size| size > 0.0)
        .reduce(f64::min)
        .unwrap_or(1.0);
    let compiled = wish
        .compiled(None)
        .ok()
        .filter(|compiled| compiled.qubo().len() == qubo.len() && compiled.warnings().is_empty());
    let proved = compiled.and_then(|compiled| {
        compiled.costs().iter().try_fold(finest, |most, cost| Some(cost.weight?.max(most)))
    });
    let enough = proved.unwrap_or(sizes.iter().map(|size| size.abs()).sum::<f64>() + finest);
    let alpha = alpha.unwrap_or(enough);
    let entries = rows.iter().enumerate().flat_map(|(i, (body, side))| {
        let terms = body.terms().iter().map(|term| (term.vars()[0].index(), term.coefficient));
        terms
            .chain([(qubo.len(), -side)])
            .filter(|entry| entry.1 != 0.0)
            .map(move |(j, val)| json!({"i": i, "j": j, "val": val}))
    });
    let file = json!(["constraints", {"num_constraints": rows.len(), "num_variables": qubo.len()}, {"data": entries.collect::<Value>()}]);
    let penalties = rows.iter().flat_map(|(body, side)| {
        body.terms().iter().map(move |term| {
            alpha * term.coefficient.abs() * (term.coefficient.abs() + 2.0 * side.abs())
        })
    });
    Some(Posed {
        problem: ("quadratic_linearly_constrained_binary_optimization", json!({"alpha": alpha})),
        device: json!({}),
        files: vec![matrix_file("objective", &qubo), file],
        sizes: sizes.iter().copied().chain(penalties).collect(),
        recovery: Recovery::of_variables(model),
        warnings: Vec::from_iter(
            (alpha < enough).then(|| format!("That alpha may be too small; {enough} is enough.")),
        ),
    })
}

/// The least cut into two halves.
pub(super) fn partition(model: &Model, alpha: Option<f64>, gamma: Option<f64>) -> Option<Posed> {
    let (qubo, [balance]) = (objective(model)?, model.constraints()) else { return None };
    let (mut degrees, half) = (vec![0.0; qubo.len()], qubo.len() as f64 / 2.0);
    qubo.couplings().iter().for_each(|pair| {
        [pair.u, pair.v].into_iter().for_each(|end| degrees[end as usize] -= pair.bias / 2.0)
    });
    let is_cut = model.sense() == Sense::Minimize
        && degrees
            .iter()
            .zip(qubo.linear())
            .all(|(degree, linear)| (degree - linear).abs() <= 1e-9 * linear.abs());
    let halves = (0..qubo.len())
        .map(|index| model.var(index))
        .sum::<Polynomial>()
        .between(half.floor(), half.ceil());
    let links: Vec<Value> = qubo
        .couplings()
        .iter()
        .map(|pair| json!({"source": pair.u, "target": pair.v, "weight": -pair.bias / 2.0}))
        .collect();
    let metadata = json!({"directed": false, "multigraph": false, "graph": {}, "num_nodes": qubo.len(), "num_edges": links.len()});
    (is_cut && balance.is_hard() && balance.condition == halves).then(|| Posed {
        problem: ("graph_partitioning", given_only(json!({"alpha": alpha, "gamma": gamma}))),
        device: json!({}),
        files: vec![json!(["graph", metadata, {"links": links, "nodes": Value::from_iter((0..qubo.len()).map(|id| json!({"id": id})))}])],
        sizes: Vec::new(),
        recovery: Recovery::of_variables(model),
        warnings: Vec::new(),
    })
}

/// Variables count from 1, and each term is padded in front with 0.
fn polynomial(name: &'static str, energy: &Polynomial, device: Value, recovery: Recovery) -> Posed {
    let (terms, most) =
        (energy.terms().iter().filter(|term| !term.vars().is_empty()), energy.degree().max(1));
    let entry = |term: &crate::model::Term| {
        let factors = term.vars().iter().map(|var| var.index() + 1);
        json!({"idx": Vec::from_iter(std::iter::repeat_n(0, most - term.vars().len()).chain(factors)), "val": term.coefficient})
    };
    let metadata = json!({"num_variables": recovery.columns, "min_degree": terms.clone().map(|term| term.vars().len()).min().unwrap_or(1), "max_degree": most});
    let files = vec![
        json!(["polynomial", metadata, {"data": terms.clone().map(entry).collect::<Value>()}]),
    ];
    Posed {
        problem: (name, json!({})),
        device,
        files,
        sizes: terms.map(|term| term.coefficient).collect(),
        recovery,
        warnings: Vec::new(),
    }
}

/// The model's own variables as levels if it has no constraints, and otherwise the QUBO's bits.
pub(super) fn integer(wish: &Submission) -> Result<Posed> {
    const NAME: &str = "qudit_hamiltonian_optimization";
    let model = wish.model;
    let levels: Vec<u64> =
        model.variables().iter().filter_map(|variable| variable.domain.size()).collect();
    let is_own =
        is_plain(model, |domain| domain.size().is_some_and(|size| (2..=LEVELS).contains(&size)))
            && levels.iter().sum::<u64>() <= LEVELS;
    if is_own
        && !levels.is_empty()
        && model.constraints().is_empty()
        && model.objective().degree() <= DEGREE
    {
        let spell = |(index, (variable, &levels)): (usize, (&crate::model::Variable, &u64))| {
            let level = Var::new(index, if levels == 2 { Algebra::Bit } else { Algebra::Number });
            (variable.domain.nth(1) - variable.domain.nth(0)) * level + variable.domain.nth(0)
        };
        let spellings: Vec<Polynomial> =
            model.variables().iter().zip(&levels).enumerate().map(spell).collect();
        let energy = model.objective().compose(&spellings)? * model.sense().sign();
        return Ok(polynomial(
            NAME,
            &energy,
            json!({"num_levels": levels}),
            Recovery::new(model, &spellings, levels.len()),
        ));
    }
    let compiled = wish.compiled(None)?;
    let bits = compiled.qubo().len();
    if 2 * bits as u64 > LEVELS {
        return Err(refused(
            format!(
                "over Dirac-3's limit of {LEVELS} levels: the QUBO has {bits} bits, and {} would fit",
                LEVELS / 2
            ),
            "fix some variables, or choose dirac-1",
        ));
    }
    let posed = polynomial(
        NAME,
        compiled.qubo().to_model()?.objective(),
        json!({"num_levels": vec![2; bits]}),
        Recovery::of_bits(model, &compiled),
    );
    Ok(Posed { warnings: compiled.warnings().to_vec(), ..posed })
}

/// Continuous variables from 0 up, whose sum is given.
pub(super) fn continuous(model: &Model) -> Option<Posed> {
    let [row] = model.constraints() else { return None };
    let (count, constant) = (model.variables().len(), row.condition.body.constant());
    let (total, most) = row.condition.relation.limits();
    let is_sum = row.is_hard()
        && row.condition
            == ((0..count).map(|index| model.var(index)).sum::<Polynomial>() + constant)
                .equals(most);
    let (total, sent) = (total - constant, (total - constant).clamp(1.0, 1e4));
    let is_simplex = is_sum
        && total > 0.0
        && is_plain(
            model,
            |domain| matches!(domain, Domain::Real { lower: 0.0, upper, step: None } if upper >= total),
        );
    let spellings: Vec<Polynomial> =
        (0..count).map(|index| total / sent * model.var(index)).collect();
    let energy = (is_simplex && model.objective().degree() <= DEGREE && count as u64 <= LEVELS)
        .then(|| model.objective().compose(&spellings).ok())??
        * model.sense().sign();
    Some(polynomial(
        "normalized_qudit_hamiltonian_optimization",
        &energy,
        json!({"sum_constraint": sent}),
        Recovery::new(model, &spellings, count),
    ))
}
