//! Feasibility Jump as a member of the portfolio. It works only while no feasible point is known.

use std::sync::Arc;

use annealab_kernels::Step;
use annealab_kernels::feasibility_jump::FeasibilityJump;

use crate::solve::WorkerId;
use crate::solve::instance::{Instance, LinearInstance};
use crate::solve::method::{Member, Method, News, Pool, Suitability, Turn};
use crate::solve::request::Stream;

const TURNS: u32 = 48;
const TURNS_BESIDE_PROVERS: u32 = 16;
/// It keeps no group and no definition, so the local search is better on a model that has those.
const TURNS_ON_REWRITTEN_MODEL: u32 = 3;
/// The steps that it waits, in which most models get a point or are proved to have none.
const HEAD_START_STEPS: u64 = 60;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(Box::new(Prepared { problem: LinearInstance::of(instance)? }))
}

struct Prepared {
    problem: LinearInstance,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "Feasibility Jump"
    }

    fn suitability(&self, worker: WorkerId) -> Suitability {
        let turns = if !self.problem.instance.is_linear_as_written {
            TURNS_ON_REWRITTEN_MODEL
        } else if worker.is_first() {
            TURNS_BESIDE_PROVERS
        } else {
            TURNS
        };
        Suitability::General { turns }
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        Some(Box::new(Jumping { problem: self.problem.clone(), worker, search: None, found: None }))
    }
}

struct Jumping {
    problem: LinearInstance,
    worker: WorkerId,
    search: Option<FeasibilityJump>,
    /// The values of the program's columns.
    found: Option<Vec<f64>>,
}

impl Member for Jumping {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        if pool.feasible().is_some() {
            self.search = None;
            return Some(Turn { step: Step::Ended, news: News::Nothing });
        }
        if pool.steps < HEAD_START_STEPS {
            return None;
        }
        let LinearInstance { instance, linear } = &self.problem;
        let search = self.search.get_or_insert_with(|| {
            let rng = self.worker.random(instance.request.seed, Stream::FeasibilityJump);
            FeasibilityJump::new(linear.sparse(), rng)
        });
        self.found = search.advance();
        Some(Turn { step: Step::Going, news: News::improved_if(self.found.is_some()) })
    }

    fn point(&self) -> Option<Vec<f64>> {
        Some(self.problem.point(self.found.as_ref()?))
    }
}
