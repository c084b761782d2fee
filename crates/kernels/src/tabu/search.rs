//! One read of tabu search: its phases, and the sweep that is its hot loop.

use std::sync::Arc;

use rand::Rng;

use super::couplings::{Couplings, LANES};
use crate::ising::Ising;
use crate::simd::widest;
use crate::tolerance::TABU_IMPROVEMENT;
use crate::{Random, STEP, Search, Step, below};

/// One phase in so many becomes the next one's home although it ended higher.
const WORSE_HOME_ODDS: u32 = 8;
/// With so few spins no flip is made tabu, because soon none would be left.
const TOO_FEW_FOR_TABU: usize = 3;

/// A local minimum with its exact energy.
#[derive(Clone)]
struct Minimum {
    energy: f64,
    state: Vec<bool>,
}

impl Minimum {
    fn below(ising: &Ising, mut state: Vec<bool>) -> Self {
        ising.descend(&mut state);
        Self { energy: ising.energy(&state), state }
    }
}

/// A spin that is tabu, and the sweep at which that ends.
struct Ban {
    until: u64,
    spin: usize,
}

/// One read of tabu search. Its costs and heights are half energies, in units of the largest bias.
pub struct Tabu {
    couplings: Arc<Couplings>,
    rng: Random,
    /// −s for each spin, so that the cost of flipping it is its sign times its field.
    signs: Vec<f32>,
    fields: Vec<f32>,
    /// What is added to each flip's cost: infinity where it is tabu or only padding, and else 0.
    barriers: Vec<f32>,
    bans: Vec<Ban>,
    /// How far the present state is above the lowest of this phase.
    height: f32,
    /// The signs of that lowest state. They are only saved when the search climbs out of it.
    lowest: Vec<f32>,
    /// The sweeps since this phase last reached a new low.
    stalled: u64,
    /// The state that phases start near.
    home: Minimum,
    /// The best state of all finished phases.
    best: Minimum,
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
        let state = start.map_or_else(|| ising.random_state(&mut rng), <[bool]>::to_vec);
        let best = Minimum::below(ising, state);
        let mut tabu = Self {
            couplings: Arc::clone(couplings),
            rng,
            signs: vec![0.0; couplings.width],
            fields: vec![0.0; couplings.width],
            barriers: vec![0.0; couplings.width],
            bans: Vec::new(),
            height: 0.0,
            lowest: vec![0.0; couplings.width],
            stalled: 0,
            home: best.clone(),
            best,
            sweeps,
            swept: 0,
        };
        tabu.begin_phase(0);
        tabu
    }

    /// Starts from home with some random flips. The fields are summed afresh, so f32 cannot drift far.
    fn begin_phase(&mut self, flips: usize) {
        let ising = &self.couplings.ising;
        let mut state = self.home.state.clone();
        for _ in 0..flips {
            state[below(&mut self.rng, ising.len())] ^= true;
        }
        self.barriers.fill(f32::INFINITY);
        for spin in 0..ising.len() {
            self.signs[spin] = if state[spin] { -1.0 } else { 1.0 };
            self.fields[spin] = (ising.field(&state, spin) / ising.largest) as f32;
            self.barriers[spin] = 0.0;
        }
        self.bans.clear();
        self.lowest.clone_from(&self.signs);
        self.height = 0.0;
        self.stalled = 0;
    }

    /// The local minimum below the lowest state of this phase.
    fn phase_result(&self) -> Minimum {
        let ising = &self.couplings.ising;
        let signs = if self.height <= 0.0 { &self.signs } else { &self.lowest };
        Minimum::below(ising, signs[..ising.len()].iter().map(|&sign| sign < 0.0).collect())
    }

    fn end_phase(&mut self) {
        let result = self.phase_result();
        if result.energy < self.best.energy {
            self.best = result.clone();
        }
        if result.energy <= self.home.energy || self.rng.random_ratio(1, WORSE_HOME_ODDS) {
            self.home = result;
        }
        let flips = perturbation(self.couplings.ising.len(), &mut self.rng);
        self.begin_phase(flips);
    }

    /// The cheapest spin that is not tabu. The scan starts at a random spin, which breaks ties.
    #[inline(always)]
    fn cheapest(&mut self) -> usize {
        let (signs, _) = self.signs.as_chunks::<LANES>();
        let (fields, _) = self.fields.as_chunks::<LANES>();
        let (barriers, _) = self.barriers.as_chunks::<LANES>();
        let first = below(&mut self.rng, self.signs.len());

        // Each lane keeps its least cost and the chunk that has it. Selecting, not branching, lets
        // the compiler vectorise the loop.
        let mut least = [f32::INFINITY; LANES];
        let mut least_chunk = [0_u32; LANES];
        for chunks in [first / LANES..signs.len(), 0..first / LANES] {
            let spins = signs[chunks.clone()]
                .iter()
                .zip(&fields[chunks.clone()])
                .zip(&barriers[chunks.clone()]);
            for (((signs, fields), barriers), chunk) in spins.zip(chunks.start as u32..) {
                for lane in 0..LANES {
                    let cost = signs[lane] * fields[lane] + barriers[lane];
                    least_chunk[lane] = if cost < least[lane] { chunk } else { least_chunk[lane] };
                    least[lane] = if cost < least[lane] { cost } else { least[lane] };
                }
            }
        }
        let mut best_lane = first % LANES;
        for offset in 0..LANES {
            let lane = (offset + first) % LANES;
            best_lane = if least[lane] < least[best_lane] { lane } else { best_lane };
        }
        least_chunk[best_lane] as usize * LANES + best_lane
    }

    /// Lifts the bans that have run out, and returns the spin to flip. That is `allowed`, unless a
    /// tabu spin is cheaper and reaches a new low: the *aspiration criterion*.
    #[inline(always)]
    fn review_bans(&mut self, allowed: usize) -> usize {
        let Self { signs, fields, barriers, bans, height, swept, .. } = self;
        let mut chosen = allowed;
        bans.retain(|ban| {
            let cost = signs[ban.spin] * fields[ban.spin];
            if *height + cost < -TABU_IMPROVEMENT && cost < signs[chosen] * fields[chosen] {
                chosen = ban.spin;
            }
            let still_holds = ban.until > *swept;
            barriers[ban.spin] = if still_holds { f32::INFINITY } else { 0.0 };
            still_holds
        });
        chosen
    }

    #[inline(always)]
    fn sweep(&mut self) {
        let allowed = self.cheapest();
        let spin = self.review_bans(allowed);

        let cost = self.signs[spin] * self.fields[spin];
        let leaves_the_lowest = self.height <= 0.0 && cost > 0.0;
        if leaves_the_lowest {
            self.lowest.copy_from_slice(&self.signs);
        }
        let is_new_low = self.height + cost < -TABU_IMPROVEMENT;
        self.stalled = if is_new_low { 0 } else { self.stalled + 1 };
        self.height = (self.height + cost).max(0.0);

        self.couplings.update_fields(&mut self.fields, spin, 2.0 * self.signs[spin]);
        self.signs[spin] = -self.signs[spin];

        let size = self.couplings.ising.len();
        self.barriers[spin] = if size > TOO_FEW_FOR_TABU { f32::INFINITY } else { 0.0 };
        let until = self.swept + tenure(size, &mut self.rng) as u64;
        self.bans.push(Ban { until, spin });
    }
}

/// The sweeps for which a flipped spin is tabu: 1% to 3% of the spins and up to 10 more, but never
/// more than a quarter of them.
#[inline(always)]
fn tenure(size: usize, rng: &mut Random) -> usize {
    (size / 100 + 1 + below(rng, 10 + size / 50)).min(size / 4)
}

/// The random flips with which a phase starts: from a tenth of the spins to a third more.
fn perturbation(size: usize, rng: &mut Random) -> usize {
    size / 10 + below(rng, size / 3 + 2) + 1
}

impl Search<Vec<bool>> for Tabu {
    fn advance(&mut self) -> Step {
        let size = self.couplings.ising.len() as u64;
        if size == 0 {
            self.swept = self.sweeps;
            return Step::Ended;
        }
        let sweep_work = size / 2 + 100;
        let end = (self.swept + STEP.div_ceil(sweep_work)).min(self.sweeps);
        let longest_stall = 100 + 5 * size;
        widest(
            #[inline(always)]
            || {
                while self.swept < end {
                    self.sweep();
                    self.swept += 1;
                    if self.stalled > longest_stall {
                        self.end_phase();
                    }
                }
            },
        );
        Step::ended_if(end == self.sweeps)
    }

    fn states(&self) -> Vec<Vec<bool>> {
        let latest = self.phase_result();
        vec![if latest.energy < self.best.energy { latest.state } else { self.best.state.clone() }]
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
