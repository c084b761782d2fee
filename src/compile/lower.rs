//! Rewriting a model's variables, objective and constraints in terms of bits.

use super::Origin;
use super::bits::Bits;
use super::encoding::{Code, Decoder, encode};
use super::penalty::{enforce, truth, unbalanced};
use super::row::{Row, beyond};
use crate::model::{
    Constraint, Discrete, Encoding, LimitExceeded, Model, Polynomial, Relation, Role, SoftCost,
    Strength, Var,
};
use crate::text::Diagnostic;

/// A model on its way into bits.
#[derive(Default)]
pub(super) struct Lowering {
    pub bits: Bits,
    pub decoders: Vec<Decoder>,
    /// The code of each discrete variable.
    pub choices: Vec<Code>,
    /// Each variable as a polynomial in bits.
    spellings: Vec<Polynomial>,
}

impl Lowering {
    /// Gives every variable its bits, in the order of declaration.
    pub fn encode(model: &Model) -> Result<Self, Diagnostic> {
        let (mut this, pinned) = (Self::default(), model.pinned());
        for (index, variable) in model.variables().iter().enumerate() {
            this.bits.making = Origin::Variable(model.var(index));
            match &variable.role {
                Role::Declared => {
                    let (spelling, decoder) = match pinned[index] {
                        Some(value) => (value.into(), Decoder::Constant(value)),
                        None => encode(variable, &mut this.bits)?,
                    };
                    this.push(spelling, decoder);
                }
                Role::Case(_) if index < this.decoders.len() => {}
                Role::Case(discrete) => {
                    this.bits.making = Origin::Discrete(*discrete);
                    this.encode_discrete(model, &model.discretes()[*discrete])?
                }
                Role::Indicator(condition) => {
                    let body = this.expand(&condition.body)?;
                    let holds =
                        this.truth(&variable.label.to_string(), &body, condition.relation)?;
                    if let Some(value) = variable.fixed {
                        enforce(Row::between(holds.clone(), value, value), &mut this.bits)?;
                    }
                    this.push(holds, Decoder::Constant(0.0));
                }
            }
        }
        Ok(this)
    }

    /// Turns hard constraints into penalties, and returns the energy: the objective as a
    /// minimisation, with the price of the soft constraints.
    pub fn energy(
        &mut self,
        model: &Model,
        lambdas: Option<[f64; 2]>,
    ) -> Result<Polynomial, Diagnostic> {
        let mut parts = vec![self.expand(model.objective())? * model.sense().sign()];
        for (position, Constraint { name, condition, strength }) in
            model.constraints().iter().enumerate()
        {
            self.bits.making = Origin::Constraint(position);
            let body = self.expand(&condition.body)?;
            match *strength {
                Strength::Hard { penalty: weight } => {
                    let row = self.row(name, &body, condition.relation);
                    match lambdas
                        .map(|lambdas| unbalanced(&row, lambdas, &mut self.bits))
                        .transpose()?
                    {
                        Some(Some(cost)) => {
                            parts.push(cost);
                            let warning = "Unbalanced penalties are inexact: the QUBO's ground state may not be an optimum.";
                            if !self.bits.warnings.iter().any(|known| known == warning) {
                                self.bits.warnings.push(warning.to_owned());
                            }
                        }
                        _ => enforce(row, &mut self.bits)?.weight = weight,
                    }
                }
                Strength::Soft { weight, cost } => {
                    parts.push(weight * self.price(name, &body, condition.relation, cost)?);
                }
            }
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { parts.into_iter().sum() })
    }

    fn push(&mut self, spelling: Polynomial, decoder: Decoder) {
        self.spellings.push(spelling);
        self.decoders.push(decoder);
    }

    fn encode_discrete(&mut self, model: &Model, discrete: &Discrete) -> Result<(), Diagnostic> {
        let encoding = discrete.encoding.unwrap_or(Encoding::OneHot);
        if !matches!(encoding, Encoding::OneHot | Encoding::DomainWall) {
            let error = Diagnostic::new(format!(
                "the cases of `{}` are not numbers to add",
                discrete.label
            ));
            return Err(error.with_hint("encode it one-hot or as a domain wall"));
        }
        let is_open = |case: Var| model.variables()[case.index()].fixed != Some(0.0);
        let open = discrete.cases.iter().filter(|case| is_open(case.1)).count();
        let code = Code::new(open as u64 - 1, encoding, &mut self.bits)?;
        let mut next = 0;
        for &(_, case) in &discrete.cases {
            if is_open(case) {
                self.push(code.equals(next), Decoder::Case(self.choices.len(), next as u64));
                next += 1;
            } else {
                self.push(Polynomial::default(), Decoder::Constant(0.0));
            }
        }
        self.choices.push(code);
        Ok(())
    }

    /// Puts each variable's spelling in its place.
    fn expand(&mut self, polynomial: &Polynomial) -> Result<Polynomial, LimitExceeded> {
        let expanded = polynomial.compose(&self.spellings)?;
        self.bits.reserve(expanded.terms().len().saturating_sub(polynomial.terms().len()) as u64)?;
        Ok(expanded)
    }

    fn row(&mut self, name: &str, body: &Polynomial, relation: Relation) -> Row {
        let (row, is_exact) = Row::scaled(body, relation);
        if !is_exact {
            let warning = format!(
                "The coefficients of `{name}` share no unit, and were rounded in the QUBO."
            );
            self.bits.warnings.push(warning);
        }
        row
    }

    fn truth(
        &mut self,
        name: &str,
        body: &Polynomial,
        relation: Relation,
    ) -> Result<Polynomial, LimitExceeded> {
        let row = self.row(name, body, relation);
        truth(&row, &mut self.bits)
    }

    /// What a soft constraint costs for each unit of its weight.
    fn price(
        &mut self,
        name: &str,
        body: &Polynomial,
        relation: Relation,
        cost: SoftCost,
    ) -> Result<Polynomial, Diagnostic> {
        if cost == SoftCost::Flat {
            return Ok(1.0 - self.truth(name, body, relation)?);
        }
        let sides = beyond(relation).ok_or_else(|| {
            Diagnostic::new(format!("`{name}` has a strict bound, so its violation has no size"))
                .with_hint("use <=, >= or ==, or a flat cost")
        })?;
        let mut price = Polynomial::default();
        for (outside, limit, sign) in sides {
            let excess = sign * (body - limit);
            let size = if cost == SoftCost::Linear { excess } else { self.bits.square(&excess)? };
            price += self.truth(name, body, outside)?.checked_mul(&size)?;
        }
        Ok(price)
    }
}
