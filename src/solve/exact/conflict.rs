//! Narrowing an infeasible model down to constraints that conflict.
//!
//! A block of constraints is dropped whenever the rest is still proved infeasible, and blocks
//! halve down to one. Whatever is left at any moment is therefore a true conflict.

use std::sync::Arc;

use super::{Linear, Milp, Rules, Tree};
use crate::model::Model;
use crate::solve::{OverPoints, Step};

/// The steps that one attempt at a proof may take.
const PATIENCE: u32 = 40;

pub struct Conflict {
    model: Arc<Model>,
    /// Positions of hard constraints that cannot all hold.
    pub members: Vec<usize>,
    /// The block that is being left out.
    first: usize,
    length: usize,
    provers: Vec<OverPoints>,
    steps: u32,
}

impl Conflict {
    pub fn new(model: &Arc<Model>) -> Self {
        let members: Vec<usize> = (0..model.constraints().len())
            .filter(|&row| model.constraints()[row].is_hard())
            .collect();
        Self {
            model: Arc::clone(model),
            length: members.len().div_ceil(2),
            members,
            first: 0,
            provers: Vec::new(),
            steps: 0,
        }
    }

    pub fn advance(&mut self) -> Step {
        if self.first >= self.members.len() {
            (self.first, self.length) = (0, self.length / 2);
        }
        if self.length == 0 || self.members.is_empty() {
            return Step::Ended;
        }
        let block = self.first..(self.first + self.length).min(self.members.len());
        if self.steps == 0 {
            let rest = self.members[..block.start].iter().chain(&self.members[block.end..]);
            let model = Arc::new(self.model.with_only(rest.copied()));
            let tree =
                Rules::new(&model).map(|rules| Box::new(Tree::new(&rules, false)) as OverPoints);
            let milp = Linear::new(&model)
                .map(|linear| Box::new(Milp::new(&linear, |_| None)) as OverPoints);
            (self.provers, self.steps) = (milp.into_iter().chain(tree).collect(), 1);
        }
        let turn = self.steps as usize % self.provers.len().max(1);
        let prover = self.provers.get_mut(turn);
        match prover.map_or((Step::Ended, 0.0), |prover| (prover.advance(), prover.bound())) {
            (Step::Waiting, _) => return Step::Waiting,
            (Step::Going, _) if self.steps < PATIENCE => self.steps += 1,
            (_, f64::INFINITY) => (_, self.steps) = (self.members.drain(block).count(), 0),
            _ => (self.first, self.steps) = (block.end, 0),
        }
        Step::Going
    }
}
