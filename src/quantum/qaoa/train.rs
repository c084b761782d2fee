//! Choosing the angles.

use std::f64::consts::PI;

use super::{Estimator, OneLayer, Qaoa, StateVector, ramp};
use crate::model::{Bqm, Limit};
use crate::quantum::minimise::{Found, bfgs, nelder_mead};
use crate::quantum::{Update, Watch};
use crate::text::Diagnostic;

/// A way to go downhill.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimiser {
    /// A quasi-Newton method, for an exact estimator.
    #[default]
    Bfgs,
    /// A simplex method, for estimates from shots.
    NelderMead,
}

/// The same schedule spread over one more layer (Zhou et al., arXiv:1812.01041).
pub(super) fn deepened(angles: &[f64]) -> Vec<f64> {
    let (layers, old) =
        ((angles.len() / 2) as f64, |place: usize| angles.get(place).copied().unwrap_or(0.0));
    let blend = |place: usize| {
        ((place / 2) as f64 * old(place.wrapping_sub(2))
            + (layers - (place / 2) as f64) * old(place))
            / layers
    };
    (0..angles.len() + 2).map(blend).collect()
}

impl Qaoa {
    /// Goes downhill from the present angles, and returns the value there. All-zero angles are a
    /// saddle, so they give way to the ramp.
    pub fn train(
        &mut self,
        estimator: &mut dyn Estimator,
        optimiser: Optimiser,
        watch: Watch,
    ) -> Result<f64, Diagnostic> {
        self.descend(estimator, optimiser, 200, watch)
    }

    fn descend(
        &mut self,
        estimator: &mut dyn Estimator,
        optimiser: Optimiser,
        steps: usize,
        watch: Watch,
    ) -> Result<f64, Diagnostic> {
        // The optimiser sees angles and values of about 1, whatever the size of the coefficients.
        let (scale, constant) = (self.hamiltonian.scale(), self.hamiltonian.constant());
        let unit = scale * self.hamiltonian.fields().len().max(1) as f64;
        let scaled = |angles: &[f64], factor: f64| -> Vec<f64> {
            angles.chunks(2).flat_map(|layer| [layer[0] * factor, layer[1]]).collect()
        };
        let is_saddle = self.angles.iter().all(|&angle| angle == 0.0);
        let start =
            if is_saddle { ramp(self.layers(), 0.5, -0.5) } else { scaled(&self.angles, scale) };
        let (mut failure, mut trials, mut goes_on) = (None, 0, true);
        let mut trial = |point: &[f64]| {
            let qaoa = goes_on.then(|| self.with_interleaved(&scaled(point, 1.0 / scale)))?;
            let found = qaoa.and_then(|qaoa| match optimiser {
                Optimiser::Bfgs => estimator.gradient(&qaoa),
                Optimiser::NelderMead => Ok((estimator.estimate(&qaoa)?, Vec::new())),
            });
            let (value, slopes) = found.map_err(|error| failure = Some(error)).ok()?;
            trials += 1;
            goes_on = watch(Update {
                fraction: trials as f64 / (trials as f64 + 8.0 * start.len() as f64),
                value: Some(value),
            });
            Some((
                (value - constant) / unit,
                scaled(&slopes, 1.0 / scale).iter().map(|slope| slope / unit).collect(),
            ))
        };
        let found = match optimiser {
            Optimiser::Bfgs => {
                bfgs(start.clone(), steps, if steps < 200 { 1e-5 } else { 1e-10 }, &mut trial)
            }
            Optimiser::NelderMead => {
                nelder_mead(start.clone(), steps * start.len(), 1e-8, &mut |point| {
                    Some(trial(point)?.0)
                })
            }
        };
        let (point, value) = failure
            .map_or(Ok(found), Err)?
            .ok_or_else(|| Diagnostic::new("training made no trial"))?;
        self.angles = scaled(&point, 1.0 / scale);
        Ok(constant + value * unit)
    }

    /// The layers that a problem gets unless the user says otherwise.
    pub(crate) fn usual_layers(qubits: usize) -> usize {
        1 + usize::from(qubits <= 20) + usize::from(qubits <= 18)
    }

    /// Trains with no settings, and returns the expectation if it can be known.
    ///
    /// One layer is scanned with the closed form, and each further one starts from the depth before.
    /// Small problems also start from ramps and from the tree, and keep the best. Several layers
    /// beyond the state vector's limit take the tree's angles, or else the first layer's as a ramp.
    pub fn trained(
        cost: &Bqm,
        layers: usize,
        simulator: &mut StateVector,
        watch: Watch,
    ) -> Result<(Self, Option<f64>), Diagnostic> {
        let ramped = Self::new(cost, layers)?;
        let (goes_on, qubits) = (&std::cell::Cell::new(true), cost.len());
        let mut watch = |update: Update, stage: usize| {
            goes_on.set(
                goes_on.get()
                    && watch(Update {
                        fraction: (stage as f64 + update.fraction) / (layers + 1) as f64,
                        ..update
                    }),
            );
            goes_on.get()
        };
        let (first, mut value) = ramped.scan(&mut |update| watch(update, 0));
        let mut best = ramped.with_interleaved(&first)?;
        if layers == 1 {
            return Ok((best, Some(value)));
        }
        if Limit::QUBITS.check(qubits).is_err() {
            let spread = ramped.with_interleaved(&ramp(layers, 1.4 * first[0], 1.4 * first[1]));
            return Ok((ramped.with_tree_angles().or(spread)?, None));
        }
        let steps = if qubits <= 14 { 200 } else { 25 };
        for depth in 2..=layers {
            if !goes_on.get() {
                // Layers of zeros change nothing, so the value stays.
                best.angles.resize(2 * layers, 0.0);
                break;
            }
            best.angles = deepened(&best.angles);
            let steps = if depth == layers { steps } else { 10 };
            value = best.descend(simulator, Optimiser::Bfgs, steps, &mut |update| {
                watch(update, depth - 1)
            })?;
        }
        if qubits <= 14 && goes_on.get() {
            let scale = ramped.hamiltonian.scale();
            let ramps =
                [(0.3, -0.4), (0.6, -0.4), (1.0, -0.8), (2.0, -0.4)].map(|(gamma, beta)| {
                    ramped.with_interleaved(&ramp(layers, gamma / scale, beta)).ok()
                });
            let tree = (layers <= 3).then(|| ramped.with_tree_angles().ok()).flatten();
            for mut other in ramps.into_iter().chain([tree]).flatten().take_while(|_| goes_on.get())
            {
                let reached = other.descend(simulator, Optimiser::Bfgs, steps, &mut |update| {
                    watch(update, layers)
                })?;
                if reached < value - 1e-9 * scale {
                    (best, value) = (other, reached);
                }
            }
        }
        Ok((best, Some(value)))
    }

    /// The best single layer. Each γ has its best β found cheaply, so the search is along one line.
    fn scan(&self, watch: Watch) -> Found {
        const POINTS: usize = 16;
        let (unit, mut trials, mut goes_on) = (1.0 / self.hamiltonian.scale(), 0.0, true);
        let mut best: Found = (vec![0.0; 2], self.hamiltonian.constant());
        narrow([0.0, 2.0 * unit], POINTS, 11, &mut |gamma| {
            if !goes_on {
                return f64::INFINITY;
            }
            let mut at = OneLayer::at(&self.hamiltonian, gamma);
            let (beta, value) = narrow([-PI / 2.0, PI / 2.0], 32, 24, &mut at);
            // Without fields β repeats each quarter turn, and the one nearer 0 suits further layers.
            let twin = beta - beta.signum() * PI / 2.0;
            let beta = if twin.abs() < beta.abs() && at(twin) <= value + 1e-12 * value.abs() {
                twin
            } else {
                beta
            };
            if value < best.1 {
                best = (vec![gamma, beta], value);
            }
            trials += 1.0;
            goes_on = watch(Update { fraction: trials / (POINTS + 22) as f64, value: Some(value) });
            value
        });
        best
    }
}

/// The lowest point of a grid, and then of ever finer ones around it.
fn narrow(
    [low, high]: [f64; 2],
    points: usize,
    rounds: usize,
    function: &mut dyn FnMut(f64) -> f64,
) -> (f64, f64) {
    let (mut step, mut best) = ((high - low) / points as f64, (low, f64::INFINITY));
    let mut lower = |best: (f64, f64), x: f64| {
        Some((x, function(x))).filter(|trial| trial.1 < best.1).unwrap_or(best)
    };
    best = (1..=points).map(|point| low + point as f64 * step).fold(best, &mut lower);
    for _ in 0..rounds {
        step /= 2.0;
        best = [best.0 - step, best.0 + step].into_iter().fold(best, &mut lower);
    }
    best
}
