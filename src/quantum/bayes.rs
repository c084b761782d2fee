//! Bayesian optimisation in the unit cube: a Gaussian process, expected improvement, and a trust
//! region around the best point (Eriksson et al., arXiv:1910.01739).

use annealab_kernels::random;
use rand::Rng;

use super::minimise::{Found, dot};

const CANDIDATES: usize = 400;

struct Process<'a> {
    points: Vec<&'a [f64]>,
    length: f64,
    /// The Cholesky factor of the covariances, and the values divided by it.
    factor: Vec<Vec<f64>>,
    whitened: Vec<f64>,
}

impl<'a> Process<'a> {
    fn new(known: &[(&'a [f64], f64)], length: f64) -> Self {
        let mut process =
            Self { points: Vec::new(), length, factor: Vec::new(), whitened: Vec::new() };
        for &(point, value) in known {
            let (mut row, mean, deviation) = process.predict(point);
            row.push(deviation);
            process.whitened.push((value - mean) / deviation);
            process.factor.push(row);
            process.points.push(point);
        }
        process
    }

    /// The next row of the factor, and the mean and deviation at a point. The kernel is Matérn's 5/2.
    fn predict(&self, point: &[f64]) -> (Vec<f64>, f64, f64) {
        let mut solved = Vec::with_capacity(self.points.len() + 1);
        for (known, row) in self.points.iter().zip(&self.factor) {
            let r = (5.0 * known.iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum::<f64>())
                .sqrt()
                / self.length;
            solved.push(
                ((1.0 + r + r * r / 3.0) * libm::exp(-r) - dot(row, &solved)) / row[solved.len()],
            );
        }
        let (mean, variance) =
            (dot(&solved, &self.whitened), (1.0 - dot(&solved, &solved)).max(0.0) + 1e-5);
        (solved, mean, variance.sqrt())
    }

    fn surprise(&self) -> f64 {
        dot(&self.whitened, &self.whitened) / 2.0
            + self
                .factor
                .iter()
                .filter_map(|row| row.last())
                .map(|&last| libm::log(last))
                .sum::<f64>()
    }
}

/// Makes up to `calls` trials, the first at `start`. `None` from the function ends the search.
pub(super) fn minimise(
    start: Vec<f64>,
    calls: usize,
    seed: u64,
    function: &mut dyn FnMut(&[f64]) -> Option<f64>,
) -> Option<Found> {
    let (mut rng, mut reach) = (random(seed, 1), 0.25_f64);
    let mut trials = vec![(start.clone(), function(&start)?)];
    while trials.len() < calls {
        // Very bad trials are capped, or they would hide the differences among the good ones.
        let (lowest, cap) = (trials[0].1, trials[trials.len() * 3 / 4].1);
        let scaled = |value: f64| 2.0 * (value.min(cap) - cap) / (cap - lowest).max(1e-300);
        let known: Vec<(&[f64], f64)> =
            trials.iter().map(|trial| (&trial.0[..], scaled(trial.1))).collect();
        let fits = [0.2, 0.4, 0.8, 1.6].map(|length| Process::new(&known, length));
        let process = fits.iter().min_by(|a, b| a.surprise().total_cmp(&b.surprise()))?;
        let promise = |point: &[f64]| {
            let (_, mean, deviation) = process.predict(point);
            let z = (known[0].1 - mean) / deviation;
            deviation
                * (z * libm::erfc(-z / 2.0_f64.sqrt()) / 2.0
                    + libm::exp(-z * z / 2.0) / std::f64::consts::TAU.sqrt())
        };
        let candidates = (0..if trials.len() < 5 { 1 } else { CANDIDATES }).map(|_| {
            let point: Vec<f64> = trials[0]
                .0
                .iter()
                .map(|x| (x + reach * rng.random_range(-1.0..1.0)).clamp(0.0, 1.0))
                .collect();
            (promise(&point), point)
        });
        let next = candidates.max_by(|a, b| a.0.total_cmp(&b.0))?.1;
        let Some(value) = function(&next) else { break };
        reach = (reach * if value < lowest { 1.3 } else { 0.93 }).clamp(0.03, 0.4);
        trials.insert(trials.partition_point(|trial| trial.1 <= value), (next, value));
    }
    trials.into_iter().next()
}
