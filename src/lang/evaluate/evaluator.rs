//! The state of a model that is being built.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::loops::Pass;
use super::names::Names;
use super::shared::Shared;
use crate::lang::data::Inputs;
use crate::lang::error::Result;
use crate::lang::factor::LARGE_SUM;
use crate::lang::functions::OpenCall;
use crate::lang::outline::Outline;
use crate::lang::statements::Machines;
use crate::model::{Limit, Model};

const MOST_WARNINGS: usize = 20;

/// The model so far, and the names in reach.
pub struct Evaluator<'a> {
    pub model: Model,
    pub outline: Outline,
    pub names: Names<'a>,
    pub inputs: Inputs<'a>,
    /// The names among the inputs that the model has asked for.
    pub used_inputs: FxHashSet<&'a str>,
    /// The words that the model writes after a dot or in quotes, in small letters.
    pub fields: FxHashSet<String>,
    pub has_objective: bool,
    pub shared: Shared,
    pub machines: Machines,
    /// By the address of what each is about, so that a loop warns once.
    pub warnings: IndexMap<usize, String>,
    /// The items and guards of the blocks that enclose the present statement.
    pub block: Pass,
    /// How many `if` tests enclose what is being evaluated.
    pub open_filters: usize,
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
            fields: FxHashSet::default(),
            has_objective: false,
            shared: Shared::default(),
            machines: Machines::default(),
            warnings: IndexMap::new(),
            block: Pass::default(),
            open_filters: 0,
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

    /// Goes one level into a collection, unless collections nest too deep.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Limit::NESTING.check(self.open_clauses + 1)?;
        self.open_clauses += 1;
        let result = inner(self);
        self.open_clauses -= 1;
        result
    }

    /// Warns about a slice of the source, unless there is a warning about it already.
    pub fn warn(&mut self, about: &str, message: impl FnOnce() -> String) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.entry(about.as_ptr().addr()).or_insert_with(message);
        }
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps > Limit::LOOP_STEPS.most
    }

    /// Gets ready for the next statement after one that failed to define `lost_names`.
    pub fn recover(&mut self, lost_names: &[&'a str]) {
        self.names.drop_locals_from(0);
        self.block = Pass::default();
        for name in lost_names {
            self.names.mark_lost(name);
        }
    }
}
