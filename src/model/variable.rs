//! Variables: the handle that polynomials use, and what a model knows about each.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Condition, Definition, Domain, Label};

/// The low bits of a [`Var`] that hold its [`Algebra`]. The others hold its index.
const ALGEBRA_BITS: u32 = 2;

/// How a variable multiplies with itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Algebra {
    /// 0 or 1, so x·x = x.
    Bit,
    /// −1 or +1, so s·s = 1.
    Spin,
    /// Any number: powers stay.
    Number,
}

/// A handle to a variable. It carries its [`Algebra`], so products simplify without the model.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// The variable at position `index` of a point.
    ///
    /// # Panics
    /// If `index` is 2³⁰ or more, far beyond [`Limit::VARIABLES`](super::Limit::VARIABLES).
    pub fn new(index: usize, algebra: Algebra) -> Self {
        assert!(index < 1 << (u32::BITS - ALGEBRA_BITS), "variable index out of range");
        Self((index as u32) << ALGEBRA_BITS | algebra as u32)
    }

    /// The variable's position in a point.
    pub fn index(self) -> usize {
        (self.0 >> ALGEBRA_BITS) as usize
    }

    /// A number below `u32::MAX` that is in the order of the handles.
    pub(super) fn number(self) -> u32 {
        self.0
    }

    /// How the variable multiplies with itself.
    pub fn algebra(self) -> Algebra {
        match self.0 % (1 << ALGEBRA_BITS) {
            0 => Algebra::Bit,
            1 => Algebra::Spin,
            _ => Algebra::Number,
        }
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.algebra() {
            Algebra::Bit => 'x',
            Algebra::Spin => 's',
            Algebra::Number => 'n',
        };
        write!(f, "{letter}{}", self.index())
    }
}

/// How a variable with more than two values is spelled in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Encoding {
    /// Powers of two, with the last weight cut to fit the range: 0..6 is 1, 2, 3.
    Binary,
    /// One bit for each step; the value is their count.
    Unary,
    /// One bit for each value, exactly one of them set.
    OneHot,
    /// One bit for each step, ones before zeros.
    DomainWall,
}

/// Why a variable is in the model.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// The author declared it.
    Declared,
    /// It is 1 when the [`Discrete`] at this position takes one of its cases.
    Case(usize),
    /// It is 1 exactly when the condition, which uses only earlier variables, holds.
    Indicator(Box<Condition>),
}

/// What a model knows about one variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub label: Label,
    /// The values it may take.
    pub domain: Domain,
    /// Why it exists.
    pub role: Role,
    /// The author's choice of encoding, if any.
    pub encoding: Option<Encoding>,
    /// The value it was fixed to, if any.
    pub fixed: Option<f64>,
    /// How it is computed from earlier variables, if it is a defined variable. Its role is then
    /// [`Role::Declared`] for want of another, so ask [`Variable::is_computed`] instead.
    pub(crate) definition: Option<Arc<Definition>>,
    /// For a member of a permutation, the case that each of the values 0, 1, … stands for.
    pub(crate) cases: Option<Arc<[Label]>>,
}

impl Variable {
    /// A variable that is neither fixed nor defined.
    pub(crate) fn new(label: Label, domain: Domain, role: Role) -> Self {
        Self { label, domain, role, encoding: None, fixed: None, definition: None, cases: None }
    }

    /// The least and greatest value, narrowed to one where the variable is fixed.
    pub fn bounds(&self) -> (f64, f64) {
        self.fixed.map_or(self.domain.bounds(), |value| (value, value))
    }

    /// Whether its value follows from earlier variables: it is an indicator or a defined variable.
    pub(crate) fn is_computed(&self) -> bool {
        self.definition.is_some() || matches!(self.role, Role::Indicator(_))
    }
}

/// A variable that takes exactly one of several cases. Polynomials use one bit for each case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Discrete {
    /// Its name.
    pub label: Label,
    /// Each case, with the bit that is 1 when it is taken.
    pub cases: Vec<(Label, Var)>,
    /// The author's choice of encoding, if any.
    pub encoding: Option<Encoding>,
}

impl Discrete {
    /// The bit of each case. They are neighbours in a point.
    pub(crate) fn bits(&self) -> impl Iterator<Item = Var> {
        self.cases.iter().map(|&(_, bit)| bit)
    }
}
