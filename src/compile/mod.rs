//! From a [`Model`] to a QUBO, with the way back.

use crate::model::{Bqm, Coupling, Domain, Model, ModelKind, Vartype};
use crate::text::{Diagnostic, Refusal};

/// A model's QUBO and the way back from its bits.
#[derive(Clone, Debug)]
pub struct Compiled {
    qubo: Bqm,
    vartype: Vartype,
}

impl Compiled {
    /// The QUBO. Its ground energy is the model's optimum, negated for a maximisation.
    pub fn qubo(&self) -> &Bqm {
        &self.qubo
    }

    /// The point that these bits stand for.
    pub fn decode(&self, bits: &[bool]) -> Vec<f64> {
        bits.iter().map(|&bit| self.vartype.value(bit)).collect()
    }
}

/// Compiles an unconstrained quadratic model over bits or over spins.
pub fn compile(model: &Model) -> Result<Compiled, Refusal> {
    let has_fixings = model.variables().iter().any(|variable| variable.fixed.is_some());
    if model.kind() != ModelKind::Bqm || model.objective().degree() > 2 || has_fixings {
        let message = "only a quadratic objective over free bits or spins, with no constraints, can be solved";
        return Err(Diagnostic::new(message).into());
    }
    // Converting between bits and spins, and summing a field, must not overflow.
    let size: f64 = model.objective().terms().iter().map(|term| term.coefficient.abs()).sum();
    if size > 1e300 {
        let error = Diagnostic::new("the coefficients add up to more than 1e300");
        return Err(error.with_hint("divide them all by a common factor").into());
    }
    let is_spin = model.variables().iter().any(|variable| variable.domain == Domain::Spin);
    let vartype = if is_spin { Vartype::Spin } else { Vartype::Binary };
    let (mut linear, mut couplings) = (vec![0.0; model.variables().len()], Vec::new());
    let sign = model.sense().sign();
    for term in model.objective().terms() {
        let bias = sign * term.coefficient;
        match *term.vars() {
            [u] => linear[u.index()] = bias,
            [u, v] => couplings.push(Coupling { u: u.index() as u32, v: v.index() as u32, bias }),
            _ => {}
        }
    }
    let labels = model.declared().cloned().collect();
    let bqm = Bqm::new(vartype, labels, linear, couplings, sign * model.objective().constant());
    Ok(Compiled { qubo: bqm.to_vartype(Vartype::Binary), vartype })
}
