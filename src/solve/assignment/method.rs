//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::assignment::EjectionChains;

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Assignment;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(specialist::method(
        instance,
        Assignment::find(instance.model_for_specialists()?, &instance.structure)?,
    ))
}

impl Specialist for Assignment {
    type Search = EjectionChains;

    const NAME: &'static str = "ejection chains on the assignment";

    fn search(&self, rng: Random) -> Self::Search {
        EjectionChains::new(&self.problem, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        Assignment::vars(self)
    }

    fn write(&self, agents: &Vec<u32>, point: &mut [f64]) {
        Assignment::write(self, agents, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Assignment::read(self, point)
    }
}
