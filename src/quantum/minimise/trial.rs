//! What the minimisers share: their results, their stopping rule, and a little vector arithmetic.

/// A point, and the function's value there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trial {
    pub point: Vec<f64>,
    pub value: f64,
}

/// A function's value and gradient at some point.
pub(crate) struct Evaluation {
    pub value: f64,
    pub gradient: Vec<f64>,
}

/// When a local minimiser ends.
#[derive(Clone, Copy)]
pub(crate) struct Stopping {
    pub most_steps: usize,
    /// A difference in value below which it has converged.
    pub tolerance: f64,
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `a − b`.
pub(super) fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// `point + length·direction`.
pub(super) fn along(point: &[f64], direction: &[f64], length: f64) -> Vec<f64> {
    point.iter().zip(direction).map(|(x, direction)| x + length * direction).collect()
}
