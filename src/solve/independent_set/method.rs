//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::independent_set::{IndependentSetSearch, WeightedGraph};

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Members;

/// The search builds its set afresh again and again, which only pays while the set is small. A
/// graph's vertices, over one more than their mean degree, tell its size.
const LARGEST_EXPECTED_SET: usize = 100;
/// It keeps the graph as a matrix, of a byte for each pair.
const MOST_VERTICES: usize = 8000;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let cover = instance.cover()?;
    let vertices = cover.costs.len();
    let expected_size = vertices / (1 + 2 * cover.rows.len() / vertices);
    if expected_size > LARGEST_EXPECTED_SET || vertices > MOST_VERTICES {
        return None;
    }
    let (members, graph) = cover.conflict_graph()?;
    Some(specialist::method(instance, Recognised { members, graph }))
}

struct Recognised {
    members: Members,
    graph: Arc<WeightedGraph>,
}

impl Specialist for Recognised {
    type Search = IndependentSetSearch;

    const NAME: &'static str = "adding and swapping vertices of the conflict graph";

    fn search(&self, rng: Random) -> Self::Search {
        IndependentSetSearch::new(&self.graph, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.members.vars()
    }

    fn write(&self, set: &Vec<u32>, point: &mut [f64]) {
        self.members.write(set, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Some(self.members.read(point))
    }
}
