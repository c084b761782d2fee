//! Carrying points between a model and its expansion.

use crate::model::{Polynomial, Var};

/// How the next variables of an expansion follow from a point of the original. The polynomials are
/// in the original's variables.
#[derive(Clone, Debug)]
pub(super) enum Source {
    /// One variable with the same value.
    Copy(Var),
    /// One integer that counts a value in units.
    Units { var: Var, unit: f64 },
    /// One bit for each of `count` whole numbers from `least`, set if the polynomial has that value.
    OneHot { polynomial: Polynomial, least: f64, count: usize },
    /// One bit, set if the first polynomial is no greater than the second.
    FirstIsLeast([Polynomial; 2]),
    /// One bit for each polynomial, set for the first that is least.
    WhichIsLeast(Vec<Polynomial>),
    /// One indicator, which the expansion computes itself.
    Indicator,
}

/// The maps in both directions. Neither sets the computed variables of the point that it returns.
#[derive(Clone, Debug, Default)]
pub(in crate::compile) struct PointMap {
    /// Each of the original's variables in terms of the expansion's.
    pub spellings: Vec<Polynomial>,
    pub(super) sources: Vec<Source>,
}

impl PointMap {
    pub fn to_original(&self, point: &[f64]) -> Vec<f64> {
        self.spellings.iter().map(|spelling| spelling.value(point)).collect()
    }

    pub fn to_expansion(&self, original: &[f64]) -> Vec<f64> {
        let mut point = Vec::new();
        for source in &self.sources {
            match source {
                Source::Copy(var) => point.push(original[var.index()]),
                Source::Units { var, unit } => point.push((original[var.index()] / unit).round()),
                Source::OneHot { polynomial, least, count } => {
                    let position = polynomial.value(original) - least;
                    point.extend((0..*count).map(|case| f64::from(case as f64 == position)));
                }
                Source::FirstIsLeast([first, second]) => {
                    point.push(f64::from(first.value(original) <= second.value(original)));
                }
                Source::WhichIsLeast(polynomials) => {
                    let values: Vec<f64> =
                        polynomials.iter().map(|one| one.value(original)).collect();
                    let least = (0..values.len()).min_by(|&a, &b| values[a].total_cmp(&values[b]));
                    point.extend((0..values.len()).map(|case| f64::from(Some(case) == least)));
                }
                Source::Indicator => point.push(0.0),
            }
        }
        point
    }
}
