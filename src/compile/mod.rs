//! From a [`Model`] to a QUBO, with the way back.

use crate::model::{Bqm, Coupling, Domain, Model, ModelKind, Vartype};
use crate::text::{Diagnostic, Refusal};

/// Choices that change the QUBO.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {}

/// A model's QUBO and the way back from its bits.
#[derive(Clone, Debug)]
pub struct Compiled {
    qubo: Bqm,
    vartype: Vartype,
    warnings: Vec<String>,
}

impl Compiled {
    /// The QUBO. Its ground energy is the model's optimum, negated for a maximisation.
    pub fn qubo(&self) -> &Bqm {
        &self.qubo
    }

    /// The point that these bits stand for, with its indicators completed.
    pub fn decode(&self, model: &Model, bits: &[bool]) -> Vec<f64> {
        let mut point: Vec<f64> = bits.iter().map(|&bit| self.vartype.value(bit)).collect();
        model.complete(&mut point);
        point
    }

    /// What the user should know about this QUBO.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Compiles a model.
pub fn compile(model: &Model, _options: &Options) -> Result<Compiled, Refusal> {
    if model.kind() != ModelKind::Bqm || model.objective().degree() > 2 {
        return Err(Diagnostic::new("only binary quadratic models compile").into());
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
    Ok(Compiled { qubo: bqm.to_vartype(Vartype::Binary), vartype, warnings: Vec::new() })
}
