//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::colouring::ColouringSearch;

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Colouring;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    instance.model_for_specialists()?;
    Some(specialist::method(instance, Colouring::find(&instance.structure)?))
}

impl Specialist for Colouring {
    type Search = ColouringSearch;

    const NAME: &'static str = "tabu search and crossover on the colouring";

    fn search(&self, rng: Random) -> Self::Search {
        ColouringSearch::new(&self.graph, self.colours, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        Colouring::vars(self)
    }

    fn write(&self, classes: &Vec<u32>, point: &mut [f64]) {
        Colouring::write(self, classes, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Colouring::read(self, point)
    }
}
