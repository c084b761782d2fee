//! A model laid out so that the effect of changing one variable is quick to find.

use crate::{Random, below};

/// No group, no place, or in place of a row, the objective.
pub const NONE: u32 = u32::MAX;

/// The values of a variable.
#[derive(Clone, Copy)]
pub struct Range {
    pub lower: f64,
    /// On a grid, its last point.
    pub upper: f64,
    /// `None` for a continuous variable.
    pub step: Option<f64>,
}

impl Range {
    /// The allowed value that is nearest to `value`.
    pub(super) fn nearest(self, value: f64) -> f64 {
        let origin = if self.lower.is_finite() { self.lower } else { 0.0 };
        self.step
            .map_or(value, |step| origin + ((value - origin) / step).round() * step)
            .clamp(self.lower, self.upper)
    }

    #[inline(always)]
    pub(super) fn has_two_values(self) -> bool {
        self.step == Some(self.upper - self.lower)
    }
}

/// What breaking a soft row costs: a sum once, for each unit of violation, and for each squared unit.
#[derive(Clone, Copy, PartialEq)]
pub struct Price(pub [f64; 3]);

impl Price {
    #[inline(always)]
    pub(super) fn price(self, violation: f64) -> f64 {
        if violation > 0.0 {
            self.0[0] + violation * (self.0[1] + violation * self.0[2])
        } else {
            0.0
        }
    }
}

/// A coefficient times some variables, ascending, with one entry for each power.
pub struct Product {
    pub coefficient: f64,
    pub vars: Box<[u32]>,
}

/// Groups of bits with exactly one set. A bit is in one, or in a permutation's row and column.
pub struct Groups {
    /// A permutation's rows list their bits by column, and its columns by row.
    pub members: Vec<Vec<u32>>,
    /// Each variable's group or row, and its column.
    pub owners: Vec<[u32; 2]>,
    /// For each group of a permutation, the first of the parallel groups. They are consecutive.
    pub first_parallel: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Hard,
    Soft(Price),
    /// It decides the indicator at this index.
    Defines(u32),
}

/// `lower <= activity <= upper`, or its negation.
pub struct Row {
    pub lower: f64,
    pub upper: f64,
    pub is_negated: bool,
    pub purpose: Purpose,
    /// One over the mean size of its coefficients.
    pub scale: f64,
    /// The variables that can move, each with its coefficient, or NaN if it is in a product.
    pub entries: Vec<(u32, f64)>,
}

impl Row {
    #[inline(always)]
    pub fn violation(&self, activity: f64) -> f64 {
        let (under, over) = (self.lower - activity, activity - self.upper);
        let distance = if under > over { under } else { over };
        match (self.is_negated, distance > 0.0) {
            (false, true) => distance,
            (true, false) => 1.0,
            _ => 0.0,
        }
    }
}

/// Lists of varying length, end to end.
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn new(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        entries.clone().for_each(|(list, _)| starts[list + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = vec![T::default(); starts[count + 1] as usize];
        for (list, item) in entries {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        }
        Self { starts, items }
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

/// The objective here is an energy: negated for a maximisation, and without its constant.
pub struct Tables {
    pub domains: Vec<Range>,
    pub fixed: Vec<Option<f64>>,
    /// The variables that moves start from: neither fixed nor indicators.
    pub free: Vec<u32>,
    pub groups: Groups,
    pub linear: Vec<f64>,
    /// The objective's terms in two different variables, under both, ascending.
    pub couplings: Lists<(u32, f64)>,
    /// The same as a matrix, if the variables are few; otherwise empty.
    pub matrix: Vec<f64>,
    pub rows: Vec<Row>,
    /// The rows in which each variable has a linear term.
    pub columns: Lists<(u32, f64)>,
    /// Every other term, with its row, or [`NONE`] for the objective.
    pub products: Vec<(u32, Product)>,
    pub products_of: Lists<u32>,
    /// The moves in a sweep.
    pub sweep: usize,
    /// The smallest coefficient or soft weight.
    pub finest: f64,
}

impl Tables {
    /// A random variable that shares a row, or else a term of the objective, with this one.
    pub fn neighbour(&self, var: usize, rng: &mut Random) -> Option<usize> {
        let (column, products) = (self.columns.get(var), self.products_of.get(var));
        let pick = below(rng, column.len() + products.len());
        let row = column
            .get(pick)
            .map(|entry| entry.0)
            .or_else(|| Some(self.products[*products.get(pick - column.len())? as usize].0));
        let entries = row
            .and_then(|row| self.rows.get(row as usize))
            .map_or(self.couplings.get(var), |row| &row.entries);
        entries.get(below(rng, entries.len())).map(|entry| entry.0 as usize)
    }

    /// The bits of which exactly one is set together with this one, if it is in such a group.
    pub fn group_of(&self, var: usize) -> impl Iterator<Item = usize> {
        self.groups
            .members
            .get(self.groups.owners[var][0] as usize)
            .into_iter()
            .flatten()
            .map(|&bit| bit as usize)
    }

    /// The objective's coefficient of two different variables.
    #[inline(always)]
    pub(super) fn coupling(&self, u: usize, v: u32) -> f64 {
        if let Some(&bias) =
            self.matrix.get(u * self.linear.len().min(self.matrix.len()) + v as usize)
        {
            return bias;
        }
        let neighbours = self.couplings.get(u);
        neighbours
            .binary_search_by_key(&v, |entry| entry.0)
            .map_or(0.0, |found| neighbours[found].1)
    }
}
