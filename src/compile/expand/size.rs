//! Counting an expansion's terms before any is made.
//!
//! The count takes no account of terms that merge, and only roughly of the short rows that tie new
//! variables together.

use super::Style;
use super::extreme::Extreme;
use super::plan::{Need, Plan, Rewrite};
use crate::model::{Axis, Definition, Model, Polynomial, Role, Table};

/// What the three rounds of comparisons in the length of an overlap multiply its terms by.
const OVERLAP_GROWTH: f64 = 1.5 * 1.5 * 1.5;

pub(super) fn estimate_terms(model: &Model, plan: &Plan) -> u64 {
    let mut counter = Counter { model, plan, sizes: Vec::new(), total: 0.0 };
    for (variable, need) in model.variables().iter().zip(&plan.needs) {
        let size = match (&variable.role, &variable.definition) {
            (Role::Indicator(condition), _) => {
                counter.total += counter.size(&condition.body);
                1.0
            }
            (_, Some(definition)) if need.push.is_any() => counter.add_definition(definition, need),
            (_, Some(_)) => 0.0,
            (_, None) if need.one_hot => {
                let (lower, upper) = variable.bounds();
                upper - lower + 1.0
            }
            (_, None) => 1.0,
        };
        counter.sizes.push(size);
    }
    counter.total += counter.size(model.objective());
    for (constraint, rewrite) in model.constraints().iter().zip(&plan.rewrites) {
        counter.total += match rewrite {
            Rewrite::Plain => counter.size(&constraint.condition.body),
            Rewrite::Split(conditions) => counter.sum(conditions.iter().map(|one| &one.body)),
            Rewrite::AllDifferent(arguments) if arguments.iter().all(|one| plan.has_cases(one)) => {
                counter.sum(*arguments)
            }
            Rewrite::AllDifferent(arguments) => counter.pairwise(arguments),
            Rewrite::NoOverlap { starts, lengths } => counter.disjunctions(starts, lengths),
        };
    }
    // The conversion saturates.
    counter.total as u64
}

struct Counter<'a> {
    model: &'a Model,
    plan: &'a Plan<'a>,
    /// The terms in each variable's spelling.
    sizes: Vec<f64>,
    total: f64,
}

impl Counter<'_> {
    /// The terms of a polynomial once its variables are spelled out.
    fn size(&self, polynomial: &Polynomial) -> f64 {
        let terms = polynomial.terms().iter();
        terms
            .map(|term| term.vars().iter().map(|var| self.sizes[var.index()]).product::<f64>())
            .sum()
    }

    fn sum<'p>(&self, polynomials: impl IntoIterator<Item = &'p Polynomial>) -> f64 {
        polynomials.into_iter().map(|polynomial| self.size(polynomial)).sum()
    }

    /// One comparison for each pair: every argument meets every other.
    fn pairwise(&self, arguments: &[Polynomial]) -> f64 {
        arguments.len().saturating_sub(1) as f64 * self.sum(arguments)
    }

    /// Two rows for each pair of intervals, each with both starts, one length and one bit.
    fn disjunctions(&self, starts: &[Polynomial], lengths: &[Polynomial]) -> f64 {
        2.0 * self.pairwise(starts) + self.pairwise(lengths) + (starts.len() as f64).powi(2)
    }

    /// Counts a definition's own rows, and returns the size of its spelling.
    fn add_definition(&mut self, definition: &Definition, need: &Need) -> f64 {
        match definition {
            Definition::Max(_) | Definition::Min(_) | Definition::Abs(_) => {
                Extreme::of(definition).map_or(0.0, |extreme| self.add_extreme(&extreme.arguments))
            }
            Definition::Lookup { table, axes } => {
                self.total += self.sum(
                    axes.iter().filter_map(Axis::index).filter(|index| !self.plan.has_cases(index)),
                );
                self.reachable_cells(table, axes).min(table.nonzeros() as f64)
            }
            Definition::Repeats(arguments) => {
                self.total += self.pairwise(arguments);
                arguments.len() as f64
            }
            Definition::Overlap { starts, lengths } if need.amount => {
                let size = OVERLAP_GROWTH * self.disjunctions(starts, lengths);
                self.total += size;
                size
            }
            Definition::Overlap { starts, lengths } => {
                self.total += self.disjunctions(starts, lengths);
                (starts.len() as f64).powi(2) / 2.0
            }
        }
    }

    fn add_extreme(&mut self, arguments: &[Polynomial]) -> f64 {
        let all_arguments = self.sum(arguments);
        if self.plan.style != Style::Indicators {
            self.total += all_arguments + arguments.len() as f64;
            return 1.0;
        }
        // Each round of the tournament makes three terms of every two.
        let rounds = arguments.len().next_power_of_two().ilog2();
        let size = (0..rounds).fold(all_arguments, |size, _| 1.5 * size);
        self.total += size;
        size
    }

    fn reachable_cells(&self, table: &Table, axes: &[Axis]) -> f64 {
        let positions = |(axis, &size): (&Axis, &usize)| match axis {
            Axis::Bits(_) => size as f64,
            Axis::Index(index) => {
                let (least, most) = self.model.range(index);
                most - least + 1.0
            }
        };
        axes.iter().zip(table.shape()).map(positions).product()
    }
}
