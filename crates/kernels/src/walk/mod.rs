//! Annealing on a model itself: any degree, no slack bits, numbers moved as numbers.
//!
//! Each hard constraint has a weight that grows while it is broken and fades while the walk keeps
//! meeting feasible points, as in Feasibility Jump and ViolationLS. The walk therefore stays near
//! the edge of the feasible region, where the optima are.

mod moves;
mod state;
pub mod tables;

use std::sync::Arc;

use rand::Rng;
use state::Walk;
use tables::Tables;

use crate::{Random, STEP, Search, Step};

/// The factor on a broken constraint's weight after each sweep.
const GROWTH: f64 = 1.08;
/// The factor on every weight after a sweep that met a feasible point, and after one that did not.
const FADING: [f64; 2] = [0.97, 0.998];

/// One anneal.
pub struct Anneal {
    walk: Walk,
    hot: f64,
    cold: f64,
    /// The size of a usual change in the objective.
    typical: f64,
    sweeps: u64,
    swept: u64,
    /// The moves that remain of this sweep, and whether it has met a feasible point.
    moves_left: usize,
    was_feasible: bool,
}

impl Anneal {
    /// An anneal from a random point, or a cooler one from `start`.
    pub fn new(tables: &Arc<Tables>, rng: Random, sweeps: u64, start: Option<&[f64]>) -> Self {
        let mut walk = Walk::new(Arc::clone(tables), rng, start);
        let mut sizes: Vec<f64> =
            (0..200).map(|_| walk.probe().abs()).filter(|&size| size > 0.0).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let quantile = |share: f64| {
            sizes.get((share * sizes.len() as f64) as usize).map_or(tables.finest, |&size| size)
        };
        let (smallest, typical) = (quantile(0.0), quantile(0.5));
        let gaps =
            sizes.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 1e-9 * typical);
        let cold = (typical / 200.0).min(smallest / 4.0).max(gaps.fold(smallest, f64::min) / 8.0);
        let cold = cold.min(typical / 8.0);
        let hot = (0.5 * quantile(0.75)).max(2.0 * cold);
        // Where a model freezes is only guessed, so each read covers its own part of the range.
        let (top, bottom) =
            if start.is_some() { (0.3..0.8, 0.0..0.1) } else { (0.7..1.0, 0.0..0.25) };
        let [hot, cold] =
            [top, bottom].map(|part| cold * libm::pow(hot / cold, walk.rng.random_range(part)));
        walk.weights.fill(typical);
        Self {
            walk,
            hot,
            cold,
            typical,
            sweeps,
            swept: 0,
            moves_left: tables.sweep,
            was_feasible: false,
        }
    }

    /// The same walk with no uphill moves.
    pub fn frozen(self) -> Self {
        Self { hot: 1e-9 * self.cold, cold: 1e-9 * self.cold, ..self }
    }

    fn end_sweep(&mut self) {
        let Walk { weights, broken, work, .. } = &mut self.walk;
        let fading = FADING[usize::from(!std::mem::take(&mut self.was_feasible))];
        weights.iter_mut().for_each(|weight| *weight = (*weight * fading).max(self.cold));
        for &row in &*broken {
            weights[row as usize] = (weights[row as usize] * GROWTH).min(1e9 * self.typical);
        }
        *work += weights.len() as u64;
        (self.swept, self.moves_left) = (self.swept + 1, self.walk.tables.sweep);
        if self.swept.is_multiple_of(256) {
            self.walk.refresh();
        }
    }
}

impl Search<Vec<f64>> for Anneal {
    fn advance(&mut self) -> Step {
        let end = self.walk.work + STEP;
        while self.swept < self.sweeps && self.walk.work < end {
            // The last twentieth only descends.
            let progress = (self.swept + 1) as f64 / self.sweeps as f64 / 0.95;
            let temperature = if progress > 1.0 {
                0.0
            } else {
                self.hot * libm::pow(self.cold / self.hot, progress)
            };
            while self.moves_left > 0 && self.walk.work < end {
                self.walk.step(temperature);
                self.was_feasible |= self.walk.broken.is_empty();
                self.moves_left -= 1;
            }
            if self.moves_left == 0 {
                self.end_sweep();
            }
        }
        Step::ended_if(self.swept == self.sweeps)
    }

    /// The best feasible point so far, or else the least violating.
    fn states(&self) -> Vec<Vec<f64>> {
        vec![self.walk.best.clone()]
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
