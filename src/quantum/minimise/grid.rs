//! A search along one variable that may have several valleys: a grid, and then ever finer steps.

/// A value of the variable, and the function's value there.
#[derive(Clone, Copy)]
pub(crate) struct LinePoint {
    pub x: f64,
    pub value: f64,
}

/// Evenly spaced points above `low`, up to `high`.
pub(crate) struct Grid {
    pub low: f64,
    pub high: f64,
    pub points: usize,
    /// How often the step is then halved, each time to try both sides of the best point.
    pub refinements: usize,
}

impl Grid {
    /// How often [`Self::minimise`] calls its function.
    pub fn evaluations(&self) -> usize {
        self.points + 2 * self.refinements
    }

    pub fn minimise(&self, function: &mut dyn FnMut(f64) -> f64) -> LinePoint {
        let mut keep_if_lower = |best: &mut LinePoint, x: f64| {
            let value = function(x);
            if value < best.value {
                *best = LinePoint { x, value };
            }
        };
        let mut best = LinePoint { x: self.low, value: f64::INFINITY };
        let mut step = (self.high - self.low) / self.points as f64;
        for point in 1..=self.points {
            keep_if_lower(&mut best, self.low + point as f64 * step);
        }
        for _ in 0..self.refinements {
            step /= 2.0;
            for x in [best.x - step, best.x + step] {
                keep_if_lower(&mut best, x);
            }
        }
        best
    }
}
