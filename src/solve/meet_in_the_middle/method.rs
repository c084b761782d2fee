//! Meeting in the middle as a member of the portfolio.
//!
//! The equalities are added up with random factors modulo 2⁶⁴, which leaves one subset sum whose
//! solutions are, almost surely, exactly theirs. The workers share out its residues.

use std::sync::Arc;

use annealab_kernels::{STEP, Step, random};
use rand::Rng;

use super::equalities::Equalities;
use super::search::SubsetSums;
use crate::solve::WorkerId;
use crate::solve::instance::Instance;
use crate::solve::method::{Member, Method, News, Pool, Suitability, Turn};

/// It either finds a solution or nothing, so it keeps these turns until it has looked everywhere.
const TURNS: u32 = 100;
/// Once the equalities turn out to have many solutions, the other methods can find them too.
const MOST_SOLUTIONS: usize = 2000;
const MOST_SOLUTIONS_PER_RESIDUE: usize = 100;
const WORK_PER_SUM: u64 = 10;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let equalities = Arc::new(Equalities::find(instance.model_for_specialists()?)?);
    Some(Box::new(Prepared { instance: Arc::clone(instance), equalities }))
}

struct Prepared {
    instance: Arc<Instance>,
    equalities: Arc<Equalities>,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "meeting in the middle"
    }

    fn suitability(&self, _: WorkerId) -> Suitability {
        Suitability::General { turns: TURNS }
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        // The first worker of several is soon taken up by HiGHS.
        let searchers = (worker.count - 1).max(1);
        let first_residue = if worker.is_alone() { 0 } else { worker.index.checked_sub(1)? };
        Some(Box::new(Meeting {
            instance: Arc::clone(&self.instance),
            equalities: Arc::clone(&self.equalities),
            search: None,
            residue: first_residue,
            stride: searchers,
            debt: 0,
            solutions: 0,
            found: None,
        }))
    }
}

struct Meeting {
    instance: Arc<Instance>,
    equalities: Arc<Equalities>,
    /// `None` until its first step.
    search: Option<SubsetSums>,
    /// The next residue, and the distance to the one after it.
    residue: u64,
    stride: u64,
    /// Work done ahead, which later steps pay off.
    debt: u64,
    solutions: usize,
    found: Option<Vec<f64>>,
}

/// The one subset sum that stands for all the equalities. Every worker makes the same.
fn combined(equalities: &Equalities, seed: u64) -> SubsetSums {
    let mut rng = random(seed, 0);
    let mut numbers = vec![0_u64; equalities.bits.len()];
    let mut target = 0_u64;
    for row in &equalities.rows {
        let factor = rng.random::<u64>() | 1;
        for (number, coefficient) in numbers.iter_mut().zip(&row.coefficients) {
            *number = number.wrapping_add(factor.wrapping_mul(coefficient.cast_unsigned()));
        }
        target = target.wrapping_add(factor.wrapping_mul(row.target.cast_unsigned()));
    }
    SubsetSums::new(&numbers, target)
}

impl Meeting {
    fn point_of(&self, subset: u128) -> Vec<f64> {
        let mut point = self.equalities.base.clone();
        for (place, &bit) in self.equalities.bits.iter().enumerate() {
            point[bit] = f64::from(subset >> place & 1 == 1);
        }
        self.instance.model.complete(&mut point);
        point
    }
}

impl Member for Meeting {
    fn advance(&mut self, _: &Pool) -> Option<Turn> {
        let search = self
            .search
            .get_or_insert_with(|| combined(&self.equalities, self.instance.request.seed));
        let mut subsets = Vec::new();
        while self.debt < STEP && self.residue < search.residue_count() {
            subsets.extend(search.subsets(self.residue, MOST_SOLUTIONS_PER_RESIDUE));
            self.residue += self.stride;
            self.debt += WORK_PER_SUM * search.sums_per_residue();
        }
        self.debt = self.debt.saturating_sub(STEP);
        self.solutions += subsets.len();
        let has_ended = self.residue >= search.residue_count() || self.solutions >= MOST_SOLUTIONS;

        let model = &self.instance.model;
        let points = subsets.into_iter().map(|subset| self.point_of(subset));
        let judged = points.map(|point| (model.evaluate(&point), point));
        let best = judged.min_by(|(a, _), (b, _)| model.sense().rank(*a, *b));
        let news = News::improved_if(best.is_some());
        self.found = best.map(|(_, point)| point);
        Some(Turn { step: Step::ended_if(has_ended), news })
    }

    fn point(&self) -> Option<Vec<f64>> {
        self.found.clone()
    }
}
