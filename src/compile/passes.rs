//! The passes from a model to its QUBO, in order.

use super::bits::Bits;
use super::constraints::energy_and_penalties;
use super::definitions::compile_with_definitions;
use super::error::CompileError;
use super::origin::{self, Origin};
use super::reduce::reduce_degree;
use super::variables::{Decoder, encode_variables};
use super::weights::{Weights, thresholds};
use super::{Compiled, Cost, Options};
use crate::model::{Bqm, Coupling, Label, Limit, Model, Polynomial, Term, Vartype};
use crate::structure::Flattened;
use crate::text::Diagnostic;

/// The most that the sizes of a QUBO's coefficients may add up to. It leaves room to convert to
/// spins, and to sum a field, without overflow.
const LARGEST_TOTAL: f64 = 1e300;

/// Spells the variables in bits, turns constraints into penalties, and reduces the degree to 2.
pub fn compile(model: &Model, options: &Options) -> Result<Compiled, Diagnostic> {
    options.check()?;
    let bounded = model.bounded();
    let model = bounded.as_ref().unwrap_or(model);
    let mut compiled = if model.has_definitions() {
        compile_with_definitions(model, options)?
    } else {
        compile_polynomials(model, options, Limit::TERMS.most)?
    };
    if let Some(resolution) = options.resolution
        && let range = compiled.dynamic_range()
        && range * resolution > 1.0
    {
        compiled.warnings.push(format!(
            "The largest coefficient is {range:.0} times the objective's finest, more than the device resolves."
        ));
    }
    Ok(compiled)
}

/// Compiles a model without definitions, unless that takes more than `most_terms` new terms.
///
/// Each pass takes the bits that it needs from `bits`, and leaves its penalties there.
pub(super) fn compile_polynomials(
    model: &Model,
    options: &Options,
    most_terms: u64,
) -> Result<Compiled, CompileError> {
    if let Some(vartype) = model.quadratic_vartype() {
        return Ok(copy_bqm(model, vartype)?);
    }
    let mut bits = Bits::new(most_terms, model.tolerance());
    let encoded = encode_variables(model, &mut bits)?;
    let energy = energy_and_penalties(model, &encoded.spellings, options.unbalanced, &mut bits)?;
    let energy = energy.total();
    let finest = finest_coefficient(&energy);
    let weights = choose_weights(model, &energy, options, &mut bits);
    let penalised = weights.add_penalties(energy, &mut bits);
    let quadratic = reduce_degree(penalised, &mut bits)?;
    let qubo = to_bqm(&quadratic, 1.0, origin::labels(model, &bits.origins), Vartype::Binary)?;
    let costs = constraint_costs(model, &weights, &bits.origins);
    let Bits { origins, warnings, .. } = bits;
    Ok(Compiled {
        qubo,
        warnings,
        origins,
        costs,
        finest,
        decoder: encoded.decoder,
        expansion: None,
        style: None,
    })
}

pub(super) fn choose_weights(
    model: &Model,
    energy: &Polynomial,
    options: &Options,
    bits: &mut Bits,
) -> Weights {
    // A point of the model says nothing about a QUBO that only approximates it.
    let is_exact = bits.warnings.is_empty();
    let feasible_energy = || if is_exact { Flattened::quick_feasible_energy(model) } else { None };
    let thresholds = thresholds(energy, &bits.penalties, bits.origins.len(), feasible_energy);
    Weights::above(thresholds, finest_coefficient(energy), options.penalty.unwrap_or(1.0), bits)
}

fn constraint_costs(model: &Model, weights: &Weights, origins: &[Origin]) -> Vec<Cost> {
    let mut costs = vec![Cost::default(); model.constraints().len()];
    for &(position, weight) in weights.of_constraints() {
        costs[position].weight = Some(weight);
    }
    for (cost, constraint) in costs.iter_mut().zip(model.constraints()) {
        if !constraint.is_hard() {
            cost.weight = Some(constraint.strength.price(1.0));
        }
    }
    Cost::count_bits(&mut costs, origins);
    costs
}

/// The energy over the model's own variables, spins left as spins, if it is a BQM already.
pub(crate) fn own_bqm(model: &Model) -> Option<Bqm> {
    objective_as_bqm(model, model.quadratic_vartype()?).ok()
}

fn objective_as_bqm(model: &Model, vartype: Vartype) -> Result<Bqm, Diagnostic> {
    let labels = model.declared().cloned().collect();
    to_bqm(model.objective().terms(), model.sense().sign(), labels, vartype)
}

/// The quick way for a model that is a QUBO or an Ising model already.
fn copy_bqm(model: &Model, vartype: Vartype) -> Result<Compiled, Diagnostic> {
    let count = model.variables().len();
    let bqm = objective_as_bqm(model, vartype)?;
    let finest = finest_coefficient(model.objective());
    let (qubo, finest) = match vartype {
        Vartype::Binary => (bqm, finest),
        // Flipping a spin changes it by 2.
        Vartype::Spin => (bqm.to_vartype(Vartype::Binary), 2.0 * finest),
    };
    Ok(Compiled {
        qubo,
        warnings: Vec::new(),
        origins: (0..count).map(|index| Origin::Variable(model.var(index))).collect(),
        costs: Vec::new(),
        finest,
        decoder: Decoder::one_bit_each(count, vartype),
        expansion: None,
        style: None,
    })
}

/// The size of the smallest coefficient, the constant aside; 1 if there is none.
fn finest_coefficient(energy: &Polynomial) -> f64 {
    let sizes = energy.variable_terms().iter().map(|term| term.coefficient.abs());
    sizes.reduce(|least, size| if size < least { size } else { least }).unwrap_or(1.0)
}

/// Gathers terms of degree 2 or less, each times `sign`.
pub(super) fn to_bqm(
    terms: &[Term],
    sign: f64,
    labels: Vec<Label>,
    vartype: Vartype,
) -> Result<Bqm, Diagnostic> {
    let total: f64 = terms.iter().map(|term| term.coefficient.abs()).sum();
    if total.is_nan() || total > LARGEST_TOTAL {
        let error =
            Diagnostic::new(format!("the coefficients add up to more than {LARGEST_TOTAL:e}"));
        return Err(error.with_hint("divide them all by a common factor"));
    }
    let mut offset = 0.0;
    let mut linear = vec![0.0; labels.len()];
    let mut couplings = Vec::with_capacity(terms.len());
    for term in terms {
        let bias = sign * term.coefficient;
        match *term.vars() {
            [] => offset += bias,
            [u] => linear[u.index()] += bias,
            [u, v, ..] => {
                couplings.push(Coupling { u: u.index() as u32, v: v.index() as u32, bias })
            }
        }
    }
    Ok(Bqm::new(vartype, labels, linear, couplings, offset))
}
