//! Narrowing an infeasible model down to constraints that conflict.
//!
//! This is a deletion filter (Chinneck and Dravnieks, 1991). A block of constraints is dropped
//! whenever the rest is still proved infeasible, and the blocks halve down to single constraints.
//! Whatever is left at any moment is therefore a true conflict.

use std::ops::Range;
use std::sync::Arc;

use annealab_kernels::{Search, Step};

use super::branch_and_bound::{BranchAndBound, Wanted};
use super::instance::polynomial_form;
use super::milp::highs::{Access, Job, Purpose};
use super::milp::{Engine, LinearModel, Milp};
use super::propagation::Propagators;
use crate::model::Model;

/// The steps that one attempt at a proof may take.
const STEPS_PER_ATTEMPT: usize = 40;
/// HiGHS gets this part of the time that is left for one.
const HIGHS_SHARE: f64 = 0.1;

pub(super) struct ConflictSearch {
    model: Arc<Model>,
    /// The positions of hard constraints that cannot all hold.
    pub constraints: Vec<usize>,
    /// Where in `constraints` the block that is being left out begins.
    block_start: usize,
    block_length: usize,
    attempt: Option<Attempt>,
}

/// An attempt to prove that the constraints conflict even without the block.
struct Attempt {
    provers: Vec<Box<dyn Search<Vec<f64>>>>,
    steps: usize,
    /// Whether its only prover is HiGHS, which takes as many steps as its time allows.
    is_with_highs: bool,
}

enum Verdict {
    Waiting,
    Undecided,
    StillInfeasible,
    NotProved,
}

impl ConflictSearch {
    pub fn new(model: &Arc<Model>) -> Self {
        let constraints: Vec<usize> = (0..model.constraints().len())
            .filter(|&position| model.constraints()[position].is_hard())
            .collect();
        Self {
            model: Arc::clone(model),
            block_start: 0,
            block_length: constraints.len().div_ceil(2),
            constraints,
            attempt: None,
        }
    }

    pub fn is_awaiting_highs(&self) -> bool {
        self.attempt.as_ref().is_some_and(|attempt| attempt.is_with_highs)
    }

    pub fn advance(&mut self, highs: Access) -> Step {
        if self.block_start >= self.constraints.len() {
            self.block_start = 0;
            self.block_length /= 2;
        }
        if self.block_length == 0 || self.constraints.is_empty() {
            return Step::Ended;
        }
        let block_end = (self.block_start + self.block_length).min(self.constraints.len());
        let block = self.block_start..block_end;
        let mut attempt =
            self.attempt.take().unwrap_or_else(|| self.attempt_without(&block, highs));
        match attempt.advance() {
            Verdict::Waiting => {
                self.attempt = Some(attempt);
                return Step::Waiting;
            }
            Verdict::Undecided => self.attempt = Some(attempt),
            Verdict::StillInfeasible => drop(self.constraints.drain(block)),
            Verdict::NotProved => self.block_start = block.end,
        }
        Step::Going
    }

    fn attempt_without(&self, block: &Range<usize>, highs: Access) -> Attempt {
        let rest = self.constraints[..block.start].iter().chain(&self.constraints[block.end..]);
        let relaxed = Arc::new(self.model.with_only(rest.copied()));
        let mut provers: Vec<Box<dyn Search<Vec<f64>>>> = Vec::new();
        if let Some(relaxed) = polynomial_form(&relaxed) {
            let linear = LinearModel::new(&relaxed);
            if let (Access::Open(time), Some(linear)) = (highs, &linear)
                && linear.is_well_scaled
            {
                let job =
                    Job { purpose: Purpose::Proof, seconds: HIGHS_SHARE * time.left(), seed: 0 };
                provers.push(Box::new(Milp::whole(linear, Engine::Highs(job))));
                return Attempt { provers, steps: 0, is_with_highs: true };
            }
            if let Some(propagators) = Propagators::new(&relaxed) {
                provers.push(Box::new(BranchAndBound::new(&propagators, Wanted::OneOptimum)));
            }
            if let Some(linear) = linear.filter(|linear| linear.is_small) {
                provers.push(Box::new(Milp::whole(&linear, Engine::Microlp)));
            }
        }
        Attempt { provers, steps: 0, is_with_highs: false }
    }
}

impl Attempt {
    /// Gives one step to the prover whose turn it is.
    fn advance(&mut self) -> Verdict {
        if self.provers.is_empty() {
            return Verdict::NotProved;
        }
        let turn = self.steps % self.provers.len();
        let prover = &mut self.provers[turn];
        let step = prover.advance();
        if step == Step::Waiting {
            return Verdict::Waiting;
        }
        self.steps += 1;
        if prover.bound() == f64::INFINITY {
            Verdict::StillInfeasible
        } else if step == Step::Going && (self.is_with_highs || self.steps < STEPS_PER_ATTEMPT) {
            Verdict::Undecided
        } else {
            Verdict::NotProved
        }
    }
}
