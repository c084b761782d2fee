//! Annealing on the [`Model`] itself: any degree, no slack bits, numbers moved as numbers.
//!
//! Each hard constraint has a weight that grows while it is broken and fades while the walk keeps
//! meeting feasible points, as in Feasibility Jump and ViolationLS. The walk therefore stays near
//! the edge of the feasible region, where the optima are.

mod groups;
mod moves;
mod tables;
mod walk;

use std::sync::Arc;

use rand::{Rng, SeedableRng};
pub(crate) use tables::{Tables, inclusive_limits};
use walk::Walk;

use crate::model::Model;

/// The generator behind all seeded randomness.
pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The generator of one read.
pub(crate) fn random(seed: u64, read: u64) -> Random {
    Random::seed_from_u64(Random::seed_from_u64(seed).random::<u64>() ^ read)
}

/// A number below `count`, the same on 32 and 64 bits.
#[inline(always)]
pub(crate) fn below(rng: &mut Random, count: usize) -> usize {
    ((u64::from(rng.random::<u32>()) * count as u64) >> 32) as usize
}

/// The factor on a broken constraint's weight after each sweep.
const GROWTH: f64 = 1.08;
/// The factor on every weight after a sweep that met a feasible point, and after one that did not.
const FADING: [f64; 2] = [0.97, 0.998];

/// One anneal.
pub(crate) struct Anneal {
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
        sizes.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            sizes.get((share * sizes.len() as f64) as usize).map_or(tables.finest, |&size| size)
        };
        let (smallest, typical) = (quantile(0.0), quantile(0.5));
        let gaps =
            sizes.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 1e-9 * typical);
        let cold = (typical / 200.0).min(smallest / 4.0).max(gaps.fold(smallest, f64::min) / 8.0);
        let cold = cold.min(typical / 8.0);
        let hot = (0.5 * quantile(0.75)).max(2.0 * cold);
        let hot = if start.is_some() {
            cold * libm::pow(hot / cold, walk.rng.random_range(0.3..0.8))
        } else {
            hot
        };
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

    /// Does about `work` units, and returns whether the anneal is complete.
    pub fn advance(&mut self, work: u64) -> bool {
        let end = self.walk.work.saturating_add(work);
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
        self.swept == self.sweeps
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

    /// The share of its sweeps that are done.
    pub fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }

    /// The best feasible point so far, or else the least violating.
    pub fn best(&self) -> &[f64] {
        &self.walk.best
    }
}

/// The energy of a feasible point, if a short search with a fixed seed finds one.
pub(crate) fn feasible_energy(model: &Model) -> Option<f64> {
    let mut anneal = Anneal::new(&Arc::new(Tables::new(model)), random(0, 0), 200, None);
    anneal.advance(5_000_000);
    let mut point = anneal.best().to_vec();
    model.complete(&mut point);
    let evaluation = model.evaluate(&point);
    evaluation.is_feasible().then_some(model.sense().sign() * evaluation.objective)
}
