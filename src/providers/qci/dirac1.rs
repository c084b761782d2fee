//! Dirac-1's three types of problem: a QUBO, a QUBO with linear equalities, and a graph to halve.

use super::files::{Contents, File, Link, MatrixEntry, Metadata, Node};
use super::problem::{Problem, ProblemType, magnitudes};
use crate::compile::whole_equality;
use crate::formats::qci_entries;
use crate::model::tolerance::providers::CUT_DEGREE;
use crate::model::{Bqm, Model, Polynomial, Sense, Vartype};
use crate::providers::Submission;
use crate::providers::decoder::Decoder;
use crate::providers::error::Result;
use crate::providers::json::{self, Empty};

/// Any model, as its compiled QUBO.
pub(super) fn qubo(submission: &Submission) -> Result<Problem> {
    let compiled = submission.compiled()?;
    let qubo = compiled.qubo();
    let file = File {
        metadata: Metadata::Qubo { num_variables: qubo.len() },
        contents: Contents::Qubo { data: symmetric_matrix(qubo) },
    };
    Ok(Problem {
        problem_type: ProblemType::Qubo,
        files: vec![file],
        coefficients: coefficients(qubo),
        decoder: Decoder::of_bits(submission.model, &compiled),
        warnings: compiled.warnings().to_vec(),
    })
}

/// A linear equality with whole coefficients. It is broken by at least 1, or not at all.
struct Equality {
    left: Polynomial,
    right: f64,
}

/// A model of bits with a quadratic objective and linear equalities `Ax = b`, or else `None`.
///
/// The service adds the penalty `alpha·‖Ax − b‖²` itself.
pub(super) fn constrained(submission: &Submission, alpha: Option<f64>) -> Option<Problem> {
    let model = submission.model;
    let objective = objective_alone(model)?;
    let equalities = equalities(model)?;
    let sufficient = sufficient_alpha(submission, &objective);
    let alpha = alpha.unwrap_or(sufficient);
    let mut warnings = Vec::new();
    if alpha < sufficient {
        warnings.push(format!("That alpha may be too small; {sufficient} is enough."));
    }

    let mut coefficients = coefficients(&objective);
    for equality in &equalities {
        for term in equality.left.terms() {
            // A bound on the linear bias that the penalty gives this bit.
            let size = term.coefficient.abs();
            coefficients.push(alpha * size * (size + 2.0 * equality.right.abs()));
        }
    }
    let num_variables = objective.len();
    let objective_file = File {
        metadata: Metadata::Objective { num_variables },
        contents: Contents::Objective { data: symmetric_matrix(&objective) },
    };
    Some(Problem {
        problem_type: ProblemType::Constraint { alpha },
        files: vec![objective_file, constraints_file(&equalities, num_variables)],
        coefficients,
        decoder: Decoder::of_variables(model),
        warnings,
    })
}

/// The constraints, if all of them are hard linear equalities.
fn equalities(model: &Model) -> Option<Vec<Equality>> {
    let mut equalities = Vec::new();
    for constraint in model.constraints() {
        let (left, right) = whole_equality(model, &constraint.condition)?;
        if !constraint.is_hard() || left.degree() != 1 {
            return None;
        }
        equalities.push(Equality { left, right });
    }
    Some(equalities)
}

/// A weight at which breaking an equality never pays.
///
/// Anything above the objective's whole range will do. But the device resolves only a narrow range of
/// coefficients, so the smaller weights that the compiler proves are used where they apply.
fn sufficient_alpha(submission: &Submission, objective: &Bqm) -> f64 {
    let coefficients = coefficients(objective);
    let smallest = magnitudes(&coefficients).reduce(f64::min).unwrap_or(1.0);
    match largest_proved_weight(submission, objective.len()) {
        Some(weight) => weight.max(smallest),
        None => magnitudes(&coefficients).sum::<f64>() + smallest,
    }
}

/// The compiler's largest penalty weight, if it compiled to the same bits and warned of nothing.
fn largest_proved_weight(submission: &Submission, bits: usize) -> Option<f64> {
    let compiled = submission.compiled().ok()?;
    if compiled.qubo().len() != bits || !compiled.warnings().is_empty() {
        return None;
    }
    let mut largest = 0.0_f64;
    for cost in compiled.costs() {
        largest = largest.max(cost.weight?);
    }
    Some(largest)
}

/// The matrix `[A | −b]`, without its zeros.
fn constraints_file(equalities: &[Equality], num_variables: usize) -> File {
    let mut data = Vec::new();
    for (i, equality) in equalities.iter().enumerate() {
        for term in equality.left.terms() {
            data.push(MatrixEntry { i, j: term.vars()[0].index(), val: term.coefficient });
        }
        data.push(MatrixEntry { i, j: num_variables, val: -equality.right });
    }
    data.retain(|entry| entry.val != 0.0);
    File {
        metadata: Metadata::Constraints { num_constraints: equalities.len(), num_variables },
        contents: Contents::Constraints { data },
    }
}

/// A model that asks for the least cut of a graph into two halves, or else `None`.
pub(super) fn partition(model: &Model, alpha: Option<f64>, gamma: Option<f64>) -> Option<Problem> {
    let objective = objective_alone(model)?;
    let [balance] = model.constraints() else { return None };
    let vertices = objective.len();
    let half = vertices as f64 / 2.0;
    let side_size: Polynomial = (0..vertices).map(|vertex| model.var(vertex)).sum();
    let asks_for_halves =
        balance.is_hard() && balance.condition == side_size.between(half.floor(), half.ceil());
    if model.sense() != Sense::Minimize || !asks_for_halves {
        return None;
    }
    let links = edges_of_cut(&objective)?;
    let file = File {
        metadata: Metadata::Graph {
            directed: false,
            multigraph: false,
            graph: Empty {},
            num_nodes: vertices,
            num_edges: links.len(),
        },
        contents: Contents::Graph { links, nodes: (0..vertices).map(|id| Node { id }).collect() },
    };
    Some(Problem {
        problem_type: ProblemType::Partition { alpha, gamma },
        files: vec![file],
        coefficients: Vec::new(),
        decoder: Decoder::of_variables(model),
        warnings: Vec::new(),
    })
}

/// The graph whose cut a QUBO measures, if there is one.
///
/// An edge of weight `w` adds `w·(x + y − 2xy)` to a cut. So each coupling is `−2w`, and each
/// linear bias is the total weight of its vertex's edges.
fn edges_of_cut(qubo: &Bqm) -> Option<Vec<Link>> {
    let mut links = Vec::new();
    let mut degrees = vec![0.0; qubo.len()];
    for coupling in qubo.couplings() {
        let weight = -coupling.bias / 2.0;
        degrees[coupling.u as usize] += weight;
        degrees[coupling.v as usize] += weight;
        links.push(Link { source: coupling.u, target: coupling.v, weight });
    }
    let mut pairs = degrees.iter().zip(qubo.linear());
    let is_cut = pairs.all(|(degree, bias)| (degree - bias).abs() <= CUT_DEGREE * bias.abs());
    is_cut.then_some(links)
}

/// The objective to minimise, if the model has constraints and is quadratic in bits.
fn objective_alone(model: &Model) -> Option<Bqm> {
    if model.constraints().is_empty() {
        return None;
    }
    let mut unconstrained = model.with_only(std::iter::empty());
    unconstrained.minimize(model.objective() * model.sense().sign()).ok()?;
    crate::compile::own_bqm(&unconstrained).filter(|qubo| qubo.vartype() == Vartype::Binary)
}

fn coefficients(qubo: &Bqm) -> Vec<f64> {
    let quadratic = qubo.couplings().iter().map(|coupling| coupling.bias);
    quadratic.chain(qubo.linear().iter().copied()).collect()
}

/// The entries that `annealab convert` writes to a file for QCi.
fn symmetric_matrix(qubo: &Bqm) -> Vec<MatrixEntry> {
    json::from_value(&json::to_value(&qci_entries(qubo)))
        .expect("the writer's entries have i, j and val")
}
