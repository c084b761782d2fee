//! A model as flat arrays, from which the effect of changing one variable is quick to find.
//!
//! A *row* is a polynomial whose value, its *activity*, is kept up to date. Rows are the bodies of
//! constraints and the arguments of definitions.

use std::sync::Arc;

use super::builder::Product;
use super::definitions::Definition;
use crate::lists::{Lists, NONE};
use crate::{Random, below};

/// The values of a variable.
#[derive(Clone, Copy)]
pub struct Domain {
    pub lower: f64,
    /// On a grid, its last point.
    pub upper: f64,
    /// `None` for a continuous variable.
    pub step: Option<f64>,
}

impl Domain {
    /// The allowed value that is nearest to `value`.
    pub(super) fn nearest(self, value: f64) -> f64 {
        self.on_grid(value, f64::round)
    }

    /// An allowed value near `value`, where `round` chooses the number of steps.
    #[inline(always)]
    pub(super) fn on_grid(self, value: f64, round: impl Fn(f64) -> f64) -> f64 {
        let origin = if self.lower.is_finite() { self.lower } else { 0.0 };
        let rounded = match self.step {
            Some(step) => origin + round((value - origin) / step) * step,
            None => value,
        };
        rounded.max(self.lower).min(self.upper)
    }

    /// Whether `number` is below the allowed `value`, even when it is rounded up to an allowed one.
    #[inline(always)]
    pub(super) fn is_below(self, number: f64, value: f64) -> bool {
        number < value && number <= value - self.step.unwrap_or(0.0)
    }

    #[inline(always)]
    pub(super) fn has_two_values(self) -> bool {
        self.step == Some(self.upper - self.lower)
    }
}

/// How a variable gets its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Fixed(f64),
    /// Moves change it by itself.
    Free,
    /// It is a bit that is set when this choice takes this option.
    Option {
        choice: u32,
        option: u32,
    },
    /// It is a number that tells the option of this choice.
    Selector {
        choice: u32,
    },
    Defined {
        definition: u32,
    },
}

/// How the variables spell which option a choice takes.
#[derive(Clone)]
pub enum Options {
    /// One bit for each option, of which exactly one is set.
    Bits(Vec<u32>),
    /// One variable, with a value for each option.
    Values { var: u32, values: Arc<[f64]> },
}

impl Options {
    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        match self {
            Self::Bits(bits) => bits.len(),
            Self::Values { values, .. } => values.len(),
        }
    }

    /// The option that a point takes, if it takes exactly one.
    pub(super) fn taken(&self, point: &[f64]) -> Option<usize> {
        match self {
            Self::Bits(bits) => {
                let mut set = (0..bits.len()).filter(|&option| point[bits[option] as usize] == 1.0);
                set.next().filter(|_| set.next().is_none())
            }
            Self::Values { var, values } => {
                values.iter().position(|&value| value == point[*var as usize])
            }
        }
    }
}

/// A decision that always takes exactly one of its options.
pub(super) struct Choice {
    pub options: Options,
    pub permutation: Option<Permutation>,
}

/// Consecutive choices, the *items*, of which no two take the same option, or *slot*.
#[derive(Clone, Copy)]
pub(super) struct Permutation {
    pub first_choice: u32,
    pub items: u32,
    /// Where its slots begin, in the numbering of all permutations' slots.
    pub first_slot: u32,
    pub slots: u32,
}

/// What breaking a soft row costs.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Price {
    pub flat: f64,
    pub per_unit: f64,
    pub per_squared_unit: f64,
}

impl Price {
    #[inline(always)]
    pub(super) fn of(self, violation: f64) -> f64 {
        if violation > 0.0 {
            self.flat + violation * (self.per_unit + violation * self.per_squared_unit)
        } else {
            0.0
        }
    }
}

/// What follows when a row is outside its limits.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The point is infeasible.
    Hard,
    Soft(Price),
    /// Nothing: only definitions read the row.
    Argument,
}

pub(super) struct Row {
    pub lower: f64,
    pub upper: f64,
    /// Whether the activity has to lie outside the limits instead.
    pub is_negated: bool,
    /// Whether any definition reads it.
    pub is_read: bool,
    pub purpose: Purpose,
    /// One over the mean size of its coefficients.
    pub scale: f64,
    pub constant: f64,
    /// The variables that can change, each with its coefficient, or NaN if the row has products.
    pub entries: Vec<(u32, f64)>,
}

impl Row {
    #[inline(always)]
    pub fn violation(&self, activity: f64) -> f64 {
        let shortfall = self.lower - activity;
        let excess = activity - self.upper;
        let distance = if shortfall > excess { shortfall } else { excess };
        match (self.is_negated, distance > 0.0) {
            (false, true) => distance,
            (true, false) => 1.0,
            (false, false) | (true, true) => 0.0,
        }
    }
}

/// The objective here is an *energy*: negated for a maximisation, and without its constant.
pub struct FlatModel {
    pub(super) domains: Vec<Domain>,
    pub(super) roles: Vec<Role>,
    /// The variables that moves start from.
    pub(super) movable: Vec<u32>,
    pub(super) choices: Vec<Choice>,
    /// The slots of all permutations together.
    pub(super) slots: usize,

    pub(super) linear: Vec<f64>,
    /// The energy's terms in two different variables, listed under both, ascending.
    pub(super) couplings: Lists<(u32, f64)>,
    /// The same as a matrix, if the variables are few; otherwise empty.
    pub(super) coupling_matrix: Vec<f64>,

    pub(super) rows: Vec<Row>,
    /// For each variable, the rows in which it has a linear term, with the coefficient.
    pub(super) columns: Lists<(u32, f64)>,
    /// Every other term with its row, ascending. The energy's come last, with the row [`NONE`].
    pub(super) products: Vec<(u32, Product)>,
    /// For each variable, the positions of its products.
    pub(super) products_of: Lists<u32>,

    pub(super) definitions: Vec<Definition>,
    /// For each row, the definitions that read it.
    pub(super) readers: Lists<u32>,
    /// The values of the tables that definitions look up.
    pub(super) tables: Vec<Vec<f64>>,

    pub(super) moves_per_sweep: usize,
    /// The smallest coefficient of the energy, or soft price.
    pub(super) finest_cost: f64,
}

impl FlatModel {
    /// A random variable that shares a row, or else a term of the energy, with this one.
    pub fn neighbour(&self, var: usize, rng: &mut Random) -> Option<usize> {
        let column = self.columns.get(var);
        let products = self.products_of.get(var);
        let pick = below(rng, column.len() + products.len());
        let row = match (column.get(pick), products.get(pick.wrapping_sub(column.len()))) {
            (Some(&(row, _)), _) => row,
            (None, Some(&product)) => self.products[product as usize].0,
            (None, None) => NONE,
        };
        let entries = match self.rows.get(row as usize) {
            Some(row) => &row.entries,
            None => self.couplings.get(var),
        };
        let &(neighbour, _) = entries.get(below(rng, entries.len()))?;
        Some(neighbour as usize)
    }

    /// The bits of the choice that this variable is an option of; empty if it is none.
    pub fn sibling_bits(&self, var: usize) -> &[u32] {
        match self.roles[var] {
            Role::Option { choice, .. } => match &self.choices[choice as usize].options {
                Options::Bits(bits) => bits,
                Options::Values { .. } => &[],
            },
            Role::Fixed(_) | Role::Free | Role::Selector { .. } | Role::Defined { .. } => &[],
        }
    }

    /// The energy's coefficient of two variables.
    #[inline(always)]
    pub(super) fn coupling(&self, u: usize, v: u32) -> f64 {
        if !self.coupling_matrix.is_empty() {
            return self.coupling_matrix[u * self.linear.len() + v as usize];
        }
        let neighbours = self.couplings.get(u);
        match neighbours.binary_search_by_key(&v, |&(neighbour, _)| neighbour) {
            Ok(position) => neighbours[position].1,
            Err(_) => 0.0,
        }
    }
}
