//! Branch and bound as a member of the portfolio.

use std::sync::Arc;

use annealab_kernels::{Search, Step};

use super::{BranchAndBound, Wanted};
use crate::solve::WorkerId;
use crate::solve::instance::Instance;
use crate::solve::method::{Findings, Member, Method, News, Pool, Suitability, Turn};
use crate::solve::propagation::Propagators;

/// Where the MILP solver runs too, its relaxation usually proves more.
const TURNS_BESIDE_MILP: u32 = 1;
const TURNS_AS_ONLY_PROVER: u32 = 2;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let propagators = Arc::clone(instance.propagators.as_ref()?);
    Some(Box::new(Prepared { instance: Arc::clone(instance), propagators }))
}

struct Prepared {
    instance: Arc<Instance>,
    propagators: Arc<Propagators>,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "branch and bound"
    }

    fn suitability(&self, _: WorkerId) -> Suitability {
        let is_linear = self.instance.linear.is_some();
        Suitability::General {
            turns: if is_linear { TURNS_BESIDE_MILP } else { TURNS_AS_ONLY_PROVER },
        }
    }

    /// One tree is enough. It goes to the second worker where the first has the MILP solver.
    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        let home = u64::from(self.instance.linear.is_some() && !worker.is_alone());
        if worker.index != home {
            return None;
        }
        let wanted = if self.instance.request.wants_all_optima {
            Wanted::AllOptima
        } else {
            Wanted::OneOptimum
        };
        Some(Box::new(Prover {
            instance: Arc::clone(&self.instance),
            search: BranchAndBound::new(&self.propagators, wanted),
            is_complete: false,
        }))
    }
}

struct Prover {
    instance: Arc<Instance>,
    search: BranchAndBound,
    is_complete: bool,
}

impl Member for Prover {
    fn advance(&mut self, _: &Pool) -> Option<Turn> {
        let energy_before = self.search.best_energy();
        let step = self.search.advance();
        self.is_complete = step == Step::Ended;
        Some(Turn { step, news: News::improved_if(self.search.best_energy() < energy_before) })
    }

    fn point(&self) -> Option<Vec<f64>> {
        let point = self.search.states().into_iter().next()?;
        Some(self.instance.original_point(point))
    }

    fn offer(&mut self, point: &[f64], energy: f64) {
        self.search.offer(&self.instance.expanded_point(point), energy);
    }

    fn proves(&self) -> bool {
        true
    }

    fn add_proofs(&self, findings: &mut Findings) {
        findings.raise_bound(self.search.bound());
        if self.is_complete && self.instance.request.wants_all_optima {
            let optima = self.search.states().into_iter();
            findings.optima = optima.map(|point| self.instance.original_point(point)).collect();
        }
    }

    fn is_listing_optima(&self) -> bool {
        self.instance.request.wants_all_optima && !self.is_complete
    }
}
