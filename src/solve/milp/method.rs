//! The MILP solver on the whole model, as a member of the portfolio.
//!
//! microlp goes first, and settles most small models within the first short search. After that
//! HiGHS takes over, if it is there.

use std::sync::Arc;

use annealab_kernels::{Search, Step};

use super::highs::{Access, Job, Purpose, Time};
use super::{Ending, Engine, LinearModel, Milp, Subproblem};
use crate::solve::instance::Instance;
use crate::solve::method::{Findings, Member, Method, News, Pool, Suitability, Turn};
use crate::solve::{Solver, WorkerId};

const TURNS: u32 = 5;
/// Where other workers do the searching, this one mostly proves.
const TURNS_WITH_OTHER_WORKERS: u32 = 9;
/// The relaxation of soft constraints bounds next to nothing.
const TURNS_WITH_SOFT_CONSTRAINTS: u32 = 1;
/// The steps for which microlp waits for a point to start from.
const HEAD_START_STEPS: u64 = 40;

/// Nothing else runs in a worker while HiGHS does. So a lone worker first searches for this part of
/// its time, but no longer than these seconds…
const SEARCH_SHARE_WHEN_ALONE: f64 = 0.1;
const MOST_SEARCH_SECONDS_WHEN_ALONE: f64 = 0.5;
/// …and HiGHS then gets this part of the rest, or the smaller one beside a specialist.
const HIGHS_SHARE_WHEN_ALONE: f64 = 0.6;
const HIGHS_SHARE_WHEN_ALONE_WITH_SPECIALIST: f64 = 0.3;
/// One worker of several gives HiGHS all its time. Beside a specialist it gives this part, but no
/// less than these seconds.
const HIGHS_SHARE_WITH_SPECIALIST: f64 = 0.5;
const FEWEST_HIGHS_SECONDS_WITH_SPECIALIST: f64 = 2.5;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let linear = Arc::clone(instance.linear.as_ref()?);
    Some(Box::new(Prepared { instance: Arc::clone(instance), linear }))
}

struct Prepared {
    instance: Arc<Instance>,
    linear: Arc<LinearModel>,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "the MILP solver"
    }

    fn suitability(&self, worker: WorkerId) -> Suitability {
        let is_auto = self.instance.request.solver == Solver::Auto;
        let turns = if is_auto && self.instance.has_soft_constraints() {
            TURNS_WITH_SOFT_CONSTRAINTS
        } else if worker.is_alone() {
            TURNS
        } else {
            TURNS_WITH_OTHER_WORKERS
        };
        Suitability::General { turns }
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        if !worker.is_first() {
            return None;
        }
        let mut prover = Prover {
            instance: Arc::clone(&self.instance),
            linear: Arc::clone(&self.linear),
            is_alone: worker.is_alone(),
            attempt: None,
            has_turned_to_highs: false,
            found: None,
            bound: f64::NEG_INFINITY,
            has_endless_ray: false,
        };
        if prover.suits_microlp() {
            // microlp bounds every integer, so only the relaxation can show that there is no bound.
            let is_endless = self.linear.standard.model.has_endless_integer();
            prover.begin(
                if is_endless { Goal::Relaxation } else { Goal::Optimum },
                Engine::Microlp,
                None,
            );
        }
        Some(Box::new(prover))
    }
}

/// What the solver is asked for.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Relaxation,
    Optimum,
    /// Any feasible point, which tells an unbounded model from an infeasible one.
    Feasibility,
}

struct Attempt {
    milp: Milp,
    goal: Goal,
    engine: Engine,
}

struct Prover {
    instance: Arc<Instance>,
    linear: Arc<LinearModel>,
    is_alone: bool,
    attempt: Option<Attempt>,
    has_turned_to_highs: bool,
    found: Option<Vec<f64>>,
    bound: f64,
    /// Whether the model is proved to be unbounded if it is feasible.
    has_endless_ray: bool,
}

impl Prover {
    /// A lone worker is spared a long LP if anything else can prove.
    fn suits_microlp(&self) -> bool {
        let instance = &self.instance;
        let is_needed = instance.request.solver == Solver::Exact || instance.propagators.is_none();
        self.linear.is_small && (is_needed || self.linear.is_quick || !self.is_alone)
    }

    /// Whether the local search should go before microlp. A model with continuous variables needs
    /// the LP from the start, unless that may take all the time.
    fn should_microlp_wait(&self, pool: &Pool) -> bool {
        let is_discrete = self.instance.propagators.is_some();
        self.instance.request.solver == Solver::Auto
            && (self.instance.is_too_early_for_long_lp(pool)
                || (is_discrete && pool.steps < HEAD_START_STEPS))
    }

    /// The seconds that HiGHS gets; `None` if the search should go on for now.
    fn seconds_for_highs(&self, time: Time, pool: &Pool) -> Option<f64> {
        let left = time.left();
        if self.instance.request.solver == Solver::Exact {
            return Some(left);
        }
        let search_seconds =
            (SEARCH_SHARE_WHEN_ALONE * time.deadline).min(MOST_SEARCH_SECONDS_WHEN_ALONE);
        match (self.is_alone, pool.has_specialist) {
            (true, _) if time.now < search_seconds => None,
            (true, false) => Some(HIGHS_SHARE_WHEN_ALONE * left),
            (true, true) => Some(HIGHS_SHARE_WHEN_ALONE_WITH_SPECIALIST * left),
            (false, false) => Some(left),
            (false, true) => {
                Some((HIGHS_SHARE_WITH_SPECIALIST * left).max(FEWEST_HIGHS_SECONDS_WITH_SPECIALIST))
            }
        }
    }

    fn begin(&mut self, goal: Goal, engine: Engine, pool: Option<&Pool>) {
        let program = &self.linear.program;
        let subproblem = match goal {
            Goal::Relaxation => Subproblem::relaxation(program),
            Goal::Optimum => Subproblem::whole(program),
            Goal::Feasibility => Subproblem::without_objective(program),
        };
        self.attempt =
            Some(Attempt { milp: Milp::new(&self.linear, subproblem, engine), goal, engine });
        if let Some(best) = pool.and_then(Pool::feasible) {
            self.offer(&best.point, best.energy);
        }
    }

    /// Begins what an attempt that has ended leaves to do.
    fn follow_up(&mut self, Attempt { milp, goal, engine }: Attempt, pool: &Pool) {
        self.has_endless_ray |= milp.has_endless_ray();
        let is_rejected = |point: &Vec<f64>| self.linear.original.feasible_energy(point).is_none();
        match (goal, milp.ending, engine) {
            (Goal::Feasibility, ..) => {}
            (_, Some(Ending::UnboundedIfFeasible), _) => {
                self.begin(Goal::Feasibility, engine, Some(pool));
            }
            (Goal::Relaxation, ..) => self.begin(Goal::Optimum, engine, Some(pool)),
            (Goal::Optimum, Some(Ending::Optimal), Engine::Highs(job))
                if job.purpose == Purpose::Proof && milp.found().is_none_or(is_rejected) =>
            {
                let strict = Job { purpose: Purpose::StrictProof, ..job };
                self.begin(Goal::Optimum, Engine::Highs(strict), Some(pool));
            }
            (Goal::Optimum, ..) => {}
        }
    }

    /// Whether HiGHS may still take over.
    fn expects_highs(&self, pool: &Pool) -> bool {
        !self.has_turned_to_highs && !matches!(pool.highs, Access::Never)
    }
}

impl Member for Prover {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        if !self.has_turned_to_highs {
            if let Access::Open(time) = pool.highs {
                let seconds = self.seconds_for_highs(time, pool)?;
                let job =
                    Job { purpose: Purpose::Proof, seconds, seed: self.instance.request.seed };
                self.has_turned_to_highs = true;
                self.begin(Goal::Optimum, Engine::Highs(job), Some(pool));
            } else if self.attempt.is_some() && self.should_microlp_wait(pool) {
                return None;
            }
        }
        let mut news = News::Nothing;
        if let Some(mut attempt) = self.attempt.take() {
            let step = attempt.milp.advance();
            self.bound = self.bound.max(attempt.milp.bound());
            if attempt.milp.found().is_some_and(|found| Some(found) != self.found.as_ref()) {
                self.found = attempt.milp.found().cloned();
                news = News::Improved;
            }
            if step != Step::Ended {
                self.attempt = Some(attempt);
                return Some(Turn { step, news });
            }
            self.follow_up(attempt, pool);
        }
        let is_settled = self.bound == f64::INFINITY;
        let has_more = self.attempt.is_some() || self.expects_highs(pool);
        Some(Turn { step: Step::ended_if(is_settled || !has_more), news })
    }

    fn point(&self) -> Option<Vec<f64>> {
        Some(self.instance.original_point(self.found.clone()?))
    }

    fn offer(&mut self, point: &[f64], energy: f64) {
        if let Some(attempt) = &mut self.attempt {
            attempt.milp.offer(&self.instance.expanded_point(point), energy);
        }
    }

    fn proves(&self) -> bool {
        true
    }

    fn add_proofs(&self, findings: &mut Findings) {
        findings.raise_bound(self.bound);
        findings.has_endless_ray |= self.has_endless_ray;
    }

    fn has_use_for_highs(&self) -> bool {
        true
    }

    fn is_awaiting_highs(&self) -> bool {
        self.attempt.as_ref().is_some_and(|attempt| attempt.milp.is_awaiting_highs())
    }
}
