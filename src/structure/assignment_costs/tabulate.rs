//! Finding which items an expression depends on, and its value for each of their slots.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::model::{Model, Term};
use crate::structure::choices::Choice;
use crate::structure::implied_definitions::inputs;
use crate::structure::permutation::Permutation;

/// The items that something depends on, ascending. There are at most two.
pub(super) type Support = SmallVec<[usize; 2]>;

/// The evaluations of computed variables and terms that tabulating pairs may take in all.
const MOST_EVALUATIONS: u64 = 12_000_000;

pub(super) struct Tabulator<'a> {
    model: &'a Model,
    pub permutation: &'a Permutation,
    /// For each variable of the permutation, its item, and for a bit its slot.
    places: Vec<Option<(u32, u32)>>,
    pinned: &'a [Option<f64>],
    /// The supports of the computed variables that have been looked at.
    supports: FxHashMap<usize, Option<Support>>,
    /// A point in which only what is being tabulated is set.
    scratch: Vec<f64>,
    evaluations: u64,
}

impl<'a> Tabulator<'a> {
    pub fn new(model: &'a Model, permutation: &'a Permutation, pinned: &'a [Option<f64>]) -> Self {
        let mut places = vec![None; pinned.len()];
        let mut scratch: Vec<f64> = pinned.iter().map(|value| value.unwrap_or(0.0)).collect();
        for (item, choice) in (0..).zip(&permutation.items) {
            for (slot, &var) in (0..).zip(choice.vars()) {
                places[var] = Some((item, slot));
                scratch[var] = 0.0;
            }
        }
        Self {
            model,
            permutation,
            places,
            pinned,
            supports: FxHashMap::default(),
            scratch,
            evaluations: 0,
        }
    }

    /// The item and the slot of one of the permutation's bits.
    pub fn cell(&self, var: usize) -> Option<(usize, usize)> {
        let (item, slot) = self.places[var]?;
        matches!(self.permutation.items[item as usize], Choice::Bits(_))
            .then_some((item as usize, slot as usize))
    }

    /// `None` where the terms depend on more than two items, or on another variable.
    pub fn support(&mut self, terms: &[Term]) -> Option<Support> {
        self.support_of_vars(terms.iter().flat_map(Term::vars).map(|var| var.index()), 0)
    }

    fn support_of_vars(
        &mut self,
        vars: impl Iterator<Item = usize>,
        depth: u64,
    ) -> Option<Support> {
        let mut support = Support::new();
        for var in vars {
            for item in self.support_of_var(var, depth)? {
                if let Err(place) = support.binary_search(&item) {
                    support.insert(place, item);
                }
            }
            if support.len() > 2 {
                return None;
            }
        }
        Some(support)
    }

    fn support_of_var(&mut self, var: usize, depth: u64) -> Option<Support> {
        if let Some((item, _)) = self.places[var] {
            return Some(Support::from_slice(&[item as usize]));
        }
        if !self.model.variables()[var].is_computed() {
            return self.pinned[var].map(|_| Support::new());
        }
        crate::model::Limit::NESTING.check(depth).ok()?;
        if !self.supports.contains_key(&var) {
            let support = self.support_of_vars(inputs(self.model, var).into_iter(), depth + 1);
            self.supports.insert(var, support);
        }
        self.supports[&var].clone()
    }

    /// The sum of some terms for each slot of one item, or for each pair of slots of two, row by
    /// row. `None` once pairs have used up their budget.
    pub fn table(&mut self, terms: &[Term], support: &[usize]) -> Option<Vec<f64>> {
        let computed = self.computed_inputs(terms);
        let slots = self.permutation.slots;
        let mut values = Vec::new();
        let mut evaluate = |scratch: &mut [f64]| {
            for &var in &computed {
                scratch[var] = self.model.computed_value(var, scratch);
            }
            values.push(terms.iter().map(|term| term.value(scratch)).sum());
        };
        let items = &self.permutation.items;
        match *support {
            [item] => for_each_slot(&items[item], &mut self.scratch, evaluate),
            [first, second] => {
                let evaluations = (slots * slots) as u64 * (computed.len() + terms.len()) as u64;
                if self.evaluations + evaluations > MOST_EVALUATIONS {
                    return None;
                }
                self.evaluations += evaluations;
                for_each_slot(&items[first], &mut self.scratch, |scratch| {
                    for_each_slot(&items[second], scratch, &mut evaluate);
                });
            }
            _ => return None,
        }
        Some(values)
    }

    /// The computed variables that some terms depend on, in the order in which to compute them.
    fn computed_inputs(&self, terms: &[Term]) -> Vec<usize> {
        let mut pending: Vec<usize> =
            terms.iter().flat_map(Term::vars).map(|var| var.index()).collect();
        let mut found = FxHashSet::default();
        while let Some(var) = pending.pop() {
            if self.model.variables()[var].is_computed() && found.insert(var) {
                pending.extend(inputs(self.model, var));
            }
        }
        let mut computed = Vec::from_iter(found);
        computed.sort_unstable();
        computed
    }
}

/// Puts an item in each slot in turn, in a point where none of its bits is set.
fn for_each_slot(item: &Choice, point: &mut [f64], mut visit: impl FnMut(&mut [f64])) {
    for slot in 0..item.options() {
        let (var, value) = match item {
            Choice::Bits(bits) => (bits[slot], 1.0),
            Choice::Integer { var, lower, .. } => (*var, lower + slot as f64),
        };
        point[var] = value;
        visit(point);
        point[var] = 0.0;
    }
}
