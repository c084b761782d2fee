//! The parts of a model that every recogniser and the local search start from.

use std::sync::OnceLock;

use annealab_kernels::shop::Precedence;

use super::all_different::AllDifferent;
use super::choices::Choices;
use super::exclusions::{self, Exclusion};
use super::permutation::Permutation;
use super::shop;
use crate::model::Model;

/// A model's choices, and which of them have to differ.
pub(crate) struct Structure {
    /// Each variable's only value, if it has one.
    pub(super) pinned: Vec<Option<f64>>,
    pub(super) choices: Choices,
    pub(super) exclusions: Vec<Exclusion>,
    pub(super) all_different: Vec<AllDifferent>,
    /// No two of them share a choice.
    pub(super) permutations: Vec<Permutation>,
    /// Found when first asked for, since only the recognisers of tours and routes need them.
    conditional_precedences: OnceLock<Vec<(usize, Precedence)>>,
}

impl Structure {
    pub fn of(model: &Model) -> Self {
        let pinned = model.pinned();
        let exclusions = exclusions::find(model);
        let mut choices = Choices::one_hot_groups(model);
        let all_different = AllDifferent::find(model, &mut choices, &exclusions);
        let permutations = Permutation::find(&choices, &all_different, &pinned);
        Self {
            pinned,
            choices,
            exclusions,
            all_different,
            permutations,
            conditional_precedences: OnceLock::new(),
        }
    }

    /// Each bit that, when it is set, makes one variable of the model exceed another.
    pub(super) fn conditional_precedences(&self, model: &Model) -> &[(usize, Precedence)] {
        self.conditional_precedences.get_or_init(|| shop::conditional_precedences(model))
    }
}
