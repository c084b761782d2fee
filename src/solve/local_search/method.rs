//! The local search as a member of the portfolio: one anneal after another.

use std::sync::Arc;

use annealab_kernels::local_search::LocalSearch;
use annealab_kernels::{Search, Step, random};

use crate::solve::instance::Instance;
use crate::solve::method::{Member, Method, News, Pool, Suitability, Turn};
use crate::solve::reads::ReadQueue;
use crate::solve::{Effort, Solver, WorkerId};

const TURNS: u32 = 7;
/// The MILP solver and the dives do much of the work on a model that is linear, or can be made so.
const TURNS_ON_LINEAR_MODEL: u32 = 2;
const TURNS_ON_REWRITTEN_MODEL: u32 = 3;

/// In a timed run each anneal is this much longer than the one before, from the first to the longest.
const SWEEP_GROWTH: f64 = 1.4;
const FIRST_SWEEPS: f64 = 20.0;
const LONGEST_SWEEPS: u64 = 30_000;
/// Of so many anneals, one starts from the best point so far, and the others from random points.
/// But once the model has rejected a specialist's point, the others start from that or from the best.
const ANNEALS_PER_WARM_START: u32 = 3;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(Box::new(Prepared { instance: Arc::clone(instance) }))
}

struct Prepared {
    instance: Arc<Instance>,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "local search on the model"
    }

    fn suitability(&self, _: WorkerId) -> Suitability {
        let instance = &self.instance;
        if instance.request.solver == Solver::Exact {
            // It only finds the least violating point of a model that is proved infeasible.
            Suitability::General { turns: 0 }
        } else if instance.is_linear_as_written {
            Suitability::Rival { turns: TURNS_ON_LINEAR_MODEL }
        } else if instance.linear.is_some() && !instance.has_soft_constraints() {
            Suitability::General { turns: TURNS_ON_REWRITTEN_MODEL }
        } else {
            Suitability::General { turns: TURNS }
        }
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        Some(Box::new(Anneals {
            instance: Arc::clone(&self.instance),
            reads: ReadQueue::new(self.instance.request.effort, worker),
            latest: None,
            is_under_way: false,
            begun: 0,
        }))
    }
}

struct Anneals {
    instance: Arc<Instance>,
    reads: ReadQueue,
    latest: Option<LocalSearch>,
    is_under_way: bool,
    begun: u32,
}

impl Anneals {
    fn begin(&mut self, pool: &Pool) -> Option<LocalSearch> {
        let request = &self.instance.request;
        let read = self.reads.take(1)?.start;
        let sweeps = match request.effort {
            Effort::Counted { sweeps, .. } => sweeps,
            Effort::Timed => {
                let grown = FIRST_SWEEPS * libm::pow(SWEEP_GROWTH, self.begun.into());
                (grown as u64).min(LONGEST_SWEEPS)
            }
        };
        let arrays = &self.instance.flattened().arrays;
        let anneal = LocalSearch::new(arrays, random(request.seed, read), sweeps, self.start(pool));
        self.begun += 1;
        // A specialist's point is far better than an anneal would make it again.
        Some(if pool.rejected.is_some() { anneal.cool() } else { anneal })
    }

    /// Where the next anneal starts; `None` for a random point.
    fn start<'a>(&'a self, pool: &'a Pool) -> Option<&'a [f64]> {
        let request = &self.instance.request;
        if request.solver != Solver::Auto || self.begun == 0 {
            return request.start.as_deref();
        }
        let best = pool.best.as_ref().map(|best| best.point.as_slice());
        let rejected = pool.rejected.as_deref();
        if (self.begun + 1).is_multiple_of(ANNEALS_PER_WARM_START) {
            best
        } else {
            rejected.and(if self.begun.is_multiple_of(2) { rejected } else { best })
        }
    }
}

impl Member for Anneals {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        if !self.is_under_way {
            self.latest = Some(self.begin(pool)?);
        }
        self.is_under_way = self.latest.as_mut()?.advance() != Step::Ended;
        Some(if self.is_under_way {
            Turn { step: Step::Going, news: News::ReadUnderWay }
        } else {
            Turn { step: Step::ended_if(self.reads.is_empty()), news: News::ReadEnded }
        })
    }

    fn point(&self) -> Option<Vec<f64>> {
        let best = self.latest.as_ref()?.best();
        Some(self.instance.flattened().point(&self.instance.model, best))
    }

    fn makes_reads(&self) -> bool {
        true
    }

    fn progress(&self) -> f64 {
        self.reads.progress(self.latest.as_ref().map_or(1.0, LocalSearch::progress))
    }
}
