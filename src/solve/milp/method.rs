//! The MILP solver as a member of the portfolio.

use std::sync::Arc;

use annealab_kernels::Search;

use super::{LinearModel, Milp};
use crate::solve::instance::Instance;
use crate::solve::method::{Findings, Member, Method, News, Pool, Suitability, Turn};
use crate::solve::{Solver, WorkerId};

const TURNS: u32 = 5;
/// Where other workers do the searching, this one mostly proves.
const TURNS_WITH_OTHER_WORKERS: u32 = 9;
/// The relaxation of soft constraints bounds next to nothing.
const TURNS_WITH_SOFT_CONSTRAINTS: u32 = 1;
/// The steps for which it waits for a point to start from.
const HEAD_START_STEPS: u64 = 40;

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

    /// It runs in the first worker. A lone worker is spared a long LP if anything else can prove.
    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        let instance = &self.instance;
        let is_needed = instance.request.solver == Solver::Exact || instance.propagators.is_none();
        let is_affordable = self.linear.is_quick || !worker.is_alone();
        if !(worker.is_first() && (is_needed || is_affordable)) {
            return None;
        }
        Some(Box::new(Prover { instance: Arc::clone(instance), milp: Milp::new(&self.linear) }))
    }
}

struct Prover {
    instance: Arc<Instance>,
    milp: Milp,
}

impl Prover {
    /// Whether the local search should go first. A model with continuous variables needs the LP
    /// from the start, unless that may take all the time.
    fn should_wait(&self, pool: &Pool) -> bool {
        let is_discrete = self.instance.propagators.is_some();
        self.instance.request.solver == Solver::Auto
            && (self.instance.is_too_early_for_long_lp(pool)
                || (is_discrete && pool.steps < HEAD_START_STEPS))
    }
}

impl Member for Prover {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        if self.should_wait(pool) {
            return None;
        }
        let found_before = self.milp.found().cloned();
        let step = self.milp.advance();
        Some(Turn { step, news: News::improved_if(self.milp.found() != found_before.as_ref()) })
    }

    fn point(&self) -> Option<Vec<f64>> {
        Some(self.instance.original_point(self.milp.found()?.clone()))
    }

    fn offer(&mut self, point: &[f64], energy: f64) {
        self.milp.offer(&self.instance.expanded_point(point), energy);
    }

    fn proves(&self) -> bool {
        true
    }

    fn add_proofs(&self, findings: &mut Findings) {
        findings.raise_bound(self.milp.bound());
        findings.is_unbounded |= self.milp.is_unbounded;
    }
}
