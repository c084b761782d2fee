//! A [`Choice`] as a number: a small polynomial where there is one, and else a lookup in a table.

use super::cases::Combinations;
use super::{Evaluator, Sum};
use crate::lang::error::Result;
use crate::lang::value::{Choice, Keys, Outcomes, Selector, Value};
use crate::model::{Algebra, Axis, Definition, Polynomial, Term};

impl Evaluator<'_> {
    pub(super) fn polynomial_of_choice(
        &mut self,
        choice: &Choice,
        text: &str,
    ) -> Result<Polynomial> {
        let Outcomes::Numbers(table) = &*choice.outcomes else {
            return self.sum_over_cases(choice, text);
        };
        let entries = table.values();
        if entries.iter().all(|&entry| entry == entries[0]) && choice.cases.is_none() {
            return Ok(entries[0].into());
        }
        if let [selector] = &choice.selectors[..] {
            let counts_from_zero = matches!(choice.cases.as_deref(), Some(Keys::Counting(_)));
            match &selector.axis {
                Axis::Bits(bits) => {
                    let term = |(&entry, &bit)| Term::new(entry, [bit]);
                    return Ok(entries.iter().zip(bits.iter()).map(term).collect());
                }
                Axis::Index(position) if counts_from_zero => return Ok(position.clone()),
                Axis::Index(position) => {
                    if let Some(step) = even_step(entries) {
                        return Ok(position * step + entries[0]);
                    }
                }
            }
        }
        if choice.selectors.iter().any(|selector| is_two_valued(selector)) {
            return self.sum_over_cases(choice, text);
        }
        let axes = choice.selectors.iter().map(|selector| selector.axis.clone()).collect();
        Ok(self.defined(Definition::Lookup { table: table.clone(), axes }, text)?.into())
    }

    /// The sum of each outcome times whether its cases are taken. The outcomes may hold variables.
    fn sum_over_cases(&mut self, choice: &Choice, text: &str) -> Result<Polynomial> {
        let mut combination = Combinations::first(&choice.selectors);
        self.spend(combination.count())?;
        let mut sum = Sum::default();
        for outcome in 0..choice.outcomes.len() {
            let mut share = self.polynomial(choice.outcomes.get(outcome), text)?;
            for (selector, &position) in choice.selectors.iter().zip(&combination.positions) {
                if !share.terms().is_empty() {
                    share = share.checked_mul(&self.truth(takes(selector, position), text)?)?;
                }
            }
            self.add_to(&mut sum, share.into(), text)?;
            combination.advance();
        }
        self.polynomial(sum.finish(), text)
    }
}

/// The statement that a selector takes a position.
pub fn takes(selector: &Selector, position: usize) -> Value {
    match (&selector.axis, selector.len, position) {
        (Axis::Bits(bits), ..) => Value::is_set(Polynomial::from(bits[position])),
        (Axis::Index(_), 1, _) => true.into(),
        (Axis::Index(index), 2, 0) => Value::is_set(1.0 - index),
        (Axis::Index(index), 2, _) => Value::is_set(index.clone()),
        (Axis::Index(index), ..) => index.clone().equals(position as f64).into(),
    }
}

/// Whether an index follows a single truth, bit or spin, and so has a small polynomial for each case.
fn is_two_valued(selector: &Selector) -> bool {
    match &selector.axis {
        Axis::Bits(_) => false,
        Axis::Index(_) if selector.permutation.is_some() => false,
        Axis::Index(index) => {
            selector.len <= 2
                || matches!(index.vars()[..], [var] if var.algebra() != Algebra::Number)
        }
    }
}

/// The distance between neighbours, if the entries lie exactly on a line.
fn even_step(entries: &[f64]) -> Option<f64> {
    let step = entries.get(1).map_or(0.0, |second| second - entries[0]);
    let is_on_line = |(steps, &entry): (usize, &f64)| entry == entries[0] + steps as f64 * step;
    entries.iter().enumerate().all(is_on_line).then_some(step)
}
