//! The hot loop: one Metropolis sweep of many replicas at once, one in each vector lane.
//!
//! A spin is a mask, 0 for up and −1 for down, so its local field is
//! `f = (h + ΣJ) − Σ (2J & mask)`, and flipping it costs `−2·s·f`. Sums may wrap on the way,
//! since the [`Scale`](super::scale::Scale) guarantees that the result fits.
//!
//! There are two sweeps with the same outcome. While most spins flip in some lane, *gathering*
//! each field afresh is cheapest, as it only reads. Once most are frozen, keeping the fields and
//! *scattering* each change to the neighbours skips them altogether.

use std::sync::Arc;

use super::Annealer;
use super::noise::{BLOCK, POSITIONS, Stream, TABLE};
use crate::ising::{Ising, MOST_DESCENT_SWEEPS};
use crate::simd::{Lane, Vector, prefetch};

/// Spins that take more than this are fetched so many turns before they are needed.
const CACHE_BYTES: usize = 1 << 20;
const AHEAD: usize = 12;

/// Replicas of any lane type and vector size.
pub(super) trait Replicas {
    /// Sets the temperature of the following sweeps, in integer units.
    fn set_temperature(&mut self, temperature: f64, exponentials: &[f64]);
    /// Gives each lane its own temperature, and turns the table of random numbers by `turn`.
    fn set_ladder(&mut self, temperatures: &[f64], exponentials: &[f64], turn: usize);
    /// Puts every replica in one state, before the first sweep.
    fn set_state(&mut self, state: &[bool]);
    fn state(&self, lane: usize) -> Vec<bool>;
    /// The energy of the first `count` replicas, in integer units.
    fn energies(&self, count: usize) -> Vec<f64>;
    /// Offers every spin of every replica one flip.
    fn sweep(&mut self);
    /// The first `count` replicas after a descent. The replicas themselves stay as they are.
    fn quenched(&self, count: usize) -> Vec<Vec<bool>>;
}

/// The model in lanes.
struct Biases<L> {
    ising: Arc<Ising>,
    /// Each spin's field when all its neighbours are up.
    bases: Vec<L>,
    /// h, for each spin.
    singles: Vec<f64>,
    /// 2J, for each entry of the neighbour lists.
    weights: Vec<L>,
    /// J, where all couplings are the same +1 or −1.
    uniform: Option<i64>,
}

/// `K` vectors of replicas.
#[derive(Clone)]
pub(super) struct Kernel<V: Vector, const K: usize> {
    biases: Arc<Biases<V::Lane>>,
    spins: Vec<[V; K]>,
    /// The local fields while scattering; empty while gathering.
    fields: Vec<[V; K]>,
    /// A flip is accepted when half its cost is below its entry.
    thresholds: Box<[V::Lane; TABLE]>,
    stream: Stream,
    /// The first replica's place in its block.
    shift: usize,
    /// The bits of a table position that are used. A ladder keeps each lane on its own entries.
    mask: usize,
}

impl<V: Vector, const K: usize> Kernel<V, K> {
    /// Replicas for the reads from `first` on.
    pub fn new(annealer: &Annealer, first: u64) -> Self {
        let Annealer { ising, seed, biases, .. } = annealer;
        let biases = biases.get_or_init(|| Arc::new(Biases::<V::Lane>::new(annealer)));
        let shift = (first % BLOCK as u64) as usize;
        let (stream, starts) = Stream::start(*seed, first);
        let row = |word: u64| {
            let masks: [V::Lane; BLOCK] =
                std::array::from_fn(|lane| Lane::wrap(-((word >> shift >> lane & 1) as i64)));
            std::array::from_fn(|k| V::load(&masks[k * V::LANES..]))
        };
        Self {
            biases: Arc::clone(biases)
                .downcast()
                .unwrap_or_else(|_| Arc::new(Biases::new(annealer))),
            spins: starts.take(ising.len()).map(row).collect(),
            fields: Vec::new(),
            thresholds: Box::new([Lane::wrap(0); TABLE]),
            stream,
            shift,
            mask: usize::MAX,
        }
    }

    /// Sweeps by the cheaper method, and returns how many spins flipped in some replica.
    #[inline(never)]
    fn step(&mut self) -> usize {
        V::enabled(
            #[inline(always)]
            || {
                let active = match (self.fields.is_empty(), self.biases.uniform.is_some()) {
                    (true, true) => self.gather::<true>(),
                    (true, false) => self.gather::<false>(),
                    (false, _) => self.scatter(),
                };
                self.choose_method(active);
                active
            },
        )
    }

    /// Scattering pays a mispredicted branch, about 12 neighbours' worth, for each active spin,
    /// and twice as much for each neighbour. The margin keeps the choice from flickering.
    #[inline(always)]
    fn choose_method(&mut self, active: usize) {
        let (spins, entries) = (self.spins.len() as f64, self.biases.weights.len() as f64);
        let scattering = active as f64 * (2.0 * entries / spins + 12.0);
        if scattering > entries {
            self.fields.clear();
        } else if scattering < 0.7 * entries && self.fields.is_empty() {
            for spin in 0..self.spins.len() {
                self.fields.push(self.biases.field::<V, K, false>(&self.spins, spin));
            }
        }
    }

    #[inline(always)]
    fn gather<const UNIFORM: bool>(&mut self) -> usize {
        let (biases, spins, mut stream) = (&*self.biases, &mut self.spins[..], self.stream);
        let mut active = 0;
        let is_large = size_of_val(spins) > CACHE_BYTES;
        for spin in 0..spins.len() {
            if is_large && spin + AHEAD < spins.len() {
                for &neighbour in biases.row(spin + AHEAD).0 {
                    prefetch(&spins[neighbour as usize]);
                }
            }
            let field = biases.field::<V, K, UNIFORM>(spins, spin);
            let thresholds =
                &self.thresholds[(stream.position() & self.mask) + self.shift % BLOCK..];
            active += usize::from(flip(&mut spins[spin], field, thresholds).1);
        }
        self.stream = stream;
        active
    }

    #[inline(always)]
    fn scatter(&mut self) -> usize {
        let (biases, fields, mut stream) = (&*self.biases, &mut self.fields[..], self.stream);
        let mut active = 0;
        for (spin, row) in self.spins.iter_mut().enumerate() {
            let thresholds =
                &self.thresholds[(stream.position() & self.mask) + self.shift % BLOCK..];
            let (flips, true) = flip(row, fields[spin], thresholds) else { continue };
            active += 1;
            let (neighbours, weights) = biases.row(spin);
            for k in 0..K {
                if !flips[k].any() {
                    continue;
                }
                let fell = flips[k].and(row[k]);
                let rose = flips[k].xor(fell);
                for (&neighbour, &weight) in neighbours.iter().zip(weights) {
                    // SAFETY: `Ising::new` lists only its own spins, and each has a field.
                    let field = unsafe { &mut fields.get_unchecked_mut(neighbour as usize)[k] };
                    let weight = V::splat(weight);
                    *field = field.add(weight.and(rose)).sub(weight.and(fell));
                }
            }
        }
        self.stream = stream;
        active
    }
}

impl<L: Lane> Biases<L> {
    fn new(Annealer { ising, scale, .. }: &Annealer) -> Self {
        let couplings: Vec<i64> = ising.couplings.iter().map(|&bias| scale.apply(bias)).collect();
        let base = |spin: usize| {
            let sum: i64 = couplings[ising.entries(spin)].iter().sum();
            Lane::wrap(scale.apply(ising.fields[spin]) + sum)
        };
        Self {
            ising: Arc::clone(ising),
            bases: (0..ising.len()).map(base).collect(),
            singles: ising.fields.iter().map(|&field| scale.apply(field) as f64).collect(),
            weights: couplings.iter().map(|coupling| Lane::wrap(2 * coupling)).collect(),
            uniform: [1, -1].into_iter().find(|&unit| couplings.iter().all(|&j| j == unit)),
        }
    }

    #[inline(always)]
    fn row(&self, spin: usize) -> (&[u32], &[L]) {
        let entries = self.ising.entries(spin);
        (&self.ising.neighbours[entries.clone()], &self.weights[entries])
    }

    /// A spin's local field in each replica. `spins` has a row for every spin of the model.
    #[inline(always)]
    fn field<V: Vector<Lane = L>, const K: usize, const UNIFORM: bool>(
        &self,
        spins: &[[V; K]],
        spin: usize,
    ) -> [V; K] {
        let (neighbours, weights) = self.row(spin);
        let mut sums = [V::zero(); K];
        for (&neighbour, &weight) in neighbours.iter().zip(weights) {
            // SAFETY: `Ising::new` lists only its own spins.
            let masks = unsafe { spins.get_unchecked(neighbour as usize) };
            for k in 0..K {
                sums[k] =
                    sums[k].add(if UNIFORM { masks[k] } else { masks[k].and(V::splat(weight)) });
            }
        }
        let base = V::splat(self.bases[spin]);
        for sum in &mut sums {
            *sum = match self.uniform {
                Some(1) if UNIFORM => base.add(sum.add(*sum)),
                _ if UNIFORM => base.sub(sum.add(*sum)),
                _ => base.sub(*sum),
            };
        }
        sums
    }
}

/// Flips a spin in the replicas that accept it; returns their mask and whether there are any.
#[inline(always)]
fn flip<V: Vector, const K: usize>(
    row: &mut [V; K],
    field: [V; K],
    thresholds: &[V::Lane],
) -> ([V; K], bool) {
    let (mut flips, mut all) = ([V::zero(); K], V::zero());
    for k in 0..K {
        let half_cost = row[k].sub(field[k].xor(row[k]));
        flips[k] = V::load(&thresholds[k * V::LANES..]).greater(half_cost);
        row[k] = row[k].xor(flips[k]);
        all = all.or(flips[k]);
    }
    (flips, all.any())
}

impl<V: Vector, const K: usize> Replicas for Kernel<V, K> {
    fn set_temperature(&mut self, temperature: f64, exponentials: &[f64]) {
        for (threshold, exponential) in self.thresholds.iter_mut().zip(exponentials) {
            *threshold = affordable(temperature, *exponential);
        }
    }

    fn set_ladder(&mut self, temperatures: &[f64], exponentials: &[f64], turn: usize) {
        self.mask = !(temperatures.len() - 1);
        for (place, threshold) in self.thresholds.iter_mut().enumerate() {
            *threshold = affordable(
                temperatures[place & !self.mask],
                exponentials[(place + turn) % POSITIONS],
            );
        }
    }

    fn set_state(&mut self, state: &[bool]) {
        self.spins =
            state.iter().map(|&is_up| [V::splat(Lane::wrap(i64::from(is_up) - 1)); K]).collect();
    }

    fn state(&self, lane: usize) -> Vec<bool> {
        self.spins
            .iter()
            .map(|row| row[lane / V::LANES].lanes()[lane % V::LANES].widen() == 0)
            .collect()
    }

    fn energies(&self, count: usize) -> Vec<f64> {
        let mut sums = [0.0; BLOCK];
        V::enabled(
            #[inline(always)]
            || {
                for (spin, (row, single)) in self.spins.iter().zip(&self.biases.singles).enumerate()
                {
                    let fields = self
                        .fields
                        .get(spin)
                        .copied()
                        .unwrap_or_else(|| self.biases.field::<V, K, false>(&self.spins, spin));
                    for ((sums, masks), fields) in sums.chunks_mut(V::LANES).zip(row).zip(&fields) {
                        for ((sum, mask), field) in
                            sums.iter_mut().zip(masks.lanes()).zip(fields.lanes())
                        {
                            *sum += (field.widen() as f64 + single) * (0.5 + mask.widen() as f64);
                        }
                    }
                }
            },
        );
        sums[..count].to_vec()
    }

    fn sweep(&mut self) {
        self.step();
    }

    fn quenched(&self, count: usize) -> Vec<Vec<bool>> {
        let mut copy = self.clone();
        copy.thresholds.fill(Lane::wrap(0));
        for _ in 0..MOST_DESCENT_SWEEPS {
            if copy.step() == 0 {
                break;
            }
        }
        (0..count).map(|lane| copy.state(lane)).collect()
    }
}

/// The threshold for one draw of −ln u.
#[inline(always)]
fn affordable<L: Lane>(temperature: f64, exponential: f64) -> L {
    Lane::wrap(((0.5 * temperature * exponential) as i64).min(L::MAX - 1) + 1)
}
