//! Sets of random QUBO matrices, and the file that holds them.

use annealab_kernels::Random;
use rand::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};

use crate::model::{Bqm, Coupling, Label, Limit, Vartype};
use crate::text::Diagnostic;

/// How to draw a [`DataSet`].
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// The matrices for each density.
    pub count: usize,
    /// The rows of each matrix.
    pub size: usize,
    /// Shares of the size² entries that are not zero. Each is met to the nearest entry.
    pub densities: Vec<f64>,
    /// The least value, below zero, and the greatest, above zero.
    pub bounds: (f64, f64),
    /// The same seed gives the same set on any machine.
    pub seed: u64,
}

impl Default for Recipe {
    fn default() -> Self {
        Self { count: 1, size: 10, densities: vec![0.5], bounds: (-10.0, 10.0), seed: 0 }
    }
}

/// A known state of an [`Instance`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// The bits as `0` and `1`, the first variable leftmost.
    pub bits: String,
    /// Its energy.
    pub cost: f64,
    /// How many reads gave it.
    pub count: u64,
}

/// A symmetric matrix Q, whose energy is xᵀQx.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    /// The number of rows.
    pub size: usize,
    /// `(i, j, value)` with i ≤ j, for both `Q[i][j]` and `Q[j][i]`.
    pub entries: Vec<(u32, u32, f64)>,
    /// Known states, best first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub solutions: Vec<Solution>,
}

impl Instance {
    /// The QUBO.
    ///
    /// # Panics
    /// If an entry lies outside the matrix, which [`DataSet::from_json`] refuses.
    pub fn to_bqm(&self) -> Bqm {
        let coupling = |&(u, v, value): &(u32, u32, f64)| Coupling {
            u,
            v,
            bias: if u == v { value } else { 2.0 * value },
        };
        let (labels, couplings) = (
            (0..self.size).map(Label::from).collect(),
            self.entries.iter().map(coupling).collect(),
        );
        Bqm::new(Vartype::Binary, labels, vec![0.0; self.size], couplings, 0.0)
    }

    fn random(size: usize, density: f64, (least, most): (f64, f64), rng: &mut Random) -> Self {
        // A pair fills two entries, so the diagonal has to make up an odd count.
        let cells = (size as u64).pow(2);
        let (filled, all_pairs) =
            ((density * cells as f64).round() as u64, (cells - size as u64) / 2);
        let usual = (density * size as f64).round().max(1.0) as u64;
        let mut pairs = (filled.saturating_sub(usual) / 2).min(all_pairs);
        pairs = pairs.max(filled.saturating_sub(size as u64).div_ceil(2));
        let mut places = choose(size as u64, filled - 2 * pairs, rng)
            .map(|i| (i as u32, i as u32))
            .collect::<Vec<_>>();
        let diagonal = places.len();
        places.extend(choose(all_pairs, pairs, rng).map(|rank| {
            let v = (8 * rank + 1).isqrt().div_ceil(2);
            ((rank - v * (v - 1) / 2) as u32, v as u32)
        }));
        let entry = |(u, v)| {
            let low = if u == v { least } else { 0.0 };
            (u, v, most - (most - low) * rng.random::<f64>())
        };
        let mut entries: Vec<(u32, u32, f64)> = places.into_iter().map(entry).collect();
        if diagonal > 0 {
            let (count, lowest) = (entries.len() as u64, rng.random_range(0..diagonal as u64));
            let highest = (lowest + rng.random_range(1..count.max(2))) % count;
            entries[highest as usize].2 = most;
            entries[lowest as usize].2 = least;
        }
        entries.sort_by_key(|entry| (entry.0, entry.1));
        Self { size, entries, solutions: Vec::new() }
    }
}

/// `count` different numbers below `limit`, by Floyd's method. Unlike the library's sampler, it
/// is the same on 32 and 64 bits.
fn choose(limit: u64, count: u64, rng: &mut Random) -> impl Iterator<Item = u64> + use<> {
    let mut taken = std::collections::BTreeSet::new();
    for top in limit - count..limit {
        if !taken.insert(rng.random_range(0..=top)) {
            taken.insert(top);
        }
    }
    taken.into_iter()
}

/// QUBO instances with optional solutions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DataSet {
    /// The instances.
    pub instances: Vec<Instance>,
}

impl DataSet {
    /// The value of the field `format` in a data set's file.
    pub(crate) const FORMAT: &str = "annealab-dataset";
    const VERSION: u64 = 1;

    /// Draws matrices that neutral atoms can hold: no entry off the diagonal is negative. In
    /// each, one entry of the diagonal is the lower bound and another entry the upper.
    pub fn random(recipe: &Recipe) -> Result<Self, Diagnostic> {
        let Recipe { count, size, ref densities, bounds, seed } = *recipe;
        if !(bounds.0 < 0.0 && bounds.1 > 0.0 && (bounds.1 - bounds.0).is_finite()) {
            return Err(Diagnostic::new("the lower bound must be below zero, and the upper above"));
        }
        if size == 0 || count == 0 || !densities.iter().all(|density| (0.0..=1.0).contains(density))
        {
            return Err(Diagnostic::new(
                "count and size must be at least 1, and densities from 0 to 1",
            ));
        }
        Limit::VARIABLES.check(size)?;
        let entries: f64 =
            densities.iter().map(|density| 1.0 + density * (size as f64).powi(2) / 2.0).sum();
        Limit::TERMS.check((entries * count as f64) as u64)?;
        let mut rng = Random::seed_from_u64(seed);
        let each = densities.iter().flat_map(|&density| std::iter::repeat_n(density, count));
        Ok(Self {
            instances: each
                .map(|density| Instance::random(size, density, bounds, &mut rng))
                .collect(),
        })
    }

    /// The set as the text of its file.
    pub fn to_json(&self) -> String {
        crate::text::versioned::write(Self::FORMAT, Self::VERSION, self)
    }

    /// Reads what [`DataSet::to_json`] wrote, in this release or an earlier one.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        let set: Self = crate::text::versioned::read(Self::FORMAT, Self::VERSION, text)?;
        for (instance, number) in set.instances.iter().zip(1..) {
            Limit::VARIABLES.check(instance.size)?;
            if instance.entries.iter().any(|&(u, v, _)| u > v || v as usize >= instance.size) {
                return Err(Diagnostic::new(format!(
                    "instance {number} has an entry outside its upper triangle"
                )));
            }
        }
        Ok(set)
    }
}
