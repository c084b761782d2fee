//! BFGS with a backtracking line search (Nocedal and Wright, Numerical Optimization, chapter 6).
//!
//! It keeps an estimate of the inverse Hessian, and steps along that times the negative gradient.
//! The variables and the values must be scaled to about 1.

use super::trial::{along, difference};
use super::{Evaluation, Stopping, Trial, dot};

/// The most that one step changes a variable. QAOA's landscape is periodic and has many valleys,
/// and a longer step may leave the one that the start was chosen for.
const LONGEST_STEP: f64 = 0.3;
/// Armijo's condition: a step must gain this share of what the gradient predicts.
const SUFFICIENT_DECREASE: f64 = 1e-4;
/// The factor by which a step that does not is shortened.
const BACKTRACKING: f64 = 0.35;
/// A step is not tried if it is predicted to gain less than this many tolerances.
const NEGLIGIBLE_GAIN: f64 = 0.001;
/// The gradient is flat if its squared length is below this many tolerances.
const FLAT_GRADIENT: f64 = 10.0;

type Function<'a> = &'a mut dyn FnMut(&[f64]) -> Option<Evaluation>;

/// Goes downhill until a step gains less than the tolerance and the gradient is flat. `None` if
/// the function refused even the start.
pub(crate) fn bfgs(start: Vec<f64>, stopping: Stopping, function: Function) -> Option<Trial> {
    let mut point = start;
    let mut here = function(&point)?;
    let mut inverse_hessian = InverseHessian::identity(point.len());
    for step in 0..stopping.most_steps {
        let direction: Vec<f64> =
            inverse_hessian.times(&here.gradient).iter().map(|x| -x).collect();
        let Some((next_point, next)) =
            line_search(&point, &here, &direction, stopping.tolerance, function)
        else {
            break;
        };
        let moved = difference(&next_point, &point);
        let gradient_change = difference(&next.gradient, &here.gradient);
        let gain = here.value - next.value;
        point = next_point;
        here = next;

        let is_flat = dot(&here.gradient, &here.gradient) < FLAT_GRADIENT * stopping.tolerance;
        if gain < stopping.tolerance && is_flat {
            break;
        }
        inverse_hessian.update(&moved, &gradient_change, step == 0);
    }
    Some(Trial { point, value: here.value })
}

/// The first of ever shorter steps that meets Armijo's condition, if one is worth trying.
fn line_search(
    point: &[f64],
    here: &Evaluation,
    direction: &[f64],
    tolerance: f64,
    function: Function,
) -> Option<(Vec<f64>, Evaluation)> {
    let slope = dot(direction, &here.gradient);
    let negligible = -NEGLIGIBLE_GAIN * tolerance;
    if slope.is_nan() || slope > negligible {
        return None;
    }
    let largest_change = direction.iter().map(|x| x.abs()).fold(0.0, f64::max);
    let mut length = (LONGEST_STEP / largest_change).min(1.0);
    loop {
        let next_point = along(point, direction, length);
        let next = function(&next_point)?;
        if next.value <= here.value + SUFFICIENT_DECREASE * length * slope {
            return Some((next_point, next));
        }
        let is_worth_shortening = length * slope < negligible;
        if !is_worth_shortening {
            return None;
        }
        length *= BACKTRACKING;
    }
}

struct InverseHessian {
    rows: Vec<Vec<f64>>,
}

impl InverseHessian {
    fn identity(size: usize) -> Self {
        Self { rows: (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect() }
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|row| dot(row, vector)).collect()
    }

    fn scale(&mut self, factor: f64) {
        for entry in self.rows.iter_mut().flatten() {
            *entry *= factor;
        }
    }

    /// The BFGS update, for a step `s` over which the gradient changed by `y`.
    fn update(&mut self, s: &[f64], y: &[f64], is_first: bool) {
        let curvature = dot(s, y);
        if curvature <= 0.0 {
            // The function bends downwards here, where the update would point uphill. Longer steps
            // get out sooner.
            return self.scale(2.0);
        }
        if is_first {
            // The identity was a guess, and the first step tells the true scale.
            self.scale(curvature / dot(y, y));
        }
        let hy = self.times(y);
        let stretch = 1.0 + dot(y, &hy) / curvature;
        for (i, row) in self.rows.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry += (stretch * s[i] * s[j] - s[i] * hy[j] - hy[i] * s[j]) / curvature;
            }
        }
    }
}
