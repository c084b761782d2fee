//! `all_different`, as a row for each value or as a comparison for each pair.

use std::collections::BTreeMap;

use super::Style;
use super::builder::{Builder, Result, RowKind};
use crate::model::{Polynomial, Role};

/// The arguments that can take one value.
#[derive(Default)]
struct Takers {
    /// For each of them, the 0 or 1 that tells whether it does.
    truths: Vec<Polynomial>,
    /// The position in `truths` of one that has no other value.
    certain: Option<usize>,
}

impl Builder<'_> {
    pub fn require_all_different(&mut self, kind: RowKind, arguments: &[Polynomial]) -> Result<()> {
        let has_whole_cases = |argument: &Polynomial| {
            self.original.is_whole_number(argument) && self.plan.has_cases(argument)
        };
        if arguments.iter().all(has_whole_cases) {
            return self.require_each_value_once(kind, arguments);
        }
        let arguments = self.spell_all(arguments)?;
        for (position, later) in arguments.iter().enumerate() {
            for earlier in &arguments[..position] {
                self.add_row(kind, (earlier - later).differs_from(0.0))?;
            }
        }
        Ok(())
    }

    /// Lets at most one argument take each value, and exactly one if there are no values to spare.
    fn require_each_value_once(&mut self, kind: RowKind, arguments: &[Polynomial]) -> Result<()> {
        let mut by_value = BTreeMap::<i128, Takers>::new();
        for argument in arguments {
            let cases = self.cases(kind.name, argument)?;
            for case in cases.iter() {
                let takers = by_value.entry(case.value as i128).or_default();
                if cases.len() == 1 {
                    takers.certain = Some(takers.truths.len());
                }
                takers.truths.push(case.is_taken.clone());
            }
        }
        let is_permutation = by_value.len() == arguments.len();
        for takers in by_value.into_values() {
            if self.plan.style != Style::Indicators {
                self.close_taken_cases(&takers);
            }
            let count: Polynomial = takers.truths.iter().sum();
            if is_permutation {
                self.add_row(kind, count.equals(1.0))?;
            } else if takers.truths.len() > 1 {
                self.add_row(kind, count.at_most(1.0))?;
            }
        }
        Ok(())
    }

    /// Fixes to 0 the cases for a value that a fixed argument has taken, so that they need no bits.
    fn close_taken_cases(&mut self, takers: &Takers) {
        let Some(certain) = takers.certain else { return };
        for (position, truth) in takers.truths.iter().enumerate() {
            if let Some(bit) = truth.as_var().filter(|_| position != certain)
                && let Role::Case(_) = self.model.variables()[bit.index()].role
            {
                // This fails for a variable's last case. The value's row is then infeasible anyway.
                _ = self.model.fix(bit, 0.0);
            }
        }
    }

    /// How many arguments equal an earlier one.
    pub fn repeats(&mut self, name: &str, arguments: &[Polynomial]) -> Result<Polynomial> {
        let arguments = self.spell_all(arguments)?;
        let mut repeats = Vec::new();
        for (position, later) in arguments.iter().enumerate().skip(1) {
            let mut matches = Vec::new();
            for earlier in &arguments[..position] {
                matches.push(self.truth(name, (earlier - later).equals(0.0))?);
            }
            let count: Polynomial = matches.into_iter().sum();
            repeats.push(if position == 1 {
                count
            } else {
                self.truth(name, count.at_least(1.0))?
            });
        }
        Ok(repeats.into_iter().sum())
    }
}
