//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::potts::PottsSearch;

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Labelling;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(specialist::method(
        instance,
        Labelling::find(instance.model_for_specialists()?, &instance.structure)?,
    ))
}

impl Specialist for Labelling {
    type Search = PottsSearch;

    const NAME: &'static str = "annealing and tabu search on the one-hot groups";

    fn search(&self, rng: Random) -> Self::Search {
        PottsSearch::new(&self.problem, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().copied()
    }

    fn write(&self, taken: &Vec<u32>, point: &mut [f64]) {
        Labelling::write(self, taken, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Labelling::read(self, point)
    }
}
