//! Nelder and Mead's simplex method (1965), which needs no gradient and bears noise.
//!
//! A *simplex* has one corner more than there are variables. Each step replaces the worst corner by
//! a point on the line from it through the middle of the others.

use annealab_kernels::order::sort_by;

use super::trial::{along, difference};
use super::{Stopping, Trial};

/// The length of the first simplex's edges, for variables of about 1.
const FIRST_EDGE: f64 = 0.15;
/// The points that are tried, as multiples of the way from the worst corner to the middle, measured
/// from the middle.
const REFLECTION: f64 = 1.0;
const EXPANSION: f64 = 2.0;
const CONTRACTION: f64 = 0.5;
/// If none of them is better, the simplex shrinks by this factor towards its best corner.
const SHRINKING: f64 = 0.5;

type Function<'a> = &'a mut dyn FnMut(&[f64]) -> Option<f64>;

/// Goes downhill until the corners' values are within the tolerance. `None` if the function refused
/// even the start.
pub(crate) fn nelder_mead(
    start: Vec<f64>,
    stopping: Stopping,
    function: Function,
) -> Option<Trial> {
    let mut simplex = Simplex { corners: Vec::new(), function };
    // Whether it converged or was stopped, the best corner is the result.
    simplex.search(&start, stopping);
    simplex.corners.into_iter().min_by(|a, b| a.value.total_cmp(&b.value))
}

/// Its methods return `None` once the function has ended the search.
struct Simplex<'a> {
    corners: Vec<Trial>,
    function: Function<'a>,
}

impl Simplex<'_> {
    fn evaluate(&mut self, point: Vec<f64>) -> Option<Trial> {
        let value = (self.function)(&point)?;
        Some(Trial { point, value })
    }

    fn search(&mut self, start: &[f64], stopping: Stopping) -> Option<()> {
        let worst = start.len();
        for corner in 0..=worst {
            let mut point = start.to_vec();
            if corner > 0 {
                point[corner - 1] += FIRST_EDGE;
            }
            let trial = self.evaluate(point)?;
            self.corners.push(trial);
        }
        for _ in 0..stopping.most_steps {
            sort_by(&mut self.corners, |corner| corner.value);
            let spread = self.corners[worst].value - self.corners[0].value;
            if spread.is_nan() || spread <= stopping.tolerance {
                break;
            }
            let candidate = self.candidate()?;
            if candidate.value < self.corners[worst].value {
                self.corners[worst] = candidate;
            } else {
                self.shrink()?;
            }
        }
        Some(())
    }

    /// The point that may replace the worst corner. The corners are sorted, the best first.
    fn candidate(&mut self) -> Option<Trial> {
        let worst = self.corners.len() - 1;
        let others = &self.corners[..worst];
        let mean = |variable: usize| {
            others.iter().map(|corner| corner.point[variable]).sum::<f64>() / others.len() as f64
        };
        let middle: Vec<f64> = (0..worst).map(mean).collect();
        let direction = difference(&middle, &self.corners[worst].point);

        let reflected = self.evaluate(along(&middle, &direction, REFLECTION))?;
        if reflected.value < self.corners[0].value {
            let expanded = self.evaluate(along(&middle, &direction, EXPANSION))?;
            Some(if expanded.value < reflected.value { expanded } else { reflected })
        } else if reflected.value < self.corners[worst - 1].value {
            Some(reflected)
        } else if reflected.value < self.corners[worst].value {
            self.evaluate(along(&middle, &direction, CONTRACTION))
        } else {
            self.evaluate(along(&middle, &direction, -CONTRACTION))
        }
    }

    fn shrink(&mut self) -> Option<()> {
        let best = self.corners[0].point.clone();
        for corner in 1..self.corners.len() {
            let edge = difference(&self.corners[corner].point, &best);
            self.corners[corner] = self.evaluate(along(&best, &edge, SHRINKING))?;
        }
        Some(())
    }
}
