//! A model made ready for the methods: the forms of it that several of them share.

use std::sync::{Arc, OnceLock};

use super::method::Pool;
use super::milp::LinearModel;
use super::propagation::Propagators;
use super::{Request, Solver};
use crate::model::{Constraint, Model};
use crate::structure::{AssignmentCosts, Cover, Flattened, Structure};

/// The reads that come before a long LP, which may never end and is slow to interrupt.
const READS_BEFORE_LONG_LP: u32 = 10;

pub(super) struct Instance {
    /// The model as its author wrote it.
    pub model: Arc<Model>,
    /// The same, with the bounds that its rows imply on integers that have none.
    pub bounded: Arc<Model>,
    pub request: Request,
    pub structure: Structure,
    flattened: OnceLock<Flattened>,
    assignment_costs: OnceLock<Option<Arc<AssignmentCosts>>>,
    cover: OnceLock<Option<Cover>>,
    /// `None` unless a proof is wanted and every variable has finitely many values.
    pub propagators: Option<Arc<Propagators>>,
    /// `None` unless a proof is wanted and the model is small and nearly linear.
    pub linear: Option<Arc<LinearModel>>,
}

impl Instance {
    pub fn new(model: &Arc<Model>, request: Request, wants_proof: bool) -> Arc<Self> {
        let bounded = model.bounded().map_or_else(|| Arc::clone(model), Arc::new);
        let polynomial = polynomial_form(&bounded).filter(|_| wants_proof);
        Arc::new(Self {
            model: Arc::clone(model),
            structure: Structure::of(&bounded),
            flattened: OnceLock::new(),
            assignment_costs: OnceLock::new(),
            cover: OnceLock::new(),
            propagators: polynomial.as_ref().and_then(Propagators::new),
            linear: polynomial
                .as_ref()
                .filter(|_| !request.wants_all_optima)
                .and_then(LinearModel::new),
            bounded,
            request,
        })
    }

    /// The model as the local search reads it.
    pub fn flattened(&self) -> &Flattened {
        self.flattened.get_or_init(|| Flattened::new(&self.bounded, &self.structure))
    }

    /// The model in which to look for structure; `None` unless the whole portfolio was asked for.
    pub fn model_for_specialists(&self) -> Option<&Model> {
        (self.request.solver == Solver::Auto).then_some(&*self.bounded)
    }

    /// The costs of the model's permutation, if it has one and specialists are wanted.
    pub fn assignment_costs(&self) -> Option<&Arc<AssignmentCosts>> {
        let find =
            || AssignmentCosts::find(self.model_for_specialists()?, &self.structure).map(Arc::new);
        self.assignment_costs.get_or_init(find).as_ref()
    }

    /// The same for the cover that it is, or is the complement of.
    pub fn cover(&self) -> Option<&Cover> {
        self.cover
            .get_or_init(|| Cover::find(self.model_for_specialists()?, &self.structure))
            .as_ref()
    }

    /// Whether the provers work on other variables than the model's own.
    pub fn is_expanded(&self) -> bool {
        self.model.has_definitions()
    }

    /// The model's point for one of the provers'.
    pub fn original_point(&self, point: Vec<f64>) -> Vec<f64> {
        point
    }

    /// The provers' point for one of the model's.
    pub fn expanded_point(&self, point: &[f64]) -> Vec<f64> {
        point.to_vec()
    }

    pub fn has_soft_constraints(&self) -> bool {
        !self.model.constraints().iter().all(Constraint::is_hard)
    }

    /// Whether the first LP is a long one, and the local search has yet to have its head start.
    pub fn is_too_early_for_long_lp(&self, pool: &Pool) -> bool {
        self.linear.as_ref().is_some_and(|linear| !linear.is_quick)
            && pool.reads_ended < READS_BEFORE_LONG_LP
    }
}

/// A model of polynomials alone that is feasible exactly when this one is; `None` if that is large.
pub(super) fn polynomial_form(model: &Arc<Model>) -> Option<Arc<Model>> {
    (!model.has_definitions()).then(|| Arc::clone(model))
}
