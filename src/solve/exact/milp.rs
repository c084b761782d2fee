//! microlp's simplex and branch and bound, for the models that can be written as linear ones.

use std::sync::Arc;
use std::time::Duration;

use microlp::{
    ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, SolveOutcome,
    TerminationReason,
};

use crate::compile::standard::{Dialect, Standard};
use crate::model::{Model, Polynomial, Role, Term};
use crate::solve::{STEP, Search, Step};

/// Beyond this many terms the simplex is too slow to help.
const MOST_TERMS: usize = 100_000;
/// Beyond this ratio of coefficients in one row, its tolerances could hide a better point.
const TRUSTED_RANGE: f64 = 1e7;
/// The longest that one call may keep a run from being stopped.
const PATIENCE: Duration = Duration::from_millis(20);

pub struct Linear {
    original: Arc<Model>,
    standard: Standard,
    is_trusted: bool,
}

/// The least and greatest size of a coefficient.
fn sizes(polynomial: &Polynomial) -> (f64, f64) {
    let sizes = polynomial
        .terms()
        .iter()
        .filter(|term| !term.vars().is_empty())
        .map(|term| (term.coefficient.abs(), term.coefficient.abs()));
    sizes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0))
}

/// A power of two that brings a row's smallest coefficient near 1, which changes no digit.
fn scale(polynomial: &Polynomial) -> f64 {
    libm::exp2(-libm::log2(sizes(polynomial).0).floor())
}

impl Linear {
    /// `None` for a model that is large, or has so many products that its relaxation is useless.
    pub fn new(model: &Arc<Model>) -> Option<Arc<Self>> {
        let terms = || {
            model
                .constraints()
                .iter()
                .map(|row| &row.condition.body)
                .chain([model.objective()])
                .flat_map(Polynomial::terms)
        };
        let products = terms().filter(|term| term.vars().len() > 1).count();
        if terms().count() > MOST_TERMS || products > 50 + 3 * model.variables().len() {
            return None;
        }
        let standard = Standard::new(model, Dialect { degree: 1, is_dimod: false })?;
        let bodies = standard
            .model
            .constraints()
            .iter()
            .map(|row| &row.condition.body)
            .chain([standard.model.objective()]);
        let is_trusted = bodies.map(sizes).all(|(least, most)| most <= TRUSTED_RANGE * least);
        Some(Arc::new(Self { original: Arc::clone(model), standard, is_trusted }))
    }

    /// Whether its first LP is likely to take only a part of a second. Nothing else runs meanwhile.
    pub fn is_quick(&self) -> bool {
        let rows = self.standard.model.constraints();
        rows.len() as u64
            * rows.iter().map(|row| row.condition.body.terms().len() as u64).sum::<u64>()
            < 20_000_000
    }

    /// The value of an original variable's counterpart.
    fn spelled(&self, index: usize, value: f64) -> f64 {
        let spelling = &self.standard.spellings[index];
        let slope = spelling.terms().last().map_or(1.0, |term| term.coefficient);
        self.standard.model.variables()[index].domain.nearest((value - spelling.constant()) / slope)
    }
}

pub struct Milp {
    linear: Arc<Linear>,
    /// Each variable's column, or its value if it is fixed.
    columns: Vec<Result<microlp::Variable, f64>>,
    /// Before the first step, the problem; then the search so far.
    problem: Option<Problem>,
    outcome: Option<SolveOutcome>,
    start: Option<Vec<(microlp::Variable, f64)>>,
    /// The energy is this plus the problem's objective over its scale.
    offset: f64,
    /// The nodes to reach in this step, the pivots before it, and the work of one pivot.
    nodes: u64,
    pivots: u64,
    pivot_cost: u64,
    /// Work done ahead, which later steps pay off.
    debt: u64,
    found: Option<Vec<f64>>,
    bound: f64,
    pub is_unbounded: bool,
}

impl Milp {
    /// The whole model, or the neighbourhood in which some of its variables have a value.
    pub fn new(linear: &Arc<Linear>, fixed: impl Fn(usize) -> Option<f64>) -> Self {
        let model = &linear.standard.model;
        let (mut costs, factor) =
            (vec![0.0; model.variables().len()], model.sense().sign() * scale(model.objective()));
        model.objective().terms().iter().for_each(|term| {
            term.vars().iter().for_each(|var| costs[var.index()] = term.coefficient)
        });
        let (mut problem, mut offset) =
            (Problem::new(OptimizationDirection::Minimize), model.objective().constant());
        let mut column = |(index, variable): (usize, &crate::model::Variable)| {
            let (lower, upper) = variable.bounds();
            let is_own = linear
                .original
                .variables()
                .get(index)
                .is_some_and(|own| !matches!(own.role, Role::Indicator(_)));
            match is_own.then(|| fixed(index)).flatten().map(|value| linear.spelled(index, value)) {
                Some(value) => Err((offset += costs[index] * value, value).1),
                None if variable.domain.step().is_some() => {
                    Ok(problem.add_integer_var(factor * costs[index], (lower as i32, upper as i32)))
                }
                None => Ok(problem.add_var(factor * costs[index], (lower, upper))),
            }
        };
        let columns: Vec<_> = model.variables().iter().enumerate().map(&mut column).collect();
        let mut pivot_cost = 200 + 4 * columns.iter().flatten().count() as u64;
        for row in model.constraints().iter().map(|row| &row.condition) {
            let (scale, mut shift, mut entries) = (scale(&row.body), 0.0, Vec::new());
            for term in row.body.terms() {
                match Term::vars(term).first().map_or(Err(1.0), |var| columns[var.index()]) {
                    Ok(column) => entries.push((column, scale * term.coefficient)),
                    Err(value) => shift += term.coefficient * value,
                }
            }
            let sides = match row.relation.limits() {
                _ if entries.is_empty() && row.body.degree() > 0 => vec![],
                (lower, upper) if lower == upper => vec![(ComparisonOp::Eq, lower)],
                (lower, upper) => vec![(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)],
            };
            for (side, limit) in sides.into_iter().filter(|side| side.1.is_finite()) {
                problem.add_constraint(entries.iter().copied(), side, scale * (limit - shift));
                pivot_cost += 12 + 2 * entries.len() as u64;
            }
        }
        let (linear, problem, offset) =
            (Arc::clone(linear), Some(problem), model.sense().sign() * offset);
        let (outcome, start, found, bound) = (None, None, None, f64::NEG_INFINITY);
        Self {
            linear,
            columns,
            problem,
            outcome,
            start,
            offset,
            nodes: 0,
            pivots: 0,
            pivot_cost,
            debt: 0,
            found,
            bound,
            is_unbounded: false,
        }
    }

    /// Whether a proof would hold for the model. The library's integers end at 2³¹, so every point
    /// must lie within that, or else every one whose energy is no more than `cutoff`.
    fn can_prove(&self, cutoff: Option<f64>) -> bool {
        let model = &self.linear.standard.model;
        let fits = |bounds: &dyn Fn(usize) -> (f64, f64)| {
            model.variables().iter().enumerate().all(|(index, variable)| {
                variable.domain.step().is_none()
                    || bounds(index).0.abs().max(bounds(index).1.abs()) < 2e9
            })
        };
        let fits_below = |cutoff| {
            let row = (model.objective() * model.sense().sign()).at_most(cutoff);
            let bounds = model.implied_bounds(Some(&row));
            fits(&|index| bounds[index])
        };
        self.linear.is_trusted
            && (fits(&|index| model.variables()[index].bounds()) || cutoff.is_some_and(fits_below))
    }

    fn point(&self, solution: &microlp::Solution) -> Vec<f64> {
        let Linear { original, standard, .. } = &*self.linear;
        let values =
            self.columns.iter().zip(standard.model.variables()).map(|(column, variable)| {
                let value = column.map_or_else(|fixed| fixed, |column| solution.var_value(column));
                variable.domain.nearest(if (value - value.round()).abs() < 1e-11 {
                    value.round()
                } else {
                    value
                })
            });
        let values: Vec<f64> = values.collect();
        let spelled = standard.spellings.iter().zip(original.variables());
        let mut point: Vec<f64> = spelled
            .map(|(spelling, variable)| {
                variable.fixed.unwrap_or_else(|| variable.domain.nearest(spelling.value(&values)))
            })
            .collect();
        original.complete(&mut point);
        point
    }

    fn call(&mut self) -> Option<Result<SolveOutcome, microlp::Error>> {
        if let Some(problem) = self.problem.take() {
            let mut options = SolveOptions::default();
            (options.time_limit, options.node_limit, options.warm_start) =
                (Some(PATIENCE), Some(0), self.start.take());
            (options.tolerances.prune_epsilon, options.int_tol) = (1e-12, 1e-9);
            return Some(problem.solve_with(options));
        }
        let (outcome, mut options) = (self.outcome.take()?, ResumeOptions::default());
        (options.time_limit, options.node_limit) =
            (Some(PATIENCE), Some(self.nodes.saturating_sub(outcome.stats().nodes_solved)));
        Some(outcome.resume_with(options))
    }
}

impl Search<Vec<f64>> for Milp {
    fn advance(&mut self) -> Step {
        if self.debt >= STEP {
            self.debt -= STEP;
            return Step::Going;
        }
        let outcome = match self.call() {
            Some(Ok(outcome)) => outcome,
            failure => {
                self.is_unbounded = matches!(failure, Some(Err(microlp::Error::Unbounded)));
                if matches!(failure, Some(Err(microlp::Error::Infeasible))) && self.can_prove(None)
                {
                    self.bound = f64::INFINITY;
                }
                return Step::Ended;
            }
        };
        let (stats, reason) = (outcome.stats(), outcome.termination_reason());
        if reason == TerminationReason::TimeLimit {
            self.outcome = Some(outcome);
            return Step::Waiting;
        }
        self.found = outcome.solution().map(|solution| self.point(solution));
        let (model, unit) =
            (&self.linear.original, scale(self.linear.standard.model.objective()).recip());
        let proved = outcome
            .solution()
            .filter(|_| reason == TerminationReason::ProvenOptimal)
            .map(microlp::Solution::objective);
        let cutoff = proved.map(|proved| self.offset + proved * unit);
        if let Some(bound) = proved.or(stats.best_bound).filter(|_| self.can_prove(cutoff)) {
            let (bound, noise) = (
                self.offset + bound * unit,
                1e-6 * unit + 1e-9 * (bound * unit).abs() + 1e-14 * self.offset.abs(),
            );
            let constant = model.sense().sign() * model.objective().constant();
            self.bound = match self.found.as_ref().and_then(|point| model.feasible_energy(point)) {
                Some(energy) if proved.is_some() && (energy - bound).abs() <= noise => energy,
                _ if super::has_whole_steps(model) => (bound - noise - constant).ceil() + constant,
                _ => bound - noise,
            };
        }
        let work = (stats.lp_iterations - self.pivots + 8) * self.pivot_cost;
        let each = self.pivot_cost * (4 + stats.lp_iterations / stats.nodes_solved.max(1));
        (self.pivots, self.nodes) = (stats.lp_iterations, stats.nodes_solved + STEP.div_ceil(each));
        (self.debt, self.outcome) = ((self.debt + work).saturating_sub(STEP), Some(outcome));
        Step::ended_if(reason != TerminationReason::NodeLimit)
    }

    fn states(&self) -> Vec<Vec<f64>> {
        Vec::from_iter(self.found.clone())
    }

    fn bound(&self) -> f64 {
        self.bound
    }

    /// Only a point that comes before the first step is of use.
    fn offer(&mut self, point: &Vec<f64>, _: f64) {
        let values = self.columns.iter().zip(point).enumerate();
        let values = values.filter_map(|(index, (column, &value))| {
            Some((column.ok()?, self.linear.spelled(index, value)))
        });
        self.start = self.problem.is_some().then(|| values.collect());
    }
}
