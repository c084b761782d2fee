//! Choosing what to run for a model, and running it a step at a time.

mod neighbourhood;
mod points;
mod rounds;
mod spins;

use std::sync::Arc;

use annealab_kernels::enumerate::Enumeration;
pub(crate) use rounds::{Effort, Pace};

use super::exact::{Linear, Rules};
use super::{Solver, Step};
use crate::compile::{Options, compile};
use crate::model::Model;
use crate::search::tables;
use crate::text::Diagnostic;

/// The spins up to which the portfolio enumerates, and up to which the exact solver does.
const ENUMERATED: [usize; 2] = [30, 40];

/// What a strategy has found. The caller takes the reads away after each step.
pub(crate) struct Findings {
    pub reads: Vec<Vec<f64>>,
    /// An energy that no feasible point is below.
    pub bound: f64,
    /// Every optimum, or one more than `MOST_OPTIMA` of them, once that is proved.
    pub optima: Vec<Vec<f64>>,
    /// Hard constraints that cannot all hold.
    pub conflict: Vec<usize>,
    pub is_unbounded: bool,
}

impl Default for Findings {
    fn default() -> Self {
        let (reads, optima, conflict, is_unbounded) = Default::default();
        Self { reads, bound: f64::NEG_INFINITY, optima, conflict, is_unbounded }
    }
}

/// One thread's or worker's way through a run.
pub(crate) trait Strategy {
    fn step(&mut self, findings: &mut Findings, pace: &mut Pace, clock: &dyn Fn() -> f64) -> Step;

    /// The unfinished reads, as they stand.
    fn peek(&self) -> Vec<Vec<f64>>;

    /// The share of a counted run's reads that is done.
    fn progress(&self) -> f64;
}

/// What the user asks of a run.
#[derive(Clone)]
pub(crate) struct Request {
    pub solver: Solver,
    pub effort: Effort,
    pub seed: u64,
    pub start: Option<Vec<f64>>,
    pub wants_all: bool,
}

/// A model made ready for its solver; threads share it.
pub(crate) struct Plan {
    /// With the solver that `auto` stands for in a counted run.
    pub request: Request,
    pub warnings: Vec<String>,
    space: Space,
}

enum Space {
    Spins(Arc<spins::Space>),
    Points(Arc<points::Space>),
}

impl Plan {
    pub fn new(
        model: &Arc<Model>,
        mut request: Request,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let is_bqm = model.vartype().is_some() && model.objective().degree() <= 2;
        // Penalty settings mean that the user wants to see the QUBO at work.
        let wants_qubo = options.penalty.is_some() || options.unbalanced.is_some();
        request.solver = match (request.solver, request.effort) {
            (solver, _) if solver.is_quantum() => {
                return Err(Diagnostic::new(format!("{solver} does not run in shares")));
            }
            (Solver::Auto | Solver::Exact, _) if request.wants_all => Solver::Exact,
            _ if request.wants_all => {
                return Err(Diagnostic::new("only the exact solver lists all optima"));
            }
            (Solver::Auto, _) if wants_qubo && !is_bqm => Solver::Anneal,
            (Solver::Auto, Effort::Counted { .. }) => {
                if is_bqm {
                    Solver::Anneal
                } else {
                    Solver::Search
                }
            }
            (solver, _) => solver,
        };
        if request.solver == Solver::Exact {
            request.effort = Effort::Timed;
        }
        let is_on_spins = match request.solver {
            Solver::Auto | Solver::Exact => is_bqm && (!request.wants_all || is_resolved(model)),
            Solver::Search => false,
            Solver::Anneal => is_bqm || model.vartype().is_none() || wants_qubo,
            _ => true,
        };
        if is_on_spins {
            let compiled = compile(model, options)?;
            let warnings = compiled.warnings().to_vec();
            let space = spins::Space::new(model, compiled, &request, is_bqm);
            // Small models that f64 cannot hold as spins, and large exact ones, go to the tree.
            let is_small = model.variables().len() <= 24;
            let goes_on = match request.solver {
                Solver::Exact => {
                    is_resolved(model)
                        && Enumeration::new(&space.ising, ENUMERATED[1], request.wants_all)
                            .is_some()
                }
                Solver::Auto => is_resolved(model) || !is_small,
                _ => true,
            };
            if goes_on {
                return Ok(Self { request, warnings, space: Space::Spins(Arc::new(space)) });
            }
        }
        let sizes = model.objective().terms().iter().map(|term| term.coefficient.abs());
        if sizes.chain(model.constraints().iter().map(|row| row.strength.price(1.0))).sum::<f64>()
            > 1e300
        {
            return Err(Diagnostic::new("the coefficients add up to more than 1e300")
                .with_hint("divide them all by a common factor"));
        }
        let proves = matches!(request.solver, Solver::Auto | Solver::Exact);
        // A conflict is still sought in the model itself, where no row hides in a bound.
        let bounded = &model.bounded().map_or_else(|| Arc::clone(model), Arc::new);
        let rules = proves.then(|| Rules::new(bounded)).flatten();
        let linear = (proves && !request.wants_all).then(|| Linear::new(bounded)).flatten();
        if request.solver == Solver::Exact && rules.is_none() && linear.is_none() {
            let error = Diagnostic::new(
                "the exact solver needs variables with finitely many values, or a small linear model",
            );
            return Err(error.with_hint("give each variable bounds, and each real one a step"));
        }
        let space = points::Space {
            model: Arc::clone(model),
            tables: Arc::new(tables(bounded)),
            rules,
            linear,
        };
        Ok(Self { request, warnings: Vec::new(), space: Space::Points(Arc::new(space)) })
    }

    /// The strategy of share number `index` of `count`.
    pub fn strategy(&self, index: u64, count: u64) -> Box<dyn Strategy> {
        match &self.space {
            Space::Spins(space) => Box::new(spins::Spins::new(space, &self.request, index, count)),
            Space::Points(space) => {
                Box::new(points::Points::new(space, &self.request, index, count))
            }
        }
    }

    /// The seconds that a run gets unless the user says otherwise.
    pub fn usual_seconds(&self) -> f64 {
        match &self.space {
            _ if self.request.solver == Solver::Exact => 30.0,
            Space::Spins(space) => (space.ising.len() as f64 / 400.0).clamp(1.0, 5.0),
            Space::Points(space) => (space.model.variables().len() as f64 / 400.0).clamp(2.7, 5.0),
        }
    }
}

/// Whether the objective's smallest coefficient survives being summed with all the others.
fn is_resolved(model: &Model) -> bool {
    let sizes = || {
        model
            .objective()
            .terms()
            .iter()
            .filter(|term| !term.vars().is_empty())
            .map(|term| term.coefficient.abs())
    };
    sizes().sum::<f64>() <= 1e12 * sizes().fold(f64::INFINITY, f64::min)
}
