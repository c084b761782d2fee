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
        let labels = (0..self.size).map(Label::from).collect();
        let couplings = self.entries.iter().map(coupling).collect();
        Bqm::new(Vartype::Binary, labels, vec![0.0; self.size], couplings, 0.0)
    }

    fn random(size: usize, density: f64, (least, most): (f64, f64), rng: &mut Random) -> Self {
        let places = random_places(size as u64, density, rng);
        let mut values = Vec::with_capacity(places.len());
        for &(u, v) in &places {
            let low = if u == v { least } else { 0.0 };
            values.push(most - (most - low) * rng.random::<f64>());
        }
        // One entry of the diagonal gets the least value, and any other entry the greatest.
        let on_diagonal = places.iter().filter(|(u, v)| u == v).count() as u64;
        if on_diagonal > 0 {
            let count = places.len() as u64;
            let lowest = rng.random_range(0..on_diagonal);
            let highest = (lowest + rng.random_range(1..count.max(2))) % count;
            values[highest as usize] = most;
            values[lowest as usize] = least;
        }
        let mut entries: Vec<(u32, u32, f64)> =
            places.into_iter().zip(values).map(|((u, v), value)| (u, v, value)).collect();
        entries.sort_by_key(|&(u, v, _)| (u, v));
        Self { size, entries, solutions: Vec::new() }
    }
}

/// The places `(u, v)` with u ≤ v that give a symmetric matrix this density, the diagonal's first.
fn random_places(size: u64, density: f64, rng: &mut Random) -> Vec<(u32, u32)> {
    let cells = size.pow(2);
    let all_pairs = (cells - size) / 2;
    let filled = (density * cells as f64).round() as u64;
    // A pair fills two cells. The diagonal gets about its share, and makes up an odd count.
    let share_of_diagonal = (density * size as f64).round().max(1.0) as u64;
    let fewest_pairs = filled.saturating_sub(size).div_ceil(2);
    let pairs = (filled.saturating_sub(share_of_diagonal) / 2).min(all_pairs).max(fewest_pairs);

    let mut places: Vec<(u32, u32)> =
        choose(size, filled - 2 * pairs, rng).map(|u| (u as u32, u as u32)).collect();
    for rank in choose(all_pairs, pairs, rng) {
        // The pairs are ranked column by column: (0, 1), (0, 2), (1, 2), (0, 3), …
        let v = (8 * rank + 1).isqrt().div_ceil(2);
        let u = rank - v * (v - 1) / 2;
        places.push((u as u32, v as u32));
    }
    places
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
        let (least, most) = bounds;
        if !(least < 0.0 && most > 0.0 && (most - least).is_finite()) {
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
        let mut instances = Vec::new();
        for &density in densities {
            for _ in 0..count {
                instances.push(Instance::random(size, density, bounds, &mut rng));
            }
        }
        Ok(Self { instances })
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
