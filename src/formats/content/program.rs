//! A mathematical program as LP, MPS, QPLIB and OPB files give it: the terms come first, and the
//! types and bounds of their variables, or columns, later.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::{
    Algebra, Condition, Domain, Limit, LimitExceeded, Model, Polynomial, Sense, Term, Var,
};
use crate::text::Diagnostic;

/// By convention, a bound of this size is no bound.
const INFINITE_BOUND: f64 = 1e20;

pub fn bound(value: f64) -> f64 {
    if value.abs() >= INFINITE_BOUND { value * f64::INFINITY } else { value }
}

/// The least and the greatest value that something may take.
#[derive(Clone, Copy, PartialEq)]
pub struct Limits {
    pub lower: f64,
    pub upper: f64,
}

impl Limits {
    pub const NONE: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    pub fn at_least(lower: f64) -> Self {
        Self { lower, ..Self::NONE }
    }

    pub fn at_most(upper: f64) -> Self {
        Self { upper, ..Self::NONE }
    }

    pub fn exactly(value: f64) -> Self {
        Self { lower: value, upper: value }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.min(other.upper) }
    }
}

#[derive(Clone, Copy)]
pub struct Column {
    pub bounds: Limits,
    pub is_integer: bool,
    /// It is an integer, and its bounds are narrowed to 0 and 1.
    pub is_binary: bool,
}

pub struct Row {
    pub name: String,
    pub terms: Vec<Term>,
    pub limits: Limits,
    pub indicator: Option<Indicator>,
}

impl Row {
    pub fn new(name: String, terms: Vec<Term>, limits: Limits) -> Self {
        Self { name, terms, limits, indicator: None }
    }
}

/// A row has to hold only when a bit has this value.
#[derive(Clone, Copy)]
pub struct Indicator {
    pub bit: Var,
    pub value: bool,
    /// When the bit has the other value, the row must not hold.
    pub is_equivalence: bool,
}

/// Terms are over [`Algebra::Number`] until [`Program::into_model`] knows the types.
#[derive(Default)]
pub struct Program<'a> {
    pub columns: IndexMap<Cow<'a, str>, Column, FxBuildHasher>,
    pub sense: Sense,
    pub objective: Vec<Term>,
    pub rows: Vec<Row>,
    term_count: u64,
}

/// The variable of the column at a position.
pub fn column_var(index: usize) -> Var {
    Var::new(index, Algebra::Number)
}

impl<'a> Program<'a> {
    /// The column of this name; a new one is continuous and not negative.
    pub fn var(&mut self, name: impl Into<Cow<'a, str>>) -> Result<Var, LimitExceeded> {
        let entry = self.columns.entry(name.into());
        let index = entry.index();
        Limit::VARIABLES.check(index + 1)?;
        entry.or_insert(Column {
            bounds: Limits::at_least(0.0),
            is_integer: false,
            is_binary: false,
        });
        Ok(column_var(index))
    }

    pub fn find(&self, name: &str) -> Option<Var> {
        self.columns.get_index_of(name).map(column_var)
    }

    pub fn column(&mut self, var: Var) -> &mut Column {
        &mut self.columns[var.index()]
    }

    /// A term that counts towards the limit.
    pub fn term(
        &mut self,
        coefficient: f64,
        vars: impl IntoIterator<Item = Var>,
    ) -> Result<Term, LimitExceeded> {
        self.term_count += 1;
        Limit::TERMS.check(self.term_count)?;
        Ok(Term::new(coefficient, vars))
    }

    pub fn into_model(self) -> Result<Model, Diagnostic> {
        let mut model = Model::new();
        let mut vars = Vec::with_capacity(self.columns.len());
        for (name, column) in self.columns {
            vars.push(declare(&mut model, name.into_owned(), column)?);
        }
        let typed_term = |term: Term| {
            Term::new(term.coefficient, term.vars().iter().map(|var| vars[var.index()]))
        };
        let typed = |terms: Vec<Term>| terms.into_iter().map(typed_term).collect::<Polynomial>();
        model.set_objective(self.sense, typed(self.objective))?;
        for Row { name, terms, limits, indicator } in self.rows {
            let mut condition = typed(terms).between(limits.lower, limits.upper);
            if let Some(indicator) = indicator {
                let indicator = Indicator { bit: vars[indicator.bit.index()], ..indicator };
                condition = indicated(&mut model, &name, condition, indicator)?;
            }
            model.require(name, condition)?;
        }
        Ok(model)
    }
}

/// An integer between 0 and 1 is a bit, and is fixed if its bounds leave one value.
fn declare(model: &mut Model, name: String, column: Column) -> Result<Var, Diagnostic> {
    let mut bounds = column.bounds;
    if column.is_binary {
        bounds = bounds.intersection(Limits { lower: 0.0, upper: 1.0 });
    }
    let Limits { lower, upper } = bounds;
    if !column.is_integer && !column.is_binary {
        return Ok(model.variable(name, Domain::Real { lower, upper, step: None })?);
    }
    match (lower.ceil(), upper.floor()) {
        (0.0, 1.0) => Ok(model.binary(name)?),
        (0.0, value @ 0.0) | (1.0, value @ 1.0) => {
            let bit = model.binary(name)?;
            model.fix(bit, value)?;
            Ok(bit)
        }
        _ => Ok(model.variable(name, Domain::Integer { lower, upper })?),
    }
}

/// The condition that ties a row to its indicator's bit.
fn indicated(
    model: &mut Model,
    name: &str,
    row: Condition,
    Indicator { bit, value, is_equivalence }: Indicator,
) -> Result<Condition, Diagnostic> {
    if bit.algebra() != Algebra::Bit {
        return Err(Diagnostic::new(format!("the indicator of `{name}` is not a binary variable")));
    }
    let holds = model.indicator(name, row)?;
    let (body, limit) = if value { (holds - bit, 0.0) } else { (holds + bit, 1.0) };
    Ok(if is_equivalence { body.equals(limit) } else { body.at_least(limit) })
}
