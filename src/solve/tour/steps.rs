//! A tour that is a permutation, which gives the city of each step.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::tour::{Distances, TourSearch};

use super::NAME;
use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::{AssignmentCosts, Tour};

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let costs = Arc::clone(instance.assignment_costs()?);
    let mut tour = Tour::find(&costs)?;
    let distances = Arc::new(Distances::new(tour.nodes(), std::mem::take(&mut tour.distances)));
    Some(specialist::method(instance, Recognised { costs, tour, distances }))
}

struct Recognised {
    costs: Arc<AssignmentCosts>,
    tour: Tour,
    distances: Arc<Distances>,
}

impl Specialist for Recognised {
    type Search = TourSearch;

    const NAME: &'static str = NAME;

    fn search(&self, rng: Random) -> Self::Search {
        TourSearch::new(&self.distances, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.costs.vars()
    }

    fn write(&self, round_trip: &Vec<u32>, point: &mut [f64]) {
        self.costs.write(&self.tour.slots(&self.costs, round_trip), point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Some(self.tour.round_trip(&self.costs.read(point)?))
    }
}
