//! Values that depend on which cases a few variables take.
//!
//! A discrete variable and a member of a permutation are choices, and so is whatever is looked up
//! by them: `distance[a][b]` is a choice with two selectors, and an outcome for each pair of cases.
//! A choice adds nothing to the model until it is used as a number.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Keys, Value};
use crate::lang::error::{Error, Result};
use crate::model::{Axis, Table, Var};

pub struct Choice {
    pub selectors: Selectors,
    /// One for each combination of the selectors' positions, with the last changing fastest.
    pub outcomes: Rc<Outcomes>,
    /// The outcomes as keys, if this is a declared variable and they are its own cases.
    pub cases: Option<Rc<Keys>>,
}

pub type Selectors = SmallVec<[Rc<Selector>; 2]>;

/// Something that takes one of `len` positions: by a bit for each, or as a whole number from 0.
#[derive(PartialEq)]
pub struct Selector {
    pub axis: Axis,
    pub len: usize,
    /// The first member of the permutation that it is a member of, if any.
    pub permutation: Option<Var>,
}

pub enum Outcomes {
    Numbers(Arc<Table>),
    Values(Vec<Value>),
}

impl Outcomes {
    pub fn get(&self, position: usize) -> Value {
        match self {
            Self::Numbers(table) => Value::Number(table.values()[position]),
            Self::Values(values) => values[position].clone(),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(table) => table.values().len(),
            Self::Values(values) => values.len(),
        }
    }
}

impl Choice {
    /// Whether it can stand for a number, judging by its first outcome.
    pub fn is_numeric(&self) -> bool {
        self.outcomes.get(0).is_numeric()
    }

    /// The bit of each case, if it is a discrete variable.
    pub fn bits(&self) -> Option<&[Var]> {
        match (&self.cases, &self.selectors[0].axis) {
            (Some(_), Axis::Bits(bits)) => Some(bits),
            _ => None,
        }
    }

    /// The variable that answers list, if it is a declared one. A discrete variable stands at its
    /// first case.
    pub fn declared(&self) -> Option<Var> {
        self.cases.as_ref()?;
        match &self.selectors[0].axis {
            Axis::Bits(bits) => bits.first().copied(),
            Axis::Index(position) => position.vars().first().copied(),
        }
    }
}

impl From<Choice> for Value {
    fn from(choice: Choice) -> Self {
        Self::Choice(Rc::new(choice))
    }
}

/// Where a case is among those of a variable.
pub fn position_of_case(cases: &Keys, wanted: &Value) -> Result<usize> {
    if let Some(position) = cases.position(wanted) {
        return Ok(position);
    }
    let label = wanted.label()?;
    let known = cases.iter().filter_map(|case| case.label().ok());
    Err(Error::new(format!("{} is not one of the cases", label.quoted()))
        .suggest(&label.to_string(), known))
}
