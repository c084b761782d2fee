//! Bayesian optimisation in the unit cube, for a function whose every evaluation is dear.
//!
//! A Gaussian process is fitted to the trials so far. The next trial is the point with the highest
//! *expected improvement*, among random ones in a *trust region* around the best point (Eriksson et
//! al., arXiv:1910.01739).

use std::f64::consts::{SQRT_2, TAU};

use annealab_kernels::{Random, random};
use rand::Rng;

use super::{Trial, dot};
use crate::model::tolerance::quantum::{LEAST_DIVISOR, VARIANCE_JITTER};

/// The first trials are random, since a process fitted to fewer says nothing.
const RANDOM_TRIALS: usize = 5;
/// The random points among which each later trial is chosen.
const CANDIDATES: usize = 400;
/// The distances over which the function may be taken to vary. The one that fits best is used.
const LENGTH_SCALES: [f64; 4] = [0.2, 0.4, 0.8, 1.6];

/// The trust region's half width: at first, at least and at most.
const FIRST_RADIUS: f64 = 0.25;
const LEAST_RADIUS: f64 = 0.03;
const GREATEST_RADIUS: f64 = 0.4;
/// Its change after a trial that is the best so far, and after any other.
const GROWTH: f64 = 1.3;
const DECAY: f64 = 0.93;

/// Makes up to `calls` trials, the first at `start`, and returns the best.
pub(crate) fn bayesian(
    start: Vec<f64>,
    calls: usize,
    seed: u64,
    function: &mut dyn FnMut(&[f64]) -> Option<f64>,
) -> Option<Trial> {
    let mut rng = random(seed, 1);
    let mut radius = FIRST_RADIUS;
    // They are kept sorted, the best first.
    let mut trials = vec![Trial { value: function(&start)?, point: start }];
    while trials.len() < calls {
        let point = most_promising(&trials, radius, &mut rng)?;
        let Some(value) = function(&point) else { break };
        let change = if value < trials[0].value { GROWTH } else { DECAY };
        radius = (radius * change).clamp(LEAST_RADIUS, GREATEST_RADIUS);
        let rank = trials.partition_point(|trial| trial.value <= value);
        trials.insert(rank, Trial { point, value });
    }
    trials.into_iter().next()
}

/// The candidate within `radius` of the best trial whose expected improvement is highest.
fn most_promising(trials: &[Trial], radius: f64, rng: &mut Random) -> Option<Vec<f64>> {
    let trials = normalised(trials);
    let best = &trials[0];
    let fits = LENGTH_SCALES.map(|length_scale| GaussianProcess::new(&trials, length_scale));
    let process = fits.iter().min_by(|a, b| a.misfit().total_cmp(&b.misfit()))?;

    let count = if trials.len() < RANDOM_TRIALS { 1 } else { CANDIDATES };
    let candidates = (0..count).map(|_| {
        let moved = |x: &f64| (x + radius * rng.random_range(-1.0..1.0)).clamp(0.0, 1.0);
        let point: Vec<f64> = best.point.iter().map(moved).collect();
        Trial { value: process.predict(&point).expected_improvement(best.value), point }
    });
    Some(candidates.max_by(|a, b| a.value.total_cmp(&b.value))?.point)
}

/// Sorted trials with their values scaled to run from −2 to 0. The worst quarter are all set to 0,
/// or they would hide the differences among the good ones.
fn normalised(trials: &[Trial]) -> Vec<Trial> {
    let cap = trials[trials.len() * 3 / 4].value;
    let range = (cap - trials[0].value).max(LEAST_DIVISOR);
    let scaled = |trial: &Trial| Trial {
        point: trial.point.clone(),
        value: 2.0 * (trial.value.min(cap) - cap) / range,
    };
    trials.iter().map(scaled).collect()
}

/// A process with mean 0 and variance 1, conditioned on some trials.
struct GaussianProcess<'a> {
    points: Vec<&'a [f64]>,
    length_scale: f64,
    /// The rows of L, the lower Cholesky factor of the points' covariances.
    factor: Vec<Vec<f64>>,
    /// L⁻¹ times the points' values.
    whitened: Vec<f64>,
}

/// What a process expects at one point.
struct Prediction {
    mean: f64,
    deviation: f64,
    /// L⁻¹ times the point's covariances with the known ones.
    weights: Vec<f64>,
}

impl<'a> GaussianProcess<'a> {
    fn new(trials: &'a [Trial], length_scale: f64) -> Self {
        let mut process =
            Self { points: Vec::new(), length_scale, factor: Vec::new(), whitened: Vec::new() };
        // Predicting a point from those before it gives just the next row of the factor.
        for trial in trials {
            let Prediction { mean, deviation, weights: mut row } = process.predict(&trial.point);
            row.push(deviation);
            process.factor.push(row);
            process.whitened.push((trial.value - mean) / deviation);
            process.points.push(&trial.point);
        }
        process
    }

    /// Matérn's 5/2 kernel.
    fn covariance(&self, a: &[f64], b: &[f64]) -> f64 {
        let squared_distance: f64 = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum();
        let r = (5.0 * squared_distance).sqrt() / self.length_scale;
        (1.0 + r + r * r / 3.0) * libm::exp(-r)
    }

    fn predict(&self, point: &[f64]) -> Prediction {
        let mut weights = Vec::with_capacity(self.points.len() + 1);
        for (known, row) in self.points.iter().zip(&self.factor) {
            let diagonal = row[weights.len()];
            weights.push((self.covariance(known, point) - dot(row, &weights)) / diagonal);
        }
        let variance = (1.0 - dot(&weights, &weights)).max(0.0) + VARIANCE_JITTER;
        Prediction { mean: dot(&weights, &self.whitened), deviation: variance.sqrt(), weights }
    }

    /// The negative log-likelihood of the trials, but for a constant.
    fn misfit(&self) -> f64 {
        let diagonal = self.factor.iter().filter_map(|row| row.last());
        let log_determinant: f64 = diagonal.map(|&entry| libm::log(entry)).sum();
        dot(&self.whitened, &self.whitened) / 2.0 + log_determinant
    }
}

impl Prediction {
    /// The mean amount by which the value is below `best`: σ·(z·Φ(z) + φ(z)).
    fn expected_improvement(&self, best: f64) -> f64 {
        let z = (best - self.mean) / self.deviation;
        let cumulative = libm::erfc(-z / SQRT_2) / 2.0;
        let density = libm::exp(-z * z / 2.0) / TAU.sqrt();
        self.deviation * (z * cumulative + density)
    }
}
