//! The hot loop for sparse models: a Metropolis sweep of many replicas at once, one in each lane.
//!
//! A spin's *row* holds its mask in every replica: 0 for up and −1 for down. With the local field
//! `f`, flipping it costs `−2·s·f`, and the flip is accepted if that is below a random threshold.
//!
//! There are two sweeps with the same outcome. While most spins flip in some lane, *gathering*
//! each field afresh is cheapest, as it only reads. Once most are frozen, keeping the fields and
//! *scattering* each change to the neighbours skips them altogether.

use std::sync::Arc;

use super::Annealer;
use super::biases::{Biases, Star};
use super::gather::{Bits, Bytes, Gather, Nibbles, Rows, Source, Whole};
use super::noise::{BLOCK, Stream};
use super::replicas::{Ladder, Quenched, Replicas};
use super::thresholds::Thresholds;
use crate::ising::MOST_DESCENT_SWEEPS;
use crate::simd::{Lane, Vector};

/// The work of the mispredicted branch that a flip causes while scattering, in units of one
/// gathered neighbour.
const BRANCH_WORK: f64 = 12.0;
/// Scattering starts only below this share of gathering's work, so that the choice does not flicker.
const SWITCH_MARGIN: f64 = 0.7;

/// `K` vectors of replicas.
#[derive(Clone)]
pub(super) struct LaneKernel<V: Vector, const K: usize> {
    annealer: Arc<Annealer>,
    biases: Arc<Biases<V::Lane>>,
    /// The row of each spin.
    spins: Vec<[V; K]>,
    /// The local fields while scattering; empty while gathering.
    fields: Vec<[V; K]>,
    source: Source,
    /// The rows as the source has them, while gathering; empty while scattering.
    condensed: Vec<V>,
    thresholds: Thresholds<V::Lane>,
    stream: Stream,
}

impl<V: Vector, const K: usize> LaneKernel<V, K> {
    /// Replicas in random states, for the reads from `first` on.
    #[inline(never)]
    pub fn new(annealer: &Arc<Annealer>, first: u64) -> Self {
        let offset = (first % BLOCK as u64) as usize;
        let (stream, start_words) = Stream::of_block(annealer.seed, first);
        let row = |word: u64| {
            let masks: [V::Lane; BLOCK] =
                std::array::from_fn(|lane| Lane::wrap(-((word >> offset >> lane & 1) as i64)));
            std::array::from_fn(|k| V::load(&masks[k * V::LANES..]))
        };
        let biases = annealer.biases.get(|| Biases::new(annealer));
        Self {
            annealer: Arc::clone(annealer),
            source: Source::quickest::<V, K>(annealer, &biases),
            biases,
            spins: start_words.take(annealer.ising.len()).map(row).collect(),
            fields: Vec::new(),
            condensed: Vec::new(),
            thresholds: Thresholds::new(annealer.grades.count(), offset),
            stream,
        }
    }

    /// The same kernel with another way of gathering, which the model must allow.
    #[cfg(test)]
    pub fn gathering_from(self, source: Source) -> Self {
        Self { source, ..self }
    }

    /// Sweeps by the cheaper method. Returns the number of *active* spins, which are those that
    /// flipped in some replica.
    fn sweep_and_count(&mut self) -> usize {
        // The constant conditions keep the loops that these lanes never run out of the download.
        let lane_bytes = size_of::<V::Lane>();
        let active = match self.source {
            _ if !self.fields.is_empty() => self.apart(
                #[inline(always)]
                |kernel| kernel.scatter(),
            ),
            Source::Bits => self.gather::<Bits>(),
            Source::Bytes if lane_bytes == 2 && K > 1 => self.gather::<Bytes>(),
            Source::Nibbles if lane_bytes == 1 && K > 1 => self.gather::<Nibbles>(),
            Source::WholeAndUniform if lane_bytes <= 2 => self.gather::<Whole<true>>(),
            _ => self.gather::<Whole<false>>(),
        };
        self.apart(
            #[inline(always)]
            |kernel| kernel.choose_method(active),
        );
        active
    }

    /// Runs a loop with this kernel's instructions, in a function of its own. A wasm engine
    /// optimises one function at a time, and a small one is ready sooner.
    #[inline(never)]
    fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        V::enabled(
            #[inline(always)]
            || work(self),
        )
    }

    /// Chooses between gathering and scattering for the next sweep, by the active spins of the last.
    #[inline(always)]
    fn choose_method(&mut self, active: usize) {
        let entries = self.biases.weights.len() as f64;
        let scatter_work = self.source.scatter_work();
        let work_per_active_spin = scatter_work * entries / self.spins.len() as f64 + BRANCH_WORK;
        let scattering_work = active as f64 * work_per_active_spin;
        if scattering_work > entries {
            self.fields.clear();
        } else if scattering_work < SWITCH_MARGIN * entries && self.fields.is_empty() {
            self.condensed.clear();
            for spin in 0..self.spins.len() {
                self.fields.push(self.biases.star(spin).field::<V, K, false>(&self.spins));
            }
        }
    }

    /// A sweep that sums each spin's field from its neighbours.
    fn gather<G: Gather<V, K>>(&mut self) -> usize {
        self.apart(
            #[inline(always)]
            |kernel| {
                kernel.condense::<G>();
                kernel.gather_condensed::<G>()
            },
        )
    }

    /// Makes the condensed rows, unless the last sweep kept them up to date.
    #[inline(always)]
    fn condense<G: Gather<V, K>>(&mut self) {
        if self.condensed.is_empty() {
            self.condensed.resize(G::condensed_length(self.spins.len()), V::zero());
            for (spin, row) in self.spins.iter().enumerate() {
                G::condense(row, spin, &mut self.condensed);
            }
        }
    }

    #[inline(always)]
    fn gather_condensed<G: Gather<V, K>>(&mut self) -> usize {
        // Local copies stay in registers, where the fields of `self` would be reloaded.
        let biases = &*self.biases;
        let packed_couplings = &biases.packed;
        let spins = &mut self.spins[..];
        let condensed = &mut self.condensed[..];
        let grades = &self.annealer.grades.of_spins[..spins.len()];
        let mut stream = self.stream;
        let mut active = 0;
        for (star, &grade) in biases.stars().zip(grades) {
            let field = G::field(star, Rows { whole: spins, condensed, packed_couplings });
            let thresholds = self.thresholds.draw(grade, &mut stream);
            let row = &mut spins[star.spin];
            active += usize::from(offer_flip(row, field, thresholds).any);
            G::condense(row, star.spin, condensed);
        }
        self.stream = stream;
        active
    }

    /// A sweep that reads each spin's stored field, and updates its neighbours' when it flips.
    #[inline(always)]
    fn scatter(&mut self) -> usize {
        let biases = &*self.biases;
        let fields = &mut self.fields[..];
        let grades = &self.annealer.grades.of_spins[..];
        let mut stream = self.stream;
        let mut active = 0;
        for (spin, row) in self.spins.iter_mut().enumerate() {
            let thresholds = self.thresholds.draw(grades[spin], &mut stream);
            let flips = offer_flip(row, fields[spin], thresholds);
            if !flips.any {
                continue;
            }
            active += 1;
            let Star { neighbours, weights, .. } = biases.star(spin);
            for (k, flipped) in flips.masks.into_iter().enumerate() {
                if !flipped.any() {
                    continue;
                }
                let went_down = flipped.and(row[k]);
                let went_up = flipped.xor(went_down);
                for (&neighbour, &weight) in neighbours.iter().zip(weights) {
                    // SAFETY: `Ising::new` lists only its own spins, and each has a field.
                    let field = unsafe { &mut fields.get_unchecked_mut(neighbour as usize)[k] };
                    let weight = V::splat(weight);
                    *field = field.add(weight.and(went_up)).sub(weight.and(went_down));
                }
            }
        }
        self.stream = stream;
        active
    }

    /// A spin's local field in each replica.
    #[inline(always)]
    fn field(&self, spin: usize) -> [V; K] {
        match self.fields.get(spin) {
            Some(stored) => *stored,
            None => self.biases.star(spin).field::<V, K, false>(&self.spins),
        }
    }

    /// Adds one spin's share of the energy, `s·(f + h)/2`, to the sum of each replica.
    #[inline(always)]
    fn add_energy(&self, spin: usize, sums: &mut [f64; BLOCK]) {
        let fields = self.field(spin);
        let linear = self.biases.linear[spin];
        let lanes = V::all_lanes(&self.spins[spin]).iter().zip(V::all_lanes(&fields));
        for (sum, (mask, field)) in sums.iter_mut().zip(lanes) {
            let half_spin = 0.5 + mask.widen() as f64;
            *sum += (field.widen() as f64 + linear) * half_spin;
        }
    }

    /// Notes in each read the spins whose field is so near zero that rounding may have turned it.
    #[inline(always)]
    fn find_doubtful(&self, reads: &mut [Quenched]) {
        for spin in 0..self.spins.len() {
            let least_sure = self.annealer.least_sure_field(spin);
            for (read, field) in reads.iter_mut().zip(V::all_lanes(&self.field(spin))) {
                if field.widen().abs() < least_sure {
                    read.doubtful.push(spin as u32);
                }
            }
        }
    }
}

/// The replicas in which a spin flipped.
struct Flips<V, const K: usize> {
    masks: [V; K],
    any: bool,
}

/// The Metropolis step: flips a spin in the replicas where half the cost is below the threshold.
#[inline(always)]
fn offer_flip<V: Vector, const K: usize>(
    row: &mut [V; K],
    field: [V; K],
    thresholds: &[V::Lane],
) -> Flips<V, K> {
    let mut masks = [V::zero(); K];
    let mut union = V::zero();
    for k in 0..K {
        // This is −s·f. For an up spin it is 0 − f, and for a down spin −1 − !f, which is f.
        let half_cost = row[k].sub(field[k].xor(row[k]));
        masks[k] = V::load(&thresholds[k * V::LANES..]).greater(half_cost);
        row[k] = row[k].xor(masks[k]);
        union = union.or(masks[k]);
    }
    Flips { masks, any: union.any() }
}

impl<V: Vector, const K: usize> Replicas for LaneKernel<V, K> {
    fn set_temperature(&mut self, temperature: f64) {
        let Annealer { grades, schedule, scale, exponentials, .. } = &*self.annealer;
        for (grade, temperature) in grades.temperatures(temperature, *schedule).enumerate() {
            self.thresholds.set_temperature(grade, temperature / scale.unit, exponentials);
        }
    }

    fn set_states(&mut self, states: &[&[bool]]) {
        for (lane, state) in states.iter().cycle().take(K * V::LANES).enumerate() {
            for (row, &is_up) in self.spins.iter_mut().zip(*state) {
                V::all_lanes_mut(row)[lane] = Lane::wrap(i64::from(is_up) - 1);
            }
        }
    }

    fn sweep(&mut self) {
        self.sweep_and_count();
    }

    #[inline(never)]
    fn state(&self, lane: usize) -> Vec<bool> {
        self.spins.iter().map(|row| V::all_lanes(row)[lane].widen() == 0).collect()
    }

    fn quenched(&self, count: usize) -> Vec<Quenched> {
        let mut copy = self.clone();
        copy.thresholds.freeze();
        for _ in 0..MOST_DESCENT_SWEEPS {
            if copy.sweep_and_count() == 0 {
                break;
            }
        }
        let read = |lane| Quenched { state: copy.state(lane), doubtful: Vec::new() };
        let mut reads: Vec<Quenched> = (0..count).map(read).collect();
        if !self.annealer.scale.is_exact {
            copy.apart(
                #[inline(always)]
                |kernel| kernel.find_doubtful(&mut reads),
            );
        }
        reads
    }
}

impl<V: Vector, const K: usize> Ladder for LaneKernel<V, K> {
    fn set_ladder(&mut self, temperatures: &[f64], rotation: usize) {
        self.thresholds.set_ladder(temperatures, &self.annealer.exponentials, rotation);
    }

    fn energies(&self, count: usize) -> Vec<f64> {
        let mut sums = [0.0; BLOCK];
        V::enabled(
            #[inline(always)]
            || {
                for spin in 0..self.spins.len() {
                    self.add_energy(spin, &mut sums);
                }
            },
        );
        sums[..count].to_vec()
    }
}
