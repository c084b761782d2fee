//! The bits of a QUBO under construction, and the penalties that tie them together.

use crate::model::{Algebra, Limit, LimitExceeded, Polynomial, Term, Var};

/// A rule about bits, as a polynomial that is never negative. With its best slack it is 0 where
/// the rule holds; where the rule is broken it is at least 1 with any slack.
pub(super) struct Penalty {
    pub polynomial: Polynomial,
    /// The author's own weight, if any.
    pub weight: Option<f64>,
}

#[derive(Default)]
pub(super) struct Bits {
    pub count: usize,
    pub penalties: Vec<Penalty>,
    pub warnings: Vec<String>,
    terms: u64,
}

impl Bits {
    /// `count` new bits.
    pub fn fresh(&mut self, count: u64) -> Result<Vec<Var>, LimitExceeded> {
        Limit::VARIABLES.check(count.saturating_add(self.count as u64))?;
        let first = self.count;
        self.count += count as usize;
        Ok((first..self.count).map(|index| Var::new(index, Algebra::Bit)).collect())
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
    pub fn penalise(&mut self, polynomial: Polynomial) {
        self.penalties.push(Penalty { polynomial, weight: None });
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
