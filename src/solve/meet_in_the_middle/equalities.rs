//! Recognising a model that asks for bits which meet some linear equalities exactly.
//!
//! An equality may have other variables, such as a slack whose size is minimised. They are held at
//! the value nearest to 0, so a point that is found is one that needs none of them.

use crate::compile::Row;
use crate::model::{Model, Polynomial};

/// Fewer bits are enumerated as quickly by branch and bound, and more would take hours.
const BIT_COUNTS: std::ops::RangeInclusive<usize> = 20..=66;
/// Whole numbers are exact in f64 below this.
const LARGEST_WHOLE: f64 = 9e15;

pub(super) struct Equalities {
    /// The model's index of each bit.
    pub bits: Vec<usize>,
    pub rows: Vec<Equality>,
    /// Every variable at the value nearest to 0.
    pub base: Vec<f64>,
}

pub(super) struct Equality {
    /// One for each bit.
    pub coefficients: Vec<i64>,
    pub target: i64,
}

impl Equalities {
    pub fn find(model: &Model) -> Option<Self> {
        let variables = model.variables();
        let is_bit = |var: &usize| {
            let variable = &variables[*var];
            variable.bounds() == (0.0, 1.0)
                && variable.domain.step() == Some(1.0)
                && !variable.is_computed()
        };
        let bits: Vec<usize> = (0..variables.len()).filter(is_bit).collect();
        if !BIT_COUNTS.contains(&bits.len()) {
            return None;
        }
        let base: Vec<f64> = variables
            .iter()
            .map(|variable| variable.fixed.unwrap_or_else(|| variable.domain.nearest(0.0)))
            .collect();
        let mut rows = Vec::new();
        for constraint in model.constraints() {
            let mut condition = constraint.condition.clone();
            let is_held = |var: usize| bits.binary_search(&var).is_err();
            condition.body =
                condition.body.substitute(|var| is_held(var.index()).then(|| base[var.index()]));
            let row = Row::of_model(model, &condition);
            if !row.is_rounded && !row.is_negated && row.lower == row.upper {
                rows.extend(Equality::new(&row.body, row.lower, &bits));
            }
        }
        // With less than this, solutions abound, and the other methods find them.
        let is_tight =
            rows.iter().map(Equality::information).sum::<f64>() >= bits.len() as f64 / 2.0;
        (is_tight && rows.iter().any(Equality::is_dense)).then_some(Self { bits, rows, base })
    }
}

impl Equality {
    fn new(body: &Polynomial, target: f64, bits: &[usize]) -> Option<Self> {
        let mut coefficients = vec![0; bits.len()];
        for term in body.terms() {
            let [var] = term.vars() else { return None };
            coefficients[bits.binary_search(&var.index()).ok()?] = term.coefficient as i64;
        }
        (body.largest_coefficient().max(target.abs()) < LARGEST_WHOLE)
            .then_some(Self { coefficients, target: target as i64 })
    }

    /// Whether at least half of the bits are in it.
    fn is_dense(&self) -> bool {
        2 * self.coefficients.iter().filter(|&&weight| weight != 0).count()
            >= self.coefficients.len()
    }

    /// About how many bits it decides: the logarithm of the spread of its sum over random points.
    fn information(&self) -> f64 {
        let squares = self.coefficients.iter().map(|&weight| weight as f64 * weight as f64);
        libm::log2(squares.sum::<f64>().sqrt().max(1.0))
    }
}
