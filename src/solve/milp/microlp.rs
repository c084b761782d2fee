//! The simplex method and branch and bound of the microlp crate, run a step at a time.
//!
//! A step is a number of nodes, so it is the same on every machine. But one LP can take seconds,
//! and a run must be able to stop. So this is the one search that reads the clock: a call that
//! takes too long returns [`Step::Waiting`], which does not count, and the next call resumes it.

use std::sync::Arc;
use std::time::Duration;

use annealab_kernels::{STEP, Search, Step};
use microlp::{
    ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, SolveOutcome,
    TerminationReason,
};

use super::linear_model::{LinearModel, row_scale};
use crate::model::tolerance::proof as tolerance;
use crate::model::{Condition, Role};
use crate::structure::has_whole_energies;

/// The longest that one call may keep a run from being stopped.
const LONGEST_CALL: Duration = Duration::from_millis(20);
/// microlp's integers have 32 bits.
const LARGEST_INTEGER: f64 = 2e9;

/// What became of a variable of the linear model.
#[derive(Clone, Copy)]
enum Column {
    Free(microlp::Variable),
    Fixed(f64),
}

enum Stage {
    NotBegun { problem: Problem, start: Option<Vec<(microlp::Variable, f64)>> },
    Paused(SolveOutcome),
    Failed,
}

pub struct Milp {
    linear: Arc<LinearModel>,
    columns: Vec<Column>,
    stage: Stage,
    /// The energy is `offset + unit * objective`, where `objective` is microlp's.
    offset: f64,
    unit: f64,
    budget: Budget,
    found: Option<Vec<f64>>,
    bound: f64,
    pub is_unbounded: bool,
}

/// Turns pivots and nodes into steps of work.
#[derive(Default)]
struct Budget {
    work_per_pivot: u64,
    /// The pivots that have been paid for.
    pivots: u64,
    /// The number of nodes at which the present step ends.
    node_limit: u64,
    /// Work done ahead, which later steps pay off.
    debt: u64,
}

impl Budget {
    /// Pays for the latest call, and sets the number of nodes that fills the next step.
    fn settle(&mut self, pivots: u64, nodes: u64) {
        const PIVOTS_PER_CALL: u64 = 8;
        const PIVOTS_PER_NODE: u64 = 4;
        let work = (pivots - self.pivots + PIVOTS_PER_CALL) * self.work_per_pivot;
        let work_per_node = self.work_per_pivot * (PIVOTS_PER_NODE + pivots / nodes.max(1));
        self.pivots = pivots;
        self.node_limit = nodes + STEP.div_ceil(work_per_node);
        self.debt = (self.debt + work).saturating_sub(STEP);
    }
}

impl Milp {
    /// The whole model.
    pub fn new(linear: &Arc<LinearModel>) -> Self {
        Self::with_fixed(linear, |_| None)
    }

    /// The neighbourhood in which `fixed` gives some of the original's variables a value.
    pub fn with_fixed(linear: &Arc<LinearModel>, fixed: impl Fn(usize) -> Option<f64>) -> Self {
        let model = &linear.standard.model;
        let sign = model.sense().sign();
        let scale = row_scale(model.objective());
        let mut costs = vec![0.0; model.variables().len()];
        for term in model.objective().terms() {
            if let [var] = term.vars() {
                costs[var.index()] = term.coefficient;
            }
        }

        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut constant = model.objective().constant();
        let mut columns = Vec::new();
        for (index, variable) in model.variables().iter().enumerate() {
            let original = linear.original.variables().get(index);
            let can_be_fixed = original.is_some_and(|own| !matches!(own.role, Role::Indicator(_)));
            let (lower, upper) = variable.bounds();
            let cost = sign * scale * costs[index];
            columns.push(if can_be_fixed && let Some(value) = fixed(index) {
                let value = linear.linear_value(index, value);
                constant += costs[index] * value;
                Column::Fixed(value)
            } else if variable.domain.step().is_some() {
                Column::Free(problem.add_integer_var(cost, (lower as i32, upper as i32)))
            } else {
                Column::Free(problem.add_var(cost, (lower, upper)))
            });
        }

        let free_columns = columns.iter().filter(|column| matches!(column, Column::Free(_)));
        let mut work_per_pivot = 200 + 4 * free_columns.count() as u64;
        for row in model.constraints() {
            work_per_pivot += add_row(&mut problem, &columns, &row.condition);
        }
        Self {
            linear: Arc::clone(linear),
            columns,
            stage: Stage::NotBegun { problem, start: None },
            offset: sign * constant,
            unit: scale.recip(),
            budget: Budget { work_per_pivot, ..Budget::default() },
            found: None,
            bound: f64::NEG_INFINITY,
            is_unbounded: false,
        }
    }

    /// The best point so far.
    pub fn found(&self) -> Option<&Vec<f64>> {
        self.found.as_ref()
    }

    /// Begins or resumes the solver; `None` after it has failed.
    fn call(&mut self) -> Option<Result<SolveOutcome, microlp::Error>> {
        match std::mem::replace(&mut self.stage, Stage::Failed) {
            Stage::NotBegun { problem, start } => {
                let mut options = SolveOptions::default();
                options.time_limit = Some(LONGEST_CALL);
                options.node_limit = Some(0);
                options.warm_start = start;
                options.tolerances.prune_epsilon = tolerance::PROOF;
                options.int_tol = tolerance::LP_INTEGRALITY;
                Some(problem.solve_with(options))
            }
            Stage::Paused(outcome) => {
                let nodes_left =
                    self.budget.node_limit.saturating_sub(outcome.stats().nodes_solved);
                let mut options = ResumeOptions::default();
                options.time_limit = Some(LONGEST_CALL);
                options.node_limit = Some(nodes_left);
                Some(outcome.resume_with(options))
            }
            Stage::Failed => None,
        }
    }

    fn note_failure(&mut self, error: &microlp::Error) {
        self.is_unbounded = matches!(error, microlp::Error::Unbounded);
        if matches!(error, microlp::Error::Infeasible) && self.can_prove(None) {
            self.bound = f64::INFINITY;
        }
    }

    fn note_solution(&mut self, solution: &microlp::Solution) {
        let values = self.columns.iter().map(|column| match *column {
            Column::Free(variable) => solution.var_value(variable),
            Column::Fixed(value) => value,
        });
        self.found = Some(self.linear.original_point(values));
    }

    /// Turns the solver's bound into one that holds for the model, in spite of rounding.
    fn note_bound(&mut self, outcome: &SolveOutcome) {
        let is_optimal = outcome.termination_reason() == TerminationReason::ProvenOptimal;
        let optimum = outcome.solution().filter(|_| is_optimal).map(microlp::Solution::objective);
        let Some(scaled_bound) = optimum.or(outcome.stats().best_bound) else { return };
        let bound = self.offset + scaled_bound * self.unit;
        if !self.can_prove(optimum.map(|_| bound)) {
            return;
        }
        let rounding = tolerance::LP_BOUND_ABSOLUTE * self.unit
            + tolerance::LP_BOUND_RELATIVE * (scaled_bound * self.unit).abs()
            + tolerance::TIE * self.offset.abs();
        let model = &self.linear.original;
        let energy = self.found.as_ref().and_then(|point| model.feasible_energy(point));
        self.bound = match energy {
            Some(energy) if optimum.is_some() && (energy - bound).abs() <= rounding => energy,
            _ if has_whole_energies(model) => {
                let constant = model.sense().sign() * model.objective().constant();
                (bound - rounding - constant).ceil() + constant
            }
            _ => bound - rounding,
        };
    }

    /// Whether the solver's proof holds for the model. It does not see integers beyond 32 bits, so
    /// every point must lie within them, or at least every point whose energy is `cutoff` or less.
    fn can_prove(&self, cutoff: Option<f64>) -> bool {
        let model = &self.linear.standard.model;
        let integers_fit = |bounds: Vec<(f64, f64)>| {
            model.variables().iter().zip(bounds).all(|(variable, (lower, upper))| {
                variable.domain.step().is_none() || lower.abs().max(upper.abs()) < LARGEST_INTEGER
            })
        };
        let integers_fit_below = |cutoff: f64| {
            let is_good_enough = (model.objective() * model.sense().sign()).at_most(cutoff);
            integers_fit(model.implied_bounds(Some(&is_good_enough)))
        };
        let own_bounds = model.variables().iter().map(|variable| variable.bounds()).collect();
        self.linear.is_well_scaled
            && (integers_fit(own_bounds) || cutoff.is_some_and(integers_fit_below))
    }
}

/// Adds a row with the fixed columns put in, and returns the work that it adds to each pivot.
fn add_row(problem: &mut Problem, columns: &[Column], row: &Condition) -> u64 {
    let scale = row_scale(&row.body);
    let mut constant = 0.0;
    let mut entries = Vec::new();
    for term in row.body.terms() {
        match term.vars().first().map(|var| columns[var.index()]) {
            Some(Column::Free(variable)) => entries.push((variable, scale * term.coefficient)),
            Some(Column::Fixed(value)) => constant += term.coefficient * value,
            None => constant += term.coefficient,
        }
    }
    // A row of fixed variables holds, since they come from a feasible point.
    if entries.is_empty() && row.body.degree() > 0 {
        return 0;
    }
    let (lower, upper) = row.relation.limits();
    let sides = if lower == upper {
        vec![(ComparisonOp::Eq, lower)]
    } else {
        vec![(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)]
    };
    let mut work = 0;
    for (comparison, limit) in sides {
        if limit.is_finite() {
            problem.add_constraint(entries.iter().copied(), comparison, scale * (limit - constant));
            work += 12 + 2 * entries.len() as u64;
        }
    }
    work
}

impl Search<Vec<f64>> for Milp {
    fn advance(&mut self) -> Step {
        if self.budget.debt >= STEP {
            self.budget.debt -= STEP;
            return Step::Going;
        }
        let outcome = match self.call() {
            Some(Ok(outcome)) => outcome,
            Some(Err(error)) => {
                self.note_failure(&error);
                return Step::Ended;
            }
            None => return Step::Ended,
        };
        let reason = outcome.termination_reason();
        if reason == TerminationReason::TimeLimit {
            self.stage = Stage::Paused(outcome);
            return Step::Waiting;
        }
        if let Some(solution) = outcome.solution() {
            self.note_solution(solution);
        }
        self.note_bound(&outcome);
        self.budget.settle(outcome.stats().lp_iterations, outcome.stats().nodes_solved);
        self.stage = Stage::Paused(outcome);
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
        let Stage::NotBegun { start, .. } = &mut self.stage else { return };
        let mut values = Vec::new();
        for (index, (column, &value)) in self.columns.iter().zip(point).enumerate() {
            if let Column::Free(variable) = *column {
                values.push((variable, self.linear.linear_value(index, value)));
            }
        }
        *start = Some(values);
    }
}
