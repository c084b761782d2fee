//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::linear_ordering::InsertionSearch;

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Ordering;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(specialist::method(
        instance,
        Ordering::find(instance.model_for_specialists()?, &instance.structure)?,
    ))
}

impl Specialist for Ordering {
    type Search = InsertionSearch;

    const NAME: &'static str = "moving items within the order";

    fn search(&self, rng: Random) -> Self::Search {
        InsertionSearch::new(&self.problem, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        Ordering::vars(self)
    }

    fn write(&self, order: &Vec<u32>, point: &mut [f64]) {
        Ordering::write(self, order, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Some(Ordering::read(self, point))
    }
}
