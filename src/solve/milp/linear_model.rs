//! A model rewritten with linear rows only, and the way between the two.

use std::sync::Arc;

use crate::compile::standard::{Dialect, Standard};
use crate::model::tolerance::proof as tolerance;
use crate::model::{Model, Polynomial};

/// Beyond this many terms the simplex method is too slow to help.
const MOST_TERMS: usize = 100_000;
/// Each product needs a variable and up to four rows. With more than this many for each variable,
/// and [`SPARE_PRODUCTS`] more, the relaxation is too weak to be of use.
const PRODUCTS_PER_VARIABLE: usize = 3;
const SPARE_PRODUCTS: usize = 50;
/// Beyond this ratio of coefficients in one row, the solver's tolerances could hide a better point.
const TRUSTED_RATIO: f64 = 1e7;
/// While rows times entries stays below this, the first LP takes only a part of a second.
const QUICK_LP_SIZE: u64 = 20_000_000;

pub struct LinearModel {
    pub(super) original: Arc<Model>,
    /// The rewriting. Its first variables stand for the original's, in order.
    pub(super) standard: Standard,
    /// Whether the coefficients are close enough in size for a proof to be believed.
    pub(super) is_well_scaled: bool,
    /// Whether the first LP is likely to be quick. Nothing else runs while it is solved.
    pub is_quick: bool,
}

impl LinearModel {
    /// `None` for a model that is large, has many products, or has no exact linear form.
    pub fn new(model: &Arc<Model>) -> Option<Arc<Self>> {
        let terms = || polynomials(model).flat_map(Polynomial::terms);
        let products = terms().filter(|term| term.vars().len() > 1).count();
        let most_products = SPARE_PRODUCTS + PRODUCTS_PER_VARIABLE * model.variables().len();
        if terms().count() > MOST_TERMS || products > most_products {
            return None;
        }
        let standard = Standard::new(model, Dialect { degree: 1, is_dimod: false })?;
        let is_well_scaled = polynomials(&standard.model).all(|polynomial| {
            let (smallest, largest) = coefficient_sizes(polynomial);
            largest <= TRUSTED_RATIO * smallest
        });
        let rows = standard.model.constraints();
        let entries: u64 = rows.iter().map(|row| row.condition.body.terms().len() as u64).sum();
        let is_quick = rows.len() as u64 * entries < QUICK_LP_SIZE;
        Some(Arc::new(Self { original: Arc::clone(model), standard, is_well_scaled, is_quick }))
    }

    /// The value of a variable's linear counterpart, given its own. A spin's, for one, is a bit.
    pub(super) fn linear_value(&self, var: usize, value: f64) -> f64 {
        let spelling = &self.standard.spellings[var];
        let slope = spelling.terms().last().map_or(1.0, |term| term.coefficient);
        let domain = self.standard.model.variables()[var].domain;
        domain.nearest((value - spelling.constant()) / slope)
    }

    /// The original's point for a solver's values of the linear variables.
    pub(super) fn original_point(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let values: Vec<f64> = values
            .zip(self.standard.model.variables())
            .map(|(value, variable)| variable.domain.nearest(snapped_to_whole(value)))
            .collect();
        let mut point: Vec<f64> = (self.original.variables().iter())
            .zip(&self.standard.spellings)
            .map(|(variable, spelling)| {
                variable.fixed.unwrap_or_else(|| variable.domain.nearest(spelling.value(&values)))
            })
            .collect();
        self.original.complete(&mut point);
        point
    }
}

/// A power of two that brings a row's smallest coefficient near 1, which changes no digit.
pub(super) fn row_scale(polynomial: &Polynomial) -> f64 {
    let (smallest, _) = coefficient_sizes(polynomial);
    libm::exp2(-libm::log2(smallest).floor())
}

fn snapped_to_whole(value: f64) -> f64 {
    if (value - value.round()).abs() < tolerance::LP_WHOLE { value.round() } else { value }
}

/// The constraints' bodies and the objective.
fn polynomials(model: &Model) -> impl Iterator<Item = &Polynomial> {
    model.constraints().iter().map(|row| &row.condition.body).chain([model.objective()])
}

/// The least and greatest size of a coefficient.
fn coefficient_sizes(polynomial: &Polynomial) -> (f64, f64) {
    let terms = polynomial.terms().iter().filter(|term| !term.vars().is_empty());
    let sizes = terms.map(|term| term.coefficient.abs());
    let smallest = sizes.clone().reduce(f64::min).unwrap_or(1.0);
    let largest = sizes.reduce(f64::max).unwrap_or(1.0);
    (smallest, largest)
}
