//! Training that needs no settings: where to start, and how long to go on, by the problem's size.

use std::f64::consts::FRAC_PI_2;

use super::angles::{Layer, deepened};
use super::train::THOROUGH;
use super::{Hamiltonian, OneLayer, Optimiser, Qaoa, StateVector, ramp};
use crate::model::tolerance::quantum::{BETTER_START, EQUIVALENT_BETA, ROUGH_TRAINING};
use crate::model::{Bqm, Limit};
use crate::quantum::minimise::{Grid, LinePoint, Stopping, Trial};
use crate::quantum::{Update, Watch};
use crate::text::Diagnostic;

/// Up to this many qubits an evaluation is cheap, so training is thorough and has several starts.
const SMALL_PROBLEM: usize = 14;
/// When BFGS ends on a larger problem, and at a depth that is only the start for the next.
const QUICK: Stopping = Stopping { most_steps: 25, tolerance: ROUGH_TRAINING };
const INTERMEDIATE: Stopping = Stopping { most_steps: 10, tolerance: ROUGH_TRAINING };

/// The ramps that a small problem also starts from, with γ in units of the inverse local field.
const OTHER_RAMPS: [Layer; 4] = [
    Layer { gamma: 0.3, beta: -0.4 },
    Layer { gamma: 0.6, beta: -0.4 },
    Layer { gamma: 1.0, beta: -0.8 },
    Layer { gamma: 2.0, beta: -0.4 },
];
/// The tree's angles are one more start up to this depth, beyond which they take too long to find.
const DEEPEST_TREE_START: usize = 3;
/// A ramp that stands in for training peaks at this multiple of the best single layer's angles.
const RAMP_PEAK: f64 = 1.4;

/// A single layer's γ is looked for up to this, in units of the inverse local field.
const LARGEST_GAMMA: f64 = 2.0;
const BETA_GRID: Grid = Grid { low: -FRAC_PI_2, high: FRAC_PI_2, points: 32, refinements: 24 };

impl Qaoa {
    /// The layers that a problem gets unless the user says otherwise.
    pub(crate) fn usual_layers(qubits: usize) -> usize {
        match qubits {
            ..=18 => 3,
            19..=20 => 2,
            _ => 1,
        }
    }

    /// Trains with no settings, and returns the expectation if it can be known.
    ///
    /// One layer is scanned with the closed form, and each further one starts from the depth before.
    /// Small problems also start from ramps and from the tree, and keep the best. Several layers
    /// beyond the state vector's limit take the tree's angles, or else the first layer's as a ramp.
    pub fn trained(
        cost: &Bqm,
        layers: usize,
        simulator: &mut StateVector,
        watch: Watch,
    ) -> Result<(Self, Option<f64>), Diagnostic> {
        let untrained = Self::new(cost, layers)?;
        // There is a stage for each depth, and a last one for the other starts.
        let mut progress = StagedProgress { watch, stages: layers + 1, is_stopped: false };

        let single =
            best_single_layer(untrained.hamiltonian(), &mut |update| progress.report(0, update));
        let mut best = untrained.with_interleaved(&single.point)?;
        let mut expectation = single.value;
        if layers == 1 {
            return Ok((best, Some(expectation)));
        }
        if Limit::QUBITS.check(cost.len()).is_err() {
            let angles = ramp(layers, RAMP_PEAK * single.point[0], RAMP_PEAK * single.point[1]);
            let qaoa =
                untrained.with_tree_angles().or_else(|_| untrained.with_interleaved(&angles))?;
            return Ok((qaoa, None));
        }

        let is_small = cost.len() <= SMALL_PROBLEM;
        let at_full_depth = if is_small { THOROUGH } else { QUICK };
        for depth in 2..=layers {
            if progress.is_stopped {
                // Layers of zeros change nothing, so the expectation stays.
                best.angles.resize(2 * layers, 0.0);
                break;
            }
            best.angles = deepened(&best.angles);
            let stopping = if depth == layers { at_full_depth } else { INTERMEDIATE };
            let watch = &mut |update| progress.report(depth - 1, update);
            expectation = best.train_until(stopping, simulator, Optimiser::Bfgs, watch)?;
        }

        if is_small && !progress.is_stopped {
            let margin = BETTER_START * untrained.hamiltonian().scale();
            for mut other in untrained.other_starts() {
                let watch = &mut |update| progress.report(layers, update);
                let reached = other.train(simulator, Optimiser::Bfgs, watch)?;
                if reached < expectation - margin {
                    best = other;
                    expectation = reached;
                }
                if progress.is_stopped {
                    break;
                }
            }
        }
        Ok((best, Some(expectation)))
    }

    /// The same layers on each of the [`OTHER_RAMPS`], and at the tree's angles where they apply.
    fn other_starts(&self) -> Vec<Self> {
        let field = self.hamiltonian().scale();
        let on_ramp = |peak: &Layer| {
            self.with_interleaved(&ramp(self.layers(), peak.gamma / field, peak.beta)).ok()
        };
        let mut starts: Vec<Self> = OTHER_RAMPS.iter().filter_map(on_ramp).collect();
        if self.layers() <= DEEPEST_TREE_START
            && let Ok(from_tree) = self.with_tree_angles()
        {
            starts.push(from_tree);
        }
        starts
    }
}

/// Shows several stages to the watcher as one, and remembers that it has asked to stop.
struct StagedProgress<'a> {
    watch: Watch<'a>,
    stages: usize,
    is_stopped: bool,
}

impl StagedProgress<'_> {
    fn report(&mut self, stage: usize, update: Update) -> bool {
        if !self.is_stopped {
            let fraction = (stage as f64 + update.fraction) / self.stages as f64;
            self.is_stopped = !(self.watch)(Update { fraction, ..update });
        }
        !self.is_stopped
    }
}

/// The best `[γ, β]` of one layer. Each γ has its best β found cheaply, so the search is along a line.
fn best_single_layer(hamiltonian: &Hamiltonian, watch: Watch) -> Trial {
    let grid =
        Grid { low: 0.0, high: LARGEST_GAMMA / hamiltonian.scale(), points: 16, refinements: 11 };
    let mut best = Trial { point: vec![0.0, 0.0], value: hamiltonian.constant() };
    let mut trials = 0.0;
    let mut is_stopped = false;
    grid.minimise(&mut |gamma| {
        if is_stopped {
            return f64::INFINITY;
        }
        let LinePoint { x: beta, value } = best_beta(hamiltonian, gamma);
        if value < best.value {
            best = Trial { point: vec![gamma, beta], value };
        }
        trials += 1.0;
        is_stopped =
            !watch(Update { fraction: trials / grid.evaluations() as f64, value: Some(value) });
        value
    });
    best
}

fn best_beta(hamiltonian: &Hamiltonian, gamma: f64) -> LinePoint {
    let mut expectation = OneLayer::at(hamiltonian, gamma);
    let best = BETA_GRID.minimise(&mut expectation);
    // Without fields the expectation repeats every π/2, and the β nearer 0 suits further layers.
    let twin = best.x - best.x.signum() * FRAC_PI_2;
    let is_equivalent = expectation(twin) <= best.value + EQUIVALENT_BETA * best.value.abs();
    if is_equivalent && twin.abs() < best.x.abs() { LinePoint { x: twin, ..best } } else { best }
}
