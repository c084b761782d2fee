//! Sums of squares: an objective that squares numbers which equalities define in terms of bits.

use std::sync::Arc;

use annealab_kernels::least_squares::{LeastSquares, Residual};

use super::basics::Structure;
use super::implied_definitions::{Implied, ImpliedDefinition, linear_coefficient};
use super::rows::right_hand_side;
use crate::model::{Algebra, Domain, Model, Polynomial, Var};

/// Residuals up to this size are exact in f32.
const LARGEST_RESIDUAL: f64 = (1 << 23) as f64;
/// The matrix of bits by residuals may have this many entries.
const MOST_ENTRIES: usize = 1_000_000;

pub(crate) struct Residuals {
    pub problem: Arc<LeastSquares>,
    pub count: usize,
    /// The variables of two values that the residuals depend on.
    pub bits: Vec<usize>,
    domains: Vec<Domain>,
}

impl Residuals {
    /// `None` unless every term of the objective is such a square.
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let mut weights = Vec::new();
        for term in model.objective().variable_terms() {
            let weight = model.sense().sign() * term.coefficient;
            match *term.vars() {
                [u, v] if u == v && weight > 0.0 => weights.push((u.index(), weight)),
                _ => return None,
            }
        }
        let is_bit = |&var: &usize| {
            let variable = &model.variables()[var];
            variable.domain.size() == Some(2)
                && !variable.is_computed()
                && structure.pinned[var].is_none()
        };
        let bits: Vec<usize> = (0..model.variables().len()).filter(is_bit).collect();
        if weights.is_empty()
            || bits.len() < 2
            || weights.len().checked_mul(bits.len())? > MOST_ENTRIES
        {
            return None;
        }
        let mut spellings: Vec<Polynomial> =
            structure.pinned.iter().map(|value| value.unwrap_or(0.0).into()).collect();
        for (position, &var) in bits.iter().enumerate() {
            let domain = model.variables()[var].domain;
            spellings[var] =
                (domain.nth(1) - domain.nth(0)) * Var::new(position, Algebra::Bit) + domain.nth(0);
        }

        let definitions = ImpliedDefinition::find(model, structure);
        let residual = |&(var, weight): &(usize, f64)| {
            let definition = definitions.iter().find(|definition| {
                definition.var == var && definition.kind == Implied::ByEquality
            })?;
            let condition = &model.constraints()[definition.constraints[0]].condition;
            let is_known = |other: &Var| {
                other.index() == var
                    || is_bit(&other.index())
                    || structure.pinned[other.index()].is_some()
            };
            // The squared variable itself is spelled as 0, which leaves the rest of its row.
            let rest = condition
                .body
                .compose(&spellings)
                .ok()
                .filter(|_| condition.body.vars().iter().all(is_known))?;
            let limit = right_hand_side(condition)? + condition.body.constant();
            whole_residual(&((limit - rest) * linear_coefficient(condition, var).recip()), weight)
        };
        let residuals: Vec<Residual> = weights.iter().map(residual).collect::<Option<_>>()?;
        let domains = bits.iter().map(|&var| model.variables()[var].domain).collect();
        Some(Self {
            domains,
            count: residuals.len(),
            problem: Arc::new(LeastSquares::new(bits.len(), residuals)),
            bits,
        })
    }

    pub fn write(&self, bits: &[bool], point: &mut [f64]) {
        for ((&var, domain), &is_set) in self.bits.iter().zip(&self.domains).zip(bits) {
            point[var] = domain.nth(is_set.into());
        }
    }

    pub fn read(&self, point: &[f64]) -> Vec<bool> {
        self.bits
            .iter()
            .zip(&self.domains)
            .map(|(&var, domain)| point[var] > domain.nth(0))
            .collect()
    }
}

/// `None` unless the polynomial is quadratic, with small whole coefficients.
fn whole_residual(polynomial: &Polynomial, weight: f64) -> Option<Residual> {
    let coefficients = polynomial.terms().iter().map(|term| term.coefficient);
    if coefficients.clone().any(|coefficient| coefficient.fract() != 0.0)
        || coefficients.map(f64::abs).sum::<f64>() >= LARGEST_RESIDUAL
    {
        return None;
    }
    let mut residual = Residual { weight, constant: polynomial.constant(), ..Residual::default() };
    for term in polynomial.variable_terms() {
        match *term.vars() {
            [u] => residual.linear.push((u.index() as u32, term.coefficient)),
            [u, v] => {
                residual.products.push((u.index() as u32, v.index() as u32, term.coefficient))
            }
            _ => return None,
        }
    }
    Some(residual)
}
