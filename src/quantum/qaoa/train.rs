//! Going downhill from the angles that a [`Qaoa`] has.

use super::angles::with_gammas_scaled;
use super::ansatz::FIRST_RAMP;
use super::{Estimator, Qaoa};
use crate::model::tolerance::quantum::{SIMPLEX_SPREAD, TRAINING};
use crate::quantum::minimise::{Evaluation, Stopping, Trial, bfgs, nelder_mead};
use crate::quantum::{Update, Watch};
use crate::text::Diagnostic;

/// When BFGS ends, where the best angles are wanted.
pub(super) const THOROUGH: Stopping = Stopping { most_steps: 200, tolerance: TRAINING };
const SIMPLEX_STEPS_PER_ANGLE: usize = 200;
/// The number of trials is not known beforehand. Progress is shown as half at so many for each angle.
const HALFWAY_TRIALS_PER_ANGLE: f64 = 8.0;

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

impl Qaoa {
    /// Goes downhill from the present angles, and returns the value there. All-zero angles are a
    /// saddle point, so training then starts from a ramp.
    pub fn train(
        &mut self,
        estimator: &mut dyn Estimator,
        optimiser: Optimiser,
        watch: Watch,
    ) -> Result<f64, Diagnostic> {
        let stopping = match optimiser {
            Optimiser::Bfgs => THOROUGH,
            Optimiser::NelderMead => Stopping {
                most_steps: SIMPLEX_STEPS_PER_ANGLE * self.angles.len(),
                tolerance: SIMPLEX_SPREAD,
            },
        };
        self.train_until(stopping, estimator, optimiser, watch)
    }

    pub(super) fn train_until(
        &mut self,
        stopping: Stopping,
        estimator: &mut dyn Estimator,
        optimiser: Optimiser,
        watch: Watch,
    ) -> Result<f64, Diagnostic> {
        let units = Units::of(self);
        let is_saddle = self.angles.iter().all(|&angle| angle == 0.0);
        let start =
            if is_saddle { FIRST_RAMP.ramp(self.layers()) } else { units.point(&self.angles) };
        let mut objective = Objective {
            qaoa: self,
            units,
            estimator,
            optimiser,
            watch,
            trials: 0.0,
            is_stopped: false,
            failure: None,
        };
        let found = match optimiser {
            Optimiser::Bfgs => bfgs(start, stopping, &mut |point| objective.evaluate(point)),
            Optimiser::NelderMead => {
                nelder_mead(start, stopping, &mut |point| Some(objective.evaluate(point)?.value))
            }
        };
        if let Some(failure) = objective.failure {
            return Err(failure);
        }
        let Trial { point, value } =
            found.ok_or_else(|| Diagnostic::new("training made no trial"))?;
        self.angles = units.angles(&point);
        Ok(units.constant + value * units.cost)
    }
}

/// The units in which a minimiser sees angles and values of about 1, whatever the coefficients.
#[derive(Clone, Copy)]
struct Units {
    /// The typical local field, whose inverse is the unit of γ.
    field: f64,
    /// Values are measured from the Hamiltonian's constant, in units of `cost`.
    constant: f64,
    cost: f64,
}

impl Units {
    fn of(qaoa: &Qaoa) -> Self {
        let hamiltonian = qaoa.hamiltonian();
        let field = hamiltonian.scale();
        Self {
            field,
            constant: hamiltonian.constant(),
            cost: field * hamiltonian.qubits().max(1) as f64,
        }
    }

    fn point(self, angles: &[f64]) -> Vec<f64> {
        with_gammas_scaled(angles, self.field)
    }

    fn angles(self, point: &[f64]) -> Vec<f64> {
        with_gammas_scaled(point, 1.0 / self.field)
    }

    fn evaluation(self, expectation: f64, slopes: &[f64]) -> Evaluation {
        let slopes = with_gammas_scaled(slopes, 1.0 / self.field);
        Evaluation {
            value: (expectation - self.constant) / self.cost,
            gradient: slopes.iter().map(|slope| slope / self.cost).collect(),
        }
    }
}

/// The function that the minimiser sees. It reports each trial, and keeps the estimator's error.
struct Objective<'a> {
    qaoa: &'a Qaoa,
    units: Units,
    estimator: &'a mut dyn Estimator,
    optimiser: Optimiser,
    watch: Watch<'a>,
    trials: f64,
    is_stopped: bool,
    failure: Option<Diagnostic>,
}

impl Objective<'_> {
    /// `None` ends the search: the watcher has asked for that, or the estimator has failed.
    fn evaluate(&mut self, point: &[f64]) -> Option<Evaluation> {
        if self.is_stopped {
            return None;
        }
        let (expectation, slopes) = match self.estimate(point) {
            Ok(estimate) => estimate,
            Err(failure) => {
                self.failure = Some(failure);
                return None;
            }
        };
        self.trials += 1.0;
        let fraction = self.trials / (self.trials + HALFWAY_TRIALS_PER_ANGLE * point.len() as f64);
        self.is_stopped = !(self.watch)(Update { fraction, value: Some(expectation) });
        Some(self.units.evaluation(expectation, &slopes))
    }

    /// The expectation, with its slopes if the optimiser uses them.
    fn estimate(&mut self, point: &[f64]) -> Result<(f64, Vec<f64>), Diagnostic> {
        let qaoa = self.qaoa.with_interleaved(&self.units.angles(point))?;
        match self.optimiser {
            Optimiser::Bfgs => self.estimator.gradient(&qaoa),
            Optimiser::NelderMead => Ok((self.estimator.estimate(&qaoa)?, Vec::new())),
        }
    }
}
