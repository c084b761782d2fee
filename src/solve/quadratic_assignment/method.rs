//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::quadratic_assignment::{AssignmentSearch, Layer, QuadraticAssignment};

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::{AssignmentCosts, Factors, Tour};

/// Each iteration looks at every pair of slots, which takes too long beyond this many.
const MOST_SLOTS: usize = 400;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let costs = Arc::clone(instance.assignment_costs()?);
    // Swapping two cities is a poor move on a tour, and only worth it for the costs that the
    // tour's own search leaves out.
    if costs.slots() > MOST_SLOTS || Tour::find(&costs).is_some_and(|tour| tour.is_all) {
        return None;
    }
    let size = costs.slots();
    let mut slot_costs = vec![0.0; size * size];
    for (row, given) in slot_costs.chunks_mut(size).zip(&costs.slot_costs) {
        row[..given.len()].copy_from_slice(given);
    }
    let layers = [layer(&costs.symmetric, size, true), layer(&costs.antisymmetric, size, false)];
    let problem = QuadraticAssignment {
        size,
        items: costs.items(),
        slot_costs,
        layers: layers.into_iter().flatten().collect(),
        pair_tables: costs.pair_tables.clone(),
    };
    Some(specialist::method(instance, Recognised { costs, problem: Arc::new(problem) }))
}

/// The flows as a whole matrix; `None` if there are none.
fn layer(factors: &Factors, size: usize, is_symmetric: bool) -> Option<Layer> {
    let mut flows = vec![0.0; size * size];
    for (&(first, second), &flow) in &factors.flows {
        flows[first * size + second] = flow;
        flows[second * size + first] = if is_symmetric { flow } else { -flow };
    }
    (!factors.flows.is_empty()).then(|| Layer {
        flows,
        distances: factors.distances.clone(),
        is_symmetric,
    })
}

struct Recognised {
    costs: Arc<AssignmentCosts>,
    problem: Arc<QuadraticAssignment>,
}

impl Specialist for Recognised {
    type Search = AssignmentSearch;

    const NAME: &'static str = "tabu search on the permutation";

    fn search(&self, rng: Random) -> Self::Search {
        AssignmentSearch::new(&self.problem, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.costs.vars()
    }

    fn write(&self, slots: &Vec<u32>, point: &mut [f64]) {
        self.costs.write(slots, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        self.costs.read(point)
    }
}
