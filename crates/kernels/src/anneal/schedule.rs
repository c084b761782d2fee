//! Temperatures derived from the model.
//!
//! Coefficients say little about where a model freezes: penalty terms are huge and cancel. The
//! costs of single flips at a local minimum say it directly, and scale with the model.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::ising::Ising;

/// The share of uphill flips from a local minimum that the first sweep would accept.
const HOT_ACCEPTANCE: f64 = 0.11;
/// The same for the last sweep.
const COLD_ACCEPTANCE: f64 = 0.001;
/// Cooling is linear up to this ratio of hot to cold, and tends to geometric beyond it.
/// Dense graphs do best with linear cooling and lattices with geometric; this serves both.
const LINEAR_RATIO: f64 = 3.0;
/// The acceptance at about which a model freezes. With weights of all sizes some flips cost next
/// to nothing, so the last sweep is far colder than that.
const FROZEN_ACCEPTANCE: f64 = 0.03;
/// The largest share of a run, its *tail*, that is spent below freezing.
const LONGEST_TAIL: f64 = 0.1;
/// A schedule has a tail only if its ratio of hot to cold is above this.
const TAIL_FROM_RATIO: f64 = 8.0;
/// The least ratio of hot to freezing.
const LEAST_COOLING_RATIO: f64 = 5.0;

/// Where parts of a model have very different scales, the stiff part has to melt at the start. So
/// the flip at this quantile of the costs must then cost at most so many temperatures.
const STIFF_QUANTILE: f64 = 0.95;
const MELTED_COST: f64 = 6.0;
/// Likewise the soft part has to freeze by the end, when this flip must cost at least so many.
const SOFT_QUANTILE: f64 = 0.02;
const FROZEN_COST: f64 = 12.0;

/// The ratio of hot to cold where no flip cost is known.
const FALLBACK_RATIO: f64 = 100.0;
/// The flip costs that are looked at, and the most local minima that they are taken from.
const SAMPLED_COSTS: usize = 512;
const MOST_MINIMA: usize = 16;
const BISECTIONS: usize = 12;

/// The temperatures at the start of a run, at the start of its tail, and at its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub hot: f64,
    frozen: f64,
    pub cold: f64,
}

impl Schedule {
    #[inline(never)]
    pub fn new(ising: &Ising) -> Self {
        let costs = uphill_costs(ising);
        if costs.is_empty() {
            return Self::from_biases(ising);
        }
        let quantile = |share: f64| costs[((costs.len() - 1) as f64 * share) as usize];
        let hot = temperature_accepting(&costs, HOT_ACCEPTANCE)
            .max(quantile(STIFF_QUANTILE) / MELTED_COST);
        let cold = temperature_accepting(&costs, COLD_ACCEPTANCE)
            .min(quantile(SOFT_QUANTILE) / FROZEN_COST);
        let frozen = if hot > TAIL_FROM_RATIO * cold {
            temperature_accepting(&costs, FROZEN_ACCEPTANCE)
                .min(hot / LEAST_COOLING_RATIO)
                .max(cold)
        } else {
            cold
        };
        Self { hot, frozen, cold }
    }

    /// For a model in which no flip costs anything at the minima seen, so only its biases give a scale.
    fn from_biases(ising: &Ising) -> Self {
        let reach = ising.largest_reach;
        let hot = if reach > 0.0 { reach } else { 1.0 };
        let cold = hot / FALLBACK_RATIO;
        Self { hot, frozen: cold, cold }
    }

    /// The temperature when `progress`, from 0 to 1, of the run has passed.
    pub fn temperature(self, progress: f64) -> f64 {
        let tail = LONGEST_TAIL * (1.0 - self.cold / self.frozen);
        if progress > 1.0 - tail && tail > 0.0 {
            // The tail is geometric, from frozen to cold.
            return self.cold * libm::pow(self.frozen / self.cold, (1.0 - progress) / tail);
        }
        // Before it, (T / frozen)^power falls linearly to 1. A power of 1 is linear cooling, and a
        // power near 0 is geometric.
        let ratio = self.hot / self.frozen;
        let power = libm::log(LINEAR_RATIO) / libm::log(ratio.max(LINEAR_RATIO));
        let remaining = 1.0 - progress / (1.0 - tail);
        let level = 1.0 + (libm::pow(ratio, power) - 1.0) * remaining;
        self.frozen * libm::pow(level, 1.0 / power)
    }
}

/// Up to [`SAMPLED_COSTS`] evenly ranked positive flip costs at random local minima, ascending.
fn uphill_costs(ising: &Ising) -> Vec<f64> {
    // The seed is fixed, so that a model has one schedule whatever the run's seed.
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let minima = SAMPLED_COSTS.div_ceil(ising.len().max(1)).min(MOST_MINIMA);
    let mut costs = Vec::new();
    for _ in 0..minima {
        let mut state = ising.random_state(&mut rng);
        ising.descend(&mut state);
        let flip_costs = (0..ising.len()).map(|spin| ising.flip_cost(&state, spin));
        costs.extend(flip_costs.filter(|&cost| cost > 0.0));
    }
    costs.sort_unstable_by(f64::total_cmp);
    let stride = costs.len().div_ceil(SAMPLED_COSTS).max(1);
    costs.into_iter().step_by(stride).collect()
}

/// The temperature at which Metropolis accepts `share` of these flips, by bisection of its logarithm.
fn temperature_accepting(costs: &[f64], share: f64) -> f64 {
    // At the two ends, the cheapest and the dearest flip are accepted at just that rate.
    let exponent = -libm::log(share);
    let mut low = costs[0] / exponent;
    let mut high = costs[costs.len() - 1] / exponent;
    for _ in 0..BISECTIONS {
        let middle = low.sqrt() * high.sqrt();
        let accepted: f64 = costs.iter().map(|cost| libm::exp(-cost / middle)).sum();
        if accepted < share * costs.len() as f64 {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}
