//! One term of a polynomial: a coefficient times a product of variables.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Algebra, Var};

/// A coefficient times a product of variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub(super) vars: SmallVec<[Var; 4]>,
    /// The factor in front.
    pub coefficient: f64,
}

impl Term {
    /// The product, simplified by x·x = x for bits and s·s = 1 for spins.
    pub fn new(coefficient: f64, vars: impl IntoIterator<Item = Var>) -> Self {
        let mut vars: SmallVec<[Var; 4]> = vars.into_iter().collect();
        vars.sort_unstable();
        let mut kept = 0;
        for position in 0..vars.len() {
            let var = vars[position];
            let is_repeat = kept > 0 && vars[kept - 1] == var;
            match (is_repeat, var.algebra()) {
                (true, Algebra::Bit) => {}
                (true, Algebra::Spin) => kept -= 1,
                (true, Algebra::Number) | (false, _) => {
                    vars[kept] = var;
                    kept += 1;
                }
            }
        }
        vars.truncate(kept);
        Self { vars, coefficient }
    }

    /// The same for two variables, which is several times as quick.
    #[inline]
    pub(crate) fn of_pair(coefficient: f64, a: Var, b: Var) -> Self {
        if a == b {
            return Self::new(coefficient, [a, b]);
        }
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        Self { vars: SmallVec::from_buf_and_len([low, high, high, high], 2), coefficient }
    }

    /// The variables in ascending order; a number appears once for each power.
    pub fn vars(&self) -> &[Var] {
        &self.vars
    }

    /// The term's value at a point.
    #[inline]
    pub fn value(&self, point: &[f64]) -> f64 {
        match *self.vars() {
            [a, b] => self.coefficient * point[a.index()] * point[b.index()],
            ref vars => vars.iter().fold(self.coefficient, |value, var| value * point[var.index()]),
        }
    }

    /// The least and greatest value, given those of each variable.
    pub(crate) fn range(&self, bounds: impl Fn(Var) -> (f64, f64)) -> (f64, f64) {
        let mut range = (self.coefficient, self.coefficient);
        for power in self.vars.chunk_by(PartialEq::eq) {
            range = range_of_product(range, range_of_power(bounds(power[0]), power.len()));
        }
        range
    }

    /// The product of two terms.
    pub fn times(&self, other: &Self) -> Self {
        let coefficient = self.coefficient * other.coefficient;
        match (self.vars(), other.vars()) {
            (vars, []) | ([], vars) => Self { vars: SmallVec::from_slice(vars), coefficient },
            (&[a], &[b]) => Self::of_pair(coefficient, a, b),
            (ours, theirs) => Self::new(coefficient, ours.iter().chain(theirs).copied()),
        }
    }

    /// For a term of degree 2 or less, a number that is in the [order](Self::order) of such terms.
    #[inline(always)]
    pub(super) fn quadratic_rank(&self) -> Option<u64> {
        let place = |var: Var| u64::from(var.number()) + 1;
        match *self.vars() {
            [] => Some(0),
            [a] => Some(place(a)),
            [a, b] => Some(place(a) << u32::BITS | place(b)),
            _ => None,
        }
    }

    /// The order of terms in a polynomial: by degree, and then by variables.
    #[inline]
    pub(super) fn order(&self, other: &Self) -> Ordering {
        match (self.vars(), other.vars()) {
            ([a, b], [c, d]) => (a, b).cmp(&(c, d)),
            (ours, theirs) => ours.len().cmp(&theirs.len()).then_with(|| ours.cmp(theirs)),
        }
    }
}

fn range_of_power((lower, upper): (f64, f64), exponent: usize) -> (f64, f64) {
    let power = |base: f64| (0..exponent).fold(1.0, |product, _| product * base);
    let at_lower = power(lower);
    let at_upper = power(upper);
    let turns_at_zero = exponent.is_multiple_of(2) && lower < 0.0 && upper > 0.0;
    let least = if turns_at_zero { 0.0 } else { at_lower.min(at_upper) };
    (least, at_lower.max(at_upper))
}

fn range_of_product((least, most): (f64, f64), (low, high): (f64, f64)) -> (f64, f64) {
    // Zero times an infinite bound is zero.
    let times = |x: f64, y: f64| if x == 0.0 || y == 0.0 { 0.0 } else { x * y };
    let corners = [times(least, low), times(least, high), times(most, low), times(most, high)];
    (
        corners.into_iter().fold(f64::INFINITY, f64::min),
        corners.into_iter().fold(f64::NEG_INFINITY, f64::max),
    )
}
