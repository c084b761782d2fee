//! Taking any sample downhill.

use std::sync::Arc;

use annealab_kernels::descent::Descent;
use annealab_kernels::ising::Ising;
use annealab_kernels::local_search::LocalSearch;
use annealab_kernels::{Search, Step, random};

use super::samplers::ising;
use crate::compile::own_bqm;
use crate::model::{Model, Vartype};
use crate::structure::{Flattened, Structure};

/// The sweeps of a descent by the local search, which stops long before that on most models.
const DESCENT_SWEEPS: u64 = 40;

/// Lowers points of one model.
pub(crate) enum Polisher {
    /// For a QUBO or an Ising model: the steepest flips.
    Flips { ising: Arc<Ising>, vartype: Vartype },
    /// For any other: the local search's moves, which know the constraints.
    Moves(Flattened),
}

impl Polisher {
    pub fn new(model: &Model) -> Self {
        match own_bqm(model) {
            Some(bqm) => Self::Flips { ising: Arc::new(ising(&bqm)), vartype: bqm.vartype() },
            None => Self::Moves(Flattened::new(model, &Structure::of(model))),
        }
    }

    pub fn polish(&self, model: &Model, point: &[f64]) -> Vec<f64> {
        match self {
            Self::Flips { ising, vartype } => {
                let mut descent = Descent::new(ising, ising.adopt(|bit| point[bit] > 0.0));
                while descent.advance() != Step::Ended {}
                let state = ising.restore(&descent.states()[0]);
                state.into_iter().map(|is_up| vartype.value(is_up)).collect()
            }
            Self::Moves(flattened) => {
                let search =
                    LocalSearch::new(&flattened.arrays, random(0, 0), DESCENT_SWEEPS, Some(point));
                let mut descent = search.without_uphill_moves();
                while descent.advance() != Step::Ended {}
                flattened.point(model, descent.best())
            }
        }
    }
}
