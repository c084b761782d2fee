//! One anneal: its temperatures, the Metropolis rule, and the weights of the hard rows.

use std::ops::Range;
use std::sync::Arc;

use rand::Rng;

use super::model::FlatModel;
use super::state::State;
use crate::tolerance;
use crate::{Random, STEP, Search, Step};

/// The factor on a broken row's weight after each sweep.
const WEIGHT_GROWTH: f64 = 1.08;
/// The factor on every weight after a sweep that met a feasible point.
const FADING_WHEN_FEASIBLE: f64 = 0.97;
/// The same after a sweep that met none.
const FADING_WHEN_INFEASIBLE: f64 = 0.998;
/// No weight exceeds a typical move's cost by more than this factor.
const HEAVIEST_WEIGHT: f64 = 1e9;
/// The moves whose costs set the temperatures.
const PROBES: usize = 200;
/// The part of an anneal that cools. The rest only descends.
const COOLING_PART: f64 = 0.95;
/// A move that costs this many temperatures is as good as never accepted.
const HOPELESS_COST: f64 = 16.0;
const SWEEPS_BETWEEN_REFRESHES: u64 = 256;

/// Where a model freezes is only guessed, so each anneal draws its own first and last temperature.
/// They are places between the coldest guess at 0 and the hottest at 1, on a logarithmic scale.
struct TemperatureRanges {
    first: Range<f64>,
    last: Range<f64>,
}

const FROM_RANDOM_POINT: TemperatureRanges = TemperatureRanges { first: 0.7..1.0, last: 0.0..0.25 };
const FROM_GIVEN_POINT: TemperatureRanges = TemperatureRanges { first: 0.3..0.8, last: 0.0..0.1 };

/// A cool anneal begins this far up from its last temperature towards its usual first.
const COOL_START: f64 = 0.4;

pub struct LocalSearch {
    model: Arc<FlatModel>,
    pub(super) state: State,
    first_temperature: f64,
    last_temperature: f64,
    is_descent: bool,
    /// The size of a usual move's cost.
    typical_cost: f64,
    sweeps: u64,
    swept: u64,
    moves_left_in_sweep: usize,
    was_feasible_in_sweep: bool,
}

impl LocalSearch {
    /// An anneal from a random point, or a cooler one from `start`.
    pub fn new(model: &Arc<FlatModel>, rng: Random, sweeps: u64, start: Option<&[f64]>) -> Self {
        let mut state = State::new(model, rng, start);
        let costs = MoveCosts::probe(model, &mut state);
        let coldest = costs.coldest_temperature();
        let hottest = (costs.upper_quartile / 2.0).max(2.0 * coldest);
        let ranges = if start.is_some() { FROM_GIVEN_POINT } else { FROM_RANDOM_POINT };
        let mut draw =
            |range| coldest * libm::pow(hottest / coldest, state.rng.random_range(range));
        let first_temperature = draw(ranges.first);
        let last_temperature = draw(ranges.last);
        state.weights.fill(costs.median);
        Self {
            model: Arc::clone(model),
            state,
            first_temperature,
            last_temperature,
            is_descent: false,
            typical_cost: costs.median,
            sweeps,
            swept: 0,
            moves_left_in_sweep: model.moves_per_sweep,
            was_feasible_in_sweep: false,
        }
    }

    /// The same search, begun so cool that it keeps most of the point that it starts from.
    pub fn cool(self) -> Self {
        let range = self.first_temperature / self.last_temperature;
        let first_temperature = self.last_temperature * libm::pow(range, COOL_START);
        Self { first_temperature, ..self }
    }

    /// The same search with no uphill moves.
    pub fn without_uphill_moves(self) -> Self {
        Self { is_descent: true, ..self }
    }

    /// The best feasible point so far, or else the least violating.
    pub fn best(&self) -> &[f64] {
        &self.state.best
    }

    fn temperature(&self) -> f64 {
        let progress = (self.swept + 1) as f64 / self.sweeps as f64 / COOLING_PART;
        if self.is_descent || progress > 1.0 {
            return 0.0;
        }
        self.first_temperature * libm::pow(self.last_temperature / self.first_temperature, progress)
    }

    fn end_sweep(&mut self) {
        let state = &mut self.state;
        let fading =
            if self.was_feasible_in_sweep { FADING_WHEN_FEASIBLE } else { FADING_WHEN_INFEASIBLE };
        for weight in &mut state.weights {
            *weight = (*weight * fading).max(self.last_temperature);
        }
        for &row in state.broken.members() {
            let weight = &mut state.weights[row as usize];
            *weight = (*weight * WEIGHT_GROWTH).min(HEAVIEST_WEIGHT * self.typical_cost);
        }
        state.work += state.weights.len() as u64;
        self.was_feasible_in_sweep = false;
        self.moves_left_in_sweep = self.model.moves_per_sweep;
        self.swept += 1;
        if self.swept.is_multiple_of(SWEEPS_BETWEEN_REFRESHES) {
            state.refresh(&self.model);
        }
    }
}

impl State {
    /// Tries one move by the Metropolis rule.
    #[inline]
    pub(super) fn try_move(&mut self, model: &FlatModel, temperature: f64) {
        self.propose(model);
        let cost = self.move_cost(model);
        let is_accepted = cost <= 0.0
            || (cost < HOPELESS_COST * temperature
                && self.rng.random::<f64>() < libm::exp(-cost / temperature));
        if is_accepted { self.keep(model) } else { self.undo(model) }
    }
}

/// The sizes of what random moves would change the energy by, leaving out those that change nothing.
struct MoveCosts {
    smallest: f64,
    median: f64,
    upper_quartile: f64,
    /// The least difference between two sizes, or between a size and zero.
    finest_gap: f64,
}

impl MoveCosts {
    fn probe(model: &FlatModel, state: &mut State) -> Self {
        let mut sizes = Vec::new();
        for _ in 0..PROBES {
            state.propose(model);
            sizes.push(state.move_cost(model).abs());
            state.undo(model);
        }
        sizes.retain(|&size| size > 0.0);
        sizes.sort_unstable_by(f64::total_cmp);
        let quantile = |part: f64| {
            let position = (part * sizes.len() as f64) as usize;
            sizes.get(position).copied().unwrap_or(model.finest_cost)
        };
        let smallest = quantile(0.0);
        let median = quantile(0.5);
        let gaps = sizes.windows(2).map(|pair| pair[1] - pair[0]);
        let real_gaps = gaps.filter(|&gap| gap > tolerance::SAME_MOVE_COST * median);
        Self {
            smallest,
            median,
            upper_quartile: quantile(0.75),
            finest_gap: real_gaps.fold(smallest, f64::min),
        }
    }

    /// Cold enough to refuse the smallest uphill move, but no colder than it takes to tell the
    /// closest two moves apart.
    fn coldest_temperature(&self) -> f64 {
        let refuses_smallest = (self.median / 200.0).min(self.smallest / 4.0);
        refuses_smallest.max(self.finest_gap / 8.0).min(self.median / 8.0)
    }
}

impl Search<Vec<f64>> for LocalSearch {
    fn advance(&mut self) -> Step {
        let end = self.state.work + STEP;
        while self.swept < self.sweeps && self.state.work < end {
            let temperature = self.temperature();
            while self.moves_left_in_sweep > 0 && self.state.work < end {
                self.state.try_move(&self.model, temperature);
                self.was_feasible_in_sweep |= self.state.broken.is_empty();
                self.moves_left_in_sweep -= 1;
            }
            if self.moves_left_in_sweep == 0 {
                self.end_sweep();
            }
        }
        Step::ended_if(self.swept == self.sweeps)
    }

    fn states(&self) -> Vec<Vec<f64>> {
        vec![self.best().to_vec()]
    }

    fn progress(&self) -> f64 {
        self.swept as f64 / self.sweeps as f64
    }
}
