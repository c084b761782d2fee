//! Frees some related variables of the best point, and hands them to branch and bound.
//!
//! This is for models with products or soft constraints, which an LP says little about. The number
//! of variables grows while the prover finishes in time, and shrinks otherwise.

use std::sync::Arc;

use annealab_kernels::{Random, Search, Step, below, random};

use crate::model::Variable;
use crate::solve::branch_and_bound::{BranchAndBound, Wanted};
use crate::solve::instance::Instance;
use crate::solve::method::{Incumbent, Member, Method, News, Pool, Suitability, Turn};
use crate::solve::{Solver, WorkerId};

const TURNS: u32 = 1;
/// The steps that one neighbourhood may take.
const STEPS_PER_NEIGHBOURHOOD: u32 = 12;
const FIRST_SIZE: f64 = 20.0;
const SMALLEST_SIZE: f64 = 8.0;
const SIZE_FACTOR: f64 = 1.1;
/// Each variable that is drawn at random brings this many of its neighbours along.
const NEIGHBOURS_PER_SEED: usize = 3;
/// Most of a sparse point is zeros, which can only change together with a variable that is not 0.
/// So all but one in this many seeds are drawn among those.
const SEEDS_PER_ZERO: usize = 4;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let is_suited = instance.request.solver == Solver::Auto
        && instance.propagators.is_some()
        && !instance.is_expanded()
        && !instance.is_linear_as_written;
    is_suited.then(|| Box::new(Prepared { instance: Arc::clone(instance) }) as Box<dyn Method>)
}

struct Prepared {
    instance: Arc<Instance>,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "large neighbourhood search"
    }

    fn suitability(&self, _: WorkerId) -> Suitability {
        Suitability::General { turns: TURNS }
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        Some(Box::new(Neighbourhoods {
            instance: Arc::clone(&self.instance),
            // No read has this number.
            rng: random(self.instance.request.seed, !worker.index),
            size: FIRST_SIZE,
            attempt: None,
            found: None,
        }))
    }
}

struct Neighbourhoods {
    instance: Arc<Instance>,
    rng: Random,
    /// How many variables to free.
    size: f64,
    attempt: Option<Attempt>,
    found: Option<Vec<f64>>,
}

struct Attempt {
    prover: BranchAndBound,
    steps: u32,
}

impl Neighbourhoods {
    fn begin(&mut self, Incumbent { point, energy, .. }: &Incumbent) -> Option<Attempt> {
        let is_free = self.draw_free_variables(point);
        let mut prover =
            BranchAndBound::new(self.instance.propagators.as_ref()?, Wanted::OneOptimum);
        for var in (0..point.len()).filter(|&var| !is_free[var]) {
            prover.fix(var, point[var]);
        }
        prover.offer(point, *energy);
        Some(Attempt { prover, steps: 0 })
    }

    fn draw_free_variables(&mut self, point: &[f64]) -> Vec<bool> {
        let arrays = &self.instance.flattened().arrays;
        let mut is_free: Vec<bool> =
            self.instance.model.variables().iter().map(Variable::is_computed).collect();
        let nonzeros: Vec<usize> = (0..point.len()).filter(|&var| point[var] > 0.0).collect();
        let size = (self.size as usize).min(point.len());
        let mut freed = 0;
        for round in 1..=size {
            let seed = if nonzeros.is_empty() || round.is_multiple_of(SEEDS_PER_ZERO) {
                below(&mut self.rng, point.len())
            } else {
                nonzeros[below(&mut self.rng, nonzeros.len())]
            };
            let neighbours =
                (0..NEIGHBOURS_PER_SEED).filter_map(|_| arrays.neighbour(seed, &mut self.rng));
            for var in std::iter::once(seed).chain(neighbours) {
                for member in arrays.sibling_bits(var).iter().map(|&bit| bit as usize).chain([var])
                {
                    freed += usize::from(!is_free[member]);
                    is_free[member] = true;
                }
                if freed >= size {
                    return is_free;
                }
            }
        }
        is_free
    }
}

impl Member for Neighbourhoods {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        let best = pool.feasible()?;
        let mut attempt = self.attempt.take().or_else(|| self.begin(best))?;
        let step = attempt.prover.advance();
        let found = attempt.prover.states().into_iter().next();
        let is_new = found
            .as_ref()
            .is_some_and(|found| *found != best.point && Some(found) != self.found.as_ref());
        if is_new {
            self.found = found;
        }
        attempt.steps += 1;
        if step == Step::Ended {
            self.size = (self.size * SIZE_FACTOR).min(best.point.len() as f64);
        } else if attempt.steps > STEPS_PER_NEIGHBOURHOOD {
            self.size = (self.size / SIZE_FACTOR).max(SMALLEST_SIZE);
        } else {
            self.attempt = Some(attempt);
        }
        Some(Turn { step: Step::Going, news: News::improved_if(is_new) })
    }

    fn point(&self) -> Option<Vec<f64>> {
        self.found.clone()
    }
}
