//! A flattened model, and the way back from the search's points.

use std::sync::Arc;

use annealab_kernels::local_search::{FlatModel, LocalSearch};
use annealab_kernels::{Search, Step, random};

use super::flattener::Flattener;
use crate::model::Model;
use crate::structure::Structure;
use crate::structure::slack::Slack;

/// The length of the search that looks for a feasible point on the compiler's behalf.
const QUICK_SWEEPS: u64 = 200;
const QUICK_STEPS: usize = 12;

pub(crate) struct Flattened {
    pub arrays: Arc<FlatModel>,
    slacks: Vec<Slack>,
}

impl Flattened {
    pub fn new(model: &Model, structure: &Structure) -> Self {
        let slacks = Slack::find(model, structure);
        let arrays = Arc::new(Flattener::flatten(model, structure, &slacks));
        Self { arrays, slacks }
    }

    /// The model's point for one of the search's, with all that the search leaves out filled in.
    pub fn point(&self, model: &Model, values: &[f64]) -> Vec<f64> {
        let mut point = tidied(model, values.to_vec());
        for slack in &self.slacks {
            slack.fill_in(model, &mut point);
        }
        point
    }

    /// The energy of a feasible point, if a short search with a fixed seed finds one.
    pub fn quick_feasible_energy(model: &Model) -> Option<f64> {
        let flattened = Self::new(model, &Structure::of(model));
        let mut search = LocalSearch::new(&flattened.arrays, random(0, 0), QUICK_SWEEPS, None);
        for _ in 0..QUICK_STEPS {
            if search.advance() == Step::Ended {
                break;
            }
        }
        model.feasible_energy(&flattened.point(model, search.best()))
    }
}

/// A search's point with its grid values as they would be written, and its computed variables set.
pub(crate) fn tidied(model: &Model, mut point: Vec<f64>) -> Vec<f64> {
    for (value, variable) in point.iter_mut().zip(model.variables()) {
        if variable.fixed.is_none() && !variable.is_computed() {
            *value = variable.domain.nearest(*value);
        }
    }
    model.complete(&mut point);
    point
}
