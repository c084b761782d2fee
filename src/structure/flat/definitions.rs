//! Flattening the variables that are computed from others.

use std::sync::Arc;

use annealab_kernels::local_search::{self as flat, Function, Limits, Purpose, Rows, Sum};
use rustc_hash::FxHashMap;

use super::flattener::{Flattener, flat_sum};
use crate::model::tolerance::proof as tolerance;
use crate::model::{Axis, Definition, Polynomial, Role, Table, Var};
use crate::structure::implied_definitions::{
    Implied, ImpliedDefinition, inputs, linear_coefficient,
};

/// The tables and axes that have been added, so that the lookups which share one still do.
#[derive(Default)]
struct Shared {
    tables: FxHashMap<*const Table, usize>,
    /// The row of each list of bits, and whether exactly one of them is always set.
    bit_axes: FxHashMap<*const Var, (u32, bool)>,
    /// The row of each index that is a lone variable.
    variable_axes: FxHashMap<u32, u32>,
}

impl Flattener<'_> {
    /// Adds the model's own indicators and defined variables.
    pub(super) fn add_definitions(&mut self) {
        let is_needed = self.needed_variables();
        let mut shared = Shared::default();
        for (var, variable) in self.model.variables().iter().enumerate() {
            let function = match (&variable.role, variable.definition.as_deref()) {
                _ if !variable.is_computed() => continue,
                (Role::Indicator(condition), _) if is_needed[var] => {
                    Function::Indicator(self.add_condition(condition, Purpose::Argument))
                }
                (_, Some(definition)) if is_needed[var] => self.function(definition, &mut shared),
                _ => {
                    self.builder.fix(var, 0.0);
                    continue;
                }
            };
            self.builder.define(var, function);
            if let Some(value) = variable.fixed {
                self.require_value(var, value);
            }
        }
    }

    /// Which variables the objective or a remaining constraint depends on.
    fn needed_variables(&self) -> Vec<bool> {
        let variables = self.model.variables();
        let mut is_needed: Vec<bool> =
            variables.iter().map(|variable| variable.fixed.is_some()).collect();
        let mark = |polynomial: &Polynomial, is_needed: &mut [bool]| {
            for var in polynomial.terms().iter().flat_map(|term| term.vars()) {
                is_needed[var.index()] = true;
            }
        };
        mark(self.model.objective(), &mut is_needed);
        for (constraint, &is_handled) in self.model.constraints().iter().zip(&self.is_handled) {
            if !is_handled {
                mark(&constraint.condition.body, &mut is_needed);
            }
        }
        for var in (0..variables.len()).rev() {
            if is_needed[var] {
                for input in inputs(self.model, var) {
                    is_needed[input] = true;
                }
            }
        }
        is_needed
    }

    fn function(&mut self, definition: &Definition, shared: &mut Shared) -> Function {
        match definition {
            Definition::Max(arguments) => Function::Max(self.add_arguments(arguments)),
            Definition::Min(arguments) => Function::Min(self.add_arguments(arguments)),
            Definition::Abs(argument) => Function::Abs(self.add_argument(flat_sum(argument))),
            Definition::Repeats(arguments) => Function::Repeats(self.add_arguments(arguments)),
            Definition::Overlap { starts, lengths } => Function::Overlap {
                starts: self.add_arguments(starts),
                lengths: self.add_arguments(lengths),
            },
            Definition::Lookup { table, axes } => {
                let add_table = || self.builder.add_table(table.values().to_vec());
                let number = *shared.tables.entry(Arc::as_ptr(table)).or_insert_with(add_table);
                let axes = axes.iter().zip(table.shape());
                let axes = axes.map(|(axis, &length)| self.axis(axis, length, shared)).collect();
                Function::Lookup { table: number, axes }
            }
        }
    }

    fn axis(&mut self, axis: &Axis, length: usize, shared: &mut Shared) -> flat::Axis {
        match axis {
            Axis::Index(index) => {
                let sum = flat_sum(index);
                let row = match sum.linear[..] {
                    [(var, 1.0)] if index.terms().len() == 1 => {
                        *shared.variable_axes.entry(var).or_insert_with(|| self.add_argument(sum))
                    }
                    _ => self.add_argument(sum),
                };
                flat::Axis { row, length, loose_bits: Vec::new() }
            }
            Axis::Bits(bits) => {
                let (row, is_one_hot) = *shared
                    .bit_axes
                    .entry(bits.as_ptr())
                    .or_insert_with(|| self.add_position(bits));
                let loose_bits = bits.iter().filter(|_| !is_one_hot).map(|bit| bit.index() as u32);
                flat::Axis { row, length, loose_bits: loose_bits.collect() }
            }
        }
    }

    /// Adds a row whose activity is the position of the one set bit, and returns it with whether
    /// exactly one is always set. Every bit has a term, so that a change of any is noticed.
    fn add_position(&mut self, bits: &[Var]) -> (u32, bool) {
        let indices: Vec<usize> = bits.iter().map(|bit| bit.index()).collect();
        let linear =
            (1..).zip(&indices).map(|(place, &bit)| (bit as u32, f64::from(place))).collect();
        let row = self.add_argument(Sum { constant: -1.0, linear, products: Vec::new() });
        (row, self.is_kept_one_hot(&indices))
    }

    fn add_argument(&mut self, sum: Sum) -> u32 {
        self.builder.add_row(sum, Limits::NONE, Purpose::Argument)
    }

    fn add_arguments(&mut self, arguments: &[Polynomial]) -> Rows {
        let first = self.builder.next_row();
        for argument in arguments {
            self.add_argument(flat_sum(argument));
        }
        first..self.builder.next_row()
    }

    /// Adds the declared variables that constraints decide.
    pub(super) fn add_implied_definitions(&mut self) {
        for implied in ImpliedDefinition::find(self.model, self.structure) {
            if implied.constraints.iter().any(|&position| self.is_handled[position]) {
                continue;
            }
            // The rows say what the variable has to be, so its bounds become their limits.
            let (lower, upper) = self.model.variables()[implied.var].bounds();
            let rounding = |bound: f64| tolerance::ROW_SUM * (1.0 + bound.abs());
            let (lower, upper) = (lower - rounding(lower), upper + rounding(upper));
            let limits = match implied.kind {
                Implied::ByEquality => Limits::between(lower, upper),
                Implied::PushedDown => Limits::between(f64::NEG_INFINITY, upper),
                Implied::PushedUp => Limits::between(lower, f64::INFINITY),
            };
            let first = self.builder.next_row();
            for &position in &implied.constraints {
                let sum = self.solved_for(implied.var, position);
                self.builder.add_row(sum, limits, Purpose::Hard);
                self.is_handled[position] = true;
            }
            let rows = first..self.builder.next_row();
            let function = match implied.kind {
                Implied::ByEquality => Function::Identity(first),
                Implied::PushedDown => Function::Max(rows),
                Implied::PushedUp => Function::Min(rows),
            };
            self.builder.define(implied.var, function);
        }
    }

    /// The value of a variable at which a constraint's body meets its limit.
    fn solved_for(&self, var: usize, constraint: usize) -> Sum {
        let condition = &self.model.constraints()[constraint].condition;
        let (lower, upper) = condition.relation.limits();
        let limit = if lower.is_finite() { lower } else { upper };
        let divisor = -linear_coefficient(condition, var);
        let mut sum = flat_sum(&condition.body);
        sum.constant = (sum.constant - limit) / divisor;
        sum.linear.retain(|&(other, _)| other as usize != var);
        for (_, coefficient) in &mut sum.linear {
            *coefficient /= divisor;
        }
        for product in &mut sum.products {
            product.coefficient /= divisor;
        }
        sum
    }
}
