//! Max-SAT, and a spin chain that is made to be hard for annealers.

use super::Problem;
use super::shared::{ensure, with_bits};
use crate::model::{Limit, Model, ModelError, Polynomial, Term};

/// A disjunction of literals.
#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    /// As in DIMACS: 3 is variable 3, counted from 1, and −3 its negation.
    pub literals: Vec<i64>,
    /// What falsifying it costs; `None` for a clause that has to hold.
    pub weight: Option<f64>,
}

/// Keep the hard clauses, and falsify the least weight of the others. An answer lists each
/// variable's truth.
#[derive(Clone, Debug, PartialEq)]
pub struct MaxSat {
    /// The number of variables.
    pub variables: usize,
    /// The clauses.
    pub clauses: Vec<Clause>,
}

impl Problem for MaxSat {
    type Solution = Vec<bool>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, bits) = with_bits(1..=self.variables)?;
        for (Clause { literals, weight }, number) in self.clauses.iter().zip(1..) {
            let is_known =
                |literal: &i64| (1..=bits.len() as u64).contains(&literal.unsigned_abs());
            ensure(literals.iter().all(is_known), "a literal names an unknown variable")?;
            // A negated literal is 1 − x, and its 1 moves to the limit.
            let terms = literals.iter().map(|&literal| {
                Term::new(literal.signum() as f64, [bits[literal.unsigned_abs() as usize - 1]])
            });
            let negated = literals.iter().filter(|&&literal| literal < 0).count() as f64;
            let holds = terms.collect::<Polynomial>().at_least(1.0 - negated);
            match *weight {
                None => model.require(format!("clause[{number}]"), holds)?,
                Some(0.0) => {}
                Some(weight) => model.prefer(format!("clause[{number}]"), weight, holds)?,
            }
        }
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<bool> {
        point.iter().map(|&value| value > 0.0).collect()
    }

    fn is_valid(&self, truths: &Vec<bool>) -> bool {
        let holds = |&literal: &i64| {
            let index = (literal.unsigned_abs() as usize).checked_sub(1);
            index.and_then(|index| truths.get(index)) == Some(&(literal > 0))
        };
        let mut hard = self.clauses.iter().filter(|clause| clause.weight.is_none());
        truths.len() == self.variables && hard.all(|clause| clause.literals.iter().any(holds))
    }
}

/// A ferromagnetic chain whose couplings are strong and weak in turn, a sector at a time. An
/// answer lists the spins, and is valid when they all agree.
#[derive(Clone, Debug, PartialEq)]
pub struct AlternatingSectorsChain {
    /// The number of spins.
    pub spins: usize,
    /// The couplings in each sector.
    pub sector: usize,
    /// The coupling in the first sector and in the second.
    pub strengths: [f64; 2],
    /// Whether the last spin is coupled to the first.
    pub is_ring: bool,
}

impl Problem for AlternatingSectorsChain {
    type Solution = Vec<i8>;

    fn formulate(&self) -> Result<Model, ModelError> {
        ensure(self.sector > 0, "a sector needs at least one coupling")?;
        ensure(
            self.strengths.iter().all(|&strength| strength > 0.0),
            "the strengths must be above zero",
        )?;
        Limit::VARIABLES.check(self.spins)?;
        let mut model = Model::new();
        let spins =
            (0..self.spins).map(|label| model.spin(label)).collect::<Result<Vec<_>, _>>()?;
        let link = |link: usize| {
            let strength = self.strengths[link / self.sector % 2];
            Term::new(-strength, [spins[link], spins[(link + 1) % self.spins]])
        };
        let links = if self.is_ring { self.spins } else { self.spins.saturating_sub(1) };
        model.minimize((0..links).map(link).collect::<Polynomial>())?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<i8> {
        point.iter().map(|&spin| spin as i8).collect()
    }

    fn is_valid(&self, spins: &Vec<i8>) -> bool {
        spins.len() == self.spins && [-1, 1].iter().any(|way| spins.iter().all(|spin| spin == way))
    }
}
