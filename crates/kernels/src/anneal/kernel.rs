//! The hot loop: one Metropolis sweep of many replicas at once, one in each vector lane.
//!
//! A spin's *row* holds its mask in every replica: 0 for up and −1 for down. With the local field
//! `f`, flipping it costs `−2·s·f`, and the flip is accepted if that is below a random threshold.
//!
//! There are two sweeps with the same outcome. While most spins flip in some lane, *gathering*
//! each field afresh is cheapest, as it only reads. Once most are frozen, keeping the fields and
//! *scattering* each change to the neighbours skips them altogether.

use std::sync::Arc;

use super::Annealer;
use super::biases::Biases;
use super::noise::{BLOCK, POSITIONS, Stream, TABLE};
use crate::ising::MOST_DESCENT_SWEEPS;
use crate::simd::{Lane, Vector, prefetch};

/// Once the rows take more bytes than this they fall out of the cache, and are prefetched.
const CACHE_BYTES: usize = 1 << 20;
/// How many spins ahead the rows of a spin's neighbours are prefetched.
const PREFETCH_DISTANCE: usize = 12;

/// The work of scattering, in units of one gathered neighbour: for each neighbour of a spin that
/// flips, and for the mispredicted branch that the flip causes.
const SCATTER_WORK: f64 = 2.0;
const BRANCH_WORK: f64 = 12.0;
/// Scattering starts only below this share of gathering's work, so that the choice does not flicker.
const SWITCH_MARGIN: f64 = 0.7;

/// Replicas of any lane type and vector size.
pub(super) trait Replicas {
    /// Sets the temperature of the following sweeps, in integer units.
    fn set_temperature(&mut self, temperature: f64, exponentials: &[f64]);
    /// Gives each lane its own temperature. Their number must be a power of two. The table of
    /// random numbers is rotated by `rotation`, since each lane then sees only a part of it.
    fn set_ladder(&mut self, temperatures: &[f64], exponentials: &[f64], rotation: usize);
    /// Puts every replica in one state, before the first sweep.
    fn set_state(&mut self, state: &[bool]);
    /// The spins of one replica.
    fn state(&self, lane: usize) -> Vec<bool>;
    /// The energy of the first `count` replicas, in integer units.
    fn energies(&self, count: usize) -> Vec<f64>;
    /// Offers every spin of every replica one flip.
    fn sweep(&mut self);
    /// The first `count` replicas after a descent. The replicas themselves stay as they are.
    fn quenched(&self, count: usize) -> Vec<Vec<bool>>;
}

/// `K` vectors of replicas.
#[derive(Clone)]
pub(super) struct Kernel<V: Vector, const K: usize> {
    biases: Arc<Biases<V::Lane>>,
    /// The row of each spin.
    spins: Vec<[V; K]>,
    /// The local fields while scattering; empty while gathering.
    fields: Vec<[V; K]>,
    /// The random table at the present temperature. A flip is accepted when half its cost is below
    /// its entry.
    thresholds: Box<[V::Lane; TABLE]>,
    stream: Stream,
    /// The first replica's place in its block. It is below [`BLOCK`]; the sweeps still take it
    /// modulo that, which lets the compiler drop their bounds checks.
    offset: usize,
    /// The bits of a table position that are used. A ladder clears the low ones, so that each lane
    /// always lands on an entry at its own temperature.
    position_mask: usize,
}

impl<V: Vector, const K: usize> Kernel<V, K> {
    /// Replicas in random states, for the reads from `first` on.
    pub fn new(annealer: &Annealer, first: u64) -> Self {
        let new_biases = || Arc::new(Biases::<V::Lane>::new(&annealer.ising, annealer.scale));
        let shared_biases = Arc::clone(annealer.biases.get_or_init(|| new_biases()));
        let offset = (first % BLOCK as u64) as usize;
        let (stream, start_words) = Stream::start(annealer.seed, first);
        let row = |word: u64| {
            let masks: [V::Lane; BLOCK] =
                std::array::from_fn(|lane| Lane::wrap(-((word >> offset >> lane & 1) as i64)));
            std::array::from_fn(|k| V::load(&masks[k * V::LANES..]))
        };
        Self {
            biases: shared_biases.downcast().unwrap_or_else(|_| new_biases()),
            spins: start_words.take(annealer.ising.len()).map(row).collect(),
            fields: Vec::new(),
            thresholds: Box::new([Lane::wrap(0); TABLE]),
            stream,
            offset,
            position_mask: usize::MAX,
        }
    }

    /// Sweeps by the cheaper method. Returns the number of *active* spins, which are those that
    /// flipped in some replica.
    #[inline(never)]
    fn sweep_and_count(&mut self) -> usize {
        V::enabled(
            #[inline(always)]
            || {
                let active = if !self.fields.is_empty() {
                    self.scatter()
                } else if self.biases.uniform.is_some() {
                    self.gather::<true>()
                } else {
                    self.gather::<false>()
                };
                self.choose_method(active);
                active
            },
        )
    }

    /// Chooses between gathering and scattering for the next sweep, by the active spins of the last.
    #[inline(always)]
    fn choose_method(&mut self, active: usize) {
        let entries = self.biases.weights.len() as f64;
        let work_per_active_spin = SCATTER_WORK * entries / self.spins.len() as f64 + BRANCH_WORK;
        let scattering_work = active as f64 * work_per_active_spin;
        if scattering_work > entries {
            self.fields.clear();
        } else if scattering_work < SWITCH_MARGIN * entries && self.fields.is_empty() {
            for spin in 0..self.spins.len() {
                self.fields.push(self.biases.field::<V, K, false>(&self.spins, spin));
            }
        }
    }

    /// A sweep that sums each spin's field from its neighbours.
    #[inline(always)]
    fn gather<const UNIFORM: bool>(&mut self) -> usize {
        // Local copies stay in registers, where the fields of `self` would be reloaded.
        let biases = &*self.biases;
        let spins = &mut self.spins[..];
        let mut stream = self.stream;
        let mut active = 0;
        let is_large = size_of_val(spins) > CACHE_BYTES;
        for spin in 0..spins.len() {
            if is_large && spin + PREFETCH_DISTANCE < spins.len() {
                let (neighbours, _) = biases.row(spin + PREFETCH_DISTANCE);
                for &neighbour in neighbours {
                    prefetch(&spins[neighbour as usize]);
                }
            }
            let field = biases.field::<V, K, UNIFORM>(spins, spin);
            let position = (stream.position() & self.position_mask) + self.offset % BLOCK;
            let flips = offer_flip(&mut spins[spin], field, &self.thresholds[position..]);
            active += usize::from(flips.any);
        }
        self.stream = stream;
        active
    }

    /// A sweep that reads each spin's stored field, and updates its neighbours' when it flips.
    #[inline(always)]
    fn scatter(&mut self) -> usize {
        let biases = &*self.biases;
        let fields = &mut self.fields[..];
        let mut stream = self.stream;
        let mut active = 0;
        for (spin, row) in self.spins.iter_mut().enumerate() {
            let position = (stream.position() & self.position_mask) + self.offset % BLOCK;
            let flips = offer_flip(row, fields[spin], &self.thresholds[position..]);
            if !flips.any {
                continue;
            }
            active += 1;
            let (neighbours, weights) = biases.row(spin);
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

    /// Adds one spin's share of the energy, `s·(f + h)/2`, to the sum of each replica.
    #[inline(always)]
    fn add_energy(&self, spin: usize, sums: &mut [f64; BLOCK]) {
        let fields = match self.fields.get(spin) {
            Some(stored) => *stored,
            None => self.biases.field::<V, K, false>(&self.spins, spin),
        };
        let linear = self.biases.linear[spin];
        for ((sums, masks), fields) in sums.chunks_mut(V::LANES).zip(&self.spins[spin]).zip(&fields)
        {
            for ((sum, mask), field) in sums.iter_mut().zip(masks.lanes()).zip(fields.lanes()) {
                let half_spin = 0.5 + mask.widen() as f64;
                *sum += (field.widen() as f64 + linear) * half_spin;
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

/// The least half cost that is refused at this temperature, for one draw of −ln u.
#[inline(always)]
fn threshold<L: Lane>(temperature: f64, exponential: f64) -> L {
    let dearest_accepted = (0.5 * temperature * exponential) as i64;
    Lane::wrap(dearest_accepted.min(L::MAX - 1) + 1)
}

impl<V: Vector, const K: usize> Replicas for Kernel<V, K> {
    fn set_temperature(&mut self, temperature: f64, exponentials: &[f64]) {
        for (entry, &exponential) in self.thresholds.iter_mut().zip(exponentials) {
            *entry = threshold(temperature, exponential);
        }
    }

    fn set_ladder(&mut self, temperatures: &[f64], exponentials: &[f64], rotation: usize) {
        let lane_bits = temperatures.len() - 1;
        self.position_mask = !lane_bits;
        for (place, entry) in self.thresholds.iter_mut().enumerate() {
            *entry = threshold(
                temperatures[place & lane_bits],
                exponentials[(place + rotation) % POSITIONS],
            );
        }
    }

    fn set_state(&mut self, state: &[bool]) {
        let row = |&is_up: &bool| [V::splat(Lane::wrap(if is_up { 0 } else { -1 })); K];
        self.spins = state.iter().map(row).collect();
    }

    fn state(&self, lane: usize) -> Vec<bool> {
        let is_up = |row: &[V; K]| row[lane / V::LANES].lanes()[lane % V::LANES].widen() == 0;
        self.spins.iter().map(is_up).collect()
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

    fn sweep(&mut self) {
        self.sweep_and_count();
    }

    fn quenched(&self, count: usize) -> Vec<Vec<bool>> {
        // With every threshold at zero, only flips that lower the energy are accepted.
        let mut copy = self.clone();
        copy.thresholds.fill(Lane::wrap(0));
        for _ in 0..MOST_DESCENT_SWEEPS {
            if copy.sweep_and_count() == 0 {
                break;
            }
        }
        (0..count).map(|lane| copy.state(lane)).collect()
    }
}
