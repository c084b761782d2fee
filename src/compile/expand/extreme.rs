//! `max`, `min` and `abs`, as a new variable with rows, or as a tournament of comparisons.
//!
//! The comments speak of `max`. A `min` is its mirror image, and `abs(a)` is `max(a, −a)`.

use std::borrow::Cow;

use super::Style;
use super::builder::{Builder, Result, RowKind};
use super::plan::Push;
use super::point_map::Source;
use crate::compile::unit::common_unit;
use crate::model::tolerance::feasibility;
use crate::model::{Definition, Domain, Polynomial, Var};

/// A value that would take more fractional units than this is left continuous.
const MOST_FRACTIONAL_UNITS: f64 = 1e8;

/// The greatest or the least of some arguments.
pub(super) struct Extreme<'a> {
    /// +1 for the greatest and −1 for the least.
    sign: f64,
    pub arguments: Cow<'a, [Polynomial]>,
}

impl<'a> Extreme<'a> {
    pub fn max(arguments: &'a [Polynomial]) -> Self {
        Self { sign: 1.0, arguments: arguments.into() }
    }

    pub fn min(arguments: &'a [Polynomial]) -> Self {
        Self { sign: -1.0, arguments: arguments.into() }
    }

    pub fn abs(argument: &Polynomial) -> Self {
        Self { sign: 1.0, arguments: vec![-argument, argument.clone()].into() }
    }

    pub fn of(definition: &'a Definition) -> Option<Self> {
        match definition {
            Definition::Max(arguments) => Some(Self::max(arguments)),
            Definition::Min(arguments) => Some(Self::min(arguments)),
            Definition::Abs(argument) => Some(Self::abs(argument)),
            Definition::Lookup { .. } | Definition::Repeats(_) | Definition::Overlap { .. } => None,
        }
    }

    /// Whether it is pushed away from its arguments: up, for a `max`.
    pub fn is_pushed_outwards(&self, push: Push) -> bool {
        if self.sign > 0.0 { push.up } else { push.down }
    }

    /// Whether it is pushed into its arguments: down, for a `max`.
    fn is_pushed_inwards(&self, push: Push) -> bool {
        if self.sign > 0.0 { push.down } else { push.up }
    }
}

impl Builder<'_> {
    /// The spelling of `var`, which is defined as `extreme`.
    pub fn extreme(&mut self, name: &str, var: Var, extreme: &Extreme) -> Result<Polynomial> {
        let push = self.plan.needs[var.index()].push;
        let arguments = self.spell_all(&extreme.arguments)?;
        // How far the value lies beyond each argument: never below 0, and 0 for at least one.
        let leads: Vec<Polynomial> =
            extreme.arguments.iter().map(|argument| extreme.sign * (var - argument)).collect();
        let needs_selectors = extreme.is_pushed_outwards(push);
        if self.plan.style == Style::Indicators
            || arguments.len() == 1
            || (needs_selectors && !self.are_bounded_above(&leads))
        {
            return self.tournament(name, extreme.sign, arguments);
        }

        let stem = if extreme.sign > 0.0 { "max" } else { "min" };
        let value = self.new_value(stem, var, &arguments)?;
        let kind = RowKind::defining(name);
        if extreme.is_pushed_inwards(push) {
            for argument in arguments {
                self.add_row(kind, (extreme.sign * (&value - argument)).at_least(0.0))?;
            }
        }
        if needs_selectors {
            // The leads speak of the variable itself, so it is spelled for the time that they are.
            self.points.spellings.push(value.clone());
            self.require_one_of(kind, "which", &leads)?;
            self.points.spellings.pop();
        }
        Ok(value)
    }

    /// The extreme of arguments in the expansion's variables, by `max(a, b) = a + [b > a]·(b − a)`.
    ///
    /// Each match doubles the terms of `a`, so the arguments meet in rounds and not in one chain.
    pub fn tournament(
        &mut self,
        name: &str,
        sign: f64,
        arguments: Vec<Polynomial>,
    ) -> Result<Polynomial> {
        let mut players = arguments;
        while players.len() > 1 {
            let mut winners = Vec::new();
            let mut waiting = players.into_iter();
            while let Some(mut winner) = waiting.next() {
                if let Some(challenger) = waiting.next() {
                    let difference = challenger - &winner;
                    let wins = self.truth(name, (sign * &difference).above(0.0))?;
                    winner += wins.checked_mul(&difference)?;
                }
                winners.push(winner);
            }
            players = winners;
        }
        Ok(players.pop().unwrap_or_default())
    }

    /// A new variable for `var` that can take every value of the spelled arguments. Where those are
    /// multiples of a unit it counts units, which keeps a QUBO exact.
    fn new_value(&mut self, stem: &str, var: Var, arguments: &[Polynomial]) -> Result<Polynomial> {
        let domain = self.original.variables()[var.index()].domain;
        let (lower, upper) = domain.bounds();
        let sizes = self.step_sizes(arguments);
        let unit = sizes.as_deref().and_then(common_unit);
        let unit = if let Domain::Integer { .. } = domain {
            let divides_all = |unit: &f64| sizes.iter().flatten().all(|size| size % unit == 0.0);
            Some(unit.filter(|unit| unit.fract() == 0.0).filter(divides_all).unwrap_or(1.0))
        } else {
            unit.filter(|unit| lower.abs().max(upper.abs()) / unit <= MOST_FRACTIONAL_UNITS)
        };
        let Some(unit) = unit else {
            return Ok(self.new_variable(stem, domain, Source::Copy(var))?.into());
        };
        let units = Domain::Integer {
            lower: lower / unit - feasibility::IMPLIED_BOUND,
            upper: upper / unit + feasibility::IMPLIED_BOUND,
        };
        Ok(unit * self.new_variable(stem, units, Source::Units { var, unit })?)
    }

    /// For each term of some spelled polynomials, a number that its values are whole multiples of.
    /// `None` if a variable is continuous.
    fn step_sizes(&self, polynomials: &[Polynomial]) -> Option<Vec<f64>> {
        let mut sizes = Vec::new();
        for term in polynomials.iter().flat_map(Polynomial::terms) {
            let mut size = term.coefficient.abs();
            for var in term.vars() {
                size *= match self.model.variables()[var.index()].domain {
                    Domain::Binary | Domain::Spin | Domain::Integer { .. } => 1.0,
                    Domain::Real { lower: 0.0, step, .. } => step?,
                    Domain::Real { lower, step, .. } => common_unit(&[step?, lower.abs()])?,
                };
            }
            sizes.push(size);
        }
        Some(sizes)
    }
}
