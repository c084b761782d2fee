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
/// With weights of all sizes some flips cost next to nothing, so the last sweep is far colder than
/// where the model freezes, at about this acceptance. What lies below gets only a tail of the run.
const FROZEN_ACCEPTANCE: f64 = 0.03;
const TAIL: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub hot: f64,
    frozen: f64,
    pub cold: f64,
}

impl Schedule {
    pub fn new(ising: &Ising) -> Self {
        let costs = uphill_costs(ising);
        let Some(last) = costs.len().checked_sub(1) else {
            // No flip costs anything at the minima seen, so only the couplings give a scale.
            let hot = (0..ising.len()).map(|spin| ising.reach(spin)).fold(0.0, f64::max);
            let hot = if hot > 0.0 { hot } else { 1.0 };
            return Self { hot, frozen: hot / 100.0, cold: hot / 100.0 };
        };
        let quantile = |share: f64| costs[(last as f64 * share) as usize];
        // The quantiles matter where parts of the model have very different scales: the stiff
        // part has to melt at the start, and the soft part has to freeze by the end.
        let hot = accepting(&costs, HOT_ACCEPTANCE).max(quantile(0.95) / 6.0);
        let cold = accepting(&costs, COLD_ACCEPTANCE).min(quantile(0.02) / 12.0);
        let frozen = accepting(&costs, FROZEN_ACCEPTANCE).min(hot / 5.0).max(cold);
        Self { hot, frozen: if hot > 8.0 * cold { frozen } else { cold }, cold }
    }

    /// The temperature when `progress`, from 0 to 1, of the run has passed.
    pub fn temperature(self, progress: f64) -> f64 {
        let tail = TAIL * (1.0 - self.cold / self.frozen);
        if progress > 1.0 - tail && tail > 0.0 {
            return self.cold * libm::pow(self.frozen / self.cold, (1.0 - progress) / tail);
        }
        let ratio = self.hot / self.frozen;
        let power = libm::log(LINEAR_RATIO) / libm::log(ratio.max(LINEAR_RATIO));
        let level = 1.0 + (libm::pow(ratio, power) - 1.0) * (1.0 - progress / (1.0 - tail));
        self.frozen * libm::pow(level, 1.0 / power)
    }
}

/// Up to 512 evenly ranked positive flip costs at random local minima, ascending.
fn uphill_costs(ising: &Ising) -> Vec<f64> {
    const WANTED: usize = 512;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut costs = Vec::new();
    for _ in 0..WANTED.div_ceil(ising.len().max(32)) {
        let mut state = ising.random_state(&mut rng);
        ising.descend(&mut state);
        let all = (0..ising.len()).map(|spin| ising.flip_cost(&state, spin));
        costs.extend(all.filter(|&cost| cost > 0.0));
    }
    costs.sort_unstable_by(f64::total_cmp);
    costs.iter().copied().step_by(costs.len().div_ceil(WANTED).max(1)).collect()
}

/// The temperature at which Metropolis accepts `share` of these flips, by bisection.
fn accepting(costs: &[f64], share: f64) -> f64 {
    let level = -libm::log(share);
    let (mut low, mut high) = (costs[0] / level, costs[costs.len() - 1] / level);
    for _ in 0..12 {
        let middle = low.sqrt() * high.sqrt();
        let accepted: f64 = costs.iter().map(|cost| libm::exp(-cost / middle)).sum();
        *(if accepted < share * costs.len() as f64 { &mut low } else { &mut high }) = middle;
    }
    high
}
