//! A solver at work on a sub-problem, with its points and proofs turned into the model's.
//!
//! A solver works within tolerances. So its points are rounded and then judged by the model, and
//! its bound is lowered by what it may be off by.

use std::sync::Arc;

use annealab_kernels::{Search, Step};

use super::highs::{self, Job};
use super::microlp::{LARGEST_INTEGER, Microlp};
use super::solver::{Ending, MilpSolver, Update};
use super::subproblem::Scope;
use super::{LinearModel, Subproblem};
use crate::model::tolerance::proof as tolerance;
use crate::structure::has_whole_energies;

/// The solver to use.
#[derive(Clone, Copy)]
pub enum Engine {
    /// Its steps are the same on every machine.
    Microlp,
    /// It works beside its caller, who should do nothing else until it ends.
    Highs(Job),
}

pub struct Milp {
    linear: Arc<LinearModel>,
    subproblem: Subproblem,
    engine: Engine,
    solver: Box<dyn MilpSolver>,
    /// The solver's best point, as the model's.
    found: Option<Vec<f64>>,
    /// The least energy of a feasible point that was found or offered.
    best_energy: f64,
    bound: f64,
    /// The values of the whole program's columns at the solver's best point, before any rounding.
    pub values: Vec<f64>,
    /// Those of a relaxation that HiGHS has solved.
    pub reduced_costs: Option<Vec<f64>>,
    pub ending: Option<Ending>,
}

impl Milp {
    pub fn new(linear: &Arc<LinearModel>, subproblem: Subproblem, engine: Engine) -> Self {
        let solver: Box<dyn MilpSolver> = match engine {
            Engine::Microlp => Box::new(Microlp::new(&subproblem.program)),
            Engine::Highs(job) => highs::solver(subproblem.program.clone(), job),
        };
        Self {
            linear: Arc::clone(linear),
            subproblem,
            engine,
            solver,
            found: None,
            best_energy: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            values: Vec::new(),
            reduced_costs: None,
            ending: None,
        }
    }

    /// The whole model.
    pub fn whole(linear: &Arc<LinearModel>, engine: Engine) -> Self {
        Self::new(linear, Subproblem::whole(&linear.program), engine)
    }

    /// The best point so far. The model may yet reject it.
    pub fn found(&self) -> Option<&Vec<f64>> {
        self.found.as_ref()
    }

    pub fn is_awaiting_highs(&self) -> bool {
        matches!(self.engine, Engine::Highs(_)) && self.ending.is_none()
    }

    /// Whether the solver has proved that the model is unbounded, if it is feasible.
    pub fn has_endless_ray(&self) -> bool {
        let program = &self.subproblem.program;
        self.ending == Some(Ending::UnboundedIfFeasible)
            && self.linear.is_well_scaled
            && program.lower.iter().chain(&program.upper).any(|bound| bound.is_infinite())
    }

    fn note(&mut self, update: Update) {
        self.ending = update.ending;
        self.reduced_costs = update.reduced_costs;
        if let Some(values) = update.values {
            self.values = self.subproblem.whole_values(&values);
            let point = self.linear.original_point(&self.values);
            let energy = self.linear.original.feasible_energy(&point);
            self.best_energy = self.best_energy.min(energy.unwrap_or(f64::INFINITY));
            self.found = Some(point);
        }
        let scope = self.subproblem.scope;
        if self.ending == Some(Ending::Infeasible) {
            let is_refuted = self.best_energy.is_finite();
            if scope != Scope::Nothing && !is_refuted && self.can_prove(None) {
                self.bound = f64::INFINITY;
            }
        } else if let Some(bound) = update.bound.filter(|bound| bound.is_finite())
            && scope == Scope::Bound
        {
            self.note_bound(bound * self.linear.unit);
        }
    }

    /// Turns the solver's bound on the energy's variable part into one that holds for the model.
    fn note_bound(&mut self, variable_part: f64) {
        let model = &self.linear.original;
        let bound = self.linear.offset + variable_part;
        let is_optimal = self.ending == Some(Ending::Optimal);
        if !self.can_prove(is_optimal.then_some(bound)) {
            return;
        }
        let relative = if model.has_continuous_variable() {
            tolerance::LP_BOUND_CONTINUOUS
        } else {
            tolerance::LP_BOUND_RELATIVE
        };
        let rounding = tolerance::LP_BOUND_ABSOLUTE * self.linear.unit
            + relative * variable_part.abs()
            + tolerance::TIE * self.linear.offset.abs();
        let safe_bound = if is_optimal && (self.best_energy - bound).abs() <= rounding {
            self.best_energy
        } else if has_whole_energies(model) {
            let constant = model.sense().sign() * model.objective().constant();
            (bound - rounding - constant).ceil() + constant
        } else {
            bound - rounding
        };
        self.bound = self.bound.max(safe_bound);
    }

    /// Whether the solver's proof holds for the model. microlp does not see integers beyond 32 bits,
    /// so every point must lie within them, or at least every point whose energy is `cutoff` or less.
    fn can_prove(&self, cutoff: Option<f64>) -> bool {
        let model = &self.linear.standard.model;
        let integers_fit = |bounds: Vec<(f64, f64)>| {
            let mut columns = self.subproblem.program.is_integer.iter().zip(bounds);
            columns.all(|(&is_integer, (lower, upper))| {
                !is_integer || lower.abs().max(upper.abs()) < LARGEST_INTEGER
            })
        };
        let integers_fit_below = |cutoff: f64| {
            let is_good_enough = (model.objective() * model.sense().sign()).at_most(cutoff);
            integers_fit(model.implied_bounds(Some(&is_good_enough)))
        };
        self.linear.is_well_scaled
            && match self.engine {
                Engine::Highs(_) => true,
                Engine::Microlp => {
                    integers_fit(
                        model.variables().iter().map(|variable| variable.bounds()).collect(),
                    ) || cutoff.is_some_and(integers_fit_below)
                }
            }
    }
}

impl Search<Vec<f64>> for Milp {
    fn advance(&mut self) -> Step {
        if self.ending.is_some() {
            return Step::Ended;
        }
        let (step, update) = self.solver.advance();
        self.note(update);
        step
    }

    fn states(&self) -> Vec<Vec<f64>> {
        Vec::from_iter(self.found.clone())
    }

    fn bound(&self) -> f64 {
        self.bound
    }

    fn offer(&mut self, point: &Vec<f64>, energy: f64) {
        if energy >= self.best_energy {
            return;
        }
        self.best_energy = energy;
        let values = self.subproblem.own_values(&self.linear.column_values(point));
        // HiGHS completes a partial point by solving the program with those columns fixed, and
        // meanwhile tells of that program's bounds as if they were the whole's.
        let could_spoil_bound = matches!(self.engine, Engine::Highs(_))
            && self.subproblem.scope == Scope::Bound
            && values.len() < self.subproblem.program.column_count();
        if !could_spoil_bound {
            self.solver.offer(values);
        }
    }
}
