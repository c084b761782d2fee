//! Applying an operation to [`Choice`]s case by case, which gives another choice.
//!
//! `distance[order[0]][order[1]]` takes two such steps: the first has a row of the table for each
//! city, and the second a number for each pair of cities. The outcomes depend on the operands'
//! outcomes but not on which variables select them, so every leg of a tour finds them in a cache.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::value::{Choice, Fingerprint, Outcomes, Range, Selector, Selectors, Value};
use crate::model::{Axis, Limit, Polynomial, Term};

/// A tuple of variables that is longer than this is not tabulated.
const LONGEST_TUPLE: usize = 8;

/// `ceil(k / n)` is tabulated for a whole `n` up to this.
const GREATEST_DENOMINATOR: u32 = 10_000;

type Operation<'a, 'o> = dyn FnMut(&mut Evaluator<'a>, &[Value]) -> Result<Value> + 'o;

/// The distinct selectors of the choices among some values.
pub fn selectors_of(values: &[Value]) -> Selectors {
    let mut selectors = Selectors::new();
    for value in values {
        let Value::Choice(choice) = value else { continue };
        for selector in &choice.selectors {
            if !selectors.contains(selector) {
                selectors.push(selector.clone());
            }
        }
    }
    selectors
}

/// Every combination of the positions of some selectors, with the last changing fastest.
pub struct Combinations<'s> {
    selectors: &'s [Rc<Selector>],
    pub positions: SmallVec<[usize; 2]>,
}

impl<'s> Combinations<'s> {
    pub fn first(selectors: &'s [Rc<Selector>]) -> Self {
        Self { selectors, positions: smallvec![0; selectors.len()] }
    }

    pub fn count(&self) -> u64 {
        self.selectors.iter().map(|selector| selector.len as u64).fold(1, u64::saturating_mul)
    }

    pub fn advance(&mut self) {
        for (position, selector) in self.positions.iter_mut().zip(self.selectors).rev() {
            *position += 1;
            if *position < selector.len {
                return;
            }
            *position = 0;
        }
    }

    /// Whether two members of one permutation take the same case, as no answer has them do.
    fn is_impossible(&self) -> bool {
        let clash = |a: usize, b: usize| {
            self.positions[a] == self.positions[b]
                && self.selectors[a].permutation.is_some()
                && self.selectors[a].permutation == self.selectors[b].permutation
        };
        (0..self.selectors.len()).any(|a| (0..a).any(|b| clash(a, b)))
    }
}

/// An operand that is a choice, and where its selectors are among those of all operands.
struct Varying<'v> {
    operand: usize,
    choice: &'v Choice,
    places: SmallVec<[usize; 2]>,
}

impl Varying<'_> {
    fn outcome(&self, combination: &Combinations) -> Value {
        let mut position = 0;
        for &place in &self.places {
            position = position * combination.selectors[place].len + combination.positions[place];
        }
        self.choice.outcomes.get(position)
    }
}

impl<'a> Evaluator<'a> {
    /// A value with few cases as a choice: a whole number, a truth, or a tuple that holds any.
    /// Other values come back as they are.
    pub fn as_choice(&mut self, value: Value, text: &str) -> Result<Value> {
        match &value {
            Value::Term(_) | Value::Polynomial(_) | Value::Test(_) => {
                self.choice_of_number(value, text)
            }
            Value::List(parts)
                if parts.len() <= LONGEST_TUPLE && parts.iter().any(Value::is_variable) =>
            {
                let mut choices = Vec::new();
                for part in parts.iter().cloned() {
                    choices.push(if part.is_variable() {
                        self.as_choice(part, text)?
                    } else {
                        part
                    });
                }
                self.by_cases("tuple", &choices, &mut |_, parts| Ok(Value::List(parts.into())))
            }
            _ => Ok(value),
        }
    }

    fn choice_of_number(&mut self, value: Value, text: &str) -> Result<Value> {
        let is_truth = matches!(value, Value::Test(_));
        let number = self.polynomial(value, text)?;
        let (number, denominator) = self.as_fraction(number).ok_or_else(|| {
            Error::new("this needs a plain number, or variables with whole values")
                .hint("declare them as `integer`, or list their values with `discrete`")
        })?;
        let (least, greatest) = if is_truth { (0.0, 1.0) } else { self.model.range(&number) };
        let len = (greatest - least + 1.0).round();
        Limit::VARIABLES.check(len as u64).map_err(|error| {
            Error::from(error).hint("each value that it can take is listed, so narrow its bounds")
        })?;
        let len = len as usize;
        let count_up = Range { start: 0, step: 1, len: len as u64 };
        let fingerprint = Fingerprint::of_values([
            &Value::Number(least),
            &Value::Number(denominator),
            &count_up.into(),
        ]);
        let outcomes = match self.shared.outcomes.get(&fingerprint) {
            Some(known) => known.clone(),
            None => {
                self.shared.reserve(len as u64)?;
                let numbers = (0..len).map(|steps| (least + steps as f64) / denominator).collect();
                let outcomes = Rc::new(Outcomes::Numbers(self.shared.table(vec![len], numbers)?));
                self.shared.outcomes.insert(fingerprint, outcomes.clone());
                outcomes
            }
        };
        let selector = Selector { axis: Axis::Index(number - least), len, permutation: None };
        Ok(Choice { selectors: smallvec![Rc::new(selector)], outcomes, cases: None }.into())
    }

    /// A polynomial such as `k / 3` as one with whole values, and the number that it is divided by.
    fn as_fraction(&self, number: Polynomial) -> Option<(Polynomial, f64)> {
        if self.model.is_whole(&number) {
            return Some((number, 1.0));
        }
        let divides = |denominator: &f64| {
            let is_exact = |term: &Term| {
                (term.coefficient * denominator).round() / denominator == term.coefficient
            };
            number.terms().iter().all(is_exact)
        };
        let denominator = (1..=GREATEST_DENOMINATOR).map(f64::from).find(divides)?;
        let scaled = |term: &Term| {
            Term::new((term.coefficient * denominator).round(), term.vars().iter().copied())
        };
        let numerator: Polynomial = number.terms().iter().map(scaled).collect();
        self.model.is_whole(&numerator).then_some((numerator, denominator))
    }

    /// Applies an operation with each choice among the operands replaced by each of its outcomes.
    /// The result must depend on nothing but the operation's `name` and the operands.
    pub fn by_cases(
        &mut self,
        name: &str,
        operands: &[Value],
        operation: &mut Operation<'a, '_>,
    ) -> Result<Value> {
        let selectors = selectors_of(operands);
        if selectors.is_empty() {
            return operation(self, operands);
        }
        let mut fingerprint = Fingerprint::default();
        fingerprint.text(name);
        for selector in &selectors {
            fingerprint.count(selector.permutation.map_or(0, |first| 1 + first.index()));
        }
        let mut varying = Vec::new();
        for (operand, value) in operands.iter().enumerate() {
            let Value::Choice(choice) = value else {
                fingerprint.value(value);
                continue;
            };
            let place_of = |own| selectors.iter().position(|selector| selector == own);
            let places: SmallVec<_> = choice.selectors.iter().filter_map(place_of).collect();
            fingerprint.address(&choice.outcomes);
            for &place in &places {
                fingerprint.count(place);
            }
            varying.push(Varying { operand, choice, places });
        }
        let outcomes = match self.shared.outcomes.get(&fingerprint) {
            Some(known) => known.clone(),
            None => {
                let outcomes =
                    Rc::new(self.list_outcomes(&selectors, operands, &varying, operation)?);
                self.shared.outcomes.insert(fingerprint, outcomes.clone());
                outcomes
            }
        };
        Ok(Choice { selectors, outcomes, cases: None }.into())
    }

    fn list_outcomes(
        &mut self,
        selectors: &[Rc<Selector>],
        operands: &[Value],
        varying: &[Varying],
        operation: &mut Operation<'a, '_>,
    ) -> Result<Outcomes> {
        let mut combination = Combinations::first(selectors);
        self.shared.reserve(combination.count())?;
        self.spend(combination.count())?;
        let mut operands = operands.to_vec();
        // Numbers are stored apart, in a quarter of the memory, for as long as nothing else comes.
        let mut numbers = Vec::new();
        let mut values = Vec::new();
        for _ in 0..combination.count() {
            for choice in varying {
                operands[choice.operand] = choice.outcome(&combination);
            }
            let outcome = match operation(self, &operands) {
                Ok(Value::Number(number)) if number.is_finite() => Value::Number(number),
                Ok(collection) if collection.count().is_some() => collection,
                // A table of distances need have nothing on its diagonal.
                _ if combination.is_impossible() => Value::Number(0.0),
                Ok(Value::Number(_)) => {
                    return Err(Error::new(
                        "for some values of its variables, this is not a finite number",
                    ));
                }
                other => other?,
            };
            match outcome {
                Value::Number(number) if values.is_empty() => numbers.push(number),
                other => {
                    values.extend(numbers.drain(..).map(Value::Number));
                    values.push(other);
                }
            }
            combination.advance();
        }
        if !values.is_empty() {
            return Ok(Outcomes::Values(values));
        }
        let shape = selectors.iter().map(|selector| selector.len).collect();
        Ok(Outcomes::Numbers(self.shared.table(shape, numbers)?))
    }
}
