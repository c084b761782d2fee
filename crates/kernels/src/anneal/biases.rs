//! A model's biases as integer lanes, and the local fields that they give.
//!
//! A spin is stored as a mask: 0 for up and −1 (all ones) for down. The local field `h + Σ J·s` is
//! then `(h + Σ J) − Σ (2J & mask)`, which needs no multiplication. Sums may wrap on the way, since
//! the scale guarantees that the result fits.

use std::sync::Arc;

use super::Annealer;
use super::choice::Layout;
use super::packed::PackedCouplings;
use crate::ising::Ising;
use crate::simd::{Lane, Vector};

pub(super) struct Biases<L> {
    ising: Arc<Ising>,
    /// `h + Σ J` for each spin: its local field when all its neighbours are up.
    all_up_fields: Vec<L>,
    /// `h` for each spin, in integer units.
    pub linear: Vec<f64>,
    /// `2J` for each entry of the neighbour lists.
    pub weights: Vec<L>,
    /// `J`, if all couplings are +1 or all are −1, as in an unweighted max-cut.
    pub uniform: Option<i64>,
    /// Empty unless the layout is packed.
    pub packed: PackedCouplings,
}

impl<L: Lane> Biases<L> {
    pub fn new(annealer: &Annealer) -> Self {
        let Annealer { ising, scale, layout, .. } = annealer;
        let couplings: Vec<i64> = ising.couplings.iter().map(|&bias| scale.apply(bias)).collect();
        let all_up_field = |spin: usize| {
            let sum: i64 = couplings[ising.entries(spin)].iter().sum();
            Lane::wrap(scale.apply(ising.fields[spin]) + sum)
        };
        Self {
            ising: Arc::clone(ising),
            all_up_fields: (0..ising.len()).map(all_up_field).collect(),
            linear: ising.fields.iter().map(|&field| scale.apply(field) as f64).collect(),
            weights: couplings.iter().map(|coupling| Lane::wrap(2 * coupling)).collect(),
            uniform: [1, -1].into_iter().find(|&unit| couplings.iter().all(|&j| j == unit)),
            packed: match layout {
                Layout::PackedLanes => PackedCouplings::new(ising, *scale),
                Layout::Lanes | Layout::Rows => PackedCouplings::default(),
            },
        }
    }

    #[inline(always)]
    pub fn star(&self, spin: usize) -> Star<'_, L> {
        let entries = self.ising.entries(spin);
        Star {
            spin,
            neighbours: &self.ising.neighbours[entries.clone()],
            weights: &self.weights[entries],
            all_up_field: self.all_up_fields[spin],
            has_negative_unit: self.uniform == Some(-1),
        }
    }

    /// Each spin's star in turn, without the bounds checks of [`Self::star`].
    #[inline(always)]
    pub fn stars(&self) -> impl Iterator<Item = Star<'_, L>> {
        let neighbours = &self.ising.neighbours[..];
        let weights = &self.weights[..neighbours.len()];
        let has_negative_unit = self.uniform == Some(-1);
        let ends = self.ising.starts[1..].iter();
        let mut start = 0;
        ends.zip(&self.all_up_fields).enumerate().map(
            #[inline(always)]
            move |(spin, (&end, &all_up_field))| {
                let entries = std::mem::replace(&mut start, end as usize)..end as usize;
                // SAFETY: the starts of `Ising::new` rise to the number of its neighbour entries.
                let (neighbours, weights) = unsafe {
                    (neighbours.get_unchecked(entries.clone()), weights.get_unchecked(entries))
                };
                Star { spin, neighbours, weights, all_up_field, has_negative_unit }
            },
        )
    }
}

/// All that one spin's local field depends on, but for the states of its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Star<'a, L> {
    pub spin: usize,
    pub neighbours: &'a [u32],
    /// `2J` for each neighbour.
    pub weights: &'a [L],
    pub all_up_field: L,
    /// Whether all couplings of the model are −1.
    has_negative_unit: bool,
}

impl<L: Lane> Star<'_, L> {
    /// The local field in each replica. `spins` must have a row for every spin of the model.
    ///
    /// `UNIFORM` may be set if [`Biases::uniform`] is. The masks are then simply added, which counts
    /// the neighbours that are down, and no weight is loaded.
    #[inline(always)]
    pub fn field<V: Vector<Lane = L>, const K: usize, const UNIFORM: bool>(
        self,
        spins: &[[V; K]],
    ) -> [V; K] {
        let mut sums = [V::zero(); K];
        for (&neighbour, &weight) in self.neighbours.iter().zip(self.weights) {
            // SAFETY: `Ising::new` lists only its own spins.
            let masks = unsafe { spins.get_unchecked(neighbour as usize) };
            for k in 0..K {
                let term = if UNIFORM { masks[k] } else { masks[k].and(V::splat(weight)) };
                sums[k] = sums[k].add(term);
            }
        }
        self.field_of_sums::<V, K, UNIFORM>(sums)
    }

    /// The same from the sum of the neighbours' masks if `UNIFORM`, and otherwise from the sum of
    /// the weights that those masks let through.
    #[inline(always)]
    pub fn field_of_sums<V: Vector<Lane = L>, const K: usize, const UNIFORM: bool>(
        self,
        mut sums: [V; K],
    ) -> [V; K] {
        let all_up = V::splat(self.all_up_field);
        for sum in &mut sums {
            *sum = if !UNIFORM {
                all_up.sub(*sum)
            } else if self.has_negative_unit {
                all_up.sub(sum.add(*sum))
            } else {
                all_up.add(sum.add(*sum))
            };
        }
        sums
    }
}
