//! Deciding how a model is solved: as a QUBO, or as it is.

use std::sync::Arc;

use super::Portfolio;
use super::constrained::ConstrainedPlan;
use super::penalised::PenalisedPlan;
use super::proof::{self, Proof};
use super::qubo::QuboPortfolio;
use crate::compile::{Options, compile};
use crate::model::Model;
use crate::solve::samplers::SpinModel;
use crate::solve::{Effort, Request, Solver, WorkerId};
use crate::text::Diagnostic;

/// Up to this many bits, branch and bound takes over a QUBO that f64 cannot hold as spins.
const SMALL_QUBO: usize = 24;
/// Sums of coefficients must stay well below the largest f64.
const LARGEST_TOTAL: f64 = 1e300;

/// A run without a time limit gets a second for so many variables, within the limits below.
const VARIABLES_PER_SECOND: f64 = 400.0;
const FEWEST_SECONDS_FOR_QUBO: f64 = 1.0;
const FEWEST_SECONDS_WITH_CONSTRAINTS: f64 = 2.7;
const MOST_SECONDS: f64 = 5.0;
const SECONDS_FOR_PROOF: f64 = 30.0;

/// A model made ready for its solver. Threads share it.
pub(crate) struct Plan {
    /// The request, with the solver that `auto` or `all` stands for.
    pub request: Request,
    pub warnings: Vec<String>,
    route: Route,
}

enum Route {
    Qubo(Arc<SpinModel>),
    Penalised(Arc<SpinModel>, PenalisedPlan),
    Constrained(ConstrainedPlan),
}

impl Route {
    /// Looks for penalties, unless one sampler was asked for or the QUBO will be enumerated.
    fn for_qubo(spins: Arc<SpinModel>, request: &Request) -> Self {
        let is_worth_a_look =
            request.solver == Solver::Auto && Proof::by_enumeration(&spins, request).is_none();
        match is_worth_a_look.then(|| PenalisedPlan::new(&spins, request)).flatten() {
            Some(plan) => Self::Penalised(spins, plan),
            None => Self::Qubo(spins),
        }
    }
}

impl Plan {
    pub fn new(
        model: &Arc<Model>,
        mut request: Request,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let is_qubo = model.quadratic_vartype().is_some();
        // Penalty settings mean that the user wants to see the QUBO at work.
        let wants_qubo = options.penalty.is_some() || options.unbalanced.is_some();
        request.solver = resolved_solver(&request, is_qubo, wants_qubo)?;
        if request.solver == Solver::Exact {
            request.effort = Effort::Timed;
        }

        let tries_qubo = match request.solver {
            Solver::Auto | Solver::Exact => is_qubo,
            Solver::Search | Solver::Qaoa | Solver::Atoms => false,
            // A polynomial of higher degree with no constraints is annealed as it is.
            Solver::Anneal => is_qubo || model.vartype().is_none() || wants_qubo,
            Solver::Tempering | Solver::Tabu | Solver::Bifurcation | Solver::Descent => true,
        };
        if tries_qubo {
            let compiled = compile(model, options)?;
            let warnings = compiled.warnings().to_vec();
            let spins = SpinModel::new(model, compiled, &request, is_qubo);
            if suits_spins(&spins, &request) {
                let route = Route::for_qubo(Arc::new(spins), &request);
                return Ok(Self { request, warnings, route });
            }
        }
        check_magnitudes(model)?;
        let route = Route::Constrained(ConstrainedPlan::new(model, &request)?);
        Ok(Self { request, warnings: Vec::new(), route })
    }

    pub fn portfolio(&self, worker: WorkerId) -> Box<dyn Portfolio> {
        match &self.route {
            Route::Qubo(spins) => Box::new(QuboPortfolio::new(spins, &self.request, worker)),
            Route::Penalised(spins, plan) => {
                Box::new(plan.portfolio(QuboPortfolio::new(spins, &self.request, worker), worker))
            }
            Route::Constrained(plan) => Box::new(plan.portfolio(worker)),
        }
    }

    /// The seconds that a run gets unless the user says otherwise.
    pub fn usual_seconds(&self) -> f64 {
        if self.request.solver == Solver::Exact {
            return SECONDS_FOR_PROOF;
        }
        let (variables, fewest_seconds) = match &self.route {
            Route::Qubo(spins) | Route::Penalised(spins, _) => {
                (spins.ising.len(), FEWEST_SECONDS_FOR_QUBO)
            }
            Route::Constrained(plan) => {
                (plan.model().variables().len(), FEWEST_SECONDS_WITH_CONSTRAINTS)
            }
        };
        (variables as f64 / VARIABLES_PER_SECOND).clamp(fewest_seconds, MOST_SECONDS)
    }
}

/// The solver that runs for a request. `auto` stays only where it means the whole portfolio.
fn resolved_solver(
    request: &Request,
    is_qubo: bool,
    wants_qubo: bool,
) -> Result<Solver, Diagnostic> {
    let solver = request.solver;
    if solver.is_quantum() {
        return Err(Diagnostic::new(format!("{solver} does not run in workers")));
    }
    if request.wants_all_optima {
        let refusal = || Diagnostic::new("only the exact solver lists all optima");
        return solver.proves().then_some(Solver::Exact).ok_or_else(refusal);
    }
    if solver != Solver::Auto {
        return Ok(solver);
    }
    Ok(match request.effort {
        _ if wants_qubo && !is_qubo => Solver::Anneal,
        Effort::Counted { .. } if is_qubo => Solver::Anneal,
        Effort::Counted { .. } => Solver::Search,
        Effort::Timed => Solver::Auto,
    })
}

/// Whether the spins can deliver what is asked. Where they cannot prove, branch and bound may.
fn suits_spins(spins: &SpinModel, request: &Request) -> bool {
    if request.solver == Solver::Exact {
        Proof::new(spins, request).is_some()
    } else if request.solver == Solver::Auto {
        spins.model.variables().len() > SMALL_QUBO || proof::is_resolved(&spins.model)
    } else {
        true
    }
}

fn check_magnitudes(model: &Model) -> Result<(), Diagnostic> {
    let coefficients: f64 =
        model.objective().terms().iter().map(|term| term.coefficient.abs()).sum();
    let prices: f64 = model.constraints().iter().map(|row| row.strength.price(1.0)).sum();
    if coefficients + prices > LARGEST_TOTAL {
        let error = Diagnostic::new("the coefficients add up to more than 1e300");
        return Err(error.with_hint("divide them all by a common factor"));
    }
    Ok(())
}
