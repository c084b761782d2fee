//! Discrete simulated bifurcation (Goto et al., Science Advances 2021), one read in each lane.
//!
//! Each spin is a particle between walls at ±1. A restoring force fades to nothing while the
//! particle is pushed by the signs of its neighbours.

use std::ops::Range;
use std::sync::Arc;

use rand::Rng;

use super::ising::Ising;
use super::{STEP, Search, Step};
use crate::random;

pub const LANES: usize = 16;
type Lanes = [f32; LANES];

pub struct Bifurcation {
    ising: Arc<Ising>,
    /// The couplings, then the fields, scaled so that a typical force is about a half.
    couplings: Vec<f32>,
    fields: Vec<f32>,
    positions: Vec<Lanes>,
    momenta: Vec<Lanes>,
    signs: Vec<Lanes>,
    /// The best time step depends on the model, so each read draws its own.
    time_steps: Lanes,
    reads: usize,
    sweeps: u64,
    swept: u64,
}

impl Bifurcation {
    /// At most [`LANES`] reads.
    pub fn new(
        ising: &Arc<Ising>,
        seed: u64,
        reads: Range<u64>,
        sweeps: u64,
        start: Option<&[bool]>,
    ) -> Self {
        let squares: f64 = ising
            .couplings
            .iter()
            .chain(&ising.fields)
            .map(|bias| (bias / ising.largest).powi(2))
            .sum();
        let scale = 0.5 / (squares / ising.len().max(1) as f64).sqrt().max(1e-9);
        let scaled = |biases: &[f64]| {
            biases.iter().map(|bias| (bias / ising.largest * scale) as f32).collect()
        };
        let mut rngs: [_; LANES] =
            std::array::from_fn(|lane| random(seed, reads.start + lane as u64));
        let mut draw = |low: f32, high: f32| -> Lanes {
            std::array::from_fn(|lane| low + (high - low) * rngs[lane].random::<f32>())
        };
        let position = |spin: usize| {
            start.map_or((-0.1, 0.1), |start| if start[spin] { (0.5, 1.0) } else { (-1.0, -0.5) })
        };
        Self {
            time_steps: draw(0.5, 1.15),
            positions: (0..ising.len()).map(position).map(|(low, high)| draw(low, high)).collect(),
            momenta: (0..ising.len()).map(|_| draw(-0.1, 0.1)).collect(),
            signs: vec![[0.0; LANES]; ising.len()],
            couplings: scaled(&ising.couplings),
            fields: scaled(&ising.fields),
            ising: Arc::clone(ising),
            reads: (reads.end - reads.start) as usize,
            sweeps,
            swept: 0,
        }
    }

    #[inline(always)]
    fn sweep(&mut self) {
        let restoring = 1.0 - self.progress() as f32;
        for (signs, positions) in self.signs.iter_mut().zip(&self.positions) {
            (0..LANES).for_each(|lane| signs[lane] = 1_f32.copysign(positions[lane]));
        }
        for (spin, (positions, momenta)) in
            self.positions.iter_mut().zip(&mut self.momenta).enumerate()
        {
            let (mut force, entries) = ([self.fields[spin]; LANES], self.ising.entries(spin));
            for (&other, bias) in
                self.ising.neighbours[entries.clone()].iter().zip(&self.couplings[entries])
            {
                let signs = &self.signs[other as usize];
                (0..LANES).for_each(|lane| force[lane] += bias * signs[lane]);
            }
            for lane in 0..LANES {
                let momentum = momenta[lane]
                    - (restoring * positions[lane] + force[lane]) * self.time_steps[lane];
                let position = positions[lane] + momentum * self.time_steps[lane];
                let is_inside = position.abs() <= 1.0;
                positions[lane] = if is_inside { position } else { 1_f32.copysign(position) };
                momenta[lane] = if is_inside { momentum } else { 0.0 };
            }
        }
    }
}

impl Search<Vec<bool>> for Bifurcation {
    fn advance(&mut self) -> Step {
        let end = (self.swept + STEP.div_ceil(2 * self.ising.sweep_cost())).min(self.sweeps);
        super::simd::widest(
            #[inline(always)]
            || {
                while self.swept < end {
                    self.sweep();
                    self.swept += 1;
                }
            },
        );
        Step::ended_if(end == self.sweeps)
    }

    fn states(&self) -> Vec<Vec<bool>> {
        let state = |lane: usize| {
            let mut state: Vec<bool> =
                self.positions.iter().map(|positions| positions[lane] > 0.0).collect();
            self.ising.descend(&mut state);
            state
        };
        (0..self.reads).map(state).collect()
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
