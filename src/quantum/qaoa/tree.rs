//! QAOA on the infinite regular tree, whose best angles suit any sparse graph of that degree.
//!
//! With D + 1 neighbours at each vertex, the cost is (ΣZZ + h·ΣZ)/√D.

use std::convert::Infallible;
use std::ops::RangeInclusive;

use annealab_kernels::qaoa_tree::{TreeExpectations, expectations};

use super::Qaoa;
use super::angles::{Layer, betas_of, check_angles, deepened, gammas_of, interleave};
use crate::model::Limit;
use crate::model::tolerance::quantum::{BETTER_START, TREE_DIFFERENCE_STEP, TREE_TRAINING};
use crate::quantum::minimise::{Stopping, Trial, bfgs, central_differences};
use crate::text::Diagnostic;

const DEGREES: RangeInclusive<u32> = 2..=1_000_000;
const STOPPING: Stopping = Stopping { most_steps: 150, tolerance: TREE_TRAINING };

/// The ramps that training starts from. The second's γ is scaled down as the field grows.
const GENTLE_RAMP: Layer = Layer { gamma: 0.4, beta: -0.4 };
const STEEP_RAMP: Layer = Layer { gamma: 0.6, beta: -0.7 };
/// Each layer makes an evaluation four times as dear, so deeper ones start only from the depth before.
const DEEPEST_RAMP_START: usize = 4;

/// A tree, with a field on each vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tree {
    /// D: the neighbours of a vertex other than its parent.
    children: u32,
    field: f64,
}

/// What is expected of one vertex and one edge.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Expectations {
    /// ⟨Z⟩.
    pub z: f64,
    /// ⟨ZZ⟩. With no field, (1 − ⟨ZZ⟩)/2 of the edges are cut.
    pub zz: f64,
    /// The energy for each vertex: (D + 1)/2·⟨ZZ⟩ + h·⟨Z⟩.
    pub energy: f64,
}

impl Tree {
    /// The tree in which each vertex has `degree` neighbours, which is D + 1.
    pub fn new(degree: u32, field: f64) -> Result<Self, Diagnostic> {
        if !DEGREES.contains(&degree) || !field.is_finite() {
            return Err(Diagnostic::new(
                "a tree needs a degree from 2 to 1,000,000 and a finite field",
            ));
        }
        Ok(Self { children: degree - 1, field })
    }

    fn at(self, angles: &[f64]) -> Expectations {
        let TreeExpectations { z, zz } = expectations(self.children, self.field, angles);
        Expectations { z, zz, energy: f64::from(self.children + 1) / 2.0 * zz + self.field * z }
    }

    /// The expectations after these layers.
    pub fn expectations(self, gammas: &[f64], betas: &[f64]) -> Result<Expectations, Diagnostic> {
        let angles = interleave(gammas, betas)?;
        check_angles(&angles, Limit::TREE_LAYERS)?;
        Ok(self.at(&angles))
    }

    /// The gammas and betas of the least energy that is found from ramps and from the depth before.
    pub fn best_angles(self, layers: usize) -> Result<[Vec<f64>; 2], Diagnostic> {
        Limit::TRAINED_TREE_LAYERS.check(layers)?;
        check_angles(&GENTLE_RAMP.ramp(layers), Limit::TRAINED_TREE_LAYERS)?;
        let mut angles = Vec::new();
        for depth in 1..=layers {
            angles = self.best_from(self.starts(depth, &angles));
        }
        Ok([gammas_of(&angles), betas_of(&angles)])
    }

    /// The angles to start from at one depth, given the best of the depth before.
    fn starts(self, depth: usize, shallower: &[f64]) -> Vec<Vec<f64>> {
        let mut starts = Vec::new();
        if depth > 1 {
            starts.push(deepened(shallower));
        }
        if depth <= DEEPEST_RAMP_START {
            let local_field = (1.0 + self.field * self.field / f64::from(self.children)).sqrt();
            starts.push(GENTLE_RAMP.ramp(depth));
            starts.push(Layer { gamma: STEEP_RAMP.gamma / local_field, ..STEEP_RAMP }.ramp(depth));
        }
        starts
    }

    /// The angles of the lowest minimum that BFGS reaches from these starts.
    fn best_from(self, starts: Vec<Vec<f64>>) -> Vec<f64> {
        let unit = f64::from(self.children).sqrt() + self.field.abs();
        let energy = |angles: &[f64]| Ok::<_, Infallible>(self.at(angles).energy / unit);
        let mut evaluate =
            |angles: &[f64]| central_differences(angles, |_| TREE_DIFFERENCE_STEP, energy).ok();
        let minima = starts.into_iter().filter_map(|start| bfgs(start, STOPPING, &mut evaluate));
        let lower = |best: Trial, other: Trial| {
            if other.value < best.value - BETTER_START { other } else { best }
        };
        minima.reduce(lower).unwrap_or_default().point
    }
}

impl Qaoa {
    /// The same layers with the best angles of the tree that has this problem's mean degree and field.
    pub fn with_tree_angles(&self) -> Result<Self, Diagnostic> {
        let fields = self.hamiltonian.fields();
        let pairs = self.hamiltonian.interactions();
        let degree = (2.0 * pairs.len() as f64 / fields.len() as f64).round_ties_even() as u32;
        if degree < 2 || pairs.iter().any(|pair| pair.bias < 0.0) {
            return Err(Diagnostic::new(
                "tree angles need positive couplings, and a mean degree of 2 or more",
            ));
        }
        let mean_coupling = pairs.iter().map(|pair| pair.bias).sum::<f64>() / pairs.len() as f64;
        let mean_field = fields.iter().sum::<f64>() / fields.len() as f64;
        let tree = Tree::new(degree, (mean_field / mean_coupling).abs())?;
        let [mut gammas, betas] = tree.best_angles(self.layers())?;
        // The tree's couplings are 1/√D, where this problem's are the mean coupling.
        for gamma in &mut gammas {
            *gamma /= f64::from(tree.children).sqrt() * mean_coupling;
        }
        self.with_angles(&gammas, &betas)
    }
}
