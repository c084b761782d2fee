//! Re-solving a small part of the best point exactly. Continuous variables are always part of it,
//! so in a linear model they get their best values from an LP.

use std::sync::Arc;

use super::points::Space;
use crate::model::Role;
use crate::solve::exact::{Milp, Tree};
use crate::solve::{OverPoints, Step};
use annealab_kernels::{Random, below};

/// The steps that one neighbourhood may take. Its size follows from how often that is enough.
const PATIENCE: u32 = 12;

pub(super) struct Neighbourhoods {
    space: Arc<Space>,
    rng: Random,
    size: f64,
    search: Option<(OverPoints, u32)>,
}

impl Neighbourhoods {
    pub fn new(space: &Arc<Space>, rng: Random) -> Self {
        Self { space: Arc::clone(space), rng, size: 20.0, search: None }
    }

    /// One step around a feasible point, and the points found; `None` where no method applies.
    pub fn advance(&mut self, (energy, point): (f64, &Vec<f64>)) -> Option<(Step, Vec<Vec<f64>>)> {
        let (mut search, steps) = self.search.take().or_else(|| {
            let mut search = self.open(point)?;
            search.offer(point, energy);
            Some((search, 0))
        })?;
        let step = search.advance();
        let points = search.states();
        match step {
            Step::Waiting => self.search = Some((search, steps)),
            Step::Going if steps < PATIENCE => self.search = Some((search, steps + 1)),
            Step::Going => self.size = (self.size / 1.1).max(8.0),
            Step::Ended => self.size = (self.size * 1.1).min(point.len() as f64),
        }
        Some((step, points))
    }

    fn open(&mut self, point: &[f64]) -> Option<OverPoints> {
        let Space { model, tables, rules, linear } = &*self.space;
        let mut is_free: Vec<bool> = (model.variables().iter())
            .map(|variable| {
                variable.domain.step().is_none() || matches!(variable.role, Role::Indicator(_))
            })
            .collect();
        // Most of a sparse point is zeros, which can only change together with one that is not.
        let set: Vec<usize> = (0..point.len()).filter(|&index| point[index] > 0.0).collect();
        let (mut freed, mut last) = (0, None);
        for turn in 0..if point.is_empty() { 0 } else { 4 * self.size as usize } {
            let var = match last.and_then(|var| tables.neighbour(var, &mut self.rng)) {
                Some(neighbour) if turn % 4 != 0 => neighbour,
                _ if turn % 8 < 6 && !set.is_empty() => {
                    *last.insert(set[below(&mut self.rng, set.len())])
                }
                _ => *last.insert(below(&mut self.rng, point.len())),
            };
            freed += tables
                .group_of(var)
                .chain([var])
                .filter(|&member| !std::mem::replace(&mut is_free[member], true))
                .count();
            if freed >= self.size as usize {
                break;
            }
        }
        if let Some(linear) = linear {
            return Some(Box::new(Milp::new(linear, |index| {
                (!is_free[index]).then(|| point[index])
            })));
        }
        let mut tree = Tree::new(rules.as_ref()?, false);
        (0..point.len())
            .filter(|&index| !is_free[index])
            .for_each(|index| tree.fix(index, point[index]));
        Some(Box::new(tree))
    }
}
