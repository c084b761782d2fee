//! Parallel tempering: one read is a ladder of temperatures, each in a lane of the annealer's kernel.

use std::sync::Arc;

use rand::Rng;

use super::Annealer;
use super::kernel::Replicas;
use super::noise::{BLOCK, POSITIONS};
use crate::{Random, below, random};
use crate::{STEP, Search, Step};

/// The sweeps between exchanges.
const INTERVAL: u64 = 8;
/// The exchanges between changes of the ladder.
const ADAPTATION: u64 = 32;

pub struct Tempering {
    annealer: Arc<Annealer>,
    replicas: Box<dyn Replicas>,
    rng: Random,
    /// The steps in log-temperature from the coldest rung up, and how readily each was crossed.
    gaps: Vec<f64>,
    crossings: Vec<f64>,
    /// The lane on each rung. Lanes exchange temperatures, so no spin is copied.
    lanes: Vec<usize>,
    best: (f64, Vec<bool>),
    sweeps: u64,
    swept: u64,
}

impl Tempering {
    pub fn new(annealer: &Arc<Annealer>, read: u64, sweeps: u64, start: Option<&[bool]>) -> Self {
        let rungs = annealer.batch_size().min(32) as usize;
        let replicas = annealer.replicas(read.wrapping_mul(BLOCK as u64), rungs, start);
        let span = libm::log(annealer.schedule.hot / annealer.schedule.temperature(0.9));
        Self {
            best: (f64::INFINITY, replicas.state(0)),
            rng: random(annealer.seed, read),
            gaps: vec![span / (rungs - 1) as f64; rungs - 1],
            crossings: vec![0.0; rungs - 1],
            lanes: (0..rungs).collect(),
            annealer: Arc::clone(annealer),
            replicas,
            sweeps,
            swept: 0,
        }
    }

    /// Each rung's temperature, in integer units.
    fn ladder(&self) -> Vec<f64> {
        let mut temperature = self.annealer.schedule.temperature(0.9) / self.annealer.scale.unit;
        let gaps = [0.0].iter().chain(&self.gaps);
        gaps.map(|&gap| (temperature *= libm::exp(gap), temperature).1).collect()
    }

    fn exchange(&mut self) {
        let (energies, ladder) = (self.replicas.energies(self.lanes.len()), self.ladder());
        for (lane, &energy) in energies.iter().enumerate() {
            if energy < self.best.0 {
                self.best = (energy, self.replicas.state(lane));
            }
        }
        for rung in (0..self.gaps.len()).rev() {
            let difference = energies[self.lanes[rung]] - energies[self.lanes[rung + 1]];
            let chance = libm::exp(
                (difference * (ladder[rung].recip() - ladder[rung + 1].recip())).min(0.0),
            );
            self.crossings[rung] += chance / ADAPTATION as f64;
            if self.rng.random::<f64>() < chance {
                self.lanes.swap(rung, rung + 1);
            }
        }
        if self.swept.is_multiple_of(INTERVAL * ADAPTATION) {
            // Gaps that are crossed readily widen and the others narrow, within the same span.
            let span: f64 = self.gaps.iter().sum();
            self.gaps
                .iter_mut()
                .zip(&mut self.crossings)
                .for_each(|(gap, rate)| *gap *= 1.0 + std::mem::take(rate));
            let stretch = self.gaps.iter().sum::<f64>() / span;
            self.gaps
                .iter_mut()
                .for_each(|gap| *gap = if stretch > 0.0 { *gap / stretch } else { 0.0 });
        }
    }
}

impl Search<Vec<bool>> for Tempering {
    fn advance(&mut self) -> Step {
        let end = (self.swept + STEP.div_ceil(2 * self.annealer.ising.sweep_cost() + 1000))
            .min(self.sweeps);
        while self.swept < end {
            if self.swept.is_multiple_of(INTERVAL) {
                let mut temperatures = vec![0.0; self.lanes.len()];
                self.lanes
                    .iter()
                    .zip(self.ladder())
                    .for_each(|(&lane, temperature)| temperatures[lane] = temperature);
                let turn = below(&mut self.rng, POSITIONS);
                self.replicas.set_ladder(&temperatures, &self.annealer.exponentials, turn);
            }
            self.replicas.sweep();
            self.swept += 1;
            if self.swept.is_multiple_of(INTERVAL) || self.swept == self.sweeps {
                self.exchange();
            }
        }
        Step::ended_if(end == self.sweeps)
    }

    fn states(&self) -> Vec<Vec<bool>> {
        let mut state = self.best.1.clone();
        self.annealer.ising.descend(&mut state);
        vec![state]
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
