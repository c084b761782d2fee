//! From a [`Model`] to a QUBO, with the way back.
//!
//! Unless a warning says otherwise, the QUBO's ground states decode to exactly the optima of a
//! feasible model, and its ground energy is the optimum, negated for a maximisation.

mod bits;
mod encoding;
mod lower;
mod penalty;
mod reduce;
mod row;
#[cfg(test)]
mod tests;

use bits::{Bits, bounds};
use encoding::{Code, Decoder};
use lower::Lowering;

use crate::model::{
    Algebra, Bqm, Coupling, Domain, Label, Model, ModelKind, Polynomial, Term, Var, Vartype,
};
use crate::text::Diagnostic;

/// A model's QUBO and the way back from its bits.
pub(crate) struct Compiled {
    pub qubo: Bqm,
    /// Where the QUBO may differ from the model.
    pub warnings: Vec<String>,
    decoders: Vec<Decoder>,
    choices: Vec<Code>,
}

impl Compiled {
    /// The point that these bits stand for. Its values are legal whatever the bits.
    pub fn decode(&self, model: &Model, bits: &[bool]) -> Vec<f64> {
        let chosen: Vec<u64> = self.choices.iter().map(|code| code.read(bits)).collect();
        let value = |decoder: &Decoder| match decoder {
            Decoder::Constant(value) => *value,
            Decoder::Bit(bit, values) => values[usize::from(bits[bit.index()])],
            Decoder::Grid(grid) => grid.1.nth(grid.0.read(bits)),
            Decoder::Case(discrete, case) => f64::from(chosen[*discrete] == *case),
        };
        let mut point: Vec<f64> = self.decoders.iter().map(value).collect();
        model.complete(&mut point);
        point
    }
}

pub(crate) fn compile(model: &Model) -> Result<Compiled, Diagnostic> {
    let is_free = model.variables().iter().all(|variable| variable.fixed.is_none());
    if model.kind() == ModelKind::Bqm && model.objective().degree() <= 2 && is_free {
        return copy(model);
    }
    let mut lowering = Lowering::encode(model)?;
    let energy = lowering.energy(model)?;
    let Lowering { mut bits, decoders, choices, .. } = lowering;
    let mut terms = add_penalties(energy, &mut bits).into_terms();
    reduce::reduce_degree(&mut terms, &mut bits)?;
    Ok(Compiled {
        qubo: to_bqm(&terms, bits.count, Vartype::Binary)?,
        warnings: bits.warnings,
        decoders,
        choices,
    })
}

/// The quick way for a model that is a QUBO or an Ising model already.
fn copy(model: &Model) -> Result<Compiled, Diagnostic> {
    let count = model.variables().len();
    let is_spin = model.variables().iter().any(|variable| variable.domain == Domain::Spin);
    let vartype = if is_spin { Vartype::Spin } else { Vartype::Binary };
    let energy = model.objective() * model.sense().sign();
    let decoder = |bit| {
        Decoder::Bit(Var::new(bit, Algebra::Bit), [false, true].map(|high| vartype.value(high)))
    };
    Ok(Compiled {
        qubo: to_bqm(energy.terms(), count, vartype)?.to_vartype(Vartype::Binary),
        warnings: Vec::new(),
        decoders: (0..count).map(decoder).collect(),
        choices: Vec::new(),
    })
}

/// A broken rule costs at least its weight and no penalty is ever negative, so a weight above
/// the energy's whole range means that breaking one can never pay.
fn add_penalties(energy: Polynomial, bits: &mut Bits) -> Polynomial {
    if bits.penalties.is_empty() {
        return energy;
    }
    let (least, most) = bounds(&energy);
    let products = energy.terms().iter().filter(|term| !term.vars().is_empty());
    let finest = products.map(|term| term.coefficient.abs()).reduce(f64::min).unwrap_or(1.0);
    let sufficient = most - least + finest;
    let penalties = std::mem::take(&mut bits.penalties);
    if penalties.iter().filter_map(|penalty| penalty.weight).any(|weight| weight <= most - least) {
        bits.warnings.push(format!(
            "A penalty weight of your own may be too small; {sufficient} is enough."
        ));
    }
    let weighted = penalties
        .into_iter()
        .map(|penalty| penalty.weight.unwrap_or(sufficient) * penalty.polynomial);
    let total: Polynomial = weighted.chain([energy]).sum();
    if total.terms().iter().any(|term| term.coefficient.abs() * 1024.0 * f64::EPSILON > finest) {
        bits.warnings.push(
            "The penalties are so large that f64 blurs the objective's finest term.".to_owned(),
        );
    }
    total
}

fn to_bqm(terms: &[Term], bits: usize, vartype: Vartype) -> Result<Bqm, Diagnostic> {
    // Converting to spins, and summing a field, must not overflow.
    let size: f64 = terms.iter().map(|term| term.coefficient.abs()).sum();
    if size.is_nan() || size > 1e300 {
        let error = Diagnostic::new("the coefficients add up to more than 1e300");
        return Err(error.with_hint("divide them all by a common factor"));
    }
    let (mut offset, mut linear, mut couplings) = (0.0, vec![0.0; bits], Vec::new());
    for term in terms {
        let bias = term.coefficient;
        match *term.vars() {
            [] => offset += bias,
            [u] => linear[u.index()] += bias,
            [u, v, ..] => {
                couplings.push(Coupling { u: u.index() as u32, v: v.index() as u32, bias })
            }
        }
    }
    Ok(Bqm::new(vartype, (0..bits).map(Label::from).collect(), linear, couplings, offset))
}
