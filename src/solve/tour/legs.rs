//! A tour that has a bit for each leg.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::tour::{Distances, TourSearch};

use super::NAME;
use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Circuit;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let mut circuit = Circuit::find(instance.model_for_specialists()?, &instance.structure)?;
    let distances =
        Arc::new(Distances::new(circuit.cities, std::mem::take(&mut circuit.distances)));
    Some(specialist::method(instance, Recognised { circuit, distances }))
}

struct Recognised {
    circuit: Circuit,
    distances: Arc<Distances>,
}

impl Specialist for Recognised {
    type Search = TourSearch;

    const NAME: &'static str = NAME;

    fn search(&self, rng: Random) -> Self::Search {
        TourSearch::new(&self.distances, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.circuit.vars()
    }

    fn write(&self, round_trip: &Vec<u32>, point: &mut [f64]) {
        self.circuit.write(round_trip, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        self.circuit.read(point)
    }
}
