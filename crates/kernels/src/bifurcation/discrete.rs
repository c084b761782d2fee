//! The particles' motion, by symplectic Euler steps.

use std::ops::Range;
use std::sync::Arc;

use rand::Rng;

use crate::ising::Ising;
use crate::simd::widest;
use crate::tolerance::LEAST_FORCE;
use crate::{Random, STEP, Search, Step, random};

/// The reads that run side by side.
pub const LANES: usize = 16;
/// One number for each read.
type Lanes = [f32; LANES];

/// The biases are scaled so that the force on a particle in a random state is about this.
const TYPICAL_FORCE: f64 = 0.5;
/// The best time step depends on the model, so each read draws its own from this range.
const TIME_STEPS: Range<f32> = 0.5..1.15;
/// Where a particle's momentum starts, and its position unless a state is given.
const NEAR_REST: Range<f32> = -0.1..0.1;
/// Where a particle starts if its spin is given.
const NEAR_UP: Range<f32> = 0.5..1.0;
const NEAR_DOWN: Range<f32> = -1.0..-0.5;

/// Up to [`LANES`] reads of simulated bifurcation.
pub struct Bifurcation {
    ising: Arc<Ising>,
    /// The model's couplings and fields, scaled to the [`TYPICAL_FORCE`].
    couplings: Vec<f32>,
    fields: Vec<f32>,
    positions: Vec<Lanes>,
    momenta: Vec<Lanes>,
    /// The sign of each position at the start of the sweep.
    signs: Vec<Lanes>,
    time_steps: Lanes,
    reads: usize,
    sweeps: u64,
    swept: u64,
}

/// A uniform number for each read, from that read's own generator.
fn draw(rngs: &mut [Random; LANES], range: Range<f32>) -> Lanes {
    std::array::from_fn(|lane| range.start + (range.end - range.start) * rngs[lane].random::<f32>())
}

/// The root mean square of a local field in a random state, in units of the largest bias.
fn typical_field(ising: &Ising) -> f64 {
    let biases = ising.couplings.iter().chain(&ising.fields);
    let squares: f64 = biases.map(|bias| (bias / ising.largest).powi(2)).sum();
    (squares / ising.len().max(1) as f64).sqrt()
}

impl Bifurcation {
    /// Starts at most [`LANES`] reads.
    pub fn new(
        ising: &Arc<Ising>,
        seed: u64,
        reads: Range<u64>,
        sweeps: u64,
        start: Option<&[bool]>,
    ) -> Self {
        let scale = TYPICAL_FORCE / typical_field(ising).max(LEAST_FORCE);
        let scaled = |biases: &[f64]| {
            biases.iter().map(|bias| (bias / ising.largest * scale) as f32).collect()
        };
        let starting_range = |spin: usize| match start {
            None => NEAR_REST,
            Some(state) if state[spin] => NEAR_UP,
            Some(_) => NEAR_DOWN,
        };
        let rngs = &mut std::array::from_fn(|lane| random(seed, reads.start + lane as u64));
        let time_steps = draw(rngs, TIME_STEPS);
        let positions = (0..ising.len()).map(|spin| draw(rngs, starting_range(spin))).collect();
        let momenta = (0..ising.len()).map(|_| draw(rngs, NEAR_REST)).collect();
        Self {
            ising: Arc::clone(ising),
            couplings: scaled(&ising.couplings),
            fields: scaled(&ising.fields),
            positions,
            momenta,
            signs: vec![[0.0; LANES]; ising.len()],
            time_steps,
            reads: (reads.end - reads.start) as usize,
            sweeps,
            swept: 0,
        }
    }

    /// Moves every particle by one time step.
    #[inline(always)]
    fn sweep(&mut self) {
        let restoring = 1.0 - self.progress() as f32;
        for (signs, positions) in self.signs.iter_mut().zip(&self.positions) {
            for lane in 0..LANES {
                signs[lane] = 1_f32.copysign(positions[lane]);
            }
        }
        let particles = self.positions.iter_mut().zip(&mut self.momenta);
        for (spin, (positions, momenta)) in particles.enumerate() {
            let entries = self.ising.entries(spin);
            let neighbours = &self.ising.neighbours[entries.clone()];
            let mut local_field = [self.fields[spin]; LANES];
            for (&neighbour, bias) in neighbours.iter().zip(&self.couplings[entries]) {
                let signs = &self.signs[neighbour as usize];
                for lane in 0..LANES {
                    local_field[lane] += bias * signs[lane];
                }
            }
            for lane in 0..LANES {
                let gradient = restoring * positions[lane] + local_field[lane];
                let momentum = momenta[lane] - gradient * self.time_steps[lane];
                let position = positions[lane] + momentum * self.time_steps[lane];
                // A particle that hits a wall stops there.
                let is_inside = position.abs() <= 1.0;
                positions[lane] = if is_inside { position } else { 1_f32.copysign(position) };
                momenta[lane] = if is_inside { momentum } else { 0.0 };
            }
        }
    }
}

impl Search<Vec<bool>> for Bifurcation {
    fn advance(&mut self) -> Step {
        let sweep_work = 2 * self.ising.sweep_cost();
        let end = (self.swept + STEP.div_ceil(sweep_work)).min(self.sweeps);
        widest(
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
