//! The state of a model that is being built.

use rustc_hash::FxHashSet;

use super::names::Names;
use super::shared::Shared;
use crate::lang::data::Inputs;
use crate::lang::error::Result;
use crate::lang::factor::LARGE_SUM;
use crate::lang::functions::OpenCall;
use crate::lang::outline::Outline;
use crate::model::{Limit, Model};

/// The model so far, and the names in reach.
pub struct Evaluator<'a> {
    pub model: Model,
    pub outline: Outline,
    pub names: Names<'a>,
    pub inputs: Inputs<'a>,
    /// The names among the inputs that the model has asked for.
    pub used_inputs: FxHashSet<&'a str>,
    pub has_objective: bool,
    pub shared: Shared,
    /// The size from which a sum is factored.
    pub large_sum: u64,
    /// The calls of the model's own functions that enclose what is being evaluated.
    pub open_calls: Vec<OpenCall<'a>>,
    /// How many `for` and `if` clauses enclose what is being evaluated.
    pub open_clauses: usize,
    /// The work so far, against [`Limit::LOOP_STEPS`].
    pub steps: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(inputs: Inputs<'a>) -> Self {
        Self {
            model: Model::new(),
            outline: Outline::default(),
            names: Names::default(),
            inputs,
            used_inputs: FxHashSet::default(),
            has_objective: false,
            shared: Shared::default(),
            large_sum: LARGE_SUM,
            open_calls: Vec::new(),
            open_clauses: 0,
            steps: 0,
        }
    }

    /// Accounts for work that is about to be done.
    pub fn spend(&mut self, steps: u64) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        Ok(Limit::LOOP_STEPS.check(self.steps)?)
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps > Limit::LOOP_STEPS.most
    }

    /// Gets ready for the next statement after one that failed to define `lost_names`.
    pub fn recover(&mut self, lost_names: &[&'a str]) {
        self.names.drop_locals_from(0);
        for name in lost_names {
            self.names.mark_lost(name);
        }
    }
}
