//! Iterated one-flip tabu search (Palubeckis 2006). A sweep looks at every spin and flips one.

use std::sync::Arc;

use rand::Rng;

use super::ising::Ising;
use super::{STEP, Search, Step};
use crate::{Random, below};

/// Floats that are compared side by side.
const LANES: usize = 16;

/// The couplings in f32, scaled to at most 1; as a matrix, where that is quicker.
pub struct Couplings {
    ising: Arc<Ising>,
    values: Vec<f32>,
    matrix: Vec<f32>,
    /// The number of spins, rounded up to whole vectors.
    width: usize,
}

impl Couplings {
    pub fn new(ising: &Arc<Ising>) -> Self {
        let (size, width) = (ising.len(), ising.len().next_multiple_of(LANES));
        let values: Vec<f32> =
            ising.couplings.iter().map(|bias| (bias / ising.largest) as f32).collect();
        let is_dense = 8 * values.len() as u64 > (size as u64).pow(2) && size <= 6000;
        let mut matrix = vec![0.0; if is_dense { size * width } else { 0 }];
        for spin in (0..size).filter(|_| is_dense) {
            ising.entries(spin).for_each(|entry| {
                matrix[spin * width + ising.neighbours[entry] as usize] = values[entry]
            });
        }
        Self { ising: Arc::clone(ising), values, matrix, width }
    }
}

pub struct Tabu {
    couplings: Arc<Couplings>,
    rng: Random,
    /// −s, so that flipping a spin costs twice its sign times its field.
    signs: Vec<f32>,
    fields: Vec<f32>,
    /// Infinite for a spin that may not flip, else 0; and when each ban ends.
    bars: Vec<f32>,
    bans: Vec<(u64, usize)>,
    /// Half the energy above the lowest of this phase.
    height: f32,
    lowest: Vec<f32>,
    stalled: u64,
    /// The state that phases start near, and the best of all, with their exact energies.
    home: (f64, Vec<bool>),
    best: (f64, Vec<bool>),
    sweeps: u64,
    swept: u64,
}

impl Tabu {
    pub fn new(
        couplings: &Arc<Couplings>,
        mut rng: Random,
        sweeps: u64,
        start: Option<&[bool]>,
    ) -> Self {
        let ising = &couplings.ising;
        let mut state = start.map_or_else(|| ising.random_state(&mut rng), <[bool]>::to_vec);
        ising.descend(&mut state);
        let (best, zeros) = ((ising.energy(&state), state), vec![0.0; couplings.width]);
        let mut this = Self {
            couplings: Arc::clone(couplings),
            signs: zeros.clone(),
            fields: zeros.clone(),
            bars: zeros.clone(),
            lowest: zeros,
            bans: Vec::new(),
            height: 0.0,
            stalled: 0,
            home: best.clone(),
            best,
            rng,
            sweeps,
            swept: 0,
        };
        this.begin_phase(0);
        this
    }

    /// Starts from home with some random flips. The fields are summed afresh, so f32 cannot drift.
    fn begin_phase(&mut self, flips: usize) {
        let (ising, mut state) = (&self.couplings.ising, self.home.1.clone());
        (0..flips).for_each(|_| state[below(&mut self.rng, ising.len())] ^= true);
        self.bars.fill(f32::INFINITY);
        for spin in 0..ising.len() {
            self.signs[spin] = if state[spin] { -1.0 } else { 1.0 };
            (self.fields[spin], self.bars[spin]) =
                ((ising.field(&state, spin) / ising.largest) as f32, 0.0);
        }
        self.bans.clear();
        self.lowest.clone_from(&self.signs);
        (self.height, self.stalled) = (0.0, 0);
    }

    fn phase_result(&self) -> (f64, Vec<bool>) {
        let (ising, signs) =
            (&self.couplings.ising, if self.height <= 0.0 { &self.signs } else { &self.lowest });
        let mut state: Vec<bool> = signs[..ising.len()].iter().map(|&sign| sign < 0.0).collect();
        ising.descend(&mut state);
        (ising.energy(&state), state)
    }

    fn end_phase(&mut self) {
        let (result, size) = (self.phase_result(), self.couplings.ising.len());
        if result.0 < self.best.0 {
            self.best = result.clone();
        }
        if result.0 <= self.home.0 || self.rng.random_ratio(1, 8) {
            self.home = result;
        }
        let flips = size / 10 + below(&mut self.rng, size / 3 + 2) + 1;
        self.begin_phase(flips);
    }

    /// The cheapest spin that may flip, with ties going to the first after a random place.
    #[inline(always)]
    fn cheapest(&mut self) -> usize {
        let (signs, fields, bars) = (
            self.signs.as_chunks::<LANES>().0,
            self.fields.as_chunks::<LANES>().0,
            self.bars.as_chunks::<LANES>().0,
        );
        let (mut least, mut places) = ([f32::INFINITY; LANES], [0_u32; LANES]);
        let first = below(&mut self.rng, self.signs.len());
        for chunks in [first / LANES..signs.len(), 0..first / LANES] {
            for (((signs, fields), bars), chunk) in signs[chunks.clone()]
                .iter()
                .zip(&fields[chunks.clone()])
                .zip(&bars[chunks.clone()])
                .zip(chunks.start as u32..)
            {
                for lane in 0..LANES {
                    let cost = signs[lane] * fields[lane] + bars[lane];
                    places[lane] = if cost < least[lane] { chunk } else { places[lane] };
                    least[lane] = if cost < least[lane] { cost } else { least[lane] };
                }
            }
        }
        let lanes = (0..LANES).map(|lane| (lane + first) % LANES);
        let lane = lanes
            .fold(first % LANES, |best, lane| if least[lane] < least[best] { lane } else { best });
        places[lane] as usize * LANES + lane
    }

    #[inline(always)]
    fn sweep(&mut self) {
        let (mut spin, size) = (self.cheapest(), self.couplings.ising.len());
        let Self { signs, fields, bars, bans, height, couplings, .. } = self;
        // A banned flip is allowed where it gives the lowest energy yet.
        bans.retain(|&(until, banned)| {
            let cost = signs[banned] * fields[banned];
            spin = if *height + cost < -1e-5 && cost < signs[spin] * fields[spin] {
                banned
            } else {
                spin
            };
            bars[banned] = if until > self.swept { f32::INFINITY } else { 0.0 };
            until > self.swept
        });
        let cost = signs[spin] * fields[spin];
        if *height <= 0.0 && cost > 0.0 {
            self.lowest.copy_from_slice(signs);
        }
        self.stalled = if *height + cost < -1e-5 { 0 } else { self.stalled + 1 };
        *height = (*height + cost).max(0.0);
        let change = 2.0 * signs[spin];
        if couplings.matrix.is_empty() {
            let entries = couplings.ising.entries(spin);
            let pairs =
                couplings.ising.neighbours[entries.clone()].iter().zip(&couplings.values[entries]);
            pairs.for_each(|(&other, bias)| fields[other as usize] += change * bias);
        } else {
            fields
                .iter_mut()
                .zip(&couplings.matrix[spin * couplings.width..])
                .for_each(|(field, bias)| *field += change * bias);
        }
        (signs[spin], bars[spin]) = (-signs[spin], if size > 3 { f32::INFINITY } else { 0.0 });
        let tenure = (size / 100 + 1 + below(&mut self.rng, 10 + size / 50)).min(size / 4);
        bans.push((self.swept + tenure as u64, spin));
    }
}

impl Search<Vec<bool>> for Tabu {
    fn advance(&mut self) -> Step {
        let size = self.couplings.ising.len() as u64;
        let end = if size == 0 {
            self.sweeps
        } else {
            (self.swept + STEP.div_ceil(size / 2 + 100)).min(self.sweeps)
        };
        super::simd::widest(
            #[inline(always)]
            || {
                while self.swept < end && size > 0 {
                    self.sweep();
                    self.swept += 1;
                    if self.stalled > 100 + 5 * size {
                        self.end_phase();
                    }
                }
            },
        );
        self.swept = end;
        Step::ended_if(end == self.sweeps)
    }

    fn states(&self) -> Vec<Vec<bool>> {
        let result = self.phase_result();
        vec![if result.0 < self.best.0 { result.1 } else { self.best.1.clone() }]
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
