//! The bits of a QUBO under construction, and the penalties that tie them together.

use super::Origin;
use super::row::Row;
use crate::model::{Algebra, Limit, LimitExceeded, Polynomial, Term, Var};

/// A rule about bits, as a polynomial that is never negative. With its best slack it is 0 where
/// the rule holds; where the rule is broken it is at least 1 with any slack.
pub(super) struct Penalty {
    pub polynomial: Polynomial,
    /// The author's own weight, if any.
    pub weight: Option<f64>,
    pub origin: Origin,
    /// The row that it enforces, where it is one.
    pub row: Option<(Row, Shape)>,
    /// A bit whose flip always mends the rule.
    pub defines: Option<Var>,
}

/// How a row's penalty, with its best slack, depends on the violation.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// It is 1 for any.
    Flat,
    /// Each unit adds at least 1.
    Growing,
}

pub(super) struct Bits {
    pub origins: Vec<Origin>,
    /// The origin of the bits and penalties that are made next.
    pub making: Origin,
    pub penalties: Vec<Penalty>,
    pub warnings: Vec<String>,
    terms: u64,
}

impl Default for Bits {
    fn default() -> Self {
        let (origins, penalties, warnings) = Default::default();
        Self { origins, making: Origin::Constraint(0), penalties, warnings, terms: 0 }
    }
}

impl Bits {
    /// `count` new bits.
    pub fn fresh(&mut self, count: u64) -> Result<Vec<Var>, LimitExceeded> {
        let first = self.origins.len();
        Limit::VARIABLES.check(count.saturating_add(first as u64))?;
        self.origins.resize(first + count as usize, self.making);
        Ok((first..self.origins.len()).map(|index| Var::new(index, Algebra::Bit)).collect())
    }

    /// New bits with weights whose sums are exactly `0..=most`: 1, 2, 4, … and the remainder.
    pub fn counter(&mut self, most: u64) -> Result<Vec<(Var, u64)>, LimitExceeded> {
        let digits = u64::BITS - most.leading_zeros();
        let weights = (0..digits).map(|digit| (1 << digit).min(most - ((1 << digit) - 1)));
        Ok(self.fresh(digits.into())?.into_iter().zip(weights).collect())
    }

    /// Accounts for terms that are about to be made.
    pub fn reserve(&mut self, terms: u64) -> Result<(), LimitExceeded> {
        self.terms = self.terms.saturating_add(terms);
        Limit::TERMS.check(self.terms)
    }

    pub fn square(&mut self, polynomial: &Polynomial) -> Result<Polynomial, LimitExceeded> {
        let terms = polynomial.terms().len() as u64;
        self.reserve(terms * (terms + 1) / 2)?;
        Ok(polynomial.pow(2))
    }

    /// Adds a penalty whose weight is left to the compiler.
    pub fn penalise(&mut self, polynomial: Polynomial) -> &mut Penalty {
        let position = self.penalties.len();
        self.penalties.push(Penalty {
            polynomial,
            weight: None,
            origin: self.making,
            row: None,
            defines: None,
        });
        &mut self.penalties[position]
    }
}

pub(super) fn weighted_sum(bits: &[(Var, u64)]) -> Polynomial {
    bits.iter().map(|&(bit, weight)| Term::new(weight as f64, [bit])).collect()
}

/// Bounds on a polynomial over bits: each product is 0 or 1.
pub(super) fn bounds(polynomial: &Polynomial) -> (f64, f64) {
    let products = polynomial.terms().iter().filter(|term| !term.vars().is_empty());
    products.fold((polynomial.constant(), polynomial.constant()), |(low, high), term| {
        (low + term.coefficient.min(0.0), high + term.coefficient.max(0.0))
    })
}
