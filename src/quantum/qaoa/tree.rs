//! QAOA on the infinite regular tree, whose best angles suit any sparse graph of that degree.
//!
//! With D + 1 neighbours at each vertex, the cost is (ΣZZ + h·ΣZ)/√D.

use annealab_kernels::qaoa_tree::{TreeExpectations, expectations};

use super::train::deepened;
use super::{Qaoa, check_angles, interleave, ramp};
use crate::model::Limit;
use crate::quantum::minimise::{bfgs, differences};
use crate::text::Diagnostic;

/// A tree, with a field on each vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tree {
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
    /// (D + 1)/2·⟨ZZ⟩ + h·⟨Z⟩.
    pub energy: f64,
}

impl Tree {
    /// `degree` is D + 1.
    pub fn new(degree: u32, field: f64) -> Result<Self, Diagnostic> {
        if !(2..=1_000_000).contains(&degree) || !field.is_finite() {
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
        check_angles(&angles, Limit::TREE_LAYERS).map(|()| self.at(&angles))
    }

    /// The gammas and betas of the least energy that is found from ramps and from the depth before.
    pub fn best_angles(self, layers: usize) -> Result<[Vec<f64>; 2], Diagnostic> {
        Limit::TRAINED_TREE_LAYERS.check(layers)?;
        check_angles(&ramp(layers, 1.0, 1.0), Limit::TRAINED_TREE_LAYERS)?;
        let children = f64::from(self.children);
        let (unit, gamma) = (
            children.sqrt() + self.field.abs(),
            0.6 / (1.0 + self.field * self.field / children).sqrt(),
        );
        let mut energy = |angles: &[f64]| {
            differences(angles, |_| 1e-6, |angles| Ok::<_, ()>(self.at(angles).energy / unit)).ok()
        };
        let mut best = Vec::new();
        for depth in 1..=layers {
            let ramps = [(0.4, -0.4), (gamma, -0.7)].map(|(gamma, beta)| ramp(depth, gamma, beta));
            let starts = (depth > 1)
                .then(|| deepened(&best))
                .into_iter()
                .chain(ramps.into_iter().filter(|_| depth <= 4));
            let found = starts.filter_map(|start| bfgs(start, 150, 1e-11, &mut energy));
            best = found
                .reduce(|best, other| if other.1 < best.1 - 1e-9 { other } else { best })
                .unwrap_or_default()
                .0;
        }
        Ok([0, 1].map(|first| best.iter().skip(first).step_by(2).copied().collect()))
    }
}

impl Qaoa {
    /// The same layers with the best angles of the tree that has this problem's mean degree and field.
    pub fn with_tree_angles(&self) -> Result<Self, Diagnostic> {
        let (fields, pairs) = (self.hamiltonian.fields(), self.hamiltonian.interactions());
        let degree = (2.0 * pairs.len() as f64 / fields.len() as f64).round_ties_even() as u32;
        if degree < 2 || pairs.iter().any(|pair| pair.bias < 0.0) {
            return Err(Diagnostic::new(
                "tree angles need positive couplings, and a mean degree of 2 or more",
            ));
        }
        let coupling = pairs.iter().map(|pair| pair.bias).sum::<f64>() / pairs.len() as f64;
        let field = fields.iter().sum::<f64>() / fields.len() as f64 / coupling;
        let [mut gammas, betas] = Tree::new(degree, field.abs())?.best_angles(self.layers())?;
        gammas.iter_mut().for_each(|gamma| *gamma /= f64::from(degree - 1).sqrt() * coupling);
        self.with_angles(&gammas, &betas)
    }
}
