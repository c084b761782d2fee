//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::shop::ShopSearch;

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Scheduling;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(specialist::method(instance, Scheduling::find(instance.model_for_specialists()?)?))
}

impl Specialist for Scheduling {
    type Search = ShopSearch;

    const NAME: &'static str = "reordering the tasks on the schedule's critical path";

    fn search(&self, rng: Random) -> Self::Search {
        ShopSearch::new(&self.shop, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        Scheduling::vars(self)
    }

    fn write(&self, times: &Vec<f64>, point: &mut [f64]) {
        Scheduling::write(self, times, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<f64>> {
        Some(Scheduling::read(self, point))
    }
}
