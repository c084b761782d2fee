//! Linear orderings: a bit for each pair of items, and for each three the rule against a circle.
//!
//! Nothing in a model says which items a bit is about. But the three bits of a rule are the sides of
//! a triangle, and two bits are in a rule together exactly when they share an item. So one bit and
//! the rules that it is in number all the items.

use std::sync::Arc;

use annealab_kernels::linear_ordering::{LinearOrdering, pair};
use annealab_kernels::lists::Lists;
use annealab_kernels::order::sort_by;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::basics::Structure;
use super::exclusions::holds_at;
use super::rows::hard_conditions;
use crate::model::{Algebra, Model, Polynomial, Term, Var};

const FEWEST_ITEMS: usize = 5;

/// A bit at one of its values.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Literal {
    bit: usize,
    value: bool,
}

impl Literal {
    fn negated(self) -> Self {
        Self { value: !self.value, ..self }
    }
}

/// Three literals that together make a circle. Their negations make the circle the other way.
type Circle = [Literal; 3];

pub(crate) struct Ordering {
    pub problem: Arc<LinearOrdering>,
    /// For each pair of items, the literal that says that the lower-numbered one comes first.
    firsts: Vec<Literal>,
    /// The bits that are always the opposite of another, each with that one.
    opposites: Vec<(usize, usize)>,
}

impl Ordering {
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let pairs_of_bits = structure
            .choices
            .list
            .iter()
            .filter_map(|choice| <[usize; 2]>::try_from(choice.vars()).ok());
        let opposites: Vec<(usize, usize)> =
            pairs_of_bits.map(|[bit, opposite]| (opposite, bit)).collect();
        let circles = circles(model, &opposites.iter().copied().collect());
        let (items, firsts) = number_items(&circles)?;
        let problem = Arc::new(objective(model, items, &firsts, &opposites)?);
        Some(Self { problem, firsts, opposites })
    }

    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.firsts
            .iter()
            .map(|literal| literal.bit)
            .chain(self.opposites.iter().map(|&(opposite, _)| opposite))
    }

    pub fn write(&self, order: &[u32], point: &mut [f64]) {
        for (literal, is_first) in self.firsts.iter().zip(self.problem.bits(order)) {
            point[literal.bit] = f64::from(literal.value == is_first);
        }
        for &(opposite, bit) in &self.opposites {
            point[opposite] = 1.0 - point[bit];
        }
    }

    /// The items by how many come before them.
    pub fn read(&self, point: &[f64]) -> Vec<u32> {
        let items = 0..self.problem.items as u32;
        let is_before = |first: u32, second: u32| {
            let literal = self.firsts[pair(first, second)];
            ((point[literal.bit] == 1.0) == literal.value) == (first < second)
        };
        let mut order: Vec<u32> = items.clone().collect();
        sort_by(&mut order, |&item| {
            items.clone().filter(|&other| other != item && is_before(other, item)).count() as f64
        });
        order
    }
}

/// The triples of bits for which the rows rule out just one combination and its opposite.
fn circles(model: &Model, opposites: &FxHashMap<usize, usize>) -> Vec<Circle> {
    let literal = |term: &Term| match term.vars() {
        [var] if var.algebra() == Algebra::Bit && !model.variables()[var.index()].is_computed() => {
            let opposite = opposites.get(&var.index());
            Some((
                Literal {
                    bit: opposite.copied().unwrap_or(var.index()),
                    value: opposite.is_none(),
                },
                term.coefficient,
            ))
        }
        _ => None,
    };
    // Combination number c gives the k-th bit of a triple the value of the k-th binary digit of c.
    let value = |combination: u8, position: usize| combination >> position & 1 == 1;
    let mut ruled_out = IndexMap::<[usize; 3], u8, FxBuildHasher>::default();
    for (_, condition) in hard_conditions(model) {
        let [a, b, c] = condition.body.variable_terms() else { continue };
        let [Some(a), Some(b), Some(c)] = [a, b, c].map(literal) else { continue };
        let mut terms = [a, b, c];
        terms.sort_by_key(|(literal, _)| literal.bit);
        let combinations = ruled_out.entry(terms.map(|(literal, _)| literal.bit)).or_default();
        for combination in 0..8 {
            let on =
                (0..3).filter(|&position| value(combination, position) == terms[position].0.value);
            if !holds_at(condition, on.map(|position| terms[position].1).sum()) {
                *combinations |= 1 << combination;
            }
        }
    }
    let circle = |(bits, combinations): ([usize; 3], u8)| {
        let combination = combinations.trailing_zeros() as u8;
        (combination < 4 && combinations == 1 << combination | 1 << (7 - combination)).then(|| {
            [0, 1, 2].map(|position| Literal {
                bit: bits[position],
                value: value(combination, position),
            })
        })
    };
    ruled_out.into_iter().filter_map(circle).collect()
}

/// The number of items and each pair's literal, if the circles are those of every three items.
fn number_items(circles: &[Circle]) -> Option<(usize, Vec<Literal>)> {
    let mut by_bits = FxHashMap::<[usize; 2], &Circle>::default();
    for circle in circles {
        for [first, second] in [[0, 1], [0, 2], [1, 2]] {
            by_bits.insert([circle[first].bit, circle[second].bit], circle);
        }
    }
    // The circle that holds a literal and a bit: that bit's literal in it, and the third.
    let circle_through = |known: Literal, bit: usize| {
        let circle = **by_bits.get(&[known.bit.min(bit), known.bit.max(bit)])?;
        let circle = if circle.contains(&known) { circle } else { circle.map(Literal::negated) };
        let second = circle.into_iter().find(|literal| literal.bit == bit)?;
        Some([second, circle.into_iter().find(|literal| ![known.bit, bit].contains(&literal.bit))?])
    };

    // The first literal says "0 before 1". Each circle with it goes on "1 before k", "k before 0".
    let [base, _, reference] = *circles.first()?;
    let mut firsts = vec![base];
    let mut before_zero: Vec<Literal> = Vec::new();
    for circle in
        circles.iter().filter(|circle| circle.iter().any(|literal| literal.bit == base.bit))
    {
        let other = circle.iter().find(|literal| literal.bit != base.bit)?.bit;
        let mut sides = circle_through(base, other)?;
        let touches_zero = |side: Literal| {
            side == reference
                || (!before_zero.is_empty() && circle_through(reference, side.bit).is_some())
        };
        if touches_zero(sides[0]) {
            sides.reverse();
        }
        let [after_one, to_zero] = sides;
        firsts.extend([to_zero.negated(), after_one]);
        // "k before 0" and "0 before j" are closed by "j before k".
        for earlier in &before_zero {
            firsts.push(circle_through(to_zero, earlier.bit)?[1]);
        }
        before_zero.push(to_zero);
    }
    let items = before_zero.len() + 2;
    if items < FEWEST_ITEMS || circles.len() as u64 != (items as u64 - 2) * firsts.len() as u64 / 3
    {
        return None;
    }
    let is_circle = |i: u32, j: u32, k: u32| {
        circle_through(firsts[pair(i, j)], firsts[pair(j, k)].bit)
            == Some([firsts[pair(j, k)], firsts[pair(i, k)].negated()])
    };
    (0..items as u32)
        .all(|k| (0..k).all(|j| (0..j).all(|i| is_circle(i, j, k))))
        .then_some((items, firsts))
}

/// The energy over the pairs' own bits. Terms in other variables, or of a higher degree, are left out.
fn objective(
    model: &Model,
    items: usize,
    firsts: &[Literal],
    opposites: &[(usize, usize)],
) -> Option<LinearOrdering> {
    let mut spellings = vec![Polynomial::default(); model.variables().len()];
    for (pair, literal) in firsts.iter().enumerate() {
        let is_first = Polynomial::from(Var::new(pair, Algebra::Bit));
        spellings[literal.bit] = if literal.value { is_first } else { 1.0 - is_first };
    }
    for &(opposite, bit) in opposites {
        spellings[opposite] = 1.0 - &spellings[bit];
    }
    let energy = (model.objective() * model.sense().sign()).compose(&spellings).ok()?;
    let mut linear = vec![0.0; firsts.len()];
    let mut couplings = Vec::new();
    for term in energy.variable_terms() {
        match *term.vars() {
            [u] => linear[u.index()] = term.coefficient,
            [u, v] => couplings.extend(
                [[u, v], [v, u]].map(|[u, v]| (u.index(), (v.index() as u32, term.coefficient))),
            ),
            _ => {}
        }
    }
    Some(LinearOrdering {
        items,
        linear,
        couplings: Lists::new(firsts.len(), couplings.into_iter()),
    })
}
