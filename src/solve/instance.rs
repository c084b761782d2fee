//! A model made ready for the methods: the forms of it that several of them share.

use std::sync::{Arc, OnceLock};

use super::method::Pool;
use super::milp::LinearModel;
use super::propagation::Propagators;
use super::{Request, Solver};
use crate::compile::{Expansion, Style, expand, expanded_size};
use crate::model::{Constraint, Model};
use crate::structure::{AssignmentCosts, Cover, Flattened, Structure};

/// The reads that come before a long LP, which may never end and is slow to interrupt.
const READS_BEFORE_LONG_LP: u32 = 10;
/// Beyond this many terms, a proof is too unlikely for `auto` to prepare one.
const MOST_TERMS_TO_PROVE: u64 = 400_000;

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
    /// The provers read only polynomials, so they work on this where the model has definitions.
    expansion: Option<Expansion>,
    /// `None` unless a proof is wanted and every variable has finitely many values.
    pub propagators: Option<Arc<Propagators>>,
    /// `None` unless a proof is wanted and the model is small and nearly linear.
    pub linear: Option<Arc<LinearModel>>,
    /// Whether it needs no rewriting to be linear: it has no product, definition or soft constraint.
    pub is_linear_as_written: bool,
}

impl Instance {
    pub fn new(model: &Arc<Model>, request: Request, wants_proof: bool) -> Arc<Self> {
        let bounded = model.bounded().map_or_else(|| Arc::clone(model), Arc::new);
        // Indicators add no variables to choose, so each optimum is listed once.
        let style = if request.wants_all_optima { Style::Indicators } else { Style::Rows };
        let proves = wants_proof
            && (request.solver == Solver::Exact
                || expanded_size(&bounded, style) <= MOST_TERMS_TO_PROVE);
        let mut expansion = None;
        let mut polynomial = None;
        if proves && bounded.has_definitions() {
            expansion = Expansion::new(&bounded, style, &[]).ok();
            polynomial = expansion.as_ref().map(|expansion| Arc::new(expansion.model.clone()));
        } else if proves {
            polynomial = Some(Arc::clone(&bounded));
        }
        let linear =
            polynomial.as_ref().filter(|_| !request.wants_all_optima).and_then(LinearModel::new);
        Arc::new(Self {
            model: Arc::clone(model),
            structure: Structure::of(&bounded),
            flattened: OnceLock::new(),
            assignment_costs: OnceLock::new(),
            cover: OnceLock::new(),
            propagators: polynomial.as_ref().and_then(Propagators::new),
            is_linear_as_written: linear.is_some() && expansion.is_none() && is_linear(model),
            linear,
            expansion,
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
        self.expansion.is_some()
    }

    /// The model's point for one of the provers'.
    pub fn original_point(&self, point: Vec<f64>) -> Vec<f64> {
        match &self.expansion {
            Some(expansion) => expansion.to_original(&point),
            None => point,
        }
    }

    /// The provers' point for one of the model's.
    pub fn expanded_point(&self, point: &[f64]) -> Vec<f64> {
        match &self.expansion {
            Some(expansion) => expansion.from_original(point),
            None => point.to_vec(),
        }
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

/// An instance that suits the heuristics for linear models.
#[derive(Clone)]
pub(super) struct LinearInstance {
    pub instance: Arc<Instance>,
    pub linear: Arc<LinearModel>,
}

impl LinearInstance {
    /// `None` unless the whole portfolio was asked for, and the linear form has integers to choose.
    pub fn of(instance: &Arc<Instance>) -> Option<Self> {
        let linear = Arc::clone(instance.linear.as_ref()?);
        let is_suited =
            instance.request.solver == Solver::Auto && !linear.chosen_columns().is_empty();
        is_suited.then(|| Self { instance: Arc::clone(instance), linear })
    }

    /// The model's point for the values of the linear program's columns.
    pub fn point(&self, values: &[f64]) -> Vec<f64> {
        self.instance.original_point(self.linear.original_point(values))
    }
}

/// A model of polynomials alone that is feasible exactly when this one is; `None` if that is large.
pub(super) fn polynomial_form(model: &Arc<Model>) -> Option<Arc<Model>> {
    if !model.has_definitions() {
        return Some(Arc::clone(model));
    }
    let is_small = expanded_size(model, Style::Rows) <= MOST_TERMS_TO_PROVE;
    Some(Arc::new(is_small.then(|| expand(model).ok())??.model))
}

fn is_linear(model: &Model) -> bool {
    let is_linear_row = |row: &Constraint| row.is_hard() && row.condition.body.degree() <= 1;
    model.objective().degree() <= 1 && model.constraints().iter().all(is_linear_row)
}
