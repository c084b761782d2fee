//! Polynomials of any degree over bits, spins and numbers.

use annealab_kernels::triples::Triple;
use annealab_kernels::{order, quadratic};

use super::tolerance::feasibility;
use super::{Limit, LimitExceeded, Term, Var};

/// From so many points on, a quadratic polynomial is summed at all of them together.
const FEWEST_POINTS_TOGETHER: usize = 4;
const FEWEST_TERMS_FOR_RADIX_SORT: usize = 1000;

/// A sum of [`Term`]s: each product at most once, none zero, by degree and then by variables.
///
/// Build a long sum with `collect` or `sum`, which sort once, rather than with `+=` in a loop.
///
/// ```
/// use annealab::model::{Algebra, Polynomial, Var};
///
/// let [x, y] = [0, 1].map(|index| Var::new(index, Algebra::Bit));
/// assert_eq!((x + y - 1.0).pow(2), 1.0 - x - y + 2.0 * x * y);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial {
    terms: Vec<Term>,
}

impl Polynomial {
    /// The terms, the constant first.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The terms without the constant.
    pub(crate) fn variable_terms(&self) -> &[Term] {
        match &self.terms[..] {
            [constant, rest @ ..] if constant.vars.is_empty() => rest,
            all => all,
        }
    }

    /// The variable that it is, if it is nothing more.
    pub(crate) fn as_var(&self) -> Option<Var> {
        match &self.terms[..] {
            [Term { vars, coefficient: 1.0 }] if vars.len() == 1 => Some(vars[0]),
            _ => None,
        }
    }

    /// The size of the largest coefficient, the constant included.
    pub(crate) fn largest_coefficient(&self) -> f64 {
        self.terms.iter().map(|term| term.coefficient.abs()).fold(0.0, f64::max)
    }

    /// The terms, by value.
    pub fn into_terms(self) -> Vec<Term> {
        self.terms
    }

    /// The most variables in one term; 0 for a constant.
    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |term| term.vars.len())
    }

    /// The constant term.
    pub fn constant(&self) -> f64 {
        self.terms.first().filter(|term| term.vars.is_empty()).map_or(0.0, |term| term.coefficient)
    }

    /// The variables that occur, each once, in ascending order.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.terms.iter().flat_map(Term::vars).copied().collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The value at a point. Rounding errors are carried along, so a long sum does not drift.
    pub fn value(&self, point: &[f64]) -> f64 {
        accurate_sum(self.terms.iter().map(|term| term.value(point)))
    }

    /// The value at each point, to the last bit as [`Self::value`] gives it.
    pub(crate) fn values(&self, points: &[&[f64]]) -> Vec<f64> {
        if points.len() < FEWEST_POINTS_TOGETHER || self.degree() > 2 {
            return points.iter().map(|point| self.value(point)).collect();
        }
        quadratic::values(&self.triples(points[0].len() as u32), points)
    }

    /// The terms of a quadratic polynomial, each with two indices. `one` stands for an absent factor.
    pub(crate) fn triples(&self, one: u32) -> Vec<Triple> {
        let triple = |term: &Term| {
            let (u, v) = match *term.vars() {
                [] => (one, one),
                [u] => (u.index() as u32, one),
                [u, v, ..] => (u.index() as u32, v.index() as u32),
            };
            Triple { u, v, value: term.coefficient }
        };
        self.terms.iter().map(triple).collect()
    }

    /// The product, refused before it is built when it would pass [`Limit::TERMS`].
    pub fn checked_mul(&self, other: &Self) -> Result<Self, LimitExceeded> {
        Limit::TERMS.check((self.terms.len() as u64).saturating_mul(other.terms.len() as u64))?;
        Ok(self.product(other))
    }

    /// The polynomial multiplied by itself `exponent` times.
    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::from(1.0),
            1 => self.clone(),
            _ if exponent.is_multiple_of(2) => self.pow(exponent / 2).square(),
            _ => self.pow(exponent - 1).product(self),
        }
    }

    /// Puts in the values that `value_of` knows and keeps the other variables.
    pub fn substitute(&self, value_of: impl Fn(Var) -> Option<f64>) -> Self {
        let substitute = |term: &Term| {
            let known: f64 = term.vars.iter().filter_map(|&var| value_of(var)).product();
            let free = term.vars.iter().copied().filter(|&var| value_of(var).is_none());
            Term::new(term.coefficient * known, free)
        };
        self.terms.iter().map(substitute).collect()
    }

    /// Replaces each variable by the polynomial at its [`Var::index`].
    pub(crate) fn compose(&self, spellings: &[Self]) -> Result<Self, LimitExceeded> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            let factors = term.vars.iter().map(|var| &spellings[var.index()]);
            // Most variables are only renamed or scaled, which needs no sorting.
            if factors.clone().all(|factor| factor.terms.len() == 1) {
                let start = Term::new(term.coefficient, []);
                terms.push(factors.fold(start, |product, factor| product.times(&factor.terms[0])));
                continue;
            }
            let mut product = Self::from(term.coefficient);
            for factor in factors {
                product = product.checked_mul(factor)?;
            }
            Limit::TERMS.check(terms.len() + product.terms.len())?;
            terms.extend(product.terms);
        }
        Ok(terms.into())
    }

    /// The polynomial as on a whiteboard, such as `1 - 2 x y + k^2`.
    pub fn pretty(&self, name: impl Fn(Var) -> String) -> String {
        let mut text = String::new();
        for Term { vars, coefficient } in &self.terms {
            text += match (text.is_empty(), *coefficient < 0.0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let mut factors = Vec::new();
            if coefficient.abs() != 1.0 || vars.is_empty() {
                factors.push(coefficient.abs().to_string());
            }
            for power in vars.chunk_by(PartialEq::eq) {
                factors.push(match power.len() {
                    1 => name(power[0]),
                    exponent => format!("{}^{exponent}", name(power[0])),
                });
            }
            text += &factors.join(" ");
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// The product, whatever its size.
    pub(super) fn product(&self, other: &Self) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() * other.terms.len());
        for term in &self.terms {
            terms.extend(other.terms.iter().map(|factor| term.times(factor)));
        }
        terms.into()
    }

    /// Forms each cross product once, which halves the work of the commonest penalty.
    fn square(&self) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() * (self.terms.len() + 1) / 2);
        for (position, term) in self.terms.iter().enumerate() {
            terms.push(term.times(term));
            let doubled = Term { coefficient: 2.0 * term.coefficient, vars: term.vars.clone() };
            terms.extend(self.terms[position + 1..].iter().map(|other| doubled.times(other)));
        }
        terms.into()
    }

    /// Passes each coefficient through `scale`.
    pub(super) fn scaled(mut self, scale: impl Fn(f64) -> f64) -> Self {
        self.terms.retain_mut(|term| {
            term.coefficient = scale(term.coefficient);
            term.coefficient != 0.0
        });
        self
    }
}

/// Knuth's two-sum: the rounding error of each addition is exact, and is added at the end.
pub(super) fn accurate_sum(values: impl Iterator<Item = f64>) -> f64 {
    let mut sum = 0.0;
    let mut lost = 0.0;
    for value in values {
        let next = sum + value;
        let taken = next - sum;
        lost += (sum - (next - taken)) + (value - taken);
        sum = next;
    }
    if sum.is_finite() { sum + lost } else { sum }
}

/// Whether quadratic terms are in order already, with none twice and none zero. A large file's
/// often are.
fn is_tidy_and_quadratic(terms: &[Term]) -> bool {
    let mut last_rank = None;
    for term in terms {
        let rank = term.quadratic_rank();
        if rank <= last_rank || term.coefficient == 0.0 {
            return false;
        }
        last_rank = rank;
    }
    true
}

/// Sorts terms by [`Term::order`], and keeps those of one product in their order.
fn sort_terms(terms: &mut Vec<Term>) {
    let is_long = terms.len() >= FEWEST_TERMS_FOR_RADIX_SORT;
    if is_long && terms.iter().all(|term| term.vars.len() <= 2) {
        order::sort_by_whole(terms, |term| term.quadratic_rank().unwrap_or_default());
    } else {
        terms.sort_by(Term::order);
    }
}

impl From<Vec<Term>> for Polynomial {
    fn from(mut terms: Vec<Term>) -> Self {
        if is_tidy_and_quadratic(&terms) {
            return Self { terms };
        }
        sort_terms(&mut terms);
        terms.dedup_by(|term, kept| {
            if term.order(kept).is_ne() {
                return false;
            }
            // What 0.1 + 0.2 − 0.3 leaves is rounding, not a term. Whole numbers add exactly.
            let sum = kept.coefficient + term.coefficient;
            let is_residue = sum.abs() < feasibility::CANCELLATION * term.coefficient.abs()
                && (kept.coefficient.fract() != 0.0 || term.coefficient.fract() != 0.0);
            kept.coefficient = if is_residue { 0.0 } else { sum };
            true
        });
        terms.retain(|term| term.coefficient != 0.0);
        Self { terms }
    }
}

impl FromIterator<Term> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Vec::from_iter(terms).into()
    }
}

impl From<f64> for Polynomial {
    fn from(constant: f64) -> Self {
        vec![Term::new(constant, [])].into()
    }
}

impl From<Var> for Polynomial {
    fn from(var: Var) -> Self {
        Self { terms: vec![Term::new(1.0, [var])] }
    }
}

impl From<&Polynomial> for Polynomial {
    fn from(polynomial: &Polynomial) -> Self {
        polynomial.clone()
    }
}
