//! A model laid out so that the effect of changing one variable is quick to find.

use std::ops::Bound::{self, Excluded, Included};

use super::groups::{Groups, NONE};
use super::{Random, below};
use crate::model::{Condition, Domain, Model, Polynomial, Relation, Role, Strength, Term};

/// Up to this many variables, the objective's couplings are also kept as a matrix.
const DENSE: usize = 1200;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Hard,
    Soft(Strength),
    /// It decides the indicator at this index.
    Defines(u32),
}

/// `lower <= activity <= upper`, or its negation.
pub(super) struct Row {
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
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    fn new(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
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
pub(crate) struct Tables {
    pub(super) domains: Vec<Domain>,
    pub(super) fixed: Vec<Option<f64>>,
    /// The variables that moves start from: neither fixed nor indicators.
    pub(super) free: Vec<u32>,
    pub(super) groups: Groups,
    pub(super) linear: Vec<f64>,
    /// The objective's terms in two different variables, under both, ascending.
    pub(super) couplings: Lists<(u32, f64)>,
    matrix: Vec<f64>,
    pub(super) rows: Vec<Row>,
    /// The rows in which each variable has a linear term.
    pub(super) columns: Lists<(u32, f64)>,
    /// Every other term, with its row, or [`NONE`] for the objective.
    pub(super) products: Vec<(u32, Term)>,
    pub(super) products_of: Lists<u32>,
    /// The moves in a sweep.
    pub(super) sweep: usize,
    /// The smallest coefficient or soft weight.
    pub(super) finest: f64,
}

impl Tables {
    pub fn new(model: &Model) -> Self {
        let (variables, sign) = (model.variables(), model.sense().sign());
        let count = variables.len();
        let fixed = model.pinned();
        let groups = Groups::new(model, &fixed);
        let is_free = |index: usize| {
            fixed[index].is_none() && !matches!(variables[index].role, Role::Indicator(_))
        };

        let (mut rows, mut columns, mut products) = (Vec::new(), Vec::new(), Vec::new());
        let mut add_row = |condition: &Condition, purpose| {
            let (row, mut entries) = (rows.len() as u32, Vec::new());
            let terms = &condition.body.terms()[usize::from(condition.body.constant() != 0.0)..];
            for term in terms {
                if let [var] = term.vars() {
                    columns.push((var.index(), (row, term.coefficient)));
                } else {
                    products.push((row, term.clone()));
                }
                let slope = if condition.body.degree() == 1 { term.coefficient } else { f64::NAN };
                let movable = term.vars().iter().filter(|var| is_free(var.index()));
                entries.extend(movable.map(|var| (var.index() as u32, slope)));
            }
            let size: f64 = terms.iter().map(|term| term.coefficient.abs()).sum();
            let scale = if terms.is_empty() { 1.0 } else { terms.len() as f64 / size };
            let (lower, upper) = inclusive_limits(model, condition);
            let is_negated = matches!(condition.relation, Relation::Not(_));
            rows.push(Row { lower, upper, is_negated, purpose, scale, entries });
        };
        for (index, variable) in variables.iter().enumerate() {
            if let Role::Indicator(condition) = &variable.role {
                add_row(condition, Purpose::Defines(index as u32));
                if let Some(value) = variable.fixed {
                    add_row(&Polynomial::from(model.var(index)).equals(value), Purpose::Hard);
                }
            }
        }
        for (constraint, _) in model.constraints().iter().zip(&groups.keeps).filter(|pair| !pair.1)
        {
            let purpose = if constraint.is_hard() {
                Purpose::Hard
            } else {
                Purpose::Soft(constraint.strength)
            };
            add_row(&constraint.condition, purpose);
        }

        let (mut linear, terms) = (vec![0.0; count], model.objective().terms());
        let pair = |term: &Term| match *term.vars() {
            [u, v] if u != v => Some((u.index(), v.index(), sign * term.coefficient)),
            _ => None,
        };
        for term in terms.iter().filter(|term| pair(term).is_none()) {
            match term.vars() {
                [] => {}
                [var] => linear[var.index()] = sign * term.coefficient,
                vars => {
                    products.push((NONE, Term::new(sign * term.coefficient, vars.iter().copied())))
                }
            }
        }
        let pairs = terms
            .iter()
            .filter_map(pair)
            .flat_map(|(u, v, bias)| [(u, (v as u32, bias)), (v, (u as u32, bias))]);
        let mut matrix =
            vec![
                0.0;
                if count <= DENSE && model.objective().degree() > 1 { count * count } else { 0 }
            ];
        if !matrix.is_empty() {
            pairs.clone().for_each(|(u, (v, bias))| matrix[u * count + v as usize] = bias);
        }
        let uses = products.iter().zip(0..).flat_map(|((_, term), position)| {
            term.vars().chunk_by(PartialEq::eq).map(move |power| (power[0].index(), position))
        });
        let sizes =
            terms.iter().filter(|term| !term.vars().is_empty()).map(|term| term.coefficient.abs());
        let prices = model.constraints().iter().map(|constraint| constraint.strength.price(1.0));
        let free: Vec<u32> =
            (0..count).filter(|&index| is_free(index)).map(|index| index as u32).collect();
        Self {
            domains: variables.iter().map(|variable| variable.domain).collect(),
            sweep: free.len().max(rows.len() / 8).max(32),
            finest: sizes.chain(prices).filter(|&size| size > 0.0).reduce(f64::min).unwrap_or(1.0),
            couplings: Lists::new(count, pairs),
            columns: Lists::new(count, columns.iter().copied()),
            products_of: Lists::new(count, uses),
            fixed,
            free,
            groups,
            linear,
            matrix,
            rows,
            products,
        }
    }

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
        if let Some(&bias) = self.matrix.get(u * self.linear.len().min(DENSE) + v as usize) {
            return bias;
        }
        let neighbours = self.couplings.get(u);
        neighbours
            .binary_search_by_key(&v, |entry| entry.0)
            .map_or(0.0, |found| neighbours[found].1)
    }
}

/// Inclusive limits on the body without its constant, widened by what rounding may add up to.
pub(crate) fn inclusive_limits(model: &Model, condition: &Condition) -> (f64, f64) {
    let size: f64 = condition.body.terms().iter().map(|term| term.coefficient.abs()).sum();
    let is_whole = model.is_whole(&condition.body);
    let edge = |bound: Bound<f64>, sign: f64| {
        let (Included(limit) | Excluded(limit)) = bound else { return -sign * f64::INFINITY };
        let (inner, is_strict) =
            (sign * (limit - condition.body.constant()), bound != Included(limit));
        let noise = 1e-13 * (size + inner.abs());
        sign * match (is_whole, is_strict) {
            (true, false) => (inner - noise.min(1e-3)).ceil(),
            (true, true) => (inner + noise.min(1e-3)).floor() + 1.0,
            (false, false) => inner - noise,
            (false, true) => inner + 1e5 * noise,
        }
    };
    let (lower, upper) = match condition.relation {
        Relation::Within(lower, upper) => (lower, upper),
        Relation::Not(value) => (Included(value), Included(value)),
    };
    (edge(lower, 1.0), edge(upper, -1.0))
}
