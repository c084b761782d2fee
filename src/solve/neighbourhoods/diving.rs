//! Dives through a linear model and its neighbourhoods, with an LP solver of our own. The search is
//! in `annealab_kernels::neighbourhoods`.

use std::sync::Arc;

use annealab_kernels::Step;
use annealab_kernels::neighbourhoods::DivingSearch;

use crate::solve::WorkerId;
use crate::solve::instance::{Instance, LinearInstance};
use crate::solve::method::{Member, Method, News, Pool, Suitability, Turn};
use crate::solve::request::Stream;

const TURNS: u32 = 16;
const TURNS_BESIDE_PROVERS: u32 = 8;
/// The relaxation says little about a model that had to be made linear.
const TURNS_ON_REWRITTEN_MODEL: u32 = 2;
/// The steps that it waits, in which the provers settle most small models.
const HEAD_START_STEPS: u64 = 40;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(Box::new(Prepared { problem: LinearInstance::of(instance)? }))
}

struct Prepared {
    problem: LinearInstance,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "diving through LP relaxations and neighbourhoods"
    }

    fn suitability(&self, worker: WorkerId) -> Suitability {
        if !self.problem.instance.is_linear_as_written {
            Suitability::General { turns: TURNS_ON_REWRITTEN_MODEL }
        } else if worker.is_first() {
            Suitability::Rival { turns: TURNS_BESIDE_PROVERS }
        } else {
            Suitability::Rival { turns: TURNS }
        }
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        Some(Box::new(Diving { problem: self.problem.clone(), worker, search: None, found: None }))
    }
}

struct Diving {
    problem: LinearInstance,
    worker: WorkerId,
    /// `None` until its first step, since setting it up takes several.
    search: Option<DivingSearch>,
    /// The values of the program's columns.
    found: Option<Vec<f64>>,
}

impl Diving {
    fn begin(&mut self, pool: &Pool) {
        let LinearInstance { instance, linear } = &self.problem;
        let rng = self.worker.random(instance.request.seed, Stream::Diving);
        self.search = Some(DivingSearch::new(linear.sparse(), &linear.chosen_columns(), rng));
        if let Some(best) = pool.feasible() {
            self.offer(&best.point, best.energy);
        }
    }
}

impl Member for Diving {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        if self.search.is_none() && pool.steps >= HEAD_START_STEPS {
            self.begin(pool);
        }
        let search = self.search.as_mut()?;
        let found = search.advance();
        let news = News::improved_if(found.is_some());
        self.found = found.or(self.found.take());
        Some(Turn { step: Step::ended_if(search.has_seen_everything()), news })
    }

    fn point(&self) -> Option<Vec<f64>> {
        Some(self.problem.point(self.found.as_ref()?))
    }

    fn offer(&mut self, point: &[f64], energy: f64) {
        let LinearInstance { instance, linear } = &self.problem;
        if let Some(search) = &mut self.search {
            let values = linear.column_values(&instance.expanded_point(point));
            search.offer(&values, linear.cost_at(energy));
        }
    }
}
